package plan

import (
	"fmt"
	"math"
	"slices"
)

// Check judges a schedule of a valid plan from its operations alone: that they
// make everything once, obey every rule, and have the value that it states. It
// shares no code with the solvers.
func Check(p *Plan, s *Schedule) error {
	backlog, err := p.Backlog()
	if err != nil {
		return err
	}
	c := checker{p: p, s: s, backlog: backlog, runs: make([][]*Operation, len(p.Machines))}
	for _, check := range []func() error{c.names, c.routes, c.machines, c.line, c.figures} {
		if err := check(); err != nil {
			return fmt.Errorf("the schedule for %s is wrong: %w", s.Objective, err)
		}
	}
	return nil
}

type checker struct {
	p       *Plan
	s       *Schedule
	backlog *Backlog
	runs    [][]*Operation // by machine
	hours   []hours        // by machine
}

func (c *checker) fault(op *Operation, format string, args ...any) error {
	return fmt.Errorf("order %q, lot %d, piece %d, step %d on %s: %s",
		c.p.Orders[op.Order].Name, op.Lot, op.Piece, op.Step, c.p.Machines[op.Machine].Name, fmt.Sprintf(format, args...))
}

func (c *checker) steps(op *Operation) []Step {
	return c.p.Products[c.p.Orders[op.Order].Product].Steps
}

// length is how long an operation has to work.
func (c *checker) length(op *Operation) Ticks {
	option, _ := c.steps(op)[op.Step-1].on(op.Machine)
	return option.Length(int(op.Quantity))
}

// names makes sure that the other checks can index by an operation's fields.
func (c *checker) names() error {
	var running int
	var last Ticks
	for i := range c.s.Operations {
		op := &c.s.Operations[i]
		if op.Order < 0 || int(op.Order) >= len(c.p.Orders) || op.Machine < 0 || int(op.Machine) >= len(c.p.Machines) {
			return fmt.Errorf("operation %d names no order or no machine", i+1)
		}
		if !c.isUnit(op) || op.Step < 1 || int(op.Step) > len(c.steps(op)) || op.End > Horizon {
			return c.fault(op, "there is no such lot, piece or step, or it ends in over 200 years")
		}
		if _, ok := c.steps(op)[op.Step-1].on(op.Machine); !ok {
			return c.fault(op, "the machine does not do this step")
		}
		if op.Running {
			if running++; !slices.Contains(c.backlog.Running, *op) || len(c.runs[op.Machine]) > 0 {
				return c.fault(op, "it is not what Progress has running")
			}
		}
		c.runs[op.Machine], last = append(c.runs[op.Machine], op), max(last, op.End)
	}
	if running != len(c.backlog.Running) || !slices.Equal(c.s.Done, c.backlog.Done) {
		return fmt.Errorf("its running or finished work is not that of Progress")
	}
	for m := range c.p.Machines {
		c.hours = append(c.hours, newHours(c.p, MachineID(m), last))
	}
	return nil
}

func (c *checker) isUnit(op *Operation) bool {
	o := &c.p.Orders[op.Order]
	if c.p.Layout == Line {
		return op.Piece >= 1 && int(op.Piece) <= o.Quantity && int(op.Lot) == int(op.Piece-1)/o.LotSize+1
	}
	return op.Piece == 0 && op.Lot >= 1 && int(op.Lot) <= o.Lots()
}

// routes follows each lot, or piece, through its steps.
func (c *checker) routes() error {
	first := make([]int, len(c.p.Orders)+1) // of each order's slots: one for each unit and step
	for o := range c.p.Orders {
		first[o+1] = first[o] + c.units(OrderID(o))*len(c.p.Products[c.p.Orders[o].Product].Steps)
	}
	slots := make([]*Operation, first[len(c.p.Orders)])
	for i := range c.s.Operations {
		op := &c.s.Operations[i]
		slot := &slots[first[op.Order]+int(max(op.Lot, op.Piece)-1)*len(c.steps(op))+int(op.Step-1)]
		switch {
		case op.Running:
		case *slot != nil:
			return c.fault(op, "it stands twice")
		default:
			*slot = op
		}
	}
	begun := map[[2]int32]Begun{}
	for _, b := range c.backlog.Begun {
		begun[[2]int32{int32(b.Order), max(b.Lot, b.Piece)}] = b
	}
	for o := range c.p.Orders {
		steps := len(c.p.Products[c.p.Orders[o].Product].Steps)
		for unit := range c.units(OrderID(o)) {
			route := slots[first[o]+unit*steps:][:steps]
			if err := c.route(&c.p.Orders[o], unit+1, route, begun[[2]int32{int32(o), int32(unit + 1)}]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *checker) units(o OrderID) int {
	if c.p.Layout == Line {
		return c.p.Orders[o].Quantity
	}
	return c.p.Orders[o].Lots()
}

func (c *checker) route(o *Order, unit int, route []*Operation, begun Begun) error {
	arrived := begun.Arrived
	for s, op := range route {
		want := 1
		if begun.Left != nil {
			want = begun.Left[s]
		} else if c.p.Layout != Line {
			want = o.LotQuantity(unit)
		}
		switch {
		case op == nil && want == 0:
			continue
		case op == nil:
			return fmt.Errorf("step %d of lot or piece %d of order %q is missing", s+1, unit, o.Name)
		case int(op.Quantity) != want || want == 0:
			return c.fault(op, "it makes %d pieces, not %d", op.Quantity, want)
		case op.Start < max(c.backlog.Now, begun.Free) || s == 0 && op.Start < o.Release:
			return c.fault(op, "it starts before its release, or in the past")
		case s > 0 && c.hours[op.Machine].worked(arrived, op.Start) < c.p.Transfer:
			return c.fault(op, "it starts before it has arrived")
		case !c.hours[op.Machine].holds(op.Start, op.End, c.length(op)):
			return c.fault(op, "it does not work for %v, from its start to its end", c.length(op))
		}
		arrived = op.End
	}
	return nil
}

func (c *checker) figures() error {
	value := c.p.Value(c.s.Objective, c.s)
	if !(math.Abs(value-c.s.Value) <= 1e-9*max(value, 1)) {
		return fmt.Errorf("its value is %v, not %v", value, c.s.Value)
	}
	if !(c.s.LowerBound >= 0 && c.s.LowerBound <= c.s.Value) {
		return fmt.Errorf("its bound %v is not between 0 and its value %v", c.s.LowerBound, c.s.Value)
	}
	return nil
}
