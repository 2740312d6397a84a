// Package lcg bounds a shop by lazy clause generation over its disjunctions: see package cp.
//
// The Booleans are the machine of each op, and the order of each two ops that may share one. Time windows follow
// by longest paths and edge finding. The search refutes rising trial values (package destructive), and
// its phases follow the best schedule (solution-guided search; Demirović, Chu and Stuckey 2018).
package lcg

import (
	"github.com/taktbox/taktbox/solvers/internal/cp"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/instance"
)

const (
	// maxPairs is the most pairs of ops, over all machines, that may meet. Each takes up to two Booleans.
	maxPairs = cp.MaxVariables / 8
	// These keep the encoding and the shortest-path setups to a few hundredths of a second.
	maxOps, maxMachines, maxProducts = 1000, 100, 100
)

// Fits reports whether a model is small enough.
func Fits(m *model.Model) bool {
	pairs, load := 0, make([]int, len(m.Machines))
	for _, op := range m.Ops {
		for _, c := range op.Choices {
			load[c.Machine]++
			pairs += load[c.Machine]
		}
	}
	return pairs <= maxPairs && len(m.Ops) <= maxOps && len(m.Machines) <= maxMachines &&
		m.Horizon < cp.MaxValue && (m.Products <= maxProducts || !m.HasSetups())
}

// Run raises the bound, and offers the schedules that it meets on the way.
func Run(worker *search.Worker, s *instance.Shop) {
	c := encode(s)
	guide := int64(-1) // the value of the schedule that the phases follow
	c.solver.OnRestart = func() {
		if worker.Value() != guide {
			guide = worker.Value()
			c.prefer(s.Incumbent(worker))
		}
	}
	worker.Tick(500 * c.solver.Variables())
	c.objective.Raise(worker, c.solution)
}

// prefer makes the phases those of a schedule.
func (c *encoding) prefer(s model.Solution) {
	timing, machine := model.NewTiming(c.Model), c.Assignment(s)
	timing.Time(s)
	for _, b := range c.booleans {
		if b.holdsIn(machine, timing) {
			c.solver.Prefer(b.literal)
		} else {
			c.solver.Prefer(b.literal.Not())
		}
	}
	c.solver.Charge(10*len(c.booleans) + 50*len(c.Ops))
}
