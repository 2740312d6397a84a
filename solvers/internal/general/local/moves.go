package local

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/general/sgs"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// change is what a move has overwritten.
type change struct {
	// from is the first entry whose placement it may change. lots are the entries from lotsAt on.
	from, lotsAt int
	lots         []int32
	// modes are those of the ops from modesAt on.
	modesAt int32
	modes   []sgs.Mode
	// minEnd is that of the lot minEndOf, unless that is -1.
	minEndOf                int32
	minEnd                  int64
	setupWeight, workWeight int64
}

// revert undoes the move, and returns the first entry that it had changed.
func (u *change) revert(list *sgs.List) int {
	copy(list.Lots[u.lotsAt:], u.lots)
	copy(list.Modes[u.modesAt:], u.modes)
	if u.minEndOf >= 0 {
		list.MinEnd[u.minEndOf] = u.minEnd
	}
	list.SetupWeight, list.WorkWeight = u.setupWeight, u.workWeight
	return u.from
}

// move changes the list at random, and returns the first entry whose placement may change.
func (c *chain) move() int {
	c.undo = change{
		from: len(c.list.Lots), lots: c.undo.lots[:0], modes: c.undo.modes[:0], minEndOf: -1,
		setupWeight: c.list.SetupWeight, workWeight: c.list.WorkWeight,
	}
	i := c.first + c.random.Below(c.end-c.first)
	l := c.list.Lots[i]
	switch draw := c.random.Below(100); {
	case draw < 1 && c.list.WholeLots && c.first == 0 && c.isWhole():
		c.changeWeights()
	case draw < 20 && c.list.MinEnd != nil:
		c.changeMinEnd(l)
	case draw < 35 && c.changeMode(l):
		if c.random.Below(2) == 0 {
			c.shift(i, c.near(i))
		}
	case draw < 50 && (c.m.HasSetups() || c.m.Has(model.Batches)):
		c.freeChoices(l)
		c.shift(i, c.besideItsLike(i))
	case draw < 58:
		c.swap(i, c.near(i))
	case draw < 70:
		c.shiftGroup(i, c.near(i))
	default:
		c.shift(i, c.near(i))
	}
	return c.undo.from
}

// near draws another entry, more often a near one.
func (c *chain) near(i int) int {
	size := c.end - c.first
	for size > 1 {
		distance := 1 + c.random.Low(size-1)
		if size > 50 && c.random.Below(2) == 0 {
			distance = 1 + c.random.Below(distance)
		}
		if c.random.Below(2) == 0 {
			distance = -distance
		}
		if j := i + distance; j >= c.first && j < c.end {
			return j
		}
	}
	return i
}

// besideItsLike draws a place next to an entry of the same product or family, which saves a setup or fills a load.
func (c *chain) besideItsLike(i int) int {
	l, wholeFamily := c.list.Lots[i], c.random.Below(2) == 0
	j := i
	for range 30 {
		j = c.near(i)
		other := c.list.Lots[j]
		if c.m.Lots[other].Product == c.m.Lots[l].Product || wholeFamily && c.familyOf(other) == c.familyOf(l) {
			break
		}
	}
	if j < i && c.random.Below(2) == 0 {
		return j + 1
	}
	return j
}

// touch saves the entries between two, both included, and returns them.
func (c *chain) touch(i, j int) []int32 {
	entries := c.list.Lots[min(i, j) : max(i, j)+1]
	c.undo.lotsAt, c.undo.from = min(i, j), min(i, j, c.undo.from)
	c.undo.lots = append(c.undo.lots, entries...)
	return entries
}

// touchLot saves the modes of a lot, and returns them.
func (c *chain) touchLot(l int32) []sgs.Mode {
	lot := &c.m.Lots[l]
	modes := c.list.Modes[lot.FirstOp:lot.EndOp]
	c.undo.modesAt, c.undo.from = lot.FirstOp, min(c.undo.from, c.builder.EntryOf(l))
	c.undo.modes = append(c.undo.modes, modes...)
	return modes
}

