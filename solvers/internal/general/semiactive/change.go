package semiactive

import (
	"cmp"
	"slices"
)

// change is a move in the making, and then what it has overwritten.
type change struct {
	moved []movedOp
	// isMoved is by op.
	isMoved   []bool
	decisions []savedDecision
	// entries are the old ones of the list from first to last.
	first, last int32
	entries     []int32
}

// movedOp goes before the op that now stands at the position to. Among those that go there, rank decides.
type movedOp struct{ op, to, rank int32 }

type savedDecision struct {
	op int32
	decision
}

// decide saves an op's decision, and returns it for a change.
func (c *chain) decide(op int32) *decision {
	c.change.decisions = append(c.change.decisions, savedDecision{op, c.decisions[op]})
	return &c.decisions[op]
}

// loadBoundary is the nearest position in a direction that lies inside no load or block.
func (c *chain) loadBoundary(at, step int32) int32 {
	for at > 0 && at < c.limit && (c.kept[c.list[at]].size == 0 || c.isWithinBlock(at)) {
		at += step
	}
	return at
}

// send moves an op, and with it the rest of its block, unless that is on its way already.
// A position within a block stands for the one after it.
func (c *chain) send(op, to, rank int32) {
	if c.change.isMoved[op] {
		return
	}
	if to < c.limit && c.isWithinBlock(to) {
		to += c.ops[c.list[to]].blockEnd - c.list[to]
	}
	for other := c.ops[op].blockFirst; other < c.ops[op].blockEnd; other++ {
		c.change.isMoved[other] = true
		c.change.moved = append(c.change.moved, movedOp{other, to, rank})
		if other != op && c.random.Below(2) == 0 && !c.change.hasDecided(other) {
			c.decide(other).choice = open
		}
	}
}

func (c *chain) isWithinBlock(at int32) bool { return c.ops[c.list[at]].blockFirst != c.list[at] }

func (u *change) hasDecided(op int32) bool {
	return slices.ContainsFunc(u.decisions, func(saved savedDecision) bool { return saved.op == op })
}

// drag moves the other ops of a lot as far as one of them goes: all of them, or those that it would pass.
func (c *chain) drag(op, to int32, whole bool) {
	const before, after = -1 << 20, 1 << 20
	lot, offset := &c.m.Lots[c.ops[op].lot], to-c.position[op]
	for other, bound := op-1, to; other >= lot.FirstOp && (whole || c.position[other] >= bound); other-- {
		if c.position[other] < c.first {
			break
		}
		bound = c.loadBoundary(max(min(c.position[other]+offset, bound), c.first), -1)
		c.sendAlong(other, bound, before+other-op)
	}
	for other, bound := op+1, to; other < lot.EndOp && (whole || c.position[other] < bound); other++ {
		bound = c.loadBoundary(min(max(c.position[other]+offset, bound), c.limit), 1)
		c.sendAlong(other, bound, after+other-op)
	}
}

func (c *chain) sendAlong(op, to, rank int32) {
	if c.ops[op].isPooled {
		c.decide(op).choice = open
	}
	c.send(op, to, rank)
}

// apply rewrites the list. It reports whether there is a move, and all of it lies in the window.
func (c *chain) apply() bool {
	u := &c.change
	u.first, u.last = c.limit, -1
	for _, moved := range u.moved {
		at := c.position[moved.op]
		u.first, u.last = min(u.first, at, moved.to), max(u.last, at, moved.to-1)
	}
	if u.last < 0 || u.first < c.first || u.last >= c.limit {
		return false
	}
	slices.SortFunc(u.moved, func(a, b movedOp) int {
		return cmp.Or(int(a.to-b.to), int(a.rank-b.rank), int(a.op-b.op))
	})
	u.entries = append(u.entries, c.list[u.first:u.last+1]...)
	at, rest := u.first, u.moved
	put := func(op int32) {
		c.list[at], c.position[op] = op, at
		at++
	}
	for i, op := range u.entries {
		for ; len(rest) > 0 && rest[0].to <= u.first+int32(i); rest = rest[1:] {
			put(rest[0].op)
		}
		if !u.isMoved[op] {
			put(op)
		}
	}
	for _, moved := range rest {
		put(moved.op)
	}
	return true
}

// revert undoes a move, whether it was applied or not.
func (c *chain) revert() {
	u := &c.change
	for i, op := range u.entries {
		at := u.first + int32(i)
		c.list[at], c.position[op] = op, at
	}
	for _, saved := range slices.Backward(u.decisions) {
		c.decisions[saved.op] = saved.decision
	}
}

func (u *change) clear() {
	for _, moved := range u.moved {
		u.isMoved[moved.op] = false
	}
	u.moved, u.decisions, u.entries = u.moved[:0], u.decisions[:0], u.entries[:0]
}
