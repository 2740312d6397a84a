// Package bound has the lower bounds for parallel machines whose work does not grow with the horizon.
//
// "order-alone" gives each order the machines to itself. "load" is the Lagrangian relaxation of machine capacity
// (Fisher 1973): for any λₖ ≥ 0 and any set J of lots that must run within a span of time,
//
//	Σⱼ minₖ λₖ·(pⱼₖ + sⱼₖ) ≤ Σₖ λₖ·(working time of k in that span)
//
// where sⱼₖ is the least setup. See windows for a maximum, and Capacity for a sum.
package bound

import (
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/parallel/construct"
	"github.com/taktbox/taktbox/solvers/internal/parallel/instance"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// relaxation is a bound that gets better as its multipliers on machine time settle.
type relaxation interface {
	Improve() (bound int64, work int)
	// guide is an order's place in time, and what it pays for time on each machine.
	guide(order int32) (rank float64, multipliers []float64)
}

func (l *Alone) relaxation(knots int) relaxation {
	if l.IsMax() {
		return newWindows(l)
	}
	return NewCapacity(l, knots)
}

// Quick is a bound that takes milliseconds, and its name.
func Quick(m *model.Model) (value int64, name string) {
	l := NewAlone(instance.New(m))
	value, name = l.Bound(), "order-alone"
	if value == model.Infinite {
		return value, name
	}
	r := l.relaxation(12)
	for round, spent := 0, 0; round < 5*len(m.Lots) && spent < 5e6; round++ {
		bound, work := r.Improve()
		spent += work
		if bound > value {
			value, name = bound, "load"
		}
	}
	return value, name
}

// Run raises the bound until the multipliers have converged. On a large plan it also offers schedules that go by them.
func Run(worker *search.Worker, l *Alone) {
	worker.RaiseAs(l.Bound(), "order-alone")
	if l.Bound() == model.Infinite {
		return
	}
	worker.RaiseAs(l.Deadlines(), "deadlines")
	r := l.relaxation(48)
	for round := 1; round <= min(20*len(l.Lots), 2000); round++ {
		bound, work := r.Improve()
		worker.Raise(bound)
		if !worker.Tick(work) {
			return
		}
		if round >= 32 && round&(round-1) == 0 && len(l.Lots) > 50 {
			follow(worker, l, r)
		}
	}
}

// follow offers list schedules that go by a relaxation's ranks and multipliers.
func follow(worker *search.Worker, l *Alone, r relaxation) {
	rank := make([]float64, len(l.Orders))
	multipliers := make([][]float64, len(l.Orders))
	means := make([]float64, len(l.Orders))
	for o := range l.Orders {
		rank[o], multipliers[o] = r.guide(int32(o))
		for _, multiplier := range multipliers[o] {
			means[o] += multiplier / float64(len(l.Processors))
		}
	}
	for _, loadWeight := range []float64{4, 16, 64, 256} {
		worker.Offer(construct.List(l.Parallel, rank, func(o int32, at model.Placement, work int64) float64 {
			if means[o] > 0 {
				return float64(at.End) + loadWeight*float64(work)*(multipliers[o][at.Machine]/means[o]+0.02)
			}
			return float64(at.End) + loadWeight*float64(work)
		}))
		if !worker.Tick(construct.Work(l.Parallel)) {
			return
		}
	}
}
