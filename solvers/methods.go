package solvers

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/classic"
	"github.com/taktbox/taktbox/solvers/internal/flowline"
	"github.com/taktbox/taktbox/solvers/internal/general"
	"github.com/taktbox/taktbox/solvers/internal/milp"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/parallel"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/setuptime"
	"github.com/taktbox/taktbox/solvers/internal/shop"
)

// engine is the solver that is made for one layout.
type engine struct {
	// methods begins with its part of auto.
	methods []search.Method
	bound   func(*model.Model) (int64, string)
	// delegated are the features that auto hands to other solvers.
	delegated model.Features
}

var engines = map[plan.Layout]engine{
	plan.Line:     {flowline.Methods(), flowline.Bound, model.SetupObjective},
	plan.Parallel: {parallel.Methods(), parallel.Bound, general.Honours},
	plan.Shop:     {shop.Methods(), shop.Bound, general.Honours},
}

// methodsOf lists a layout's methods. The first is auto.
func methodsOf(layout plan.Layout) []search.Method {
	own := engines[layout].methods[1:]
	return slices.Concat([]search.Method{auto(layout)}, own, classic.Methods(layout), milp.Methods(layout))
}

// auto is the method that serves every plan of a layout.
func auto(layout plan.Layout) search.Method {
	method := engines[layout].methods[0]
	method.Honours |= engines[layout].delegated
	method.Tasks = autoTasks
	return method
}

// autoTasks chooses the solver for a model.
func autoTasks(m *model.Model, o search.Options) []search.Task {
	native := engines[m.Layout].methods[0].Tasks
	switch {
	case m.NeedsTimetable():
		return append(general.Tasks(m, o), relaxedBounds(m, o, native)...)
	case m.Objective == plan.SetupTime:
		return append(setuptime.Tasks(m, o), search.OnRelaxation(m, model.Tightening, setuptime.Bounds)...)
	case m.Layout == plan.Line:
		return slices.Concat(native(m, o), shop.LineBounds(m), milp.Assist(m, o))
	}
	return append(native(m, o), milp.Assist(m, o)...)
}

// relaxedShare is what a bound on a whole plant without its rules gets of its usual share.
const relaxedShare = 0.3

// fewOps is the size up to which the exact methods can raise the bound on a sum.
const fewOps = 100

// relaxedBounds lists the layout's own bounds, on a whole plant without the rules that only take schedules away.
// For a sum of costs the general engine's bound is the same kind, and knows the rules.
// Only the exact methods add to it there, since they see every setup.
func relaxedBounds(
	m *model.Model, o search.Options, native func(*model.Model, search.Options) []search.Task,
) []search.Task {
	if m.Objective == plan.SetupTime {
		return search.OnRelaxation(m, model.Tightening, setuptime.Bounds)
	}
	if !m.IsMax() && (!m.HasSetups() || len(m.Ops) > fewOps) {
		return nil
	}
	tasks := search.OnRelaxation(m, model.Tightening, func(relaxed *model.Model) []search.Task {
		return native(relaxed, o)
	})
	for i := range tasks {
		tasks[i].Share = relaxedShare * cmp.Or(tasks[i].Share, 1)
	}
	return tasks
}

// quickBound is a bound that takes milliseconds, and its name. It honours what the method auto does.
func quickBound(m *model.Model) (int64, string) {
	switch {
	case m.Objective == plan.SetupTime || m.Features&^auto(m.Layout).Honours != 0:
		return 0, "trivial"
	case m.NeedsTimetable():
		return general.Bound(m)
	}
	return engines[m.Layout].bound(m)
}
