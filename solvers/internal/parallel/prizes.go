package parallel

import (
	"math"
	"slices"
)

// climb raises the bound on a sum. Quick passes move the prizes, and a full one now and then proves their worth.
func (p *paths) climb() {
	for a := p.ascent; ; {
		bound, ok := p.prove(a.Best)
		if p.t.Raise(p.Base + bound); !ok {
			return
		}
		if float64(bound)+1 < a.Value*(1-1e-4) { // the quick networks were too narrow
			a.Forget()
		} else if a.Stalled() {
			break
		}
		for budget := 20 * p.work; budget > 0 && !a.Stalled(); budget -= p.work {
			sum, _, ok := p.pass(a.Point, p.quick)
			if !ok || !p.t.Tick(a.Next(sum, p.missing, 1e-5*math.Abs(sum)+1e-3)) {
				return
			}
		}
	}
	for step := max(p.t.Bound()/2000, 1); p.t.Bound() < p.top() && p.close(min(p.t.Bound()+step, p.top())); {
		step += step/2 + 1
	}
}

// refute raises the bound on a maximum, by proving one trial value after the other impossible.
func (p *paths) refute() {
	for trial := p.t.Bound(); p.t.Bound() < p.top() && !p.t.Stopped(); {
		if trial = min(max(trial, p.t.Bound()), p.top()-1); trial != p.trial {
			p.ascent.Forget()
		}
		p.try(trial)
		claim, prizes, ok := p.seek()
		if !ok {
			return
		}
		p.try(claim)
		if bound, _ := p.prove(prizes); bound > 0 {
			p.t.Raise(claim + 1)
		}
		if trial = claim - claim/50; !p.ascent.Stalled() {
			continue
		}
		if p.trial == p.t.Bound() && !p.close(p.trial+1) {
			return
		}
		trial = p.t.Bound()
		p.ascent.Forget()
	}
}

// seek makes quick passes, for ten times the work of a full one. It returns the
// highest value that they found impossible, or else the trial value, with the prizes for it.
func (p *paths) seek() (claim int64, prizes []float64, ok bool) {
	a := p.ascent
	for budget := 10 * p.work; budget >= 0 && !a.Stalled(); budget -= p.work {
		sum, size, ok := p.pass(a.Point, p.quick)
		if !ok {
			return 0, nil, false
		}
		// The sum is homogeneous in the prizes, so it is taken in proportion to their total.
		total := 1e-100
		for i, kind := range p.kinds {
			total += math.Abs(a.Point[i]) * float64(kind.count)
		}
		if proved(sum, size) > 0 {
			if claim, prizes = p.trial, slices.Clone(a.Point); claim+1 >= p.top() {
				break
			}
			leap := max(int64(sum/total*float64(claim)), p.cell, (p.top()-claim)/64)
			p.try(min(claim+leap, p.top()-1))
			a.Forget()
			continue
		}
		for i, kind := range p.kinds {
			p.missing[i] -= sum / total * math.Copysign(float64(kind.count), a.Point[i])
		}
		p.t.Tick(a.Next(sum/total, p.missing, 1e-5))
	}
	if prizes == nil {
		return p.trial, a.Best, true
	}
	return claim, prizes, true
}

func (p *paths) try(value int64) {
	var last int64
	for o := range p.goals {
		if deadline := p.goals[o].deadline(value); deadline < never {
			last = max(last, deadline)
		}
	}
	p.trial = value
	p.limit(last)
}

// top is the value that a bound need not pass. The tables were sized for it.
func (p *paths) top() int64 { return min(p.t.Value(), p.first) }
