package planread

import (
	"slices"
	"strconv"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
)

// chooseExtras picks the planner's own columns, which come along to the result.
func (o *ordersTable) chooseExtras() {
	const most = 100
	for _, c := range o.Columns {
		if !c.Used && len(o.extras) < most && o.Filled(c) {
			o.extras, o.reader.plan.ExtraColumns = append(o.extras, c), append(o.reader.plan.ExtraColumns, c.Head.Text)
		}
	}
}

func (o *ordersTable) extrasIn(row cells.Row) []any {
	if o.extras == nil {
		return nil
	}
	extras := make([]any, len(o.extras))
	for i, column := range o.extras {
		switch c := column.In(row); {
		case c.Kind == cells.Empty:
		case c.Kind == cells.Date:
			extras[i] = values.Serial(c.Number).In(o.reader.zone)
		case c.Kind == cells.Number && (c.Text[0] != '0' || c.Number < 1):
			extras[i] = c.Number
		default:
			extras[i] = c.Text
			// A number in a text file is a number, unless that would change how it is written.
			if o.source.separator != 0 && len(c.Text) < 10 && values.IsNumeric(c) {
				if v, err := strconv.ParseFloat(c.Text, 64); err == nil && strconv.FormatFloat(v, 'f', -1, 64) == c.Text {
					extras[i] = v
				}
			}
		}
	}
	return extras
}

var (
	closedWords = values.SetOf("closed, cancelled, canceled, done, complete, completed, finished, shipped, delivered, on hold, hold, blocked, teco")
	doneWords   = values.SetOf("done, completed, produced, finished, confirmed")
	urgentWords = values.SetOf("priority, prio, urgency, urgent, rush")
)

// reportDoubts warns of extra columns that a planner may expect to count.
func (o *ordersTable) reportDoubts() {
	for _, c := range o.extras {
		words, remedy := values.Words(c.Name), ""
		switch {
		case c.Rival != "":
		case slices.Contains([]tables.Field{tables.Machine, tables.Step, tables.Time, tables.Rate}, c.Field), o.reader.machines.named(c.Name) != nil:
			remedy = "Machines and times are read from Times."
		case slices.ContainsFunc(words, urgentWords.Has):
			remedy = "To make some orders count more, add a column Weight, where a higher number counts more."
		case slices.ContainsFunc(words, doneWords.Has):
			remedy = "Report what is done in a table Progress, or give only the open quantity."
		case slices.Contains(words, "status") && o.Share(c, func(c cells.Cell) bool { return closedWords.Has(c.Text) }) > 0:
			remedy = "Every order is planned, whatever its status. Remove those that should not be."
		case o.due.column == nil && o.Share(c, isDate) > 0.5:
			remedy = "If it has the due dates, call it Due."
		case o.quantity.column == nil && !c.Describes() && o.Share(c, values.IsNumeric) == 1:
			remedy = "Each order is one piece. If this column has the quantities, call it Quantity."
		}
		if remedy != "" && o.reader.routes.table != nil {
			o.warn(c.Head, "%s has no effect on the schedule. %s", findings.Quote(c.Head.Text), remedy)
		}
	}
	if o.due.column != nil && o.Share(o.due.column, atMidnight) == 1 {
		o.warn(o.due.column.Head, "every due date has the time 00:00, so each order is due as its day begins. Leave the time out to mean the end of the day.")
	}
}

func atMidnight(c cells.Cell) bool {
	d, err := values.ParseDate(c, values.DayFirst)
	return err == nil && d.HasTime && d.Time == 0
}

// reportUnused says for each table which headings were taken as what, and which columns were left.
func (r *reader) reportUnused() {
	for _, kind := range tables.TableKinds {
		for _, t := range r.tables[kind] {
			t.reportColumns()
		}
	}
}

func (t *table) reportColumns() {
	if t.Kind == tables.Eligibility && !slices.ContainsFunc(t.Columns, func(c *tables.Column) bool { return c.Used }) {
		t.warn(cells.Cell{}, "this table was not used, as Times names its own machines. Leave a machine's time out there if it cannot do the work.")
		return
	}
	var renamed []string
	var left []*tables.Column
	for _, c := range t.Columns {
		switch name, _, _ := values.CutUnit(c.Head.Text, true); {
		case c.Used && c.Field != "" && c.Step == 0 && values.Word(name) != values.Word(string(c.Field)):
			renamed = append(renamed, findings.Quote(c.Head.Text)+" as "+string(c.Field))
		case c.Used || !t.Filled(c):
		case t.Kind != tables.Orders && c.Rival == "" && t.Share(c, values.IsNumeric) > 0.5 && t.mayMatter(c):
			remedy := "If it changes the times, work it into them."
			if t.Kind == tables.Times && !t.Has(tables.Machine) {
				remedy = "If it is a machine, list it in a table Machines."
			}
			t.warn(c.Head, "%s was not used, as it has no meaning in %s. %s", findings.Quote(c.Head.Text), t.Kind, remedy)
		default:
			left = append(left, c)
		}
	}
	if renamed != nil {
		t.note(cells.Cell{}, "columns taken: %s.", findings.List(renamed))
	}
	if left != nil && t.Kind == tables.Orders {
		t.note(cells.Cell{}, "columns that do not affect the schedule, and come along to the result: %s.", findings.List(headings(left)))
	} else if left != nil {
		t.note(cells.Cell{}, "columns not used: %s.", findings.List(headings(left)))
	}
}

var affecting = values.SetOf("efficiency, oee, yield, scrap, operators, crew, lot, batch, quantity, qty, buffer, due")

// mayMatter reports whether a planner would expect a column of numbers to change the schedule.
func (t *table) mayMatter(c *tables.Column) bool {
	return c.Field != "" || !c.Describes() || t.Kind == tables.Times && !t.Has(tables.Time, tables.Rate) && c.MayBeStation() || slices.ContainsFunc(values.Words(c.Name), affecting.Has)
}