func (c *chain) shift(from, to int) {
	entries, l := c.touch(from, to), c.list.Lots[from]
	if from < to {
		copy(entries, entries[1:])
	} else {
		copy(entries[1:], entries)
	}
	c.list.Lots[to] = l
}

// swap exchanges the places of two lots, between two entries.
func (c *chain) swap(i, j int) {
	entries := c.touch(i, j)
	entries[0], entries[len(entries)-1] = entries[len(entries)-1], entries[0]
}

// shiftGroup moves an entry, and takes along the entries on its way that belong with it: those of
// its order, of the lots that it needs or that need it, and of its family if they follow it at once.
func (c *chain) shiftGroup(from, to int) {
	l := c.list.Lots[from]
	entries := c.touch(from, to)
	if to < from {
		slices.Reverse(entries)
		defer slices.Reverse(entries)
	}
	group, others := c.order[:0], 0
	for _, other := range entries {
		isRun := others == 0 && c.familyOf(other) == c.familyOf(l)
		if isRun || c.belongTogether(l, other) {
			group = append(group, other)
		} else {
			entries[others] = other
			others++
		}
	}
	copy(entries[others:], group)
	c.order = group
}

func (c *chain) belongTogether(a, b int32) bool {
	x, y := c.m.Lots[a].Order, c.m.Lots[b].Order
	return x == y || slices.Contains(c.m.Orders[x].After, y) || slices.Contains(c.m.Orders[y].After, x)
}

// changeMode gives one of a lot's ops another machine or member, or leaves that to the builder.
// It reports whether the op has any such choice.
func (c *chain) changeMode(l int32) bool {
	lot := &c.m.Lots[l]
	i := int32(c.random.Below(int(lot.EndOp - lot.FirstOp)))
	op := &c.m.Ops[lot.FirstOp+i]
	choice := c.random.Below(len(op.Choices))
	hasGroup := slices.ContainsFunc(op.Demands(choice), func(d model.Demand) bool { return len(d.Members) > 1 })
	isOven := c.m.Machines[op.Choices[choice].Machine].LoadSize > 0
	if len(op.Choices) == 1 && !hasGroup && !isOven {
		return false
	}
	mode := &c.touchLot(l)[i]
	switch draw := c.random.Below(3); {
	case hasGroup && (draw == 0 || len(op.Choices) == 1):
		mode.Member = int32(c.random.Below(2) * (1 + c.random.Below(model.MemberDraws)))
	case isOven && (draw == 1 || len(op.Choices) == 1):
		mode.Alone = !mode.Alone
	case mode.Choice == int32(choice+1) || mode.Choice > 0 && c.random.Below(3) == 0:
		mode.Choice = 0
	default:
		mode.Choice = int32(choice + 1)
	}
	return true
}

// freeChoices leaves the modes of a lot to the builder.
func (c *chain) freeChoices(l int32) { clear(c.touchLot(l)) }

// changeMinEnd holds a lot back until its due date, or a little less long, or not at all.
func (c *chain) changeMinEnd(l int32) {
	c.touchLot(l)
	c.undo.minEndOf, c.undo.minEnd = l, c.list.MinEnd[l]
	due, end := c.targets[c.m.Lots[l].Order], &c.list.MinEnd[l]
	step := 1 + int64(float64(max(due, 0))*float64(c.random.Low(1<<16))*float64(c.random.Low(1<<16))/(1<<32))
	switch c.random.Below(6) {
	case 0:
		*end = 0
	case 1:
		*end = due
	case 2:
		*end = due - step
	case 3:
		*end -= step
	default:
		*end = min(*end+step, due)
	}
}

func (c *chain) changeWeights() {
	c.undo.from = 0
	c.list.SetupWeight = []int64{0, 2, 4, 8, 16, 32}[c.random.Below(6)]
	c.list.WorkWeight = []int64{0, 0, 2, 4, 8, 16}[c.random.Below(6)]
}
