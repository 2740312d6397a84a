// Package model is a plan compiled for solvers: flat arrays of integers for
// one objective, with the general timing routine of each layout.
//
// Times are in steps of the plan's grid, the greatest common divisor of its
// times, and weights likewise. So every value is an integer, and a bound may
// be rounded up to the next one.
package model

import "github.com/taktbox/taktbox/plan"

const (
	// Forbidden is the setup of a succession that is not allowed. No real time is as long.
	Forbidden int64 = 1 << 44
	// Infinite is above every value: that of no schedule, or the bound of an infeasible plan.
	Infinite int64 = 1 << 62
	// Initial stands for the product that a machine ran before the model begins, if any.
	Initial int32 = -1
	// RoundOff is far above the relative error of a sum of prices. Bounds take it off before they round up.
	RoundOff = 1e-9
)

// Model is the work that is left to decide. It is shared between threads and never changed.
type Model struct {
	Layout    plan.Layout
	Objective plan.Objective
	Features  Features
	// Ranking is the ties in order, or nil. It only decides between schedules of equal value.
	Ranking *Ranking

	Orders   []Order // each has a lot at least
	Lots     []Lot   // order by order, as the file lists them
	Ops      []Op    // not on a line; on parallel machines op i is lot i
	Machines []Machine
	Products int // the products of Lots are 0 to Products-1

	Resources []Resource
	Materials []Material
	Pins      []Pin

	Transfer int64
	Pallets  int // 0 is no limit
	// InProgress are the pieces of a line that go before all Lots, first to last.
	// Machine.Available allows for them; they matter only in that they fill
	// buffers and hold pallets. A bound may ignore them.
	InProgress []Piece
	// Base is the value of the orders that have no lot here. Combine starts from it.
	Base int64

	// Clock is the calendar that all machines share, or nil. With one, every time
	// in the model is working time, except Order.Due, and no machine has a
	// Calendar. Values are always clock time: see Cost and ToClockTime.
	Clock *Calendar

	// Horizon is a time by which every schedule without inserted idle time has
	// ended, and no due date is later. No value of such a schedule reaches Infinite/4.
	Horizon int64
	// CalendarEnd is 0, or the clock time up to which the calendars are right. After it they always work.
	CalendarEnd int64

	// Previous holds the operations (on a line, the lots) that were in the last
	// schedule, as they ran there. It only decides ties.
	Previous *Solution

	grid       plan.Ticks // one step of time
	weightGrid int64      // one step of weight, in ten-thousandths
}

// Lot is the unit that solvers move.
type Lot struct {
	Order, Product int32
	Number         int32 // counted from 1 within the plan's order
	Size           int32 // pieces
	Release        int64 // it starts no sooner; off a line, the least Ready of its first op
	// Times, on a line, is the time of one piece at each station; 0 passes.
	// Lots of one product share the slice.
	Times []int64
	// Off a line its route is Ops[FirstOp:EndOp]. In a replan, lots of one
	// product and size may differ in what is left of their routes.
	FirstOp, EndOp int32
	*LotRules
}

// LotRules is what the rules of a plant add to a lot. Lots and models share it, so change it only through ownRules.
type LotRules struct {
	// Waits, on a line, is nil or the least clock time that a piece spends behind each station.
	Waits []int64
	// Takes, on a line, is what all its pieces together take at the first station.
	Takes []Amount
	// Yields is what it adds to the materials when it is complete.
	Yields []Amount

	// The rest is for a lot of a replan that is between two steps.
	// Deadline is the latest start of its first op, and counts only if HasDeadline.
	Deadline    int64
	HasDeadline bool
	// If IsWaiting, it takes a place behind the machine WaitsAt until its first op starts.
	IsWaiting bool
	WaitsAt   int32
	Keeps     []Kept
}

// NoRules is the LotRules of a plain lot.
var NoRules = &LotRules{}

// ownRules gives a lot a copy of its rules, and returns that.
func (l *Lot) ownRules() *LotRules {
	l.LotRules = new(*l.LotRules)
	return l.LotRules
}

// Op is one step of a lot.
type Op struct {
	Lot, Product   int32
	Step, Quantity int32 // the plan's step, from 1, and the pieces that are left for it
	Choices        []Choice
	// Modes is nil, or has an entry for each of Choices.
	Modes []Mode
	// Takes is what it draws from the materials when it starts.
	Takes []Amount

	// Wait is the least clock time from its end to the next op's start, or to the lot's completion.
	// MaxWait is the most such time to the next op, and counts only if HasMaxWait.
	Wait, MaxWait int64
	HasMaxWait    bool
	// TransferLot is 0, or the size of the parts in which its pieces move on: see Model.ArrivalFrom.
	// Proportional says that every full part takes the same time, here and at the next op.
	Proportional bool
	TransferLot  int32
}

