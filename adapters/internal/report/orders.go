package report

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

func (r *report) orders(v *view) {
	asked, got := r.Plan.Orders, v.Orders
	why := v.reasons()
	columns := []book.Column{
		{Title: "Order", Style: book.Style{Bold: true}, Value: func(i int) any { return asked[i].Name }},
		textColumn("Product", func(i int) string { return v.ProductName(plan.OrderID(i)) }),
		countColumn("Quantity", func(i int) int { return asked[i].Quantity }),
		v.moment("Release", func(i int) (plan.Ticks, bool) { return asked[i].Release, asked[i].Release != 0 }),
		v.moment("Start", func(i int) (plan.Ticks, bool) { return got[i].Start, got[i].Open }),
		v.moment("Completion", func(i int) (plan.Ticks, bool) { return got[i].End, got[i].Known }),
		v.moment("Due", func(i int) (plan.Ticks, bool) { return v.shownDue(&asked[i]), asked[i].HasDue }),
		v.length("Lateness", func(i int) (plan.Ticks, bool) { return got[i].Lateness, asked[i].HasDue && got[i].Open }),
		{Title: "Status", Optional: true, Value: func(i int) any { return v.status(i) }},
	}
	if weighted(r.Plan) {
		columns = append(columns, book.Column{Title: "Weight", Style: book.Style{Align: "right"}, Value: func(i int) any { return asked[i].Weight }})
	}
	columns = slices.Concat(columns,
		extraColumns(r.Plan, func(i int) plan.OrderID { return plan.OrderID(i) }),
		[]book.Column{textColumn("Why late", func(i int) string { return why[plan.OrderID(i)] })})
	r.table("Orders"+v.suffix, "When each order starts and is complete, against its due date.",
		book.Table{Columns: columns, Rows: len(asked), FrozenColumns: 1}).Close()
}

func (v *view) reasons() map[plan.OrderID]string {
	why := make(map[plan.OrderID]string, len(v.schedule.Delays))
	for _, d := range v.schedule.Delays {
		why[d.Order] = d.Why
	}
	return why
}

func (v *view) status(order int) any {
	switch o := &v.Orders[order]; {
	case !o.Open && o.Known && o.Lateness > 0:
		return book.Cell{Value: "finished, " + v.about(o.Lateness) + " late", Style: book.Style{Color: book.Muted}}
	case !o.Open:
		return book.Cell{Value: "finished", Style: book.Style{Color: book.Muted}}
	case o.Late():
		return book.Cell{Value: "late by " + v.about(o.Lateness), Style: alarmStyle}
	case v.Plan.Orders[order].HasDue:
		return book.Cell{Value: "on time", Style: book.Style{Color: book.Green}}
	}
	return nil
}

func weighted(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Orders, func(o plan.Order) bool { return o.Weight != 1 })
}
