package planread

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
	"github.com/taktbox/taktbox/plan"
)

// progressTable reads Progress. Plan.Validate holds its rows against each other.
type progressTable struct {
	*table
	order, line, step, machine  *tables.Column
	started, finished, quantity *field
}

func (r *reader) readProgress() {
	t := r.table(tables.Progress)
	if t == nil || r.routes.full || r.routes.table == nil || r.plan.Layout == "" || !t.need(tables.Order) {
		return
	}
	if !t.Has(tables.Started, tables.Finished, tables.QuantityDone) {
		t.need(tables.Finished)
		return
	}
	p := progressTable{t, t.Use(tables.Order), t.Use(tables.OrderLine), t.Use(tables.Step), t.Use(tables.Machine),
		t.field(tables.Started), t.field(tables.Finished), t.field(tables.QuantityDone)}
	for row := range t.rows() {
		if done, ok := p.read(row); ok {
			r.plan.Progress = append(r.plan.Progress, done)
		}
	}
}

func (p progressTable) read(row cells.Row) (done plan.Progress, ok bool) {
	done.Place = p.Place(p.order.In(row))
	done.Started, done.HasStarted = p.event(p.started, row)
	done.Finished, done.HasFinished = p.event(p.finished, row)
	quantity, counted := p.quantity.count(p.quantity.in(row), 0)
	if done.Order, ok = p.orderIn(row); !ok {
		return done, false
	}
	order := &p.reader.plan.Orders[done.Order]
	switch c := p.quantity.in(row); {
	case quantity > order.Quantity:
		p.fail(c, "Quantity done %s is more than the %d pieces of order %s. Correct one of the two.", findings.Quote(c.Text), order.Quantity, findings.Quote(order.Name))
	case counted && quantity == 0 && done.HasFinished:
		p.fail(c, "order %s is finished, but with a Quantity done of 0. Clear the cell if all pieces are done, or else clear Finished.", findings.Quote(order.Name))
	case counted && quantity == 0 && done.HasStarted:
		p.note(c, "with a Quantity done of 0, all of order %s was taken as running.", findings.Quote(order.Name))
	case !done.HasStarted && !done.HasFinished && quantity == 0:
		p.note(cells.Cell{}, "rows with nothing started, finished or done were not used.")
		return done, false
	}
	done.Quantity = quantity
	machines, ok := p.rowScope(p.machine.In(row), nil)
	if done.Machine = plan.AnyMachine; len(machines) == 1 {
		done.Machine = machines[0]
	}
	done.Step = p.stepIn(row, order, done.Machine)
	return done, ok && done.Step > 0
}

// event reads a moment, or a tick that says only that it has happened.
func (p progressTable) event(f *field, row cells.Row) (plan.Ticks, bool) {
	word := p.reader.names.Translate(f.in(row).Text)
	if values.IsNumeric(f.in(row)) {
		return f.momentIn(row, false)
	}
	if happened := values.IsYes(word) || doneWords.Has(word); happened || values.IsNo(word) {
		return 0, happened
	}
	return f.momentIn(row, false)
}

func (p progressTable) orderIn(row cells.Row) (plan.OrderID, bool) {
	r, c := p.reader, p.order.In(row)
	name := p.requiredName(c, tables.Order)
	id, ok := r.orders.index.find(withLine(name, p.line.In(row)))
	if !ok {
		id, ok = r.orders.index.find(name)
	}
	if !ok && name != "" {
		p.fail(c, "order %s is not in Orders. %s", findings.Quote(name), r.suggest(name, r.orders.names, "Correct the name, or remove the row."))
	}
	return id, ok && id != leftOut
}

// stepIn gives a row's step, counted from 1, or 0 after saying what is wrong.
func (p progressTable) stepIn(row cells.Row, order *plan.Order, machine plan.MachineID) int {
	r, c := p.reader, p.step.In(row)
	steps, isLine := r.plan.Products[order.Product].Steps, r.plan.Layout == plan.Line
	name := p.optionalName(c)
	switch {
	case name == "" && isLine && machine != plan.AnyMachine:
		return int(machine) + 1
	case name == "":
		return len(steps)
	}
	if i := slices.IndexFunc(steps, func(s plan.Step) bool { return stepKey(s.Name) == stepKey(name) }); i >= 0 {
		return i + 1
	}
	if ids := r.machines.named(name); isLine && len(ids) == 1 {
		return int(ids[0]) + 1
	}
	var names []string
	for _, s := range steps {
		if s.Name != "" {
			names = append(names, s.Name)
		}
	}
	if n, ok := numberOf(name); names == nil && ok && n == float64(int(n)) && n >= 1 && int(n) <= len(steps) {
		return int(n)
	}
	remedy := "Leave the cell empty."
	if names == nil && isLine {
		names = r.machines.names
	}
	if names != nil {
		remedy = r.suggest(name, slices.DeleteFunc(slices.Clone(names), func(s string) bool { return bareDigits(s) != "" }), "It has "+findings.List(names)+".")
	}
	p.fail(c, "order %s has no step %s. %s", findings.Quote(order.Name), findings.Quote(name), remedy)
	return 0
}
