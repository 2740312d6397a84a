package parallel

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const (
	// mostHops limits the work of a quick pass over all machines, and mostCrossings that of a full one.
	mostHops, mostCrossings = 12e6, 1e9
	// mostTable limits one machine's table.
	mostTable = 4e6
)

// paths is the Lagrangian bound that frees the lots from being run exactly once.
// Each lot has a prize, each machine takes its cheapest walk, and the walks'
// costs plus all prizes are a lower bound. For a maximum the walks must keep a
// trial value and cost nothing, so a positive sum proves that value impossible.
//
// The walks end at a horizon. No prize is above the lot's cost after it, so leaving the rest of a run out can only lower the sum.
type paths struct {
	*limits
	t        *search.Turn
	networks []*network
	walks    walks
	ascent   *ascent
	missing  []float64 // by kind: its lots, less those on the walks
	trial    int64     // for a maximum
	work     int       // of the last pass
}

func raiseByPaths(t *search.Turn, l *limits) {
	for spent := 0; spent < 10 || t.Value() == model.Infinite && spent < 200; spent++ { // the horizon comes from a schedule
		if !t.Tick(1 << 20) {
			return
		}
	}
	p := newPaths(t, l)
	switch {
	case p == nil:
	case l.IsMax():
		p.refute()
	default:
		p.climb()
	}
}

// newPaths is nil if the plan is too large.
func newPaths(t *search.Turn, l *limits) *paths {
	if l.alone() == model.Infinite || l.Products*l.Products*len(l.machines) > 16<<20 {
		return nil
	}
	p := &paths{limits: l, t: t, missing: make([]float64, len(l.kinds))}
	horizon := p.horizon()
	scale := p.scale(horizon)
	if scale == 0 {
		return nil
	}
	for k := range l.machines {
		p.networks = append(p.networks, newNetwork(l, int32(k), scale))
		p.networks[k].limit(l.machines[k].worked(horizon), 0)
		if !t.Tick(50 * l.Products * len(p.networks[k].batches)) {
			return nil
		}
	}
	p.begin()
	return p
}

// horizon is a clock time, somewhat after the best schedule's last end that matters.
func (p *paths) horizon() int64 {
	best, score := p.incumbent(p.t)
	var last int64
	timing := model.NewTiming(p.Model)
	timing.Time(best)
	for o, end := range timing.Ends {
		switch g := &p.goals[o]; {
		case p.IsMax() && g.deadline(0) < never:
			last = max(last, g.deadline(score.Value))
		case g.lump > 0 || g.early > 0:
			last = max(last, g.due+int64(p.pace))
		}
		if g := &p.goals[o]; !p.IsMax() && g.late+g.linear > 0 {
			last = max(last, p.Clocked(end+end/16))
		}
	}
	return last
}

// scale is the finest that keeps the passes quick, or 0 if that would round a lot's time away.
func (p *paths) scale(horizon int64) int64 {
	shortest, kinds := never, make([]float64, len(p.machines))
	for _, kind := range p.kinds {
		shortest = min(shortest, p.options[kind.first][0].time)
		for _, o := range p.options[kind.first] {
			kinds[o.machine]++
		}
	}
	var hops, crossings, table float64
	for k, machine := range p.machines {
		cells, batches := float64(machine.worked(horizon)), 1.0
		if machine.setups != nil {
			batches = min(kinds[k], float64(p.Products))
		}
		hops, crossings, table = hops+cells*kinds[k], crossings+cells*batches*batches, max(table, 4*cells*batches)
	}
	scale := int64(max(hops/mostHops, crossings/mostCrossings, table/mostTable)) + 1
	if scale > 1 && scale > min(shortest, int64(p.pace/4)) {
		return 0
	}
	return max(scale, min(shortest/4, int64(p.pace/200)))
}

// begin starts from prizes in proportion to the lots' work, or to their costs in the best schedule.
func (p *paths) begin() {
	var start, low, high, scale []float64
	mean := float64(min(p.t.Value(), p.Horizon*int64(len(p.Lots)))-p.Base) / float64(len(p.Lots))
	for _, kind := range p.kinds {
		g, order := p.goalOf(kind.first), &p.Orders[p.Lots[kind.first].Order]
		work, after := math.Inf(1), math.Inf(1)
		for _, o := range p.options[kind.first] {
			n := p.networks[o.machine]
			work = min(work, float64(o.time+p.setups[o.machine].each[p.Lots[kind.first].Product]))
			after = min(after, float64(g.from(max(n.clocks[n.cells], p.soonest[p.Lots[kind.first].Order]))))
		}
		prize, most := work+p.pace/2, math.Inf(1)
		size := prize
		if lots := float64(order.EndLot - order.FirstLot); !p.IsMax() {
			most = after / lots
			prize = min(float64(g.from(p.soonest[p.Lots[kind.first].Order]))/lots+mean*work/p.pace*firstPrize, most)
		} else if g.deadline(0) >= never {
			prize, most = 0, 0
		}
		start, low, high, scale = append(start, prize), append(low, math.Inf(-1)), append(high, most), append(scale, math.Pow(size, scalePower)/float64(kind.count))
	}
	p.ascent = newAscent(start, low, high, scale)
}

