// Package semiactive searches a whole plant by simulated annealing on a list of all ops.
//
// The decoder puts each op after all that stands before it in the list, on its machine, its resources and its
// materials. It fills no gaps, so it builds a semi-active schedule (Sprecher, Kolisch and Drexl 1995). So a small
// change to the list makes a small change to the schedule, and most moves can be judged from a few dozen ops.
// Package sgs fills gaps and obeys more rules, but a move there changes all that follows.
package semiactive

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// Honours are the features that the search obeys.
const Honours = model.MinLags | model.Precedences | model.Resources | model.ResourceCalendars | model.Materials |
	model.Overlap | model.Batches | model.MaxLags | model.Blocking

const (
	// maxDemands is the most demands of one op, and maxSlots the most slots of one resource.
	maxDemands, maxSlots = 4, 128
	// maxParts is the most transfer lots of one op. Between unlike calendars each is looked at.
	maxParts = 200
	// maxCells limits the state, which is copied every few ops.
	maxCells = 4096
)

// Fits reports whether the decoder can state a model.
func Fits(m *model.Model) bool {
	if m.Features&^Honours != 0 || m.Objective == plan.EarlinessTardiness || len(m.Ops) < 2 || !fitsBlocks(m) {
		return false
	}
	for l := range m.Lots {
		if lot := &m.Lots[l]; len(lot.Keeps) > 0 || len(lot.Yields) > 1 || lot.HasDeadline || lot.IsWaiting {
			return false
		}
	}
	for i := range m.Ops {
		op := &m.Ops[i]
		hasManyParts := op.TransferLot > 0 && op.Quantity/op.TransferLot > maxParts
		if hasManyParts || slices.ContainsFunc(op.Modes, hasManyDemands) {
			return false
		}
	}
	cells := 2*len(m.Machines) + 2*len(m.Materials)
	for k := range m.Machines {
		cells += int(m.Machines[k].Places)
	}
	for r, grain := range grains(m) {
		slots := int(m.Resources[r].Capacity / grain)
		cells += slots
		if slots > maxSlots {
			return false
		}
	}
	return cells <= maxCells
}

func hasManyDemands(mode model.Mode) bool { return len(mode.Demands) > maxDemands }

// grains gives by resource the size of a slot: the greatest common divisor of all that is asked of it.
func grains(m *model.Model) []model.Units {
	grains := make([]model.Units, len(m.Resources))
	divide := func(r model.ResourceID, units model.Units) {
		grains[r] = model.Units(model.GCD(int64(grains[r]), int64(units)))
	}
	for i := range m.Ops {
		for _, mode := range m.Ops[i].Modes {
			for _, d := range mode.Demands {
				for _, member := range d.Members {
					divide(member, d.Units)
				}
			}
		}
	}
	for r := range m.Resources {
		if grains[r] == 0 {
			grains[r] = max(m.Resources[r].Capacity, 1)
		}
		divide(model.ResourceID(r), m.Resources[r].Capacity)
		for _, busy := range m.Resources[r].Busy {
			divide(model.ResourceID(r), busy.Units)
		}
	}
	return grains
}

// instance is a model in the form that the decoder reads.
//
// A state is one vector. It gives for each machine when it is free, and then for each the first op of its last load.
// For each material it has the units taken and the last op that yielded some. Each resource has its slots: the moments
// from which they are free, in rising order. Each place of a buffer has the moment at which a lot leaves it.
type instance struct {
	m     *model.Model
	ops   []operation
	costs []model.CostFunction
	clock *model.Calendar // when any machine works
	// initial is the state before the first op. The materials begin at the cell stocks.
	initial []int64
	stocks  int
	// buffers gives by machine the first cell of its places.
	buffers []int32
	// longestBlock and meanBlock count ops.
	longestBlock int32
	meanBlock    float64
	// delivered gives by material the deliveries, as running sums.
	delivered [][]model.Delivery
}

