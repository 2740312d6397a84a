// Package paths is the Lagrangian relaxation of "each lot runs once" in a time-indexed network for each machine
// (Abdul-Razaq and Potts 1988). Lot j has a multiplier μⱼ, and each machine takes its cheapest walk, which may
// repeat lots. Every sequence is a walk, so
//
//	Σⱼ μⱼ + Σₖ min over walks of Σ (fⱼ(Cⱼ) - μⱼ)
//
// is a lower bound on a sum. No order may cost more than the best schedule does, which gives each a deadline.
// For a maximum the walks must keep the deadlines of a trial value and fⱼ is 0,
// so a positive result refutes that value. Reduced-cost enumeration then closes the gap on small plans.
package paths

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/dual"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/parallel/bound"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const (
	// maxArcs limits the work of a quick pass over all machines, and maxChangeovers that of a full one.
	maxArcs, maxChangeovers = 12e6, 1e9
	// maxTable limits one machine's table.
	maxTable = 4e6
)

// paths is the relaxation. Its walks end at a horizon. No multiplier counts for more than the lot's cost after
// the horizon, so leaving out the rest of a sequence can only lower the sum.
type paths struct {
	*bound.Alone
	worker      *search.Worker
	full, quick []*network // by machine
	walks       walks
	shor        *dual.Shor
	cell        int64     // steps of time in a cell
	until       int64     // the horizon
	caps        []float64 // by kind: its cost after the horizon
	first       int64     // the value of the schedule that the horizon came from
	trial       int64     // the most that an order may cost

	// Of the last pass:
	subgradient []float64 // by kind: its lots, less those on the walks
	seen        width
	work        int
}

// Run raises the bound until it can do no more.
func Run(worker *search.Worker, l *bound.Alone) {
	p := newPaths(worker, l)
	switch {
	case p == nil:
	case l.IsMax():
		p.raiseMax()
	default:
		p.raiseSum()
	}
}

// newPaths is nil if the plan is too large.
func newPaths(worker *search.Worker, l *bound.Alone) *paths {
	if l.Bound() == model.Infinite || len(l.Kinds) > 1000 || l.Products*l.Products*len(l.Processors) > 16<<20 {
		return nil
	}
	p := &paths{Alone: l, worker: worker, subgradient: make([]float64, len(l.Kinds))}
	horizon := p.horizon()
	p.cell = p.scale(horizon)
	if p.cell == 0 {
		return nil
	}
	for k := range l.Processors {
		p.full = append(p.full, newNetwork(l, int32(k), p.cell, fullWidth))
		if !worker.Tick(50 * l.Products * len(p.full[k].families)) {
			return nil
		}
	}
	p.quick = slices.Clone(p.full)
	p.limit(horizon)
	p.begin()
	return p
}

func (p *paths) limit(horizon int64) {
	p.until = horizon
	for k, machine := range p.Processors {
		p.full[k].limit(machine.Worked(horizon), p.trial)
		p.quick[k].limit(machine.Worked(horizon), p.trial)
	}
}

// horizon is a clock time, somewhat after the best schedule's last end that matters.
func (p *paths) horizon() int64 {
	best, score := p.Incumbent(p.worker)
	p.first = score.Value
	var last int64
	timing := model.NewTiming(p.Model)
	timing.Time(best)
	for o, end := range timing.Ends {
		switch g := &p.Costs[o]; {
		case p.IsMax() && g.Deadline(0) < model.Never:
			last = max(last, g.Deadline(score.Value))
		case g.Tardy > 0:
			last = max(last, g.Due)
		case g.Earliness > 0:
			last = max(last, g.Due+int64(p.MeanTime), p.ToClockTime(end+end/16))
		case !p.IsMax() && g.Tardiness+g.Linear > 0:
			last = max(last, p.ToClockTime(end+end/16))
		}
	}
	return last
}

