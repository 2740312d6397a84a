package parallel

import (
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// relaxation is a bound that gets better as its prices on machine time settle.
type relaxation interface {
	improve() (bound int64, work int)
}

func (l *limits) relaxation(knots int) relaxation {
	if l.IsMax() {
		return newWindows(l)
	}
	return newFluid(l, knots)
}

// Bound is a quick lower bound, and the name of its argument.
func Bound(m *model.Model) (value int64, name string) {
	l := newLimits(newPlant(m))
	if value, name = l.alone(), "order-alone"; value == model.Infinite {
		return value, name
	}
	r := l.relaxation(12)
	for round, spent := 0, 0; round < 5*len(m.Lots) && spent < 5e6; round++ {
		bound, work := r.improve()
		if spent += work; bound > value {
			value, name = bound, "load"
		}
	}
	return value, name
}

func raiseByLoad(t *search.Turn, l *limits) {
	if t.RaiseAs(l.alone(), "order-alone"); l.alone() == model.Infinite {
		return
	}
	r := l.relaxation(int(fluidKnots))
	for round := 1; round <= min(20*len(l.Lots), 2000); round++ {
		bound, work := r.improve()
		if t.Raise(bound); !t.Tick(work) {
			return
		}
		if f, ok := r.(*fluid); ok && round >= 32 && round&(round-1) == 0 {
			f.construct(t)
		}
	}
}

// construct offers list schedules that follow the relaxation's ends and prices.
func (f *fluid) construct(t *search.Turn) {
	for _, thrift := range []float64{4, 16, 64} {
		t.Offer(f.list(f.ends, func(o int32, at model.Placement, work int64) float64 {
			var mean float64
			knot := min(f.momentOf(int64(f.ends[o])).knot, len(f.knots)-3)
			for row := 0; row < len(f.price); row += len(f.knots) {
				mean += f.price[row+knot] / float64(len(f.machines))
			}
			return float64(at.End) + thrift*float64(work)*(f.price[int(at.Machine)*len(f.knots)+knot]/mean+0.1)
		}))
		if !t.Tick(3 * f.listWork()) {
			return
		}
	}
}
