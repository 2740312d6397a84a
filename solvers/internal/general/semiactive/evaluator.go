package semiactive

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// A list is cut into segments of at least minSegment ops, and one op for every cellsPerOp cells of the state.
const minSegment, cellsPerOp = 8, 12

// totals are the sums over some placed ops.
type totals struct {
	energy float64
	// slope is about how fast the energy would rise if they were all delayed.
	slope      float64
	value      int64
	violations int
}

// checkpoint is the state before a segment, and the totals of that segment.
type checkpoint struct {
	at    int32
	state []int64
	totals
}

// evaluator prices changes to a list. It starts from the last checkpoint before the change,
// and stops once the change has died out or is unlikely to be accepted.
type evaluator struct {
	decoder
	prices  prices
	segment int32
	// endPrices is nil, or gives by machine what each unit of time costs that it takes for the ops up to the limit.
	endPrices           []float64
	checkpoints, trials []checkpoint
	// The checkpoint horizon stands at the limit. The last trial ran from the checkpoint begun up to ended.
	horizon, begun, ended int
	// delayPrices gives by checkpoint what it costs from there on if one machine is free one unit of time later.
	delayPrices []float64
	// reach is the last position that may read a time which the trial has changed.
	reach int32
}

func newEvaluator(in *instance) *evaluator {
	e := &evaluator{decoder: newDecoder(in), prices: newPrices(in)}
	e.segment = int32(max(minSegment, len(in.initial)/cellsPerOp))
	e.horizon = (len(in.ops)-1)/int(e.segment) + 1
	for range e.horizon + 1 {
		e.checkpoints = append(e.checkpoints, checkpoint{state: slices.Clone(in.initial)})
		e.trials = append(e.trials, checkpoint{state: slices.Clone(in.initial)})
	}
	e.delayPrices = make([]float64, e.horizon+1)
	return e
}

// rebuild makes the schedule from a position up to the limit, and reports whether there is one.
func (e *evaluator) rebuild(from int32) bool {
	for i, op := range e.list[from:] {
		e.position[op] = from + int32(i)
	}
	e.horizon = int((e.limit-1)/e.segment) + 1
	if math.IsInf(e.try(from, int32(len(e.list)), math.Inf(1)), 1) {
		return false
	}
	e.accept()
	e.delayPrices[e.horizon] = 0
	for _, price := range e.endPrices {
		e.delayPrices[e.horizon] += price / float64(len(e.endPrices))
	}
	for c := e.horizon - 1; c >= 0; c-- {
		e.delayPrices[c] = e.delayPrices[c+1] + e.checkpoints[c].slope/float64(len(e.m.Machines))
	}
	return true
}

// total adds up the segments.
func (e *evaluator) total() totals {
	sum := totals{value: e.m.Base}
	for c := range e.checkpoints[:e.horizon] {
		segment := &e.checkpoints[c]
		sum.energy, sum.violations = sum.energy+segment.energy, sum.violations+segment.violations
		sum.value = e.m.Combine(sum.value, segment.value)
	}
	return sum
}

// try is the rise of the energy after a change to the positions from first to last, both included.
// It is infinite if the list has no schedule, and may be so if the rise is likely to pass a limit.
func (e *evaluator) try(first, last int32, limit float64) (rise float64) {
	e.begun = int(first / e.segment)
	for e.begun > 0 && e.checkpoints[e.begun].at >= first {
		e.begun-- // the load before the change may grow
	}
	at := e.checkpoints[e.begun].at
	e.from, e.reach = at, last
	copy(e.state, e.checkpoints[e.begun].state)
	for e.ended = e.begun; e.ended < e.horizon; {
		at = e.placeSegment(at, min(int32(e.ended+1)*e.segment, e.limit), &e.trials[e.ended].totals)
		if at < 0 {
			return math.Inf(1)
		}
		rise += e.trials[e.ended].energy - e.checkpoints[e.ended].energy
		e.ended++
		old, next := &e.checkpoints[e.ended], &e.trials[e.ended]
		next.at = at
		copy(next.state, e.state)
		if at > e.reach && at == old.at && slices.Equal(e.state, old.state) {
			return rise
		}
		if at > last+trialOps && e.ended < e.horizon && e.isHopeless(rise, limit) {
			return math.Inf(1)
		}
	}
	return rise
}

const (
	// A trial goes on for at least trialOps after its change before it is judged.
	trialOps = 8
	// A delay is then taken to cost lossFactor of its estimate, and a lead to save gainFactor of it.
	lossFactor, gainFactor = 0.3, 2
)

// isHopeless guesses, with some caution, that the rest of a trial will not bring its rise back under a limit.
func (e *evaluator) isHopeless(rise, limit float64) bool {
	delay := e.delayCost()
	return rise+min(lossFactor*delay, gainFactor*delay) > limit
}

// delayCost estimates what the trial's delay of the machines at its last checkpoint costs from there on.
func (e *evaluator) delayCost() float64 {
	var delay int64
	for k, was := range e.checkpoints[e.ended].state[:len(e.m.Machines)] {
		if now := e.state[k]; now != was {
			delay += e.clock.Worked(now) - e.clock.Worked(was)
		}
	}
	return e.delayPrices[e.ended] * float64(delay)
}

// placeSegment places the loads that begin from one position up to another.
// It returns the position after them, or -1 if they have no schedule.
func (e *evaluator) placeSegment(at, end int32, sum *totals) int32 {
	*sum = totals{}
	e.violations = 0
	var busy int64
	e.work += int(e.segment)
	for at < end {
		size := e.place(at)
		if size == 0 {
			return -1
		}
		for _, op := range e.list[at : at+size] {
			o, r := &e.ops[op], &e.trial[op]
			if int(e.reach) < len(e.list) && *r != e.kept[op] {
				e.extendReach(op)
			}
			if o.isLast {
				e.price(op, e.position[op], sum)
			}
			if r.size > 0 {
				busy += r.setup + o.modes[r.choice].length
			}
		}
		if end := e.m.CalendarEnd; end > 0 && e.trial[e.list[at+size-1]].end > end {
			return -1
		}
		at += size
	}
	sum.violations = e.violations
	sum.energy += e.prices.perBusy*float64(busy) + e.prices.perViolation*float64(e.violations)
	if end == e.limit {
		for k, price := range e.endPrices {
			sum.energy += price * float64(e.clock.Worked(e.state[k]))
		}
	}
	return at
}

// extendReach notes who reads the run of an op that has changed.
func (e *evaluator) extendReach(op int32) {
	o, now, was := &e.ops[op], &e.trial[op], &e.kept[op]
	holdsOthers := now.members != was.members || now.choice != was.choice || (now.setup > 0) != (was.setup > 0)
	switch {
	case o.isLinked || holdsOthers && e.m.Has(model.Resources):
		e.reach = int32(len(e.list))
	case !o.isLast:
		e.reach = max(e.reach, e.position[op+1])
	}
}

// accept keeps the last trial.
func (e *evaluator) accept() {
	for _, op := range e.list[e.from:e.trials[e.ended].at] {
		e.kept[op] = e.trial[op]
	}
	for c := e.begun; c < e.ended; c++ {
		old, next := &e.checkpoints[c+1], &e.trials[c+1]
		e.checkpoints[c].totals, old.at = e.trials[c].totals, next.at
		old.state, next.state = next.state, old.state
	}
}
