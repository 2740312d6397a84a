// Package plan is the vocabulary of Taktbox: what a planner asks for (Plan),
// what they get (Result), and the judge between the two (Check).
package plan

import "time"

// OrderID indexes Plan.Orders.
type OrderID int32

// ProductID indexes Plan.Products.
type ProductID int32

// MachineID indexes Plan.Machines.
type MachineID int32

const (
	// NoProduct is the LastProduct of a machine that has run nothing.
	NoProduct ProductID = -1
	// AnyProduct in a Setup matches every product but the one on its other side.
	AnyProduct ProductID = -2
	// AnyMachine makes a Setup hold for every machine. In Progress it is a machine not named.
	AnyMachine MachineID = -1
	// NoLimit is the Buffer of a station with endless room behind it.
	NoLimit = -1
)

// Layout is how work moves between machines.
type Layout string

// The layouts.
const (
	Line     Layout = "line"     // pieces pass every station, in one order
	Parallel Layout = "parallel" // each lot runs once, on one of several machines
	Shop     Layout = "shop"     // each lot follows its product's route
)

// Plan is one scheduling problem. Nothing changes a Plan that has passed Validate.
type Plan struct {
	Name   string // the file's name
	Layout Layout
	Unit   Unit
	// Start is the date of time 0, in the plan's time zone. It is zero in a plan without dates.
	Start time.Time
	// Now is the moment before which nothing new may start.
	Now Ticks

	Orders   []Order
	Products []Product
	Machines []Machine // on a line: the stations, in order
	Setups   []Setup
	Progress []Progress

	Pallets  int   // line: most pieces on the line at once; 0 is no limit
	Transfer Ticks // least working time of the receiving machine between two steps
	Freeze   Ticks // work that was due to start this soon after Now keeps its machine and order

	Objectives []Objective   // each gets its own schedule
	TimeLimit  time.Duration // for all objectives together
	Method     string        // "" and "auto" choose; "all" compares
	Seed       uint64
	WhatIf     bool // also try other numbers of pallets, buffers, lot sizes and machines

	ExtraColumns []string // headers of Order.Extra
	Notes        []string // what was inferred, taken as what, or left unused
	Warnings     []string
}

// Order asks for a quantity of one product.
type Order struct {
	Name     string
	Product  ProductID
	Quantity int
	LotSize  int // at least 1; the last lot holds what remains
	Release  Ticks
	Due      Ticks // counts only if HasDue; it may lie before time 0
	HasDue   bool
	// The weights count to four decimals.
	Weight          float64
	EarlinessWeight float64
	// Extra holds the planner's own cells: nil, string, float64 or time.Time.
	Extra []any
}

// Lots is the number of lots that the order is cut into.
func (o *Order) Lots() int { return (o.Quantity + o.LotSize - 1) / o.LotSize }

// LotQuantity is the number of pieces in a lot, counted from 1.
func (o *Order) LotQuantity(lot int) int { return min(o.LotSize, o.Quantity-(lot-1)*o.LotSize) }

// Product is a route. One that is only named, in Setups or as a last product, has no steps.
// On a line step i has station i as its only option, with no time if the piece only passes.
type Product struct {
	Name  string
	Steps []Step
}

// Step runs on one of its options.
type Step struct {
	Name    string // as the Times table spells it; may be empty
	Options []Option
}

// Option is a machine that can do a step.
type Option struct {
	Machine MachineID
	// PerPiece is in ticks, unrounded, so that a lot is rounded once.
	PerPiece float64
}

// Length is the working time that a number of pieces take.
func (o Option) Length(pieces int) Ticks { return ceilTicks(o.PerPiece * float64(pieces)) }

// Machine does one thing at a time.
type Machine struct {
	Name        string
	Available   Ticks
	LastProduct ProductID // or NoProduct
	Buffer      int       // line: places after this station, or NoLimit
	Shifts      []Shift   // none: it always works
	Downtime    []Span
}

// Setup is the changeover between two products. Of several that match, an
// exact From wins, then an exact To, then an exact Machine, then the later one.
type Setup struct {
	Machine   MachineID
	From, To  ProductID
	Forbidden bool
	Time      Ticks
}

// Progress says that pieces of an order are done at a step, or running there.
// Their earlier steps are done.
type Progress struct {
	Place    Place // the row, for messages
	Order    OrderID
	Step     int       // counted from 1 along the product's Steps
	Machine  MachineID // or AnyMachine
	Quantity int       // 0 is all
	// Lot and Piece say which pieces are meant; 0 takes the first that fit.
	Lot, Piece              int
	Started, Finished       Ticks
	HasStarted, HasFinished bool
}

// Date is the date and time that a moment stands for, in a plan with a Start.
func (p *Plan) Date(t Ticks) time.Time {
	return time.UnixMilli(p.Start.UnixMilli() + int64(t)).In(p.Start.Location())
}

// Moment is the inverse of Date.
func (p *Plan) Moment(date time.Time) Ticks { return Ticks(date.UnixMilli() - p.Start.UnixMilli()) }
