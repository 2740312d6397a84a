package planread

import (
	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/plan"
)

// byMachine gathers the rows of a table for each machine, and those for all under AnyMachine.
type byMachine[T any] struct {
	rows  map[plan.MachineID][]T
	count int
}

func (b *byMachine[T]) add(t *table, row cells.Row, machines []plan.MachineID, items ...T) {
	r := t.reader
	reach := len(machines)
	if machines == nil {
		machines, reach = anyMachine, len(r.plan.Machines)
	}
	if b.count += reach * len(items); b.count > maxSpans {
		r.tooMuch(t.Place(row[0]), "more than the limit of 2,000,000 shifts or stops, counted over all machines. Remove those of the past.")
		return
	}
	if b.rows == nil {
		b.rows = map[plan.MachineID][]T{}
	}
	for _, id := range machines {
		b.rows[id] = append(b.rows[id], items...)
	}
}

// eachRow calls visit with each row of the tables of a kind, and the machines that it is for.
func (r *reader) eachRow(kind tables.Kind, open func(*table) func(cells.Row, []plan.MachineID)) {
	for _, t := range r.tables[kind] {
		if r.routes.full || r.routes.table == nil {
			return
		}
		scope, usable := t.scope()
		if !usable {
			continue
		}
		machine, visit := t.Use(tables.Machine), open(t)
		for row := range t.rows() {
			if machines, ok := t.rowScope(machine.In(row), scope); ok && visit != nil {
				visit(row, machines)
			}
		}
	}
}