// pass gives the sum for some prizes, and the size of its terms. It sets missing. ok is false if the task must stop.
func (p *paths) pass(prizes []float64, full bool) (sum, size float64, ok bool) {
	for i, kind := range p.kinds {
		p.missing[i] = float64(kind.count)
		sum, size = sum+prizes[i]*p.missing[i], size+math.Abs(prizes[i])*p.missing[i]
	}
	p.work = 0
	tick := func(work int) bool {
		p.work += work
		return p.t.Tick(work)
	}
	for _, n := range p.networks {
		if !p.walks.solve(n, prizes, full, tick) {
			return 0, 0, false
		}
		sum += p.walks.trace(func(kind int32) { p.missing[kind], size = p.missing[kind]-1, size+math.Abs(prizes[kind]) })
	}
	p.shareWidths()
	return sum, size, tick(100 + 20*len(p.kinds))
}

// shareWidths gives each machine's quick passes at least the mean width, as one walk shows little.
func (p *paths) shareWidths() {
	var longest, lag int
	for _, n := range p.networks {
		longest, lag = longest+n.longest, lag+n.lag
	}
	for _, n := range p.networks {
		n.longest, n.lag = max(n.longest, longest/len(p.networks)), max(n.lag, lag/len(p.networks))
	}
}

// climb raises the bound on a sum. Quick passes move the prizes, and a full one now and then proves their worth.
func (p *paths) climb() {
	a := p.ascent
	for {
		a.revisit()
		sum, size, ok := p.pass(a.point, true)
		if !ok {
			return
		}
		p.t.Raise(p.Base + proved(sum, size))
		if a.stalled() {
			break
		}
		for budget := 5 * p.work; ; budget -= p.work {
			a.next(sum, p.missing, min(float64(p.t.Value()-p.Base), max(2*max(sum, a.value), size)))
			if budget < 0 && a.failures == 0 || budget < -20*p.work || a.stalled() {
				break
			}
			if sum, size, ok = p.pass(a.point, false); !ok {
				return
			}
		}
	}
	p.close()
}

// refute raises the bound on a maximum, by proving one trial value after the other impossible.
func (p *paths) refute() {
	for !p.t.Stopped() && p.t.Bound() < p.t.Value() {
		p.try(p.t.Bound())
		p.ascent.revisit()
		if _, _, ok := p.pass(p.ascent.point, true); !ok {
			return
		}
		claim, prizes := p.seek(10 * p.work)
		if prizes != nil {
			p.try(claim)
			if sum, size, ok := p.pass(prizes, true); ok && proved(sum, size) > 0 {
				p.t.Raise(claim + 1)
			}
		} else if p.ascent.stalled() && !p.close() {
			return
		}
	}
}

// seek makes quick passes, and returns the highest value that they found impossible, with its prizes.
func (p *paths) seek(budget int) (claim int64, prizes []float64) {
	a := p.ascent
	for ; (budget > 0 || prizes == nil && budget > -200*p.work) && !a.stalled(); budget -= p.work {
		sum, size, ok := p.pass(a.point, false)
		if !ok {
			break
		}
		// The sum is homogeneous in the prizes, so it is taken in proportion to their total.
		total := 1e-300
		for i, kind := range p.kinds {
			total += math.Abs(a.point[i]) * float64(kind.count)
		}
		for i, kind := range p.kinds {
			p.missing[i] = (p.missing[i] - sum/total*float64(kind.count)) / total
		}
		refuted := proved(sum, size) > 0
		if refuted {
			claim, prizes = p.trial, slices.Clone(a.point)
		}
		if a.next(sum/total, p.missing, max(sum/total, 0)+refuteHope); refuted {
			if claim+1 >= p.t.Value() {
				break
			}
			leap := max(int64(sum/total*float64(claim)/2), p.networks[0].scale, (min(p.t.Value(), p.Horizon)-claim)/64, 1)
			p.try(min(claim+leap, p.t.Value()-1))
			a.revisit()
		}
	}
	return claim, prizes
}

func (p *paths) try(value int64) {
	p.trial = value
	var last int64
	for o := range p.goals {
		if deadline := p.goals[o].deadline(value); deadline < never {
			last = max(last, deadline)
		}
	}
	for k, n := range p.networks {
		n.limit(p.machines[k].worked(last), value)
	}
}

func (p *paths) close() bool { return false }
