package parallel

import (
	"fmt"
	"slices"
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
	"github.com/taktbox/taktbox/solvers/internal/parallel/anneal"
	"github.com/taktbox/taktbox/solvers/internal/parallel/bound"
	"github.com/taktbox/taktbox/solvers/internal/parallel/ejection"
	"github.com/taktbox/taktbox/solvers/internal/parallel/exact"
	"github.com/taktbox/taktbox/solvers/internal/parallel/instance"
	"github.com/taktbox/taktbox/solvers/internal/parallel/paths"
	"github.com/taktbox/taktbox/solvers/internal/parallel/saricicek"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// eachSmall visits small plans of every objective and feature, each with its optimum by brute force.
func eachSmall(t *testing.T, seeds uint64, visit func(t *testing.T, m *model.Model, optimum int64)) {
	for _, objective := range modeltest.OrderObjectives() {
		for seed := range modeltest.Rounds(seeds) {
			spec := modeltest.Spec{
				Layout: plan.Parallel, Objective: objective, Lots: 3 + int(seed%4),
				Machines: 1 + int(seed%3), Sometimes: modeltest.All,
			}
			if objective == plan.EarlinessTardiness {
				spec.Lots = 3 + int(seed%2)
			}
			m, name := modeltest.Model(seed, spec), fmt.Sprint(objective, "/", seed)
			if _, known := optima[name]; !known {
				optima[name] = modeltest.Optimum(m)
			}
			t.Run(name, func(t *testing.T) { visit(t, m, optima[name]) })
		}
	}
}

var optima = map[string]int64{}

func task(m *model.Model, run func(*search.Worker, *instance.Parallel)) search.Task {
	return search.Task{Name: "tested", Run: func(worker *search.Worker) { run(worker, instance.New(m)) }}
}

func value(o search.Outcome) int64 {
	if o.Score.Violations > 0 {
		return model.Infinite
	}
	return o.Score.Value
}

func TestSubsetsProveTheOptimum(t *testing.T) {
	eachSmall(t, 72, func(t *testing.T, m *model.Model, optimum int64) {
		if !instance.Separable(m) {
			return
		}
		if got := modeltest.Run(t, m, 1000, task(m, exact.Subsets)); value(got) != optimum || got.Bound != optimum {
			t.Errorf("value %d and bound %d, want %d", value(got), got.Bound, optimum)
		}
	})
}

func TestBranchingProvesTheOptimum(t *testing.T) {
	eachSmall(t, 72, func(t *testing.T, m *model.Model, optimum int64) {
		got := modeltest.Run(t, m, 1000, task(m, exact.BranchAndBound))
		inexact := m.Objective == plan.EarlinessTardiness && (m.Clock != nil || m.HasCalendars())
		if got.Bound > optimum || !inexact && (value(got) != optimum || got.Bound != optimum) {
			t.Errorf("value %d and bound %d, want %d", value(got), got.Bound, optimum)
		}
	})
}

func TestBoundsHold(t *testing.T) {
	eachSmall(t, 72, func(t *testing.T, m *model.Model, optimum int64) {
		if quick, name := Bound(m); quick > optimum {
			t.Errorf("%s gives %d, above the optimum %d", name, quick, optimum)
		}
		if got := bound.NewAlone(instance.New(m)).Deadlines(); got > optimum {
			t.Errorf("deadlines gives %d, above the optimum %d", got, optimum)
		}
	})
}

// Two orders of 3 and 4 minutes are both due at 5 on one machine. Either is on time alone, but one ends at 7.
func TestDeadlinesFindTheOrderThatMustBeLate(t *testing.T) {
	p := modeltest.Plan(1, modeltest.Spec{Layout: plan.Parallel, Objective: plan.Tardiness, Lots: 2, Machines: 1})
	p.Products, p.Orders = nil, nil
	for i, name := range []string{"A", "B"} {
		option := plan.Option{PerPiece: float64(3+i) * float64(plan.Minute)}
		p.Products = append(p.Products, plan.Product{Name: name, Steps: []plan.Step{{Options: []plan.Option{option}}}})
		p.Orders = append(p.Orders, plan.Order{
			Name: name, Product: plan.ProductID(i), Quantity: 1, LotSize: 1, Weight: 1, HasDue: true,
			Due: 5 * plan.Minute,
		})
	}
	m := modeltest.Compile(t, p)
	alone := bound.NewAlone(instance.New(m))
	if got := m.InUnits(alone.Deadlines(), plan.Minutes); alone.Bound() != 0 || got != 2 {
		t.Errorf("alone the orders cost %d, and together %v minutes", alone.Bound(), got)
	}
}

func TestSearchesFindSmallOptima(t *testing.T) {
	searches := map[string]func(*search.Worker, *instance.Parallel){
		"stretch-anneal": anneal.Run, "anneal": saricicek.Anneal, "tabu": saricicek.Tabu,
	}
	for name, run := range searches {
		var plans, missed int
		eachSmall(t, 6, func(t *testing.T, m *model.Model, optimum int64) {
			plans++
			if value(modeltest.Run(t, m, 2, task(m, run))) != optimum {
				missed++
			}
		})
		if missed*8 > plans {
			t.Errorf("%s misses %d of %d optima", name, missed, plans)
		}
	}
}

func TestLagrangianBoundsHold(t *testing.T) {
	for name, run := range map[string]func(*search.Worker, *bound.Alone){"load": bound.Run, "paths": paths.Run} {
		var plans, met int
		eachSmall(t, 72, func(t *testing.T, m *model.Model, optimum int64) {
			got := modeltest.Run(t, m, 4, task(m, func(t *search.Worker, p *instance.Parallel) {
				run(t, bound.NewAlone(p))
			}))
			plans++
			if got.Bound > optimum {
				t.Errorf("%s gives %d, above the optimum %d", name, got.Bound, optimum)
			} else if got.Bound == optimum {
				met++
			}
		})
		if met*3 < plans {
			t.Errorf("%s meets only %d of %d optima", name, met, plans)
		}
	}
}

func TestChainsFindTheOptimum(t *testing.T) {
	var missed int
	plans := modeltest.Rounds(16)
	for seed := range uint64(plans) {
		m := modeltest.Model(seed, modeltest.Spec{
			Layout: plan.Parallel, Objective: plan.Makespan, Lots: 11, Machines: 1 + int(seed%4),
			Always:    modeltest.Setups,
			Sometimes: modeltest.Forbidden | modeltest.Quantities | modeltest.Calendars,
		})
		if !ejection.Fits(instance.New(m)) {
			t.Fatalf("seed %d does not fit", seed)
		}
		got := modeltest.Run(t, m, 10, task(m, func(t *search.Worker, p *instance.Parallel) {
			ejection.Run(t, p, ejection.NewLinks(p))
		}))
		if value(got) != modeltest.Run(t, m, 1000, task(m, exact.Subsets)).Bound {
			missed++
		}
	}
	if missed*8 > plans {
		t.Errorf("%d of %d optima missed", missed, plans)
	}
}

// Brute force stops short of plans in which walks repeat lots and cells span several steps, so subsets is the
// oracle here.
func TestBoundsStayBelowSubsets(t *testing.T) {
	var plans, proved int
	for seed := range modeltest.Rounds[uint64](42) {
		p := modeltest.Plan(seed, modeltest.Spec{
			Layout: plan.Parallel, Lots: 9, Machines: 1 + int(seed%4),
			Sometimes: modeltest.All &^ modeltest.Quantities,
		})
		if seed%3 == 0 {
			p.Orders[0].Release += plan.Hour / 120
		}
		m := modeltest.Compile(t, p)
		optimum := modeltest.Run(t, m, 5000, task(m, exact.Subsets)).Bound
		for _, run := range []func(*search.Worker, *bound.Alone){bound.Run, paths.Run} {
			got := modeltest.Run(t, m, 40, task(m, func(t *search.Worker, p *instance.Parallel) {
				run(t, bound.NewAlone(p))
			}))
			if got.Bound > optimum {
				t.Errorf("seed %d: %s gives %d, above the optimum %d", seed, got.BoundMethod, got.Bound, optimum)
			}
			if got.BoundMethod == "paths-enumeration" && got.Bound == optimum {
				proved++
			}
		}
		plans++
	}
	if proved*20 < plans {
		t.Errorf("enumeration proved only %d of %d plans", proved, plans)
	}
}

// The methods are given the model without its setups, as they would see a model with a rule that they do not know.
func TestNoProofRestsOnAScheduleThatTheGeneralTimingRejects(t *testing.T) {
	byPaths := func(w *search.Worker, p *instance.Parallel) { paths.Run(w, bound.NewAlone(p)) }
	eachSmall(t, 30, func(t *testing.T, m *model.Model, optimum int64) {
		seen := *m
		seen.Machines = slices.Clone(m.Machines)
		for k := range seen.Machines {
			seen.Machines[k].Setups = nil
		}
		methods := []search.Task{task(&seen, exact.BranchAndBound), task(&seen, byPaths)}
		if instance.Separable(m) {
			methods = append(methods, task(&seen, exact.Subsets))
		}
		for i, method := range methods {
			if got := modeltest.Run(t, m, 10, method); got.Bound > optimum {
				t.Errorf("method %d gives the bound %d, above the optimum %d", i, got.Bound, optimum)
			}
		}
	})
}
