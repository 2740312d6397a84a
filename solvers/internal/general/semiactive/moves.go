package semiactive

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

const (
	// A move's partner is mostly within partnerReach places. In likeShare of a hundred draws it is of the same family.
	partnerReach, likeShare = 60, 50
	// openShare of a hundred moved ops leave their machine to the decoder.
	openShare = 30
)

// propose draws a move around an op of the window.
func (c *chain) propose() {
	op := c.list[c.first+int32(c.random.Below(int(c.limit-c.first)))]
	switch draw := c.random.Below(100); {
	case draw < 30:
		c.insertOps(c.only(op))
	case draw < 45:
		c.swapOps(op)
	case draw < 62:
		c.insertLot(op)
	case draw < 80:
		c.swapLots(op)
	case draw < 87:
		c.group = c.campaign(op, c.group[:0])
		c.insertOps(c.group)
	case draw < 90:
		c.swapCampaigns(op)
	default:
		c.nudge(op)
	}
}

func (c *chain) only(op int32) []int32 {
	c.group = append(c.group[:0], op)
	return c.group
}

// campaign appends an op with those of its load, or with its neighbours of the same family on its machine.
func (c *chain) campaign(op int32, ops []int32) []int32 {
	r := &c.kept[op]
	if c.ops[op].modes[r.choice].isOven {
		return append(ops, c.list[c.position[r.first]:][:c.kept[r.first].size]...)
	}
	begin := len(ops)
	ops = append(ops, op)
	for _, step := range [...]int32{-1, 1} {
		for at := c.position[op]; len(ops)-begin < maxCampaign; {
			at = c.nextOn(r.machine, at, step)
			if at < 0 || !c.isLike(op, c.list[at]) || c.ops[c.list[at]].lot == c.ops[op].lot {
				break
			}
			ops = append(ops, c.list[at])
		}
		if step < 0 {
			slices.Reverse(ops[begin:])
		}
	}
	return ops
}

// maxCampaign is the most ops that move as a campaign, and maxScan how far a move looks for the next op of a machine.
const maxCampaign, maxScan = 8, 200

// nextOn is the position of the next op of a machine in a direction, or -1.
func (c *chain) nextOn(machine, at, step int32) int32 {
	for range maxScan {
		at += step
		if at < c.first || at >= c.limit {
			break
		}
		if c.kept[c.list[at]].machine == machine {
			return at
		}
	}
	return -1
}

func (c *chain) isLike(a, b int32) bool {
	return c.families[c.ops[a].product] == c.families[c.ops[b].product]
}

// partner draws an op of another lot that runs on one of an op's machines, mostly at about the same time.
// It prefers one of the same family. If it finds none, it is the op itself.
func (c *chain) partner(op int32) int32 {
	step := int32(2*c.random.Below(2) - 1)
	reach := 1 + c.random.Low(1+c.random.Low(partnerReach))
	if c.random.Below(8) == 0 {
		reach = 1 + c.random.Below(int(min(c.limit-c.first, maxScan)))
	}
	wantsLike := c.gainsByCampaigns && c.random.Below(100) < likeShare
	machine := c.ops[op].modes[c.random.Below(len(c.ops[op].modes))].machine
	if c.ops[op].isPooled {
		machine = -1
	}
	at := c.position[op] + step*int32(reach)
	for scanned := 0; scanned < maxScan && at >= c.first && at < c.limit; scanned++ {
		other := c.list[at]
		k := c.kept[other].machine
		isThere := k == machine || (machine < 0 || wantsLike) && c.m.Ops[op].RunsOn(k)
		if isThere && c.ops[other].lot != c.ops[op].lot && (!wantsLike || c.isLike(op, other)) {
			return other
		}
		at += step
	}
	return op
}

// insertOps puts some ops next to another, on its machine.
func (c *chain) insertOps(ops []int32) {
	other := c.partner(ops[0])
	if slices.Contains(ops, other) {
		return
	}
	to := c.position[other] + int32(c.random.Below(2))
	if len(ops) > 1 {
		to = c.loadBoundary(to, -1)
	}
	c.sendAll(ops, to, other)
}

func (c *chain) sendAll(ops []int32, to, like int32) {
	whole := c.random.Below(3) == 0
	for i, op := range ops {
		c.takeMachineOf(op, like)
		c.decisions[op].opensLoad = i == 0 && len(ops) > 1
		c.send(op, to, int32(i))
		c.drag(op, to, whole)
	}
}

