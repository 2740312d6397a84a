package semiactive

import (
	"github.com/taktbox/taktbox/solvers/internal/model"
)

const (
	// guidance is what the completion of any lot counts, against that of a late order. A maximum takes a tenth of it.
	guidance = 0.05
	// busyWeight is what a machine's time counts, against the completion of one late order.
	busyWeight = 0.6
	// marginOps is by how many mean op times the energy of a maximum begins to rise before the best value.
	marginOps = 3
	// tardyOps is by how many mean op times an order that only counts as late must be so to count twice.
	tardyOps = 50
	// violationOps is by how many mean op times an order must be late to count like a broken rule.
	violationOps = 1000
)

// prices turn a schedule into an energy. That is the objective, and besides a little for early completions and for
// short setups and runs, since among schedules of one value those are nearer a better one.
//
// A maximum is too flat to lead a search. Its energy is Σ max(0, C − deadline + margin)² / margin
// over the lots, in working time and with the deadlines of the best value.
type prices struct {
	perCompletion, perBusy, perViolation float64
	// tardySlope lets an order that only counts as late come back by degrees.
	tardySlope       float64
	meanTime, margin float64
	// slope is what a unit of time costs a mean late order, and scale what a mean op time does.
	slope, scale float64
	// onsets is by order the working time from which the energy of a maximum rises.
	onsets []int64
}

func newPrices(in *instance) prices {
	var work, slope float64
	for i := range in.ops {
		work += float64(in.ops[i].modes[0].length)
	}
	meanTime := work / float64(len(in.ops))
	p := prices{meanTime: meanTime, margin: marginOps * meanTime, tardySlope: 1 / (tardyOps * meanTime)}
	for _, f := range in.costs {
		slope += (float64(f.Linear+f.Tardiness) + float64(f.Tardy)*p.tardySlope) / float64(len(in.costs))
	}
	p.perCompletion, p.perBusy, p.scale = guidance*slope, busyWeight*slope, slope*meanTime
	p.slope, p.perViolation = slope, violationOps*p.scale
	if in.m.IsMax() {
		p.onsets = make([]int64, len(in.costs))
		p.perCompletion /= 10
	}
	return p
}

// aimAt sets the deadlines of a maximum by a value. The list must be rebuilt after it.
func (e *evaluator) aimAt(value int64) {
	for o := range e.prices.onsets {
		e.prices.onsets[o] = model.Never
		if deadline := e.costs[o].Deadline(value); deadline < model.Never {
			e.prices.onsets[o] = e.clock.Worked(max(deadline, 0)) - int64(e.prices.margin)
		}
	}
}

// price adds a lot whose last op stands at a position.
func (e *evaluator) price(op, at int32, sum *totals) {
	p, o := &e.prices, &e.ops[op]
	order, completion := e.m.Lots[o.lot].Order, e.trial[op].end+o.wait
	f := &e.costs[order]
	sum.slope += p.perCompletion
	if p.onsets != nil {
		worked := e.clock.Worked(completion)
		over := float64(max(worked-p.onsets[order], 0))
		sum.energy += p.perCompletion*float64(worked) + over*over/p.margin
		sum.slope += 2 * over / p.margin
		sum.value = max(sum.value, f.At(completion))
		return
	}
	sum.energy += p.perCompletion * float64(completion)
	if o.isLinked {
		completion = e.completion(order, at+1)
	}
	if completion == model.Never {
		return
	}
	cost := f.At(completion)
	sum.value += cost
	sum.energy += float64(cost)
	sum.slope += float64(f.Linear)
	if completion > f.Due {
		slope := float64(f.Tardy) * p.tardySlope
		sum.energy += slope * float64(completion-f.Due)
		sum.slope += slope + float64(f.Tardiness)
	}
}
