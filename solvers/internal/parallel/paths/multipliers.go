package paths

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/destructive"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// raiseSum raises the bound on a sum.
// Quick passes move the multipliers, and a full one now and then proves what they give.
func (p *paths) raiseSum() {
	for a := p.shor; ; {
		p.trial = p.worker.Value() - p.Base // in a schedule that is no worse, no order costs more
		p.limit(p.until)
		proved, ok := p.prove(a.Best)
		p.worker.Raise(p.Base + min(proved, p.trial))
		if !ok {
			return
		}
		if float64(proved)+1 < a.Value*(1-1e-4) { // the quick networks were too narrow
			a.Forget()
		} else if a.Stalled() {
			break
		}
		for budget := 20 * p.work; budget > 0 && !a.Stalled(); budget -= p.work {
			sum, _, ok := p.pass(a.Point, p.quick)
			if !ok || !p.worker.Tick(a.Next(sum, p.subgradient, 1e-5*math.Abs(sum)+1e-3)) {
				return
			}
		}
	}
	trials := destructive.Search{FirstStep: max(p.worker.Bound()/2000, 1)}
	trials.Run(p.worker, func(t *destructive.Trial) destructive.Verdict {
		if t.Bound() < p.top() {
			p.enumerate(min(t.UpperBound()+1, p.top()))
		}
		return t.Proves(t.Bound()) // the enumeration has raised it under its own name
	})
}

// raiseMax raises the bound on a maximum, by proving one trial value after the other impossible.
func (p *paths) raiseMax() {
	for trial := p.worker.Bound(); p.worker.Bound() < p.top() && !p.worker.Stopped(); {
		trial = min(max(trial, p.worker.Bound()), p.top()-1)
		if trial != p.trial {
			p.shor.Forget()
		}
		p.try(trial)
		claim, multipliers, ok := p.seek()
		if !ok {
			return
		}
		p.try(claim)
		if proved, _ := p.prove(multipliers); proved > 0 {
			p.worker.Raise(claim + 1)
		}
		trial = claim - claim/50
		if !p.shor.Stalled() {
			continue
		}
		if p.trial == p.worker.Bound() && !p.enumerate(p.trial+1) {
			return
		}
		trial = p.worker.Bound()
		p.shor.Forget()
	}
}

// longestSeek is the most of the budget that goes by between two proofs.
const longestSeek = 0.2

// seek makes quick passes, for up to ten times the work of a full one. It returns the
// highest value that they found impossible, or else the trial value, with the multipliers for it.
func (p *paths) seek() (claim int64, multipliers []float64, ok bool) {
	a := p.shor
	// The quick networks may lack arcs that schedules need, so a claim is put to the proof before it runs far.
	far := p.worker.Bound() + (p.top()-p.worker.Bound())*2/3
	end := p.worker.Spent() + longestSeek
	for budget := 10 * p.work; budget >= 0 && !a.Stalled() && p.worker.Spent() < end; budget -= p.work {
		sum, size, ok := p.pass(a.Point, p.quick)
		if !ok {
			return 0, nil, false
		}
		// The sum is homogeneous in the multipliers, so it is taken in proportion to their total.
		total := 1e-100
		for i, kind := range p.Kinds {
			total += math.Abs(a.Point[i]) * float64(kind.Count)
		}
		if model.RoundUp(sum, size) > 0 {
			claim, multipliers = p.trial, slices.Clone(a.Point)
			if claim+1 >= p.top() || claim > far {
				break
			}
			leap := max(int64(sum/total*float64(claim)), p.cell, (p.top()-claim)/64)
			p.try(min(claim+leap, p.top()-1))
			a.Forget()
			continue
		}
		for i, kind := range p.Kinds {
			p.subgradient[i] -= sum / total * math.Copysign(float64(kind.Count), a.Point[i])
		}
		p.worker.Tick(a.Next(sum/total, p.subgradient, 1e-5))
	}
	if multipliers == nil {
		return p.trial, a.Best, true
	}
	return claim, multipliers, true
}

func (p *paths) try(value int64) {
	var last int64
	for o := range p.Costs {
		if deadline := p.Costs[o].Deadline(value); deadline < model.Never {
			last = max(last, deadline)
		}
	}
	p.trial = value
	p.limit(last)
}

// top is the value that a bound need not pass. The tables were sized for it.
func (p *paths) top() int64 { return min(p.worker.Value(), p.first) }
