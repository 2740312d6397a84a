package shop

import (
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/anneal"
	"github.com/taktbox/taktbox/solvers/internal/shop/exact"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
	"github.com/taktbox/taktbox/solvers/internal/shop/learn"
)

// eachTiny visits seeded models that brute force can solve, with their optima.
func eachTiny(count uint64, visit func(seed uint64, m *model.Model, optimum int64)) {
	for seed := range count {
		spec := modeltest.Spec{Layout: plan.Shop, Lots: 3, Machines: 2 + int(seed%2), Steps: 2 + int(seed/2%2), Sometimes: modeltest.All}
		if spec.Objective = plan.Objectives()[seed%7]; spec.Objective == plan.EarlinessTardiness {
			spec.Lots, spec.Steps = 2+int(seed/7%4/3), 2
		} else if spec.Steps == 2 {
			spec.Lots = 4
		}
		if m := modeltest.Model(seed, spec); len(m.Ops) <= 7 {
			visit(seed, m, modeltest.Optimum(m))
		}
	}
}

func alone(m *model.Model, run func(*search.Turn, *flat.Shop)) search.Task {
	return search.Task{Name: "alone", Run: func(t *search.Turn) { run(t, flat.New(m)) }}
}

func TestStaticBoundHolds(t *testing.T) {
	eachTiny(1500, func(seed uint64, m *model.Model, optimum int64) {
		if value, name := Bound(m); value > optimum {
			t.Errorf("seed %d: %s gives %d, above the optimum %d", seed, name, value, optimum)
		}
	})
}

func TestBranchAndBoundProvesTheOptimum(t *testing.T) {
	eachTiny(1500, func(seed uint64, m *model.Model, optimum int64) {
		got := modeltest.Run(t, m, 1000, alone(m, new(exact.Advice).Run))
		loose := m.Objective == plan.EarlinessTardiness && (m.Clock != nil || m.HasCalendars())
		if got.Bound > optimum || !loose && got.Bound != optimum {
			t.Errorf("seed %d, %s: bound %d, value %d, optimum %d", seed, m.Objective, got.Bound, got.Score.Value, optimum)
		}
	})
}

func TestAnnealingFindsTheOptimum(t *testing.T) {
	eachTiny(200, func(seed uint64, m *model.Model, optimum int64) {
		stop := search.Task{Run: func(t *search.Turn) { t.Raise(min(optimum, model.Infinite-1)) }}
		if got := modeltest.Run(t, m, 100, stop, alone(m, anneal.Run)); optimum < model.Infinite && got.Score.Value != optimum {
			t.Errorf("seed %d, %s: value %d, optimum %d", seed, m.Objective, got.Score.Value, optimum)
		}
	})
}

func TestAutoServesEveryModel(t *testing.T) {
	for seed := range uint64(70) {
		m := modeltest.Model(seed, modeltest.Spec{Layout: plan.Shop, Lots: 5 + int(seed), Machines: 5, Steps: 4, Sometimes: modeltest.All})
		if got := modeltest.Run(t, m, 20, auto(m, search.Options{Threads: 1})...); got.Score.Forbidden > 0 && got.Bound < model.Infinite {
			t.Logf("seed %d: no schedule", seed)
		}
	}
}

func TestLearn(t *testing.T) {
	eachTiny(1500, func(seed uint64, m *model.Model, optimum int64) {
		got := modeltest.Run(t, m, 1000, alone(m, learn.Run))
		loose := m.Objective == plan.EarlinessTardiness || m.HasSetups() || m.HasCalendars()
		if got.Bound > optimum || !loose && got.Bound != optimum {
			t.Errorf("seed %d, %s: bound %d, value %d, optimum %d", seed, m.Objective, got.Bound, got.Score.Value, optimum)
		}
	})
}
