// Package exact is branch and bound for shops, with every feature and objective.
//
// A node is the beginning of a schedule. It takes the op that can start first,
// and either puts it next on that machine or bars it from being next there. The
// search keeps one invariant: when a node is finished, no way to complete it is
// better than the best schedule. A completion that breaks a bar belongs to a
// finished node, so every rule below may assume that none is broken.
package exact

import (
	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/idle"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

// Fits reports whether a model is small enough for a proof to be within reach.
func Fits(m *model.Model) bool { return len(m.Ops) <= 160 && m.Products <= 64 && len(m.Machines) <= 64 }

type tree struct {
	*state
	t        *search.Turn
	symmetry *symmetry
	bounds   *bounds
	memory   *memory
	idle     *idle.Planner // nil unless idle time can pay
	// unsettled is the least bound of the schedules whose best idle time is not known.
	unsettled int64
}

// Run searches the whole tree, and then raises the bound to the best value.
func Run(t *search.Turn, s *flat.Shop) {
	b := &tree{state: newState(s), t: t, unsettled: model.Infinite}
	b.symmetry, b.bounds = newSymmetry(b.state), newBounds(b.state)
	if s.Objective == plan.EarlinessTardiness {
		b.idle = idle.New(s.Model)
	} else {
		b.memory = newMemory(b.state, b.symmetry.twin)
	}
	if b.visit() {
		t.Raise(min(t.Value(), b.unsettled))
	}
}

// visit finishes the present node, unless the run ends first.
func (b *tree) visit() bool {
	if b.placed == len(b.Ops) {
		return b.leaf()
	}
	defer b.unbar(len(b.bars))
	branched := false
	for {
		next, wasted, found := b.earliest()
		if !b.t.Tick(b.spend()) {
			return false
		}
		if !found || wasted && b.idle == nil || b.hopeless(next.Start) {
			break
		}
		if !b.symmetry.mirrors(next) {
			was := b.put(next)
			if !b.visit() {
				return false
			}
			b.takeBack(next, was)
			branched = true
		}
		b.bar(next)
	}
	if branched {
		b.memory.add()
	}
	return true
}

// hopeless reports whether no completion that starts nothing before now can beat the best schedule.
func (b *tree) hopeless(now int64) bool {
	best := b.t.Value()
	return b.bounds.exceed(now, best) || b.memory.covers(now, best)
}

func (b *tree) leaf() bool {
	s := model.Solution{Runs: b.Runs}
	if b.idle == nil {
		if b.cost < b.t.Value() {
			b.t.Offer(s)
		}
		return true
	}
	least := b.Base
	for o := range int32(len(b.Orders)) {
		least += b.LeastCost(o, b.orderEnd(o))
	}
	if least >= b.t.Value() {
		return true
	}
	hold, value, exact := b.idle.Best(s)
	if s.Hold = hold; value < b.t.Value() {
		b.t.Offer(s)
	}
	if !exact {
		b.unsettled = min(b.unsettled, least)
	}
	return b.t.Tick(b.idle.Work())
}
