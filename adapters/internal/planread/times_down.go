package planread

import (
	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
)

var aboutMachine = values.SetOf("buffer, buffer size, buffer after, available from, capacity")

// readMachinesDown reads a row for each machine and a column for each product.
func (t *timesTable) readMachinesDown(down *tables.Column) {
	r := t.reader
	down.Used, down.Field = true, tables.Machine
	t.note(down.Head, "the rows were taken as machines, and the columns as products.")
	routes, fields := map[uint16]*route{}, map[uint16]*field{}
	ordered := map[string]bool{}
	if orders := r.table(tables.Orders); orders != nil {
		ordered = orders.orderedProducts()
	}
	isOrdered := func(name string) bool { return ordered[values.Key(name)] }
	for _, c := range t.Columns {
		if name := t.headingAsName(c, isOrdered); c != down && name != "" && (isOrdered(name) || c.Field == "" && !c.Describes() && !aboutMachine.Has(name) && t.Share(c, isTimeLike) >= 0.5) {
			c.Field = ""
			routes[c.Head.Col], fields[c.Head.Col] = r.routes.route(name, c.Head), t.timeField(c, "Time")
		}
	}
	seen, units, setups := map[string]cells.Cell{}, t.Use(tables.TimeUnit), t.timeField(t.Column(tables.Setup), "Setup")
	for row := range t.rows() {
		name, rowUnit := t.requiredName(down.In(row), tables.Machine), values.Unit{}
		if r.machines.named(name) == nil {
			if field := tables.OrderField(name); field != "" {
				t.fail(down.In(row), "the rows here are machines, but %s is about orders. Give it in a table Orders, as the column %s. "+
					"If it is a machine, list it in a table Machines.", findings.Quote(name), field)
			}
			name, rowUnit, _ = values.CutUnit(name, false)
		}
		machines := t.claim(down.In(row), name, seen)
		setup, _ := setups.length(setups.in(row))
		for _, c := range row {
			if rt, f := routes[c.Col], fields[c.Col]; rt != nil && !r.routes.full {
				perPiece := t.timeIn(rt, f, c, rowUnit.Or(t.unitIn(row, units, f)))
				t.add(rt, t.stepOf(rt, row), machines, c, perPiece, ifWorked(perPiece, setup))
			}
		}
	}
}
