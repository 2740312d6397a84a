package shop

import (
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
)

func TestALineBoundedAsAShopHoldsAndIsTight(t *testing.T) {
	sums := []plan.Objective{
		plan.Tardiness, plan.Completion, plan.CompletionTardiness, plan.TardyOrders, plan.EarlinessTardiness,
	}
	var bounds, optima float64
	for seed := range modeltest.Rounds(150) {
		spec := modeltest.Spec{
			Layout: plan.Line, Objective: sums[seed%len(sums)], Lots: 3 + seed%3, Machines: 1 + seed%4,
			Sometimes: modeltest.All,
		}
		if spec.Objective == plan.EarlinessTardiness {
			spec.Lots = 3
		}
		m := modeltest.Model(uint64(seed), spec)
		if seed%2 == 0 {
			m = modeltest.Compile(t, modeltest.LinePlan(uint64(seed), spec, model.LineFeatures))
		}
		optimum, bound := modeltest.Optimum(m), modeltest.Run(t, m, 4, LineBounds(m)...).Bound
		if bound > optimum {
			t.Errorf("seed %d: the bound is %d, and the optimum %d", seed, bound, optimum)
		}
		if optimum > 0 && optimum < model.Infinite {
			bounds, optima = bounds+float64(bound)/float64(optimum), optima+1
		}
	}
	if bounds < 0.6*optima {
		t.Errorf("the bound is only %.2f of the optimum on average", bounds/optima)
	}
}
