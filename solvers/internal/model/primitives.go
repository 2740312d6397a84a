package model

import (
	"slices"

	"github.com/taktbox/taktbox/plan"
)

// The rules of a whole plant are lowered to the primitives in this file and to the time lags of Op. Together
// they are a multi-mode resource-constrained project scheduling problem with time lags and setups.

// Units counts a resource or a material, in millionths.
type Units int64

// ResourceID indexes Model.Resources, as it does the plan's.
type ResourceID = plan.ResourceID

// MaterialID indexes Model.Materials, as it does the plan's.
type MaterialID = plan.MaterialID

// Resource is a renewable resource: a crew or a tool.
type Resource struct {
	Capacity Units
	Calendar *Calendar // nil if it always works
	// Busy is what running work holds of it.
	Busy []Holding
}

// Holding is an amount of a resource that is held from one moment up to another.
type Holding struct {
	Resource ResourceID
	Units    Units
	From, To int64
}

// Mode is what an op needs on one of its choices, beside the machine.
type Mode struct {
	Demands []Demand
	// Option gives the work up to each transfer lot, in ticks: see Model.WorkUpTo.
	Option plan.Option
}

// Phase says in which parts of an op a demand holds its resource.
type Phase uint8

// The phases.
const (
	InSetup Phase = 1 << iota
	InRun
	// InBoth also covers the time between the setup and the run.
	InBoth = InSetup | InRun
)

// MemberDraws is a multiple of every small number of members. So the remainder of a draw below it picks one fairly.
const MemberDraws = 840

// Demand holds units of one of its members.
type Demand struct {
	Members []ResourceID
	Units   Units
	Phase   Phase
	// Until is 0, or says how many ops later in the lot the op stands whose end releases the resource.
	Until int32
	// Need is its place among the Needs of the plan's step.
	Need int32
}

// Mounts reports whether the resource stays on the machine for a next op that holds it in the same way.
func (d *Demand) Mounts() bool { return d.Phase == InBoth && d.Until == 0 }

// Kept is a resource that a lot took before the model begins. It is held from time 0.
type Kept struct {
	Resource ResourceID
	Units    Units
	// Until counts from the lot's first op to the one whose end releases it.
	Until int32
}

// Material is a reservoir: ops draw on it when they start, and deliveries and complete lots fill it.
type Material struct {
	// Supply is in the order of time. With what the lots yield, it covers all that the ops take.
	Supply []Delivery
}

// Delivery adds to a material at a moment.
type Delivery struct {
	At    int64
	Units Units
}

// Amount is a quantity of a material.
type Amount struct {
	Material MaterialID
	Units    Units
}

// Pin holds for whichever of its items starts first. A pin of a machine is no Pin: it only takes Choices away.
type Pin struct {
	// Items are ops, one for each lot of an order. On a line they are the lots.
	Items    []int32
	Start    int64
	HasStart bool
	// Position is 0, or one more than the number of items that start sooner on its machine.
	Position int32
}

// Timetable is the part of a solution that sequences cannot say: who gets a resource or a
// material first, which member serves, and which ops share a load. Its slices are by op.
type Timetable struct {
	Start, End []int64
	// Setup is the working time of the changeover. Where it is 0, SetupStart and SetupEnd equal Start.
	// In a load only the first op has one.
	Setup, SetupStart, SetupEnd []int64
	// Members names the resource for each demand of the op's mode. It is nil without Resources.
	Members [][]ResourceID
}

// NewTimetable makes room for the times of m's ops.
func NewTimetable(m *Model) *Timetable {
	n := len(m.Ops)
	t := &Timetable{
		Start: make([]int64, n), End: make([]int64, n),
		Setup: make([]int64, n), SetupStart: make([]int64, n), SetupEnd: make([]int64, n),
	}
	if m.Has(Resources) {
		t.Members = make([][]ResourceID, n)
	}
	return t
}

// Clone copies a timetable, which may be nil.
func (t *Timetable) Clone() *Timetable {
	if t == nil {
		return nil
	}
	c := &Timetable{
		Start: slices.Clone(t.Start), End: slices.Clone(t.End),
		Setup: slices.Clone(t.Setup), SetupStart: slices.Clone(t.SetupStart), SetupEnd: slices.Clone(t.SetupEnd),
		Members: slices.Clone(t.Members),
	}
	for op, members := range t.Members {
		c.Members[op] = slices.Clone(members)
	}
	return c
}

// Demands lists what an op needs on the choice with that index.
func (o *Op) Demands(choice int) []Demand {
	if o.Modes == nil {
		return nil
	}
	return o.Modes[choice].Demands
}

// IsTied reports whether a Max wait or a buffer ties an op to the next of its lot.
func (m *Model) IsTied(op int32) bool {
	o := &m.Ops[op]
	blocks := func(c Choice) bool { return m.Machines[c.Machine].Blocks }
	return op+1 < m.Lots[o.Lot].EndOp && (o.HasMaxWait || slices.ContainsFunc(o.Choices, blocks))
}
