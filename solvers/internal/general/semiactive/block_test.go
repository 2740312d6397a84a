package semiactive

import (
	"slices"
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
)

// mixAndFill has three equal lots that take 1 hour on the machine of their first step, and 3 on that of their second.
func mixAndFill() *plan.Plan {
	step := func(k plan.MachineID, hours plan.Ticks) plan.Step {
		return plan.Step{Options: []plan.Option{{Machine: k, PerPiece: float64(hours * plan.Hour)}}}
	}
	spec := modeltest.PlantSpec{Layout: plan.Shop, Objective: plan.Makespan, Operations: 1, Machines: 2}
	p := modeltest.Plant(1, spec)
	p.Products[0].Steps = []plan.Step{step(0, 1), step(1, 3)}
	p.Orders[0].Quantity = 3
	return p
}

// The filler starts at 1, 4 and 7 in each case.
func TestABlockIsPlacedWithinItsMaxWaitAndItsBuffer(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*plan.Plan)
		mixing []int64
	}{
		"a Max wait of 1": {
			func(p *plan.Plan) {
				p.Products[0].Steps[0].MaxWait, p.Products[0].Steps[0].HasMaxWait = plan.Hour, true
			},
			[]int64{0, 2, 5},
		},
		"no buffer": {func(p *plan.Plan) { p.ShopBuffers, p.Machines[0].Buffer = true, 0 }, []int64{0, 1, 4}},
		"one place": {func(p *plan.Plan) { p.ShopBuffers, p.Machines[0].Buffer = true, 1 }, []int64{0, 1, 2}},
	} {
		p := mixAndFill()
		c.change(p)
		e := newEvaluator(newInstance(modeltest.Compile(t, p)))
		copy(e.list, model.Indices(len(e.list)))
		e.rebuild(0)
		want := []int64{c.mixing[0], 1, c.mixing[1], 4, c.mixing[2], 7}
		if got := e.solution().Timetable.Start; !slices.Equal(got, want) {
			t.Errorf("with %s the starts are %v, not %v", name, got, want)
		}
	}
}

func TestBlocksThatCrossDoNotRunOneWay(t *testing.T) {
	p := mixAndFill()
	p.Products[0].Steps[0].HasMaxWait = true
	if !RunsOneWay(modeltest.Compile(t, p)) {
		t.Error("one route does not run one way")
	}
	back := plan.Product{Name: "back", Steps: slices.Clone(p.Products[0].Steps)}
	back.Steps[0].Options, back.Steps[1].Options = back.Steps[1].Options, back.Steps[0].Options
	order := p.Orders[0]
	order.Name, order.Product = "back", 1
	p.Products, p.Orders = append(p.Products, back), append(p.Orders, order)
	if RunsOneWay(modeltest.Compile(t, p)) {
		t.Error("two opposite routes run one way")
	}
}
