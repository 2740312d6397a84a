package semiactive

import (
	"math"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// decision is what the search has chosen for an op, beside its place in the list.
type decision struct {
	// choice is an index into the op's modes, or open for the one that ends soonest.
	choice int32
	// member is open, or picks the member of each demand by its remainder.
	member int32
	// opensLoad keeps the op out of the load that stands right before it in the list.
	opensLoad bool
}

// open leaves a decision to the decoder.
const open = -1

// run is an op as it is placed.
type run struct {
	start, end                  int64
	setup, setupStart, setupEnd int64
	calendar                    *model.Calendar
	choice, machine             int32
	// first is the op that opens its load. size counts the load's ops, and is 0 in all but that one.
	first, size int32
	// members are indices into the members of its demands.
	members [maxDemands]int16
	// isInGap says that its setter makes the setup before work that stands earlier in the list.
	isInGap bool
	// yielded adds up the yields of its lot's material up to this one, which are all there at yieldedBy.
	yielded       model.Units
	yieldedBy     int64
	previousYield int64
}

// decoder places the ops of a list one after the other.
type decoder struct {
	*instance
	list      []int32
	position  []int32    // by op
	decisions []decision // by op
	state     []int64
	turns     []int64 // by op, for sortByTime
	// The ops before the position from are placed as in kept. All later ones go into trial.
	from        int32
	kept, trial []run
	// The ops from the position limit on are left out.
	limit int32
	// violations counts the forbidden changeovers, and the tools that had to stay on a machine and did not.
	violations int
	steps      []blockStep
	// work counts the ops that were placed.
	work int
}

func newDecoder(in *instance) decoder {
	n := len(in.ops)
	return decoder{
		instance: in, list: make([]int32, n), position: make([]int32, n), decisions: make([]decision, n),
		state: make([]int64, len(in.initial)), turns: make([]int64, n),
		kept: make([]run, n), trial: make([]run, n), limit: int32(n), steps: make([]blockStep, in.longestBlock),
	}
}

// placed is the run of an op that stands before the one in hand.
func (d *decoder) placed(op int32) *run {
	if d.position[op] < d.from {
		return &d.kept[op]
	}
	return &d.trial[op]
}

// place puts the block or the load at a position after all others.
// It returns how many ops it has placed, or 0 if the list has no schedule.
func (d *decoder) place(at int32) int32 {
	o := &d.ops[d.list[at]]
	size := o.blockEnd - o.blockFirst
	switch {
	case size == 1:
		return d.placeLoad(at, d.decisions[d.list[at]].choice, 0)
	case d.placeBlock(at, size):
		return size
	}
	return 0
}

// placeLoad is place for one op, and on an oven for those that follow and can share its load.
// The choice may be open. The op ends no sooner than minEnd.
func (d *decoder) placeLoad(at, choice int32, minEnd int64) int32 {
	op := d.list[at]
	o, r := &d.ops[op], &d.trial[op]
	ready := d.ready(op, at)
	if ready == model.Never {
		return 0
	}
	if choice == open {
		choice = d.soonest(o, ready)
	}
	mode := &o.modes[choice]
	r.choice, r.machine, r.first, r.size, r.calendar = choice, mode.machine, op, 1, mode.calendar
	r.members, r.isInGap = [maxDemands]int16{}, false
	if o.hasNeeds {
		d.take(op)
	}
	free, length := d.state[mode.machine], mode.length
	ready = max(ready, mode.ready)
	if mode.isOven {
		ready, length = d.gather(at, mode, ready)
	}
	r.setup = d.setupBefore(at, mode)
	if r.setup == model.Forbidden {
		r.setup = 0
		d.violations++
	}
	if len(mode.demands) > 0 {
		free = d.setUpWithMembers(op, mode, free, ready, length)
	} else if r.setup > 0 {
		r.setupStart, r.setupEnd = mode.calendar.Run(free, r.setup)
		free = r.setupEnd
	}
	if free == model.Never {
		return 0
	}
	if minEnd > 0 {
		ready = max(ready, r.calendar.ToEndFrom(minEnd, length))
	}
	r.start, r.end = r.calendar.Run(max(free, ready, d.arrival(op, mode, r)), length)
	if r.setup == 0 {
		r.setupStart, r.setupEnd = r.start, r.start
	}
	if len(mode.demands) > 0 {
		d.holdRun(mode, r)
	}
	d.state[mode.machine], d.state[len(d.m.Machines)+int(mode.machine)] = r.end, int64(op)
	d.finish(op, r)
	for _, other := range d.list[at+1 : at+r.size] {
		d.finish(other, d.share(other, r))
	}
	return r.size
}

// ready is when an op could start if all machines and resources were free, before any transfer.
// It is model.Never if the op waits for work that does not stand before a position.
func (d *decoder) ready(op, before int32) (ready int64) {
	o := &d.ops[op]
	if !o.isFirst {
		if d.position[op-1] >= before {
			return model.Never
		}
		previous := d.placed(op - 1)
		ready = previous.end + d.ops[op-1].wait
		if d.m.Ops[op-1].TransferLot > 0 {
			ready = previous.start
		}
	}
	if o.hasNeeds {
		ready = max(ready, d.needsMet(op, before))
	}
	return ready
}

// arrival is when an op's pieces are at its machine, where ready has not said so.
func (d *decoder) arrival(op int32, mode *mode, r *run) int64 {
	if d.ops[op].isFirst || d.m.Transfer == 0 && d.m.Ops[op-1].TransferLot == 0 {
		return 0
	}
	previous := d.placed(op - 1)
	if !d.m.Overlaps(op-1, int(previous.choice), int(r.choice)) {
		return model.Arrival(mode.calendar, previous.end, d.ops[op-1].wait, d.m.Transfer)
	}
	if c := mode.calendar; mode.lags != nil && c == r.calendar && c == previous.calendar {
		return c.StartAt(c.Worked(previous.start) + mode.lags[previous.choice])
	}
	return d.m.ArrivalFrom(
		&model.Run{Op: op - 1, Choice: int(previous.choice), Calendar: previous.calendar, Start: previous.start},
		&model.Run{Op: op, Choice: int(r.choice), Calendar: r.calendar},
	)
}

// soonest is the choice on which an op would end first, resources aside. Of equal ones it leaves the least idle time.
func (d *decoder) soonest(o *operation, ready int64) (choice int32) {
	if len(o.modes) == 1 {
		return 0
	}
	if o.isUniform {
		return d.bestFit(o, max(ready, o.modes[0].ready))
	}
	soonest, latestFree := model.Infinite, int64(0)
	for i := range o.modes {
		mode := &o.modes[i]
		free, setup := d.state[mode.machine], int64(0)
		if mode.setups != nil {
			setup = mode.setups.Time(d.lastProduct(mode.machine), o.product)
		}
		end := max(free+setup, ready, mode.ready)
		if end+mode.length+setup > soonest {
			continue
		}
		end = mode.calendar.After(end, mode.length) + setup
		if end < soonest || end == soonest && free > latestFree {
			choice, soonest, latestFree = int32(i), end, free
		}
	}
	return choice
}

// bestFit is soonest among equal machines: the last to become free by a moment, or else the first after it.
func (d *decoder) bestFit(o *operation, ready int64) (choice int32) {
	least := int64(math.MaxInt64)
	for i := range o.modes {
		free := d.state[o.modes[i].machine]
		misfit := ready - free
		if misfit < 0 {
			misfit = model.Never + free
		}
		if misfit < least {
			choice, least = int32(i), misfit
		}
	}
	return choice
}

// last is the op that opens a machine's last load, or model.NoOp.
func (d *decoder) last(machine int32) int32 { return int32(d.state[len(d.m.Machines)+int(machine)]) }

func (d *decoder) lastProduct(machine int32) int32 {
	if last := d.last(machine); last != model.NoOp {
		return d.ops[last].product
	}
	return model.Initial
}

// setupBefore is the setup of the load at a position.
func (d *decoder) setupBefore(at int32, mode *mode) int64 {
	if mode.setups == nil {
		return 0
	}
	op := d.list[at]
	if !mode.isOven {
		return mode.setups.Time(d.lastProduct(mode.machine), d.ops[op].product)
	}
	var before []int32
	if last := d.last(mode.machine); last != model.NoOp {
		before = d.list[d.position[last]:][:d.placed(last).size]
	}
	return d.m.LoadSetup(mode.machine, before, d.list[at:][:d.trial[op].size])
}

// gather lets the ops after a position join its load, for as long as they can. It gives the load's ready and length.
func (d *decoder) gather(at int32, mode *mode, ready int64) (allReady, length int64) {
	r, length := &d.trial[d.list[at]], mode.length
	for _, op := range d.list[at+1 : d.limit] {
		decided, choice := d.decisions[op], int32(d.m.Ops[op].IndexOn(mode.machine))
		if choice < 0 || decided.opensLoad || decided.choice != open && decided.choice != choice {
			break
		}
		own := &d.ops[op].modes[choice]
		if own.class != mode.class || own.class < 0 || !d.m.MayJoin(mode.machine, d.list[at:][:r.size], op) {
			break
		}
		ownReady := d.ready(op, at)
		if ownReady == model.Never {
			break
		}
		d.take(op)
		d.trial[op].choice = choice
		r.size++
		ready, length = max(ready, ownReady, own.ready, d.arrival(op, own, &d.trial[op])), max(length, own.length)
	}
	return ready, length
}

// share gives an op the times of the load that it has joined.
func (d *decoder) share(op int32, load *run) *run {
	r := &d.trial[op]
	*r = run{
		start: load.start, end: load.end, setupStart: load.start, setupEnd: load.start, calendar: load.calendar,
		choice: r.choice, machine: load.machine, first: load.first, members: load.members,
	}
	return r
}

// finish frees what has travelled up to the end of an op, and books what its lot yields.
func (d *decoder) finish(op int32, r *run) {
	o := &d.ops[op]
	for _, taker := range o.releases {
		d.release(taker, op, r.end)
	}
	if o.isLinked && o.isLast {
		d.yield(op, r)
	}
}
