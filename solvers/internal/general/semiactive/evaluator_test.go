package semiactive

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/general/local"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/modeltest"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const rules = modeltest.AllRules &^ modeltest.WithPins

// afterDispatch runs a function with a new chain, once the priority rules have made their schedules.
func afterDispatch(t *testing.T, m *model.Model, turns int, f func(*chain)) search.Outcome {
	t.Helper()
	task := search.Task{Name: "test", Honours: Honours, Run: func(w *search.Worker) {
		lists := local.NewSearch(m)
		lists.Dispatch(w)
		if w.Value() < model.Infinite {
			f(newChain(w, lists.Families()))
		}
	}}
	o := search.Solve(context.Background(), m, []search.Task{task}, search.Options{Iterations: turns})
	for _, fault := range o.Faults {
		t.Fatal(fault)
	}
	return o
}

func TestEachMoveIsPricedAsByARebuildAndByTheGeneralTiming(t *testing.T) {
	checked := 0
	for seed := range uint64(modeltest.Rounds(250)) {
		spec := modeltest.PlantSpec{Layout: plan.Shop, Operations: 8 + int(seed%40), Machines: 4, Sometimes: rules}
		m := modeltest.Compile(t, modeltest.Plant(seed, spec))
		if !m.NeedsTimetable() || !Fits(m) {
			continue
		}
		afterDispatch(t, m, 1000, func(c *chain) {
			if !c.takeUpBest() {
				return
			}
			timing, fresh := model.NewTiming(m), newEvaluator(c.instance)
			fresh.prices, c.temperature = c.prices, 3*c.prices.scale
			for range 60 {
				c.step()
				copy(fresh.list, c.list)
				copy(fresh.decisions, c.decisions)
				built, sum := fresh.rebuild(0), c.total()
				if !built || !slices.Equal(fresh.kept, c.kept) || math.Abs(fresh.total().energy-sum.energy) > 1e-6 {
					t.Errorf("seed %d (%v): the chain has %+v, and a rebuild %+v", seed, m.Features, sum, fresh.total())
					return
				}
				if sum.violations > 0 {
					continue
				}
				checked++
				if score, _ := timing.Time(c.solution()); score.Violations > 0 || score.Value != sum.value {
					t.Errorf("seed %d (%v): the chain has %+v, and the timing %+v", seed, m.Features, sum, score)
					return
				}
			}
		})
	}
	if checked < 5000 {
		t.Errorf("only %d schedules were checked", checked)
	}
}

func TestARollingHorizonImprovesOnTheRules(t *testing.T) {
	spec := modeltest.PlantSpec{Layout: plan.Shop, Objective: plan.Completion, Operations: 450, Machines: 6}
	spec.Always = modeltest.WithChoices | modeltest.WithSetters | modeltest.WithWaits | modeltest.WithAfter
	m := modeltest.Compile(t, modeltest.Plant(1, spec))
	var first int64
	o := afterDispatch(t, m, 400, func(c *chain) {
		first = c.w.Value()
		c.roll()
	})
	if o.Score.Violations > 0 || o.Score.Value >= first {
		t.Errorf("it goes from %d to %+v", first, o.Score)
	}
}

// Three slots are free from 0, 5 and 9. Work from 6 to 12 takes the one that was free from 5.
func TestWorkTakesTheSlotThatLeavesTheLeastIdleTime(t *testing.T) {
	slots := []int64{0, 5, 9}
	if idleFrom := hold(slots, 1, 6, 12); idleFrom != 5 || !slices.Equal(slots, []int64{0, 9, 12}) {
		t.Errorf("it takes the slot from %d, and leaves %v", idleFrom, slots)
	}
}
