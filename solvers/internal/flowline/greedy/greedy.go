// Package greedy is iterated greedy (Ruiz and Stützle 2007) for a line's makespan, from the sequence of NEH (Nawaz,
// Enscore and Ham 1983). With heads e and tails q (Taillard 1990), a lot that ends at f(r) on station r when it is
// inserted after position j gives the makespan max over r of f(r) + q(r, j+1), so all positions take one pass.
package greedy

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/flowline/line"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/rng"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const (
	// wholeLots is the longest sequence that is searched whole, and partLots the parts of a longer one.
	wholeLots, partLots = 500, 160
	// partRounds is the number of rebuildings that a part gets before the search moves on.
	partRounds = 40
	// reach is how many lots on either side of a change are tried in other places.
	reach = 2
	// maxRemoved is the most lots that one rebuilding takes out.
	maxRemoved = 8
	// endLots is the number of lots that count as an end of the sequence. It is above maxRemoved.
	endLots = 12
	// patience is the least number of rebuildings, for each lot, before a fresh start.
	patience = 5
	// temperatureFactor is the temperature at which worse sequences are accepted, as a part of the mean time.
	temperatureFactor = 0.06
)

type greedy struct {
	*segment
	known, violations int64 // the best value that it has seen, and the fewest forbidden successions
	temperature       float64
	random            rng.Source
	current           []int32
	removed           []int32
}

func newGreedy(t *search.Worker, l *line.Line) *greedy {
	return &greedy{
		segment: newSegment(l, t, min(len(l.Lots), wholeLots)), temperature: temperatureFactor * l.MeanTime(),
		violations: model.Infinite, random: rng.Source(t.Rand.Uint64()),
	}
}

// Run rebuilds part of the sequence again and again. It takes up a better sequence that another search finds.
func Run(t *search.Worker, l *line.Line) {
	g := newGreedy(t, l)
	if len(l.Lots) > wholeLots {
		for g.repeatPattern(); len(l.Kinds) > 1 && !t.Stopped(); {
			g.improvePart()
		}
		return
	}
	g.frame(l.Start(), l.Finish(0), nil)
	g.neh(l.KindOf)
	t.Offer(l.Solution(g.kinds))
	for g.known = t.Value() + 1; len(l.Kinds) > 1 && !t.Stopped(); g.restart() {
		g.descend()
	}
}

// descend goes on until it has gained nothing for as long again as it took to reach its best, and a while more.
func (g *greedy) descend() {
	record, reached := model.Infinite, 0
	for rounds := 0; rounds < patience*len(g.Lots)+2*reached && !g.t.Stopped(); rounds += partRounds {
		if g.t.Value() < g.known {
			best, score := g.t.Best()
			g.frame(g.Start(), g.Finish(score.Makespan), g.Sequence(best))
			g.known, record = g.t.Value(), model.Infinite
		}
		g.iterate(partRounds, func() {
			if value := g.value(); value < record {
				record, reached = value, rounds
				g.report()
			}
		})
	}
}

// restart inserts the lots in a random order.
// The ends of a sequence settle early, and only a new start changes them much.
func (g *greedy) restart() {
	kinds := slices.Clone(g.KindOf)
	g.t.Rand.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	_, score := g.t.Best()
	g.frame(g.Start(), g.Finish(score.Makespan), nil)
	for _, kind := range kinds {
		if !g.t.Stopped() {
			g.insert(kind, false)
		}
	}
}

// Improve gives another search's schedule so many rebuildings, and offers what they gain.
func Improve(t *search.Worker, l *line.Line, s model.Solution, makespan int64, rounds int) {
	if len(l.Lots) > wholeLots || len(l.Kinds) < 2 {
		return
	}
	g := newGreedy(t, l)
	g.frame(l.Start(), l.Finish(makespan), l.Sequence(s))
	g.known = t.Value()
	g.touch(0, len(l.Lots))
	g.localSearch()
	g.report()
	g.iterate(rounds, g.report)
}

// report offers a whole sequence that is better than any this search knows of.
func (g *greedy) report() {
	end, violations := g.evaluator.end(g.kinds)
	if violations < g.violations || violations == 0 && end < g.Cutoff(g.known) {
		score := g.t.Offer(g.Solution(g.kinds))
		g.violations = violations
		if violations == 0 {
			g.known = min(g.known, score.Value)
		}
	}
}

// neh inserts lots, the longest first, each at its best place. If it is stopped, the rest go last.
func (g *greedy) neh(kinds []int32) {
	work := make([]int64, len(g.Kinds))
	for k, kind := range g.Kinds {
		for _, t := range kind.Times {
			work[k] += t * int64(kind.Size)
		}
	}
	kinds = slices.Clone(kinds)
	slices.SortStableFunc(kinds, func(a, b int32) int { return cmp.Compare(work[b], work[a]) })
	for _, kind := range kinds {
		if g.t.Stopped() {
			g.put(len(g.kinds), kind)
		} else {
			g.insert(kind, false)
		}
	}
}

// iterate calls found after each rebuilding that it keeps.
func (g *greedy) iterate(rounds int, found func()) {
	g.current = append(g.current[:0], g.kinds...)
	for value := g.value(); rounds > 0 && !g.t.Stopped(); rounds-- {
		g.rebuild()
		g.localSearch()
		if next := g.value(); float64(next-value) <= g.temperature*g.random.Exponential() {
			g.current, value = append(g.current[:0], g.kinds...), next
			found()
		} else {
			g.become(g.current)
		}
	}
}

// rebuild takes out a few lots, now and then neighbours, and puts each back at its best place.
// With nothing to block or set up, the ends decide the makespan and many places in between tie.
func (g *greedy) rebuild() {
	random, flat := g.t.Rand, len(g.Buffers) == 0 && len(g.SetupStations) == 0
	count, from, among := min(2+random.IntN(maxRemoved-1), len(g.kinds)-1), 0, len(g.kinds)
	if flat && among > endLots && random.IntN(4) == 0 {
		from, among = random.IntN(2)*(among-endLots), endLots
	}
	g.removed = g.removed[:0]
	at, together := random.IntN(among), random.IntN(5) == 0
	for left := among; left > among-count; left-- {
		if !together || at >= left {
			at = random.IntN(left)
		}
		g.removed = append(g.removed, g.remove(from+at))
	}
	random.Shuffle(len(g.removed), func(i, j int) { g.removed[i], g.removed[j] = g.removed[j], g.removed[i] })
	for _, kind := range g.removed {
		g.insert(kind, flat && random.IntN(2) == 0)
	}
}

// localSearch moves the lots near a change to their best places, until none gains.
func (g *greedy) localSearch() {
	for !g.t.Stopped() {
		at := g.nextTouched()
		if at < 0 {
			return
		}
		g.reinsert(at)
	}
}