// scale is the finest that keeps the passes quick, or 0 if that would round a lot's time away.
func (p *paths) scale(horizon int64) int64 {
	shortest, kinds := model.Never, make([]float64, len(p.Processors))
	for _, kind := range p.Kinds {
		shortest = min(shortest, p.Options[kind.First][0].Time)
		for _, o := range p.Options[kind.First] {
			kinds[o.Machine]++
		}
	}
	var arcs, changeovers, table float64
	for k, machine := range p.Processors {
		cells, families := float64(machine.Worked(horizon)), 1.0
		if machine.Setups != nil {
			families = min(kinds[k], float64(p.Products))
		}
		arcs += cells * kinds[k]
		changeovers += cells * families * families
		table = max(table, 4*cells*families)
	}
	scale := int64(max(arcs/maxArcs, changeovers/maxChangeovers, table/maxTable)) + 1
	if scale > 1 && scale > min(shortest, int64(p.MeanTime/4)) {
		return 0
	}
	return max(scale, min(shortest/4, int64(p.MeanTime/200)))
}

// begin starts from multipliers in proportion to the lots' work, or from their terms in the capacity bound.
func (p *paths) begin() {
	var start, scale []float64
	var f *bound.Capacity
	if !p.IsMax() {
		f = bound.NewCapacity(p.Alone, 24)
		for range min(10*len(p.Lots), 200) {
			_, work := f.Improve()
			p.worker.Tick(work)
		}
	}
	for _, kind := range p.Kinds {
		o := p.Lots[kind.First].Order
		g, lots := &p.Costs[o], float64(p.Orders[o].EndLot-p.Orders[o].FirstLot)
		work, most := math.Inf(1), math.Inf(1)
		for _, option := range p.Options[kind.First] {
			n := p.full[option.Machine]
			work = min(work, float64(option.Time+p.MinSetups[option.Machine].Each[p.Lots[kind.First].Product]))
			most = min(most, float64(g.From(max(n.clocks[n.cells], p.Soonest[o])))/lots)
		}
		multiplier, off := work+p.MeanTime, (work+p.MeanTime)/2
		switch {
		case f != nil:
			term, _ := f.Solve(int(o))
			slope := max(g.Tardiness+g.Linear, g.Earliness, g.Tardy/int64(p.MeanTime+1), 1)
			multiplier, off = min(term/lots, most), (work+p.MeanTime)*float64(slope)
		case g.Deadline(0) < model.Never:
			most = math.Inf(1)
		default:
			multiplier, most = 0, 0
		}
		start = append(start, multiplier)
		scale = append(scale, off/math.Sqrt(float64(kind.Count)))
		p.caps = append(p.caps, most)
	}
	p.shor = dual.NewShor(start, scale)
}

// pass gives the sum for some multipliers, and the size of its terms. It sets the subgradient.
// ok is false if the task must stop.
func (p *paths) pass(multipliers []float64, networks []*network) (sum, size float64, ok bool) {
	for i, kind := range p.Kinds {
		count := float64(kind.Count)
		p.subgradient[i] = count
		if multipliers[i] > p.caps[i] {
			p.subgradient[i] = 0
		}
		sum, size = sum+min(multipliers[i], p.caps[i])*count, size+math.Abs(multipliers[i])*count
	}
	p.work, p.seen = 0, width{}
	tick := func(work int) bool {
		p.work += work
		return p.worker.Tick(work)
	}
	for _, n := range networks {
		if !p.walks.solve(n, multipliers, tick) {
			return 0, 0, false
		}
		sum += p.walks.trace(&p.seen, func(kind int32) {
			p.subgradient[kind]--
			size += math.Abs(multipliers[kind])
		})
	}
	return sum, size, tick(100 + 20*len(p.Kinds))
}

// prove makes a full pass, and fits the quick networks to its walks.
func (p *paths) prove(multipliers []float64) (proved int64, ok bool) {
	sum, size, ok := p.pass(multipliers, p.full)
	if !ok {
		return 0, false
	}
	w := p.quick[0].width
	if w == fullWidth {
		w = width{extraTime: int64(p.MeanTime), setup: p.seen.setup}
	}
	fit := func(was, seen int64) int64 { return max(was-was/16, seen+seen/4+1) }
	w = width{fit(w.extraTime, p.seen.extraTime), fit(w.setup, p.seen.setup), fit(w.lag, p.seen.lag)}
	for k := range p.quick {
		p.quick[k] = newNetwork(p.Alone, int32(k), p.cell, w)
		p.worker.Tick(10 * len(p.quick[k].families) * len(p.quick[k].families))
	}
	p.limit(p.until)
	return model.RoundUp(sum, size), true
}
