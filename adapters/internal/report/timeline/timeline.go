// Package timeline works out from a schedule what each machine and each order
// does over time: the facts that the sheets of a workbook show.
package timeline

import "github.com/taktbox/taktbox/plan"

// Timeline is a schedule by machine and by order. It runs from the plan's Now to End.
type Timeline struct {
	Plan     *plan.Plan
	End      plan.Ticks
	Machines []Machine
	Orders   []Order
}

// Order is the course of one order.
type Order struct {
	Start, End plan.Ticks
	Lateness   plan.Ticks // negative if early
	Open       bool       // it has work left
	Known      bool       // it has any operation, done or not, and so its times
}

// Late reports whether the order is yet to end, and after its due date.
func (o *Order) Late() bool { return o.Open && o.Lateness > 0 }

// New takes a schedule that has passed plan.Check.
func New(p *plan.Plan, s *plan.Schedule) *Timeline {
	t := &Timeline{Plan: p, End: p.Now, Machines: make([]Machine, len(p.Machines)), Orders: make([]Order, len(p.Orders))}
	for i := range s.Done {
		t.Orders[s.Done[i].Order].add(&s.Done[i])
	}
	for i := range s.Operations {
		op := &s.Operations[i]
		t.Orders[op.Order].add(op)
		t.Orders[op.Order].Open = true
		t.Machines[op.Machine].Operations = append(t.Machines[op.Machine].Operations, op)
		t.End = max(t.End, op.End)
	}
	for i := range t.Orders {
		t.Orders[i].Lateness = p.Orders[i].Lateness(t.Orders[i].End)
	}
	for m := range t.Machines {
		t.trace(plan.MachineID(m))
	}
	return t
}

func (o *Order) add(op *plan.Operation) {
	if !o.Known {
		o.Start, o.End, o.Known = op.Start, op.End, true
	}
	o.Start, o.End = min(o.Start, op.Start), max(o.End, op.End)
}

// LateOrders lists the late orders as the file does.
func (t *Timeline) LateOrders() (late []plan.OrderID) {
	for i := range t.Orders {
		if t.Orders[i].Late() {
			late = append(late, plan.OrderID(i))
		}
	}
	return late
}

// ProductName is the name of what an order asks for.
func (t *Timeline) ProductName(o plan.OrderID) string {
	return t.Plan.Products[t.Plan.Orders[o].Product].Name
}
