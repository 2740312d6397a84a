package milp

import (
	"math/rand/v2"
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/milp/highs"
	"github.com/taktbox/taktbox/solvers/internal/milp/highstest"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
)

func TestCrossingsNeverPassTheOptimum(t *testing.T) {
	program, met := highstest.Program(t), 0
	plans := uint64(60 * *rounds)
	for seed := range plans {
		m := modeltest.Model(seed, modeltest.Spec{Layout: plan.Line, Objective: plan.Makespan, Lots: 1 + int(seed%5), Machines: 1 + int(seed%4), Always: modeltest.Buffers, Sometimes: modeltest.All})
		relaxed, optimum := m.Relaxed(), modeltest.Optimum(m)
		c := newCrossings(relaxed, seed%3 > 0)
		result, err := c.Solve(t.Context(), highs.Options{Program: program, Interior: true})
		if err != nil || result.Values == nil {
			t.Fatalf("seed %d: got %+v, %v", seed, result, err)
		}
		if valueOf(relaxed)(c.bound(result.Values)) == optimum {
			met++
		}
		random := rand.New(rand.NewPCG(seed, 1))
		for range 20 { // the bound must not rest on HiGHS being right
			if bound := valueOf(relaxed)(c.bound(result.Values)); bound > optimum {
				t.Fatalf("seed %d: the bound is %d, and the optimum %d", seed, bound, optimum)
			}
			v := highs.Var(random.IntN(len(result.Values)))
			result.Values[v] = c.Most(v) * random.Float64()
		}
	}
	if met < int(plans/6) {
		t.Errorf("the bound met the optimum of only %d plans", met)
	}
}