type operation struct {
	modes           []mode
	lot, product    int32
	wait            int64
	isFirst, isLast bool
	// Its block is the ops from blockFirst up to blockEnd.
	blockFirst, blockEnd int32
	// hasNeeds says that it waits for another order or for a material.
	hasNeeds bool
	// isLinked says that others than the next op of its lot and of its machine read its times.
	isLinked bool
	// isPooled says that its machines differ in nothing that would speak for one in advance.
	isPooled bool
	// isUniform says that they are equal in times and calendars too.
	isUniform bool
	hasGroup  bool
	// releases lists the earlier ops whose resources may travel up to its end.
	releases []int32
}

// mode is an op on one of its choices.
type mode struct {
	machine       int32
	isOven        bool
	length, ready int64
	calendar      *model.Calendar
	setups        *model.Setups
	demands       []demand
	// byBeginning lists the demands in the order in which they are booked.
	byBeginning []int8
	// setter is -1, or the demand for the setup alone that may be served in a gap.
	setter int
	// class is equal for modes whose demands one load covers at once, and -1 if they share with none.
	class int32
	// lags is nil, or gives by the previous op's choice the least working time between the two starts.
	lags []int64
}

type demand struct {
	model.Demand
	members []member
	// isShared says that an earlier demand of the mode may hold one of the same members at the same time.
	isShared bool
}

// member is a resource as one demand sees it.
type member struct {
	id model.ResourceID
	// The resource's slots are the cells from first up to end. The demand takes so many.
	first, end, takes int32
	// gaps is 0, or the first of the cells that give the beginnings and ends of its last idle times.
	gaps     int32
	calendar *model.Calendar
}

func newInstance(m *model.Model) *instance {
	in := &instance{m: m, ops: make([]operation, len(m.Ops)), costs: m.CostFunctions(), clock: m.AnyMachineCalendar()}
	in.addMachinesAndMaterials()
	in.findBlocks()
	b := &modeBuilder{in: in, grains: grains(m), gaps: map[model.ResourceID]int32{}, classes: map[string]int32{}}
	for r, grain := range b.grains {
		b.firstSlot = append(b.firstSlot, int32(len(in.initial)))
		in.addSlots(&m.Resources[r], grain)
	}
	isAwaited := make([]bool, len(m.Orders))
	for o := range m.Orders {
		for _, before := range m.Orders[o].After {
			isAwaited[before] = true
		}
	}
	for op := range int32(len(m.Ops)) {
		source, o := &m.Ops[op], &in.ops[op]
		lot := &m.Lots[source.Lot]
		order := &m.Orders[lot.Order]
		o.lot, o.product, o.wait = source.Lot, source.Product, source.Wait
		o.isFirst, o.isLast = op == lot.FirstOp, op+1 == lot.EndOp
		o.hasNeeds = len(source.Takes) > 0 || o.isFirst && len(m.Predecessors(o.lot)) > 0
		o.isLinked = o.isLast && (isAwaited[lot.Order] || len(lot.Yields) > 0 || order.EndLot > order.FirstLot+1)
		b.addModes(op)
	}
	return in
}

func (in *instance) addMachinesAndMaterials() {
	m := in.m
	for k := range m.Machines {
		in.initial = append(in.initial, m.Machines[k].Available)
	}
	in.initial = append(in.initial, slices.Repeat([]int64{int64(model.NoOp)}, len(m.Machines))...)
	in.stocks = len(in.initial)
	for _, material := range m.Materials {
		in.initial = append(in.initial, 0, int64(model.NoOp))
		sums := slices.Clone(material.Supply)
		for i := 1; i < len(sums); i++ {
			sums[i].Units += sums[i-1].Units
		}
		in.delivered = append(in.delivered, sums)
	}
}

// addSlots gives running work the slots that it holds, from time 0 on.
func (in *instance) addSlots(r *model.Resource, grain model.Units) {
	slots := make([]int64, r.Capacity/grain)
	byEnd := func(a, b model.Holding) int { return cmp.Compare(b.To, a.To) }
	rest := slots
	for _, busy := range slices.SortedFunc(slices.Values(r.Busy), byEnd) {
		for i := busy.Units / grain; i > 0 && len(rest) > 0; i-- {
			rest[0], rest = busy.To, rest[1:]
		}
	}
	slices.Reverse(slots)
	in.initial = append(in.initial, slots...)
}
