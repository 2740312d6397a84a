// Package tabu is tabu search for a shop's makespan or maximum tardiness, in a population with path relinking.
package tabu

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

type searcher struct {
	neighbourhood
	t        *search.Turn
	patience int64 // steps without gain that end a search
	offered  int64 // the least value that it has offered
}

// Run fills the pool, and then searches again and again from between two of its members.
func (p *Pool) Run(t *search.Turn, s *flat.Shop) {
	w := &searcher{neighbourhood: neighbourhood{graph: newGraph(s), random: t.Rand}, t: t, offered: model.Infinite}
	steps := t.Budget().Seconds() * 1e9 / float64(1000+5*len(s.Ops))
	size := int(min(max(math.Sqrt(steps/float64(len(s.Ops)))*flat.P("pop", 0.1), 2), 30))
	w.patience = int64(min(max(steps/float64(size)/flat.P("gens", 60), 2000), float64(500*len(s.Ops))))
	for round := 0; !t.Stopped(); round++ {
		a, b := p.parents(size, t.Rand)
		var start *schedule
		switch {
		case round == 0 || t.Value() < min(p.best(), w.offered):
			w.offered = t.Value()
			start = w.incumbent()
		case a == nil:
			start = w.shaken(w.incumbent())
		default:
			start = w.between(a, b)
		}
		p.add(w.improve(start), size, flat.P("apart", 0.4)*(1-t.Spent()))
		t.Tick(size * size * len(s.Ops))
	}
}

// improve is the tabu search.
func (w *searcher) improve(start *schedule) *schedule {
	w.aim(max(min(w.t.Value()-1, w.Clocked(w.Horizon)), 0))
	w.load(start)
	w.step += 1000 // ends all bans
	w.tenure, w.stay = int(flat.P("tenure", 3))+w.random.IntN(3), int(flat.P("stay", 8))+w.random.IntN(8)
	best := &schedule{}
	w.keep(best)
	for gained := w.step; w.step-gained < w.patience && w.t.Tick(w.work); {
		if w.work = 0; !w.advance() {
			break
		}
		if w.length < w.record {
			w.keep(best)
			gained = w.step
		}
		if w.step%64 == 0 {
			w.offer(best)
		}
	}
	w.offer(best)
	w.t.Tick(w.work + 1000)
	return best
}

func (w *searcher) keep(s *schedule) {
	w.record, s.value = w.length, w.value()
	s.order, s.machine, s.index = append(s.order[:0], w.order...), append(s.machine[:0], w.machine...), append(s.index[:0], w.index...)
	s.middle = s.middle[:0]
	for op := range w.Ops {
		s.middle = append(s.middle, 2*w.nodes[op].end-w.nodes[op].time)
	}
	w.work += 3 * len(w.Ops)
}

func (w *searcher) offer(s *schedule) {
	if s.value < min(w.t.Value(), w.offered) {
		w.offered = s.value
		w.t.Offer(s.solution(len(w.Machines)))
	}
}

// incumbent is the run's best schedule.
func (w *searcher) incumbent() *schedule {
	best, _ := w.t.Best()
	if best.Runs == nil {
		best = w.AsListed()
	}
	timing := model.NewTiming(w.Model)
	timing.Time(best)
	s := &schedule{machine: w.Assignment(best), middle: timing.End}
	for op, start := range timing.Start {
		s.middle[op] += start
	}
	return w.ordered(s)
}

// ordered derives a schedule's order from its middles, which rise along each lot.
func (w *searcher) ordered(s *schedule) *schedule {
	s.order = slices.Clone(w.order)
	for i := range s.order {
		s.order[i] = int32(i)
	}
	slices.SortFunc(s.order, func(a, b int32) int { return cmp.Or(cmp.Compare(s.middle[a], s.middle[b]), cmp.Compare(a, b)) })
	w.work += 150 * len(w.Ops)
	return s
}

// shaken shifts each lot of a schedule by a random time.
func (w *searcher) shaken(s *schedule) *schedule {
	reach := min(float64(slices.Max(s.middle)), flat.P("shake", 40)*w.MeanTime)
	for _, lot := range w.Lots {
		by := int64(w.random.Float64() * reach)
		for op := lot.FirstOp; op < lot.EndOp; op++ {
			s.middle[op] += by
		}
	}
	return w.ordered(s)
}

// between is a schedule about half way along a path from a to b. Each lot
// goes its own part of the way, and each op takes its machine from one of the two.
func (w *searcher) between(a, b *schedule) *schedule {
	s := &schedule{machine: slices.Clone(a.machine), middle: make([]int64, len(w.Ops))}
	noise := flat.P("noise", 0.6)
	for _, lot := range w.Lots {
		part := 0.5 + noise*(w.random.Float64()-0.5)
		for op := lot.FirstOp; op < lot.EndOp; op++ {
			s.middle[op] = int64((1-part)*float64(a.middle[op]) + part*float64(b.middle[op]))
			if op > lot.FirstOp {
				s.middle[op] = max(s.middle[op], s.middle[op-1])
			}
			if w.random.Float64() < part {
				s.machine[op] = b.machine[op]
			}
		}
	}
	return w.ordered(s)
}
