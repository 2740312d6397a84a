// Package lcg states a whole plant for the clause-learning solver of package cp. It proves
// bounds on the whole of it, and searches large neighbourhoods of a schedule.
//
// The Booleans are each op's machine, each demand's member, and the order of each two ops that cannot overlap.
// The resources are cumulative constraints. The encoding is exact for the models that Fit: those with
// no setups and no calendars, whose buffers have no places, and whose objective is no earliness.
package lcg

import (
	"slices"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/cp"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// Honours are the features that the encoding states.
const Honours = model.MinLags | model.MaxLags | model.Precedences | model.Resources | model.Blocking

const (
	// maxOps keeps the encoding of a neighbourhood to a few milliseconds.
	maxOps = 2000
	// maxPairs is the most pairs of ops that may meet, in a model that is encoded whole.
	maxPairs = cp.MaxVariables / 8
)

// Fits reports whether the encoding is exact for a model, and small enough for Neighbourhoods.
func Fits(m *model.Model) bool {
	isBegun := func(lot model.Lot) bool { return lot.IsWaiting || len(lot.Keeps) > 0 }
	isBusy := func(r model.Resource) bool { return len(r.Busy) > 0 }
	isUnstated := func(k model.Machine) bool { return k.Blocks && k.Places > 0 || len(k.Mounted) > 0 }
	return m.Features&^Honours == 0 && len(m.Ops) <= maxOps && m.Horizon < cp.MaxValue &&
		!m.HasSetups() && !m.HasCalendars() && m.Objective != plan.EarlinessTardiness &&
		!slices.ContainsFunc(m.Lots, isBegun) && !slices.ContainsFunc(m.Resources, isBusy) &&
		!slices.ContainsFunc(m.Machines, isUnstated) && !slices.ContainsFunc(m.Ops, staysMountedOrOverloads(m))
}

// staysMountedOrOverloads finds an op whose demands are more than an interval within a capacity.
func staysMountedOrOverloads(m *model.Model) func(model.Op) bool {
	return func(op model.Op) bool {
		return slices.ContainsFunc(op.Modes, func(mode model.Mode) bool {
			return slices.ContainsFunc(mode.Demands, func(d model.Demand) bool {
				return d.Mounts() || d.Units > m.Resources[d.Members[0]].Capacity
			})
		})
	}
}

// FitsWhole reports whether a model that Fits is small enough for Prove.
func FitsWhole(m *model.Model) bool {
	pairs, uses := 0, make([]int, len(m.Machines)+len(m.Resources))
	for i := range m.Ops {
		for k, c := range m.Ops[i].Choices {
			pairs += uses[c.Machine]
			uses[c.Machine]++
			for _, d := range m.Ops[i].Demands(k) {
				for _, r := range d.Members {
					if 2*d.Units > m.Resources[r].Capacity {
						pairs += 2 * uses[len(m.Machines)+int(r)]
						uses[len(m.Machines)+int(r)]++
					}
				}
			}
		}
	}
	return pairs <= maxPairs
}

// Prove raises the bound by refuting rising values, and offers the schedules that it meets on the way.
func Prove(w *search.Worker) {
	e := encode(newProblem(w.Model), nil, nil)
	if e == nil {
		return
	}
	guide := model.Infinite // the value of the schedule that the phases follow
	e.solver.OnRestart = func() {
		if w.Value() < guide {
			guide = w.Value()
			best, _ := w.Best()
			e.prefer(newSchedule(w.Model, best))
		}
	}
	w.Tick(e.work())
	e.objective.Raise(w, func() model.Solution { return e.schedule().solution(e.m) })
}