func (c *chain) swapOps(op int32) {
	other := c.partner(op)
	if other == op {
		return
	}
	whole := c.random.Below(3) == 0
	c.exchange(op, other)
	c.drag(op, c.position[other], whole)
	c.drag(other, c.position[op], whole)
}

// exchange gives each of two ops the other's place, machine and load.
func (c *chain) exchange(a, b int32) {
	opensA, opensB := c.decisions[a].opensLoad, c.decisions[b].opensLoad
	c.takeMachineOf(a, b)
	c.takeMachineOf(b, a)
	c.decisions[a].opensLoad, c.decisions[b].opensLoad = opensB, opensA
	c.send(a, c.position[b], 0)
	c.send(b, c.position[a], 0)
}

func (c *chain) swapCampaigns(op int32) {
	other := c.partner(op)
	c.group = c.campaign(op, c.group[:0])
	n := len(c.group)
	if slices.Contains(c.group, other) {
		return
	}
	c.group = c.campaign(other, c.group)
	c.sendAll(c.group[:n], c.position[c.group[n]], other)
	c.sendAll(c.group[n:], c.position[c.group[0]], op)
}

// counterpart is the op of another lot that stands at the same part of its route.
func (c *chain) counterpart(op, other int32) int32 {
	own, lot := &c.m.Lots[c.ops[op].lot], &c.m.Lots[c.ops[other].lot]
	for candidate := lot.FirstOp; candidate < lot.EndOp; candidate++ {
		if c.m.Ops[candidate].Step == c.m.Ops[op].Step && c.m.Ops[op].RunsOn(c.kept[candidate].machine) {
			return candidate
		}
	}
	return lot.FirstOp + (op-own.FirstOp)*(lot.EndOp-lot.FirstOp)/(own.EndOp-own.FirstOp)
}

// insertLot puts each op of a lot right before, or right after, its counterpart in another.
func (c *chain) insertLot(op int32) {
	if other := c.partner(op); other != op {
		c.follow(op, other, int32(c.random.Below(2)))
	}
}

func (c *chain) follow(op, other, offset int32) {
	lot, to := &c.m.Lots[c.ops[op].lot], int32(0)
	for own := lot.FirstOp; own < lot.EndOp; own++ {
		like := c.counterpart(own, other)
		to = max(to, c.position[like]+offset)
		c.takeMachineOf(own, like)
		c.decisions[own].opensLoad = false
		c.send(own, to, own-lot.FirstOp)
	}
}

// swapLots lets two lots take each other's places, op by op.
func (c *chain) swapLots(op int32) {
	other := c.partner(op)
	a, b := &c.m.Lots[c.ops[op].lot], &c.m.Lots[c.ops[other].lot]
	switch {
	case other == op:
	case a.EndOp-a.FirstOp != b.EndOp-b.FirstOp:
		c.follow(op, other, 0)
		c.follow(other, op, 0)
	default:
		for i := range a.EndOp - a.FirstOp {
			c.exchange(a.FirstOp+i, b.FirstOp+i)
		}
	}
}

// nudge moves an op a few places, which changes its turn at the resources, and may give it another machine or member.
func (c *chain) nudge(op int32) {
	o, decided := &c.ops[op], c.decide(op)
	switch draw := c.random.Below(4); {
	case draw == 0:
		decided.choice = int32(c.random.Below(len(o.modes)+1)) + open
	case draw == 1 && o.hasGroup:
		decided.member = int32(c.random.Below(2)*c.random.Below(model.MemberDraws)) + open
	case draw == 1 && o.modes[c.kept[op].choice].isOven:
		decided.opensLoad = !decided.opensLoad
		c.send(op, c.position[op], 0)
		return
	}
	distance := int32(1 + c.random.Low(2*len(c.m.Machines)))
	to := c.position[op] + 1 + distance
	if c.random.Below(2) == 0 {
		to = c.position[op] - distance
	}
	to = c.loadBoundary(min(max(to, c.first), c.limit), -1)
	c.send(op, to, 0)
	c.drag(op, to, false)
}

// takeMachineOf gives an op the machine of another, or leaves the choice to the decoder.
func (c *chain) takeMachineOf(op, other int32) {
	decided := c.decide(op)
	decided.choice, decided.member = int32(c.m.Ops[op].IndexOn(c.kept[other].machine)), open
	if c.ops[op].isPooled || c.random.Below(100) < openShare && !c.ops[op].modes[0].isOven {
		decided.choice = open
	}
}
