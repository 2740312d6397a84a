package plan

import (
	"cmp"
	"fmt"
	"slices"
)

// Backlog is what a plan's Progress leaves to do.
type Backlog struct {
	// Now is the plan's, or the last moment that Progress names if that is later.
	Now Ticks
	// Done is finished work. Where no time was reported, it has that of the row that implies it.
	Done []Operation
	// Running is the work in hand, at most one operation a machine, with the end that it is heading for.
	Running []Operation
	// Queued is reported as running, but stands behind another lot of the same row. It has no times yet.
	Queued []Operation
	// Begun has each lot, or on a line each piece, that Progress touches. On a line the furthest come first.
	Begun []Begun
	// LastProduct is what each machine ran last, or is running.
	LastProduct []ProductID
}

// Begun is a lot, or a piece of a line, that is under way or finished.
type Begun struct {
	Order      OrderID
	Lot, Piece int32
	// Left is, step by step, how many of its pieces are neither done nor running.
	Left []int
	// Arrived is the last end before the first step that has pieces left.
	// Free is the last end of all, and nothing that is left starts sooner.
	Arrived, Free Ticks
}

// Backlog works out what is left to do in a valid plan. The error is Problems,
// for Progress that contradicts the plan or itself.
func (p *Plan) Backlog() (*Backlog, error) {
	l := ledger{Plan: p, Backlog: &Backlog{Now: p.Now}, busy: map[MachineID]*Progress{}, latest: make([]evidence, len(p.Machines))}
	for _, m := range p.Machines {
		l.LastProduct = append(l.LastProduct, m.LastProduct)
	}
	byOrder := map[OrderID][]report{}
	var orders []OrderID
	for i, row := range p.Progress {
		if l.admit(&row) {
			if byOrder[row.Order] == nil {
				orders = append(orders, row.Order)
			}
			byOrder[row.Order] = append(byOrder[row.Order], report{row, i})
		}
	}
	for _, order := range orders {
		l.book(order, byOrder[order])
	}
	l.close()
	if len(l.problems) > 0 {
		return nil, l.problems
	}
	return l.Backlog, nil
}

// ledger books the rows of Progress.
type ledger struct {
	Plan *Plan
	*Backlog
	units    []*account
	busy     map[MachineID]*Progress
	latest   []evidence // by machine
	problems Problems
}

// report is a row, and its place among the rows.
type report struct {
	Progress
	index int
}

// evidence ranks the claims to be a machine's last work.
type evidence struct {
	strength int // 1 implied by a later step, 2 reported, 3 running
	end      Ticks
	index    int
}

func (l *ledger) fail(row *Progress, format string, args ...any) {
	place := row.Place
	if place == (Place{}) {
		place.Sheet = "Progress"
	}
	l.problems = append(l.problems, Problem{place, fmt.Sprintf(format, args...)})
}

// admit checks a row by itself, and fills in what follows from the plan.
func (l *ledger) admit(row *Progress) bool {
	p, before := l.Plan, len(l.problems)
	if row.Order < 0 || int(row.Order) >= len(p.Orders) {
		l.fail(row, "there is no such order. Correct the row, or remove it.")
		return false
	}
	order := &p.Orders[row.Order]
	steps := p.Products[order.Product].Steps
	if row.Step < 1 || row.Step > len(steps) || row.Machine < AnyMachine || int(row.Machine) >= len(p.Machines) {
		l.fail(row, "order %q has no such step or machine. Name one that Times gives its product.", order.Name)
		return false
	}
	options := steps[row.Step-1].Options
	if row.Machine == AnyMachine && len(options) == 1 {
		row.Machine = options[0].Machine
	}
	if !row.HasStarted && row.Quantity > 0 {
		row.HasFinished = true
	}
	timed := row.HasStarted && row.HasFinished && row.Finished != 0
	switch {
	case !row.HasStarted && !row.HasFinished:
		l.fail(row, "the row says nothing about order %q. Fill in Started, Finished or Quantity done, or remove it.", order.Name)
	case row.Quantity < 0 || !isMoment(row.Started) || !isMoment(row.Finished):
		l.fail(row, "a quantity or time of order %q is out of range. Correct it.", order.Name)
	case timed && row.Finished < row.Started:
		l.fail(row, "order %q is finished before it was started. Correct one of the two times.", order.Name)
	case p.Now > 0 && max(row.Started, row.Finished) >= p.Now+Minute:
		l.fail(row, "order %q is reported %v after the time of this replan. Report only what has happened.", order.Name, max(row.Started, row.Finished)-p.Now)
	case row.Machine == AnyMachine && !row.HasFinished:
		l.fail(row, "order %q is running, but on which machine? Fill in Machine.", order.Name)
	case row.Machine != AnyMachine && !slices.ContainsFunc(options, func(o Option) bool { return o.Machine == row.Machine }):
		l.fail(row, "machine %q does not do this step of order %q. Correct Machine or Step, or give the machine a time in Times.", p.Machines[row.Machine].Name, order.Name)
	case !row.HasFinished && l.busy[row.Machine] != nil:
		l.fail(row, "machine %q is already running order %q. Fill in Finished for one of the two rows.", p.Machines[row.Machine].Name, p.Orders[l.busy[row.Machine].Order].Name)
	case !row.HasFinished:
		l.busy[row.Machine] = row
	}
	if len(l.problems) > before {
		return false
	}
	if row.HasFinished && row.HasStarted {
		row.Finished = max(row.Finished, row.Started)
	}
	l.Now = max(l.Now, row.Started, row.Finished)
	return true
}

// close lists the units, and on a line puts them in the order in which they stand.
func (l *ledger) close() {
	if l.Plan.Layout == Line {
		slices.SortStableFunc(l.units, func(a, b *account) int {
			return cmp.Or(cmp.Compare(b.position(), a.position()), cmp.Compare(a.arrived(), b.arrived()), cmp.Compare(a.row.index, b.row.index))
		})
		l.walkLine()
	}
	for _, a := range l.units {
		l.Begun = append(l.Begun, Begun{a.order, a.lot, a.piece, a.left(), a.arrived(), slices.Max(a.ends)})
	}
}

// walkLine counts the pallets in use, and lets the order of the pieces decide each station's last product.
func (l *ledger) walkLine() {
	onLine := 0
	for _, a := range l.units {
		product := l.Plan.Orders[a.order].Product
		for r, step := range l.Plan.Products[product].Steps {
			if a.done[r]+a.running[r] > 0 && step.Options[0].PerPiece > 0 {
				l.LastProduct[r] = product
			}
		}
		if a.position() == 0 || a.done[len(a.done)-1] > 0 {
			continue
		}
		if onLine++; l.Plan.Pallets > 0 && onLine == l.Plan.Pallets+1 {
			l.fail(&a.row.Progress, "with order %q more pieces are on the line than its %d pallets. Give Quantity done, or report the pieces that have left the line.",
				l.Plan.Orders[a.order].Name, l.Plan.Pallets)
		}
	}
}
