// Package sgs is a serial schedule generation scheme (Kolisch 1996) for every rule of a whole plant.
//
// It takes lots in the order of a list, and puts each one's next operation at the earliest time at which its
// machine, resources, materials and buffers allow it, also into a gap. Nothing that is placed moves again,
// except a setup within its gap. Operations that a Max wait, a buffer or a travelling fixture ties together form
// a block, which is placed as one: if a later one does not fit, the earlier one is taken back and delayed
// (the unscheduling step of Neumann, Schwindt and Zimmermann 2003). So a block always fits after all other work.
package sgs

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// Instance is what builders need to know of a model beside its fields. Threads share it.
type Instance struct {
	Model *model.Model
	// blockEnd gives for each op the op after the last of its block.
	blockEnd []int32
	// firstChoice numbers the choices of all ops.
	firstChoice []int32
	// pin gives for each op the pins that name it.
	pins [][]int32
	// positionPins lists the pins with a Position, lowest first.
	positionPins []int32
	// makers lists by material the lots that yield it.
	makers [][]int32
	// demand counts by resource the modes that it could serve. Of equal members the least wanted is taken.
	demand     []int32
	maxDemands []int32 // by op
	hasOven    []bool  // by op
	costs      []model.CostFunction
	clock      *model.Calendar // when any machine works
}

// NewInstance prepares a model of parallel machines or a shop. With wholeHolds, the ops over which a resource
// travels form a block. Without, other lots may come between them in the list, and the list may deadlock.
func NewInstance(m *model.Model, wholeHolds bool) *Instance {
	n := len(m.Ops)
	in := &Instance{
		Model: m, blockEnd: make([]int32, n), firstChoice: make([]int32, n+1), pins: make([][]int32, n),
		makers: make([][]int32, len(m.Materials)), demand: make([]int32, len(m.Resources)),
		maxDemands: make([]int32, n), hasOven: make([]bool, n),
		costs: m.CostFunctions(), clock: m.AnyMachineCalendar(),
	}
	for op := range m.Ops {
		in.firstChoice[op+1] = in.firstChoice[op] + int32(len(m.Ops[op].Choices))
		for _, c := range m.Ops[op].Choices {
			in.hasOven[op] = in.hasOven[op] || m.Machines[c.Machine].LoadSize > 0
		}
		for _, mode := range m.Ops[op].Modes {
			in.maxDemands[op] = max(in.maxDemands[op], int32(len(mode.Demands)))
			in.countDemands(mode.Demands)
		}
	}
	for l := range m.Lots {
		in.findBlocks(&m.Lots[l], wholeHolds)
		for _, yield := range m.Lots[l].Yields {
			in.makers[yield.Material] = append(in.makers[yield.Material], int32(l))
		}
	}
	for i, pin := range m.Pins {
		for _, op := range pin.Items {
			in.pins[op] = append(in.pins[op], int32(i))
		}
		if pin.Position > 0 {
			in.positionPins = append(in.positionPins, int32(i))
		}
	}
	slices.SortStableFunc(in.positionPins, func(a, b int32) int {
		return cmp.Compare(m.Pins[a].Position, m.Pins[b].Position)
	})
	return in
}

func (in *Instance) countDemands(demands []model.Demand) {
	for _, d := range demands {
		for _, member := range d.Members {
			in.demand[member]++
		}
	}
}

// findBlocks cuts a route wherever nothing ties an op to a later one.
func (in *Instance) findBlocks(lot *model.Lot, wholeHolds bool) {
	m := in.Model
	first, reach := lot.FirstOp, lot.FirstOp
	for op := lot.FirstOp; op < lot.EndOp; op++ {
		if m.IsTied(op) {
			reach = max(reach, op+1)
		}
		for _, mode := range m.Ops[op].Modes {
			for _, d := range mode.Demands {
				if wholeHolds {
					reach = max(reach, op+d.Until)
				}
			}
		}
		if reach <= op {
			for ; first <= op; first++ {
				in.blockEnd[first] = op + 1
			}
		}
	}
}

// BeginsBlock reports whether an op is the first of its block. A list has an entry for each such op.
func (in *Instance) BeginsBlock(op int32) bool {
	return op == 0 || in.blockEnd[op-1] == op
}

// Expand turns a list that names each lot once into one that names it once for each of its blocks.
func (in *Instance) Expand(lots []int32) []int32 {
	var list []int32
	for _, l := range lots {
		for op := in.Model.Lots[l].FirstOp; op < in.Model.Lots[l].EndOp; op = in.blockEnd[op] {
			list = append(list, l)
		}
	}
	return list
}
