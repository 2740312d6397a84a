package flowline

import (
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

func TestAutoProvesSmallLines(t *testing.T) {
	for _, objective := range plan.Objectives() {
		spec := modeltest.Spec{Layout: plan.Line, Objective: objective, Lots: 6, Machines: 3, Sometimes: modeltest.All}
		if objective == plan.EarlinessTardiness {
			spec.Lots, spec.Sometimes = 3, modeltest.All&^(modeltest.Calendars|modeltest.SharedCalendar)
		}
		for seed := range uint64(150) {
			m := modeltest.Model(seed, spec)
			want := modeltest.Optimum(m)
			if quick, name := Bound(m); quick > want {
				t.Fatalf("%s, seed %d: %s gives %d, above the optimum %d", objective, seed, name, quick, want)
			}
			got := modeltest.Run(t, m, 200, auto(m, search.Options{Threads: 1})...)
			if got.Bound != want || got.Score.Forbidden == 0 && got.Score.Value != want {
				t.Fatalf("%s, seed %d: value %d and bound %d, want %d", objective, seed, got.Score.Value, got.Bound, want)
			}
		}
	}
}
