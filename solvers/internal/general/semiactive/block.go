package semiactive

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// The ops of a lot that a Max wait or a buffer ties together form a block, as in package sgs.
// A block stands in the list as one piece, and is placed as one.

// triesPerOp is how often each op of a block is placed before its list counts as having no schedule.
const triesPerOp = 12

// blockStep is the state before an op of the block in hand, and the delay that later ops have asked of it.
type blockStep struct {
	state      []int64
	violations int
	minEnd     int64
	// choice stays as it was first made, so that the block is placed alike once the search has fixed it.
	choice int32
}

// fitsBlocks reports whether the decoder can state a model's blocks. It cannot if one may run on an oven,
// or if a tool stays mounted on a machine that can be blocked.
func fitsBlocks(m *model.Model) bool {
	mounts := func(d model.Demand) bool { return d.Mounts() }
	for op := range int32(len(m.Ops)) {
		isInBlock := m.IsTied(op) || op > 0 && m.IsTied(op-1)
		for i, c := range m.Ops[op].Choices {
			k := &m.Machines[c.Machine]
			if isInBlock && k.LoadSize > 0 || k.Blocks && slices.ContainsFunc(m.Ops[op].Demands(i), mounts) {
				return false
			}
		}
	}
	return true
}

// RunsOneWay reports whether the machines have an order that all blocks follow.
// Where blocks cross, a good schedule fits them into each other's gaps, which the decoder cannot do.
func RunsOneWay(m *model.Model) bool {
	var tied []int32
	isSeen := map[[2]int32]bool{}
	for op := range int32(len(m.Ops)) {
		if step := [2]int32{m.Ops[op].Product, m.Ops[op].Step}; !isSeen[step] && m.IsTied(op) {
			isSeen[step], tied = true, append(tied, op)
		}
	}
	// A machine's depth is the longest chain of ties that leads to it. Only in a cycle does that pass their number.
	depths := make([]int, len(m.Machines))
	for hasGrown := true; hasGrown && slices.Max(depths) < len(depths); {
		hasGrown = false
		for _, op := range tied {
			var depth int
			for _, c := range m.Ops[op].Choices {
				depth = max(depth, depths[c.Machine]+1)
			}
			for _, c := range m.Ops[op+1].Choices {
				hasGrown = hasGrown || depth > depths[c.Machine]
				depths[c.Machine] = max(depths[c.Machine], depth)
			}
		}
	}
	return slices.Max(depths) < len(depths)
}

// findBlocks gives each op its block, and each machine that can be blocked a cell for each of its places.
func (in *instance) findBlocks() {
	var first, blocks int32
	for op := range int32(len(in.ops)) {
		if in.m.IsTied(op) {
			continue
		}
		for other := first; other <= op; other++ {
			in.ops[other].blockFirst, in.ops[other].blockEnd = first, op+1
		}
		in.longestBlock = max(in.longestBlock, op+1-first)
		first = op + 1
		blocks++
	}
	in.meanBlock = float64(len(in.ops)) / float64(blocks)
	for k := range in.m.Machines {
		in.buffers = append(in.buffers, int32(len(in.initial)))
		in.initial = append(in.initial, make([]int64, in.m.Machines[k].Places)...)
	}
}

// placeBlock places the block at a position, and reports whether it could.
// An op that would start after the Max wait of the one before delays that one.
func (d *decoder) placeBlock(at, size int32) bool {
	for i := range size {
		d.steps[i].minEnd, d.steps[i].choice = 0, d.decisions[d.list[at+i]].choice
	}
	for i, tries := int32(0), int32(0); i < size; tries++ {
		op, step := d.list[at+i], &d.steps[i]
		step.state, step.violations = append(step.state[:0], d.state...), d.violations
		if tries > triesPerOp*size || d.placeLoad(at+i, step.choice, step.minEnd) == 0 {
			return false
		}
		step.choice = d.trial[op].choice
		if i == 0 {
			i++
			continue
		}
		previous, source, start := &d.trial[op-1], &d.m.Ops[op-1], d.trial[op].start
		if !source.HasMaxWait || start <= previous.end+source.MaxWait {
			d.leave(previous.machine, start)
			i++
			continue
		}
		i--
		d.steps[i].minEnd, d.violations = start-source.MaxWait, d.steps[i].violations
		copy(d.state, d.steps[i].state)
		d.work += 2
	}
	return true
}

// leave books the moment at which a lot stops waiting behind a machine. The machine's cells keep the latest
// of those moments, in rising order. It can go on once the lot that has lost its cell has left.
func (d *decoder) leave(machine int32, moment int64) {
	k := &d.m.Machines[machine]
	if !k.Blocks {
		return
	}
	cells := d.state[d.buffers[machine]:][:k.Places]
	for i := len(cells) - 1; i >= 0; i-- {
		cells[i], moment = max(cells[i], moment), min(cells[i], moment)
	}
	d.state[machine] = max(d.state[machine], moment)
}
