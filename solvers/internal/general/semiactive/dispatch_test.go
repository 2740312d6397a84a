package semiactive

import (
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
)

func TestADispatchedListIsPricedAsByTheGeneralTiming(t *testing.T) {
	checked := 0
	for seed := range uint64(modeltest.Rounds(120)) {
		spec := modeltest.PlantSpec{Layout: plan.Shop, Operations: 8 + int(seed%40), Machines: 4, Sometimes: rules}
		m := modeltest.Compile(t, modeltest.Plant(seed, spec))
		if !m.NeedsTimetable() || !Fits(m) || m.Has(model.Batches|model.MaxLags|model.Blocking) {
			continue
		}
		afterDispatch(t, m, 1000, func(c *chain) {
			best, _ := c.w.Best()
			c.findLoads(best)
			r := rule{lots: 1 + int(seed%7), bias: 0.1, lead: 1}
			if !c.dispatchBy(r, c.lotsByCompletion(best.Timetable)) {
				return
			}
			if !c.rebuild(0) {
				t.Errorf("seed %d: the dispatched list has no schedule", seed)
				return
			}
			score, _ := model.NewTiming(m).Time(c.solution())
			if own := c.total(); own.violations == 0 && (score.Violations > 0 || score.Value != own.value) {
				t.Errorf("seed %d: it has the value %d, and the general timing gives %+v", seed, own.value, score)
			}
			checked++
		})
	}
	if checked < 10 {
		t.Errorf("only %d lists were checked", checked)
	}
}
