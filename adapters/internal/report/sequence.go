package report

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

// job is a row of Sequence or of a work list: operations that follow one another on a machine.
type job struct {
	first, last        *plan.Operation
	position, quantity int32
}

func (r *report) sequence(v *view) {
	jobs := make([]job, 0, len(v.schedule.Operations))
	for m := range v.Machines {
		for i, op := range v.Machines[m].Operations {
			jobs = append(jobs, job{op, op, int32(i + 1), op.Quantity})
		}
	}
	columns := v.jobHead(jobs)
	if inLots(r.Plan) {
		columns = append(columns, countColumn("Lot", func(i int) int { return int(jobs[i].first.Lot) }))
	}
	if r.Plan.Layout == plan.Line {
		columns = append(columns, countColumn("Piece", func(i int) int { return int(jobs[i].first.Piece) }))
	} else {
		columns = append(columns, countColumn("Quantity", func(i int) int { return int(jobs[i].quantity) }))
	}
	columns = slices.Concat(columns, v.jobTimes(jobs), extraColumns(r.Plan, func(i int) plan.OrderID { return jobs[i].first.Order }))
	r.table("Sequence"+v.suffix, "What each machine runs, in order, with changeovers and times.",
		book.Table{Columns: columns, Rows: len(jobs), FrozenColumns: 3}).Close()
}

// inLots reports whether a lot's number says more than the order's name and the piece's number.
func inLots(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Orders, func(o plan.Order) bool { return o.Lots() > 1 && (o.LotSize > 1 || p.Layout != plan.Line) })
}

// jobHead is the columns that say what a job is.
func (v *view) jobHead(jobs []job) []book.Column {
	machine := func(i int) string { return v.Plan.Machines[jobs[i].first.Machine].Name }
	return []book.Column{
		{Title: "Machine", Value: func(i int) any { return machine(i) }},
		{Title: "No.", Style: countStyle, Value: func(i int) any { return int(jobs[i].position) }},
		{Title: "Order", Style: book.Style{Bold: true}, Value: func(i int) any { return v.Plan.Orders[jobs[i].first.Order].Name }},
		textColumn("Product", func(i int) string { return v.ProductName(jobs[i].first.Order) }),
		{Title: "Step", Optional: true, Value: func(i int) any { return v.stepName(jobs[i].first) }},
	}
}

// jobTimes is the columns that say when it runs.
func (v *view) jobTimes(jobs []job) []book.Column {
	return []book.Column{
		v.length("Changeover", func(i int) (plan.Ticks, bool) { return jobs[i].first.Setup, jobs[i].first.Setup > 0 }),
		v.moment("Start", func(i int) (plan.Ticks, bool) { return jobs[i].first.Start, true }),
		v.moment("End", func(i int) (plan.Ticks, bool) { return jobs[i].last.End, true }),
		{Title: "Note", Optional: true, Value: func(i int) any { return v.note(jobs[i].first) }},
	}
}

// stepName is nil where the machine says it all.
func (v *view) stepName(op *plan.Operation) any {
	if v.Plan.Layout != plan.Shop {
		return nil
	}
	name := v.Plan.Products[v.Plan.Orders[op.Order].Product].Steps[op.Step-1].Name
	if name == "" {
		return int(op.Step)
	}
	return numberOrText(name)
}

func (v *view) note(op *plan.Operation) any {
	var state string
	switch {
	case op.Running:
		state = "running"
	case op.Start == op.End:
		state = "passes through"
	case op.Frozen:
		state = "frozen"
	}
	switch late := v.Orders[op.Order].Late(); {
	case late && state != "":
		return book.Cell{Value: state + ", late order", Style: alarmStyle}
	case late:
		return book.Cell{Value: "late order", Style: alarmStyle}
	case state != "":
		return state
	}
	return nil
}
