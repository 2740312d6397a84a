package semiactive

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/annealing"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// A rolling horizon (Ovacik and Uzsoy 1995) takes the lots up in batches, in the order in which the run's best schedule
// completes them. It anneals a window of the last ops, and freezes those before it. The lots that are still
// to come count only through a price on the time that each machine takes.
const (
	batchOps, windowOps = 100, 300
	// The price of all machines' time is the weight of the late orders that are still to come.
	// For the mean machine it is from leastEndPrice to mostEndPrice times the weight of one order.
	leastEndPrice, mostEndPrice = 0.5, 10
	// The last pass ends by lastPass of the budget, so that other searches can polish
	// its schedule. Each pass is passGrowth times as long as the one before.
	lastPass, passGrowth = 0.95, 6
	// leastWork is the work for each op below which a pass does not beat the priority rules.
	leastWork = 5e5
	// windowHeat is the most by which a window of a sum starts hotter than it ends. The end prices say too little
	// about the later work to restore a good sequence after more heat.
	windowHeat = 12
)

// pass is one run of the window over the list.
type pass struct {
	*chain
	// reference is the run's best schedule at the beginning.
	reference *model.Timetable
	// lead is by how much the schedule so far is ahead of the reference, in working time.
	lead int64
	// before is the window before it was annealed.
	before snapshot
}

// allowsPass reports whether a part of the budget is enough for a pass.
func allowsPass(w *search.Worker, part float64) bool {
	return part*float64(w.Budget()) > leastWork*float64(len(w.Model.Ops))
}

// roll makes passes of growing length.
func (c *chain) roll() {
	ends := []float64{lastPass}
	for allowsPass(c.w, ends[0]/passGrowth) {
		ends = slices.Insert(ends, 0, ends[0]/passGrowth)
	}
	for _, end := range ends {
		if allowsPass(c.w, end-c.w.Spent()) && !c.w.Stopped() {
			(&pass{chain: c}).run(end)
		}
	}
}

// run makes a pass that ends by a part of the budget.
func (p *pass) run(end float64) {
	best, score := p.w.Best()
	p.reference = best.Timetable
	p.aimAt(score.Value)
	p.adopt(best, false)
	p.findLoads(best)
	limits := p.formBatches()
	p.first, p.limit = 0, 0
	for i, limit := range limits {
		if !p.admit(limit) {
			return
		}
		began := p.w.Spent()
		p.cool(began, (end-began)/float64(len(limits)-i))
		if p.w.Stopped() {
			return
		}
		p.measureLead()
	}
	p.offer()
}

// formBatches sorts the list by batch, and returns the position after each. All that a lot waits for is complete
// before it in the reference, and so in its batch or an earlier one.
func (p *pass) formBatches() (limits []int32) {
	lots, batchOf := p.lotsByCompletion(p.reference), make([]int, len(p.m.Lots))
	var count int32
	full := int32(windowOps)
	for i, l := range lots {
		batchOf[l] = len(limits)
		count += p.m.Lots[l].EndOp - p.m.Lots[l].FirstOp
		if count >= full || i == len(lots)-1 {
			limits, full = append(limits, count), count+batchOps
		}
	}
	slices.SortStableFunc(p.list, func(a, b int32) int { return batchOf[p.ops[a].lot] - batchOf[p.ops[b].lot] })
	return limits
}

// admit takes up the ops before a position. It puts them after the others, and then tries
// to merge them in by their times in the reference. It reports whether they have a schedule.
func (p *pass) admit(limit int32) bool {
	old := p.limit
	first := p.loadBoundary(min(max(limit-windowOps, 0), old), -1)
	p.limit = limit
	p.setEndPrices()
	if !p.rebuild(max(old-1, 0)) {
		return false
	}
	// A broken rule stays in the window for a while, so that it can be mended.
	if p.total().violations == 0 || first-p.first > windowOps {
		p.first = first
	}
	p.tryOut(0, func() {
		for _, op := range p.list[old:limit] {
			p.kept[op].start = p.withLead(p.reference.Start[op])
		}
		p.sortByTime(p.first, limit, false)
	})
	p.tryOut(openingCost*p.prices.scale*float64(limit-old), func() { p.openDecisions(p.first, limit) })
	p.tick(20 * len(p.list))
	return true
}

// withLead is a moment of the reference, brought forward by the present lead.
func (p *pass) withLead(moment int64) int64 {
	return p.clock.StartAt(max(p.clock.Worked(moment)-p.lead, 0))
}

// setEndPrices prices the machines' time by the orders after the limit that would be late with the present lead.
func (p *pass) setEndPrices() {
	p.endPrices = nil
	if int(p.limit) == len(p.list) {
		return
	}
	var slope float64
	for _, op := range p.list[p.limit:] {
		o := &p.ops[op]
		f := &p.costs[p.m.Lots[o.lot].Order]
		if !o.isLast || p.m.IsMax() {
			continue
		}
		slope += float64(f.Linear)
		if p.withLead(p.completionIn(p.reference, o.lot)) > f.Due {
			slope += float64(f.Tardiness) + float64(f.Tardy)*p.prices.tardySlope
		}
	}
	unit := p.prices.slope * float64(len(p.loads))
	slope = min(max(slope, leastEndPrice*unit), mostEndPrice*unit)
	var sum float64
	for _, load := range p.loads {
		sum += load
	}
	for _, load := range p.loads {
		p.endPrices = append(p.endPrices, slope*load/sum)
	}
}

// cool anneals the window from one part of the budget on, for another.
// A window that ends worse than it began is put back.
func (p *pass) cool(began, length float64) {
	p.before.save(&p.decoder)
	energy := p.total().energy
	hot, cold := p.temperatures(length * float64(p.w.Budget()))
	if !p.m.IsMax() {
		hot = min(hot, windowHeat*cold)
	}
	for done := 0.0; done < 1 && length > 0 && !p.w.Stopped(); done = (p.w.Spent() - began) / length {
		p.Sweep(annealing.Temperature(hot, cold, done))
	}
	if p.total().energy > energy {
		p.restore(&p.before)
	}
}

// measureLead compares the ends of the window's ops with the reference.
func (p *pass) measureLead() {
	p.lead = 0
	for _, op := range p.list[p.first:p.limit] {
		p.lead += p.clock.Worked(p.reference.End[op]) - p.clock.Worked(p.kept[op].end)
	}
	p.lead /= int64(p.limit - p.first)
}
