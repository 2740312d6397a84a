package greedy

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/flowline/line"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// stretch is a row of lots between a fixed state and a fixed tail. It keeps Taillard's heads and
// tails, with which all places for a lot are priced in the time of three passes.
type stretch struct {
	*line.Line
	t       *search.Turn
	kinds   []int32
	touched []bool // by position: near a change
	// heads has the state after so many lots from the start, and tails the tail of so many from the end.
	// Each is right up to its count. spare holds one of each for the row without one lot.
	heads, tails, spare line.States
	headed, tailed      int
	scratch             line.State
	effort              int
}

func newStretch(l *line.Line, t *search.Turn, n int) *stretch {
	return &stretch{
		Line: l, t: t, heads: l.NewStates(n + 1), tails: l.NewStates(n + 1), spare: l.NewStates(2),
		scratch: l.Start(), effort: l.LotEffort() + 5,
	}
}

func (s *stretch) frame(x line.State, y line.Tail, kinds []int32) {
	copy(s.heads.At(0), x)
	copy(s.tails.At(0), y)
	s.kinds, s.touched = slices.Clone(kinds), make([]bool, len(kinds))
	s.headed, s.tailed = 0, 0
}

// tailOf is the tail of all but the first skip lots that follow x.
func (s *stretch) tailOf(x line.State, kinds []int32, skip int, deadline int64) line.Tail {
	x, y := slices.Clone(x), s.Finish(deadline)
	var products [][]int64
	for _, kind := range kinds {
		products = append(products, slices.Clone(s.Products(x)))
		s.Lot(x, kind)
	}
	for i := len(kinds) - 1; i >= skip; i-- {
		copy(s.Products(x), products[i])
		s.Prepend(y, kinds[i], x)
	}
	s.t.Tick(2 * len(s.Lots) * s.effort)
	return y
}

func (s *stretch) head(i int) line.State {
	for ; s.headed < i; s.headed++ {
		copy(s.heads.At(s.headed+1), s.heads.At(s.headed))
		s.Lot(s.heads.At(s.headed+1), s.kinds[s.headed])
	}
	return s.heads.At(i)
}

// update makes every head and tail right.
func (s *stretch) update() {
	n := len(s.kinds)
	s.t.Tick((2*n - s.headed - s.tailed) * s.effort)
	s.head(n)
	for ; s.tailed < n; s.tailed++ {
		at := n - 1 - s.tailed
		copy(s.tails.At(s.tailed+1), s.tails.At(s.tailed))
		s.Prepend(s.tails.At(s.tailed+1), s.kinds[at], s.heads.At(at))
	}
}

// value is how long after the deadline the sequence ends.
func (s *stretch) value() int64 { return s.Lateness(s.head(len(s.kinds)), s.tails.At(0)) }

// become changes the row to another one of the same length.
func (s *stretch) become(kinds []int32) {
	for i, kind := range kinds {
		if s.kinds[i] != kind {
			s.kinds[i] = kind
			s.changed(i, i+1)
		}
	}
	clear(s.touched)
}

// changed notes that the lots from lo up to hi are new. The next lot's setups may be too.
func (s *stretch) changed(lo, hi int) {
	if len(s.Changers) > 0 {
		hi = min(hi+2, len(s.kinds))
	}
	s.headed, s.tailed = min(s.headed, lo), min(s.tailed, len(s.kinds)-hi)
}

func (s *stretch) touch(lo, hi int) {
	for i := max(lo-reach, 0); i < min(hi+reach, len(s.touched)); i++ {
		s.touched[i] = true
	}
}

// nextTouched takes a random position that is near a change, or returns -1.
func (s *stretch) nextTouched() int {
	from := s.t.Rand.IntN(len(s.touched))
	at := slices.Index(s.touched[from:], true) + from
	if at < from {
		at = slices.Index(s.touched[:from], true)
	}
	if at >= 0 {
		s.touched[at] = false
	}
	return at
}

func (s *stretch) remove(at int) int32 {
	kind := s.kinds[at]
	s.kinds, s.touched = slices.Delete(s.kinds, at, at+1), slices.Delete(s.touched, at, at+1)
	s.changed(at, at)
	s.touch(at, at)
	return kind
}

func (s *stretch) put(at int, kind int32) {
	s.kinds, s.touched = slices.Insert(s.kinds, at, kind), slices.Insert(s.touched, at, false)
	s.changed(at, at+1)
	s.touch(at, at+1)
	s.touched[at] = false
}

// place is the best place so far for a lot. Of places with the same makespan, the one where the stations have most slack wins.
type place struct {
	at         int
	late, load int64
}

func (s *stretch) try(best *place, at int, kind int32, x line.State, y line.Tail) {
	copy(s.scratch, x)
	s.Lot(s.scratch, kind)
	late := s.Lateness(s.scratch, y)
	if late > best.late {
		return
	}
	var load int64
	for r, t := range s.scratch[:s.Stations] {
		load += t - x[r]
	}
	if late < best.late || load < best.load {
		*best = place{at, late, load}
	}
}

// insert puts a lot at its best place.
func (s *stretch) insert(kind int32) {
	s.update()
	best, n := place{late: math.MaxInt64}, len(s.kinds)
	for at := range n + 1 {
		if at == 0 || s.kinds[at-1] != kind {
			s.try(&best, at, kind, s.heads.At(at), s.tails.At(n-at))
		}
	}
	s.t.Tick(n * (s.effort + s.Width))
	s.put(best.at, kind)
}

// reinsert moves a lot to its best place, if that ends the sequence sooner.
func (s *stretch) reinsert(from int) {
	s.update()
	kind, n, value := s.kinds[from], len(s.kinds), s.value()
	best := place{at: from, late: value, load: math.MinInt64}
	x, y := line.State(s.spare.At(0)), line.Tail(s.spare.At(1))
	copy(x, s.heads.At(from))
	for at := from + 1; at < n; at++ {
		if s.Lot(x, s.kinds[at]); s.kinds[at] != kind {
			s.try(&best, at, kind, x, s.tails.At(n-1-at))
		}
	}
	copy(y, s.tails.At(n-1-from))
	for at := from - 1; at >= 0; at-- {
		if s.Prepend(y, s.kinds[at], s.heads.At(at)); s.kinds[at] != kind {
			s.try(&best, at, kind, s.heads.At(at), y)
		}
	}
	s.t.Tick(n * (2*s.effort + s.Width))
	if best.at == from {
		return
	}
	s.put(best.at, s.remove(from))
	if s.value() >= value { // calendars, and setups beyond a piece that only passes, are priced roughly
		s.put(from, s.remove(best.at))
		clear(s.touched[max(min(from, best.at)-reach, 0):min(max(from, best.at)+reach+1, n)])
	}
}
