package line

import "github.com/taktbox/taktbox/solvers/internal/flowline/kernel"

// Ends tries kinds at either end of a sequence whose middle is open, and
// bounds the makespan by each station's load. It ignores buffers, pallets, setups and
// releases in the middle, and suits a line without calendars. It serves one goroutine.
type Ends struct {
	// Tables has the results at the front and at the back.
	Tables [2]*kernel.Table
	// Weight is each station's weight in Waste. At the back, the last station comes first.
	Weight []float32

	front kernel.Front
	free  []int64
	// soonest is the least time before a station's first piece, and after its last one.
	soonest [2][]int64
}

// The ends of a sequence.
const (
	Front = iota
	Back
)

// NewEnds numbers its results like kinds.
func (l *Line) NewEnds(kinds []int32) *Ends {
	n := l.Stations
	e := &Ends{Weight: make([]float32, n), free: make([]int64, n)}
	e.front = kernel.Front{Rest: make([]int64, n), Weight: e.Weight}
	for side := range e.Tables {
		time := func(i, r int) int64 { return l.Kinds[kinds[i]].Times[r+side*(n-1-2*r)] + l.Transfer }
		e.Tables[side] = kernel.New(kernel.Spec{Products: len(kinds), Stations: n, Time: time, Longest: 3 * l.Horizon})
		e.soonest[side] = make([]int64, n)
		for i := range kinds {
			var sum int64
			for r := range n {
				if i == 0 || sum < e.soonest[side][r] {
					e.soonest[side][r] = sum
				}
				sum += time(i, r)
			}
		}
	}
	return e
}

// Try puts a piece of each kind after x, or before y, whose deadline is 0. loads is the work between them.
func (e *Ends) Try(side int, x State, y Tail, loads []int64) *kernel.Table {
	rest, last := e.front.Rest[:len(loads)], len(loads)-1
	if soonest := e.soonest[1-side]; side == Front {
		e.front.Free = x
		for r, load := range loads {
			rest[r] = load + max(-y[r], soonest[last-r])
		}
	} else {
		e.front.Free = e.free
		for r, load := range loads {
			e.free[last-r], rest[last-r] = -y[r], load+max(x[r], soonest[r])
		}
	}
	e.Tables[side].Try(&e.front)
	return e.Tables[side]
}