// Choice is a machine that can run an op.
type Choice struct {
	Machine int32
	Time    int64 // for the whole lot; at least 1
	Ready   int64 // no start before; 0 except in a lot's first op
}

// IndexOn is a machine's place in the op's Choices, or -1 if it cannot run the op.
func (o *Op) IndexOn(machine int32) int {
	for i := range o.Choices {
		if o.Choices[i].Machine == machine {
			return i
		}
	}
	return -1
}

// RunsOn reports whether a machine can run the op.
func (o *Op) RunsOn(machine int32) bool { return o.IndexOn(machine) >= 0 }

// On returns the op's choice of a machine that can run it.
func (o *Op) On(machine int32) *Choice {
	if i := o.IndexOn(machine); i >= 0 {
		return &o.Choices[i]
	}
	panic("model: an operation is on a machine that cannot run it")
}

// Machine is a machine, or a station of a line.
type Machine struct {
	Available int64     // when its first setup may begin
	Buffer    int       // places after it, or plan.NoLimit; the last station has no limit
	Calendar  *Calendar // nil if it always works
	Setups    *Setups   // nil if it has none
	// Copies are the further copies of a doubled station. Their Buffer is not used.
	Copies []Machine
	// FirstCopy is the copy that takes the first piece, counted from 0.
	FirstCopy int

	// LoadSize is 0, or the most pieces that it runs together.
	LoadSize int32
	// If Blocks, at most Places other lots that it ran may be waiting when it begins a setup or a run. Not on a line.
	Blocks bool
	Places int32
	// Mounted lists the resources that its running work leaves mounted at Available.
	Mounted []ResourceID
}

// Piece holds a piece's times at each station.
type Piece struct{ Start, End []int64 }

// Solution is the decisions of a schedule. Timing makes the times of them.
type Solution struct {
	// Sequences gives each machine its ops in order. A line has one sequence, of lots.
	Sequences [][]int32
	// MinEnd is nil, or gives each lot a time before which it must not end. Its last
	// op (on a line, its last piece at the last station) waits for that. Every
	// best use of idle time can be put this way.
	MinEnd []int64
	// Timetable gives the times themselves, in a model that NeedsTimetable. It is nil in any other.
	Timetable *Timetable
}

// Starts is nil, or the starts in the solution's timetable.
func (s Solution) Starts() []int64 {
	if s.Timetable == nil {
		return nil
	}
	return s.Timetable.Start
}

// Sequence is the solution that runs a line's lots in the given order.
func Sequence(lots []int32) Solution { return Solution{Sequences: [][]int32{lots}} }

// Clone copies a solution. The copy of one with nil Sequences has nil Sequences.
func (s Solution) Clone() Solution {
	c := Solution{
		Sequences: append([][]int32(nil), s.Sequences...),
		MinEnd:    append([]int64(nil), s.MinEnd...),
		Timetable: s.Timetable.Clone(),
	}
	for i, run := range s.Sequences {
		c.Sequences[i] = append([]int32(nil), run...)
	}
	return c
}

// Pieces is the number of pieces in all lots.
func (m *Model) Pieces() int {
	n := 0
	for i := range m.Lots {
		n += int(m.Lots[i].Size)
	}
	return n
}

// HasSetups reports whether any machine has a setup or a forbidden succession.
func (m *Model) HasSetups() bool {
	return m.anyMachine(func(k *Machine) bool { return k.Setups != nil })
}

// GainsByCampaigns reports whether like work saves time by running together, in setups or in loads.
func (m *Model) GainsByCampaigns() bool { return m.HasSetups() || m.Has(Batches) }

// HasCalendars reports whether any machine has a calendar of its own.
func (m *Model) HasCalendars() bool {
	return m.anyMachine(func(k *Machine) bool { return k.Calendar != nil })
}

// HasBuffers reports whether any station can be blocked.
func (m *Model) HasBuffers() bool {
	return m.anyMachine(func(k *Machine) bool { return k.Buffer != plan.NoLimit })
}

func (m *Model) anyMachine(has func(*Machine) bool) bool {
	found := false
	m.eachMachine(func(k *Machine) { found = found || has(k) })
	return found
}
