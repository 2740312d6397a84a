package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers"
)

// A floor is one method's passage through a plan.
type floor struct {
	Options
	whole     *plan.Plan
	objective plan.Objective
	method    string

	// known are the orders of a replan, in the order of the file. Finished ones leave, so a replan stays small.
	known []plan.OrderID
	last  *plan.Previous
	// history is the work that has begun, and ends is when each order was last due to end.
	history []plan.Operation
	ends    []plan.Ticks
	// lastWorked is, by machine, the order that it last finished working on. That order
	// stays known, since it tells a replan which product the machine has.
	lastWorked []plan.OrderID

	refusal  error // why the method could not serve a replan
	refusals int
	warnings []string
}

func newFloor(p *plan.Plan, objective plan.Objective, method string, o Options) *floor {
	return &floor{
		Options: o, whole: p, objective: objective, method: method,
		ends: make([]plan.Ticks, len(p.Orders)), lastWorked: slices.Repeat([]plan.OrderID{-1}, len(p.Machines)),
	}
}

func (f *floor) run(ctx context.Context) (Outcome, error) {
	began, moments := time.Now(), arrivals(f.whole)
	for i, now := range moments {
		f.admit(now)
		result, err := f.replan(ctx, now)
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return Outcome{}, err
		}
		next := plan.Horizon + 1
		if i+1 < len(moments) {
			next = moments[i+1]
		}
		f.follow(result, next)
		if f.Progress != nil {
			f.Progress(f.method, i+1, len(moments))
		}
	}
	if f.refusals == len(moments) {
		return Outcome{}, f.refusal
	} else if f.refusals > 0 {
		f.warn(fmt.Sprintf("%d of %d replans took the orders as listed, because %v", f.refusals, len(moments), f.refusal))
	}
	schedule, err := f.lived()
	if err != nil {
		return Outcome{}, err
	}
	outcome := measure(f.whole, schedule)
	outcome.Seconds, outcome.Warnings = time.Since(began).Seconds(), append([]string{}, f.warnings...)
	return outcome, nil
}

// admit makes the orders known that arrive now, and lets those go that are finished.
func (f *floor) admit(now plan.Ticks) {
	f.known = slices.DeleteFunc(f.known, func(o plan.OrderID) bool { return f.ends[o] < now && !slices.Contains(f.lastWorked, o) })
	for o := range f.whole.Orders {
		if arrival(&f.whole.Orders[o]) == now {
			f.known = append(f.known, plan.OrderID(o))
		}
	}
	slices.Sort(f.known)
}

// replan solves what is known. A method may be unable to serve only some of the replans, as edd
// is until an order with a due date has come. Those take the orders as listed.
func (f *floor) replan(ctx context.Context, now plan.Ticks) (*plan.Result, error) {
	p := *f.whole
	p.Now, p.Method, p.Objectives, p.TimeLimit = now, f.method, []plan.Objective{f.objective}, f.TimeLimit
	p.Orders, p.Warnings, p.WhatIf = nil, nil, false
	for _, o := range f.known {
		p.Orders = append(p.Orders, f.whole.Orders[o])
	}
	options := solvers.Options{Threads: f.Threads, Iterations: f.Iterations, HiGHS: f.HiGHS, Previous: f.last}
	result, err := solvers.Solve(ctx, &p, options)
	problems, refused := errors.AsType[plan.Problems](err)
	if !refused {
		return result, err
	}
	p.Method = methodListed
	if result, err = solvers.Solve(ctx, &p, options); err != nil {
		at := plan.Problem{Message: fmt.Sprintf("with the method %s, the orders that were known after %v could not be scheduled:", f.method, now)}
		return nil, append(plan.Problems{at}, problems...)
	}
	f.refusal, f.refusals = problems, f.refusals+1
	return result, nil
}

// follow keeps to a schedule until the next arrival.
func (f *floor) follow(r *plan.Result, until plan.Ticks) {
	s := &r.Schedules[0]
	for i, end := range r.Plan.Completions(s) {
		f.ends[f.known[i]] = end
	}
	for _, op := range s.Operations {
		op.Order = f.known[op.Order]
		if op.Start < op.End && op.End <= until {
			f.lastWorked[op.Machine] = op.Order
		}
		if op.Start < until && !op.Running {
			op.Frozen = false
			f.history = append(f.history, op)
		}
	}
	f.last = &plan.Previous{Start: r.Plan.Start, Now: r.Plan.Now, Schedules: []plan.PreviousSchedule{
		{Objective: s.Objective, Operations: byName(r.Plan, s.Operations), Done: byName(r.Plan, s.Done)},
	}}
	for _, warning := range r.Warnings {
		f.warn(warning)
	}
}

func byName(p *plan.Plan, ops []plan.Operation) []plan.PreviousOperation {
	named := make([]plan.PreviousOperation, len(ops))
	for i, op := range ops {
		order := &p.Orders[op.Order]
		named[i] = plan.PreviousOperation{
			Order: order.Name, Product: p.Products[order.Product].Name,
			Lot: op.Lot, Piece: op.Piece, Step: op.Step, Quantity: op.Quantity, Start: op.Start, End: op.End,
		}
		if op.Machine != plan.AnyMachine {
			named[i].Machine = p.Machines[op.Machine].Name
		}
	}
	return named
}

func (f *floor) warn(message string) {
	if !slices.Contains(f.warnings, message) {
		f.warnings = append(f.warnings, message)
	}
}

// lived is all that the floor did, checked as one schedule of the whole plan.
func (f *floor) lived() (*plan.Schedule, error) {
	slices.SortStableFunc(f.history, func(a, b plan.Operation) int { return cmp.Compare(a.Machine, b.Machine) })
	s := &plan.Schedule{Objective: f.objective, Method: f.method, Operations: f.history}
	s.Value = f.whole.Value(f.objective, s)
	if err := plan.Check(f.whole, s); err != nil {
		return nil, fmt.Errorf("the simulation of %s: %w", f.method, err)
	}
	return s, nil
}
