package report

import (
	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/adapters/internal/report/gantt"
	"github.com/taktbox/taktbox/plan"
)

// tally sums up the open orders of one product.
type tally struct {
	product                plan.ProductID
	orders, quantity, late int
	lead, longest, inWork  plan.Ticks
}

func (v *view) tallies() []tally {
	var tallies []tally
	index := map[plan.ProductID]int{}
	for i, got := range v.Orders {
		if !got.Open {
			continue
		}
		asked := &v.Plan.Orders[i]
		if _, has := index[asked.Product]; !has {
			index[asked.Product], tallies = len(tallies), append(tallies, tally{product: asked.Product})
		}
		t, lead := &tallies[index[asked.Product]], got.End-asked.Release
		t.orders, t.quantity = t.orders+1, t.quantity+asked.Quantity
		t.lead, t.longest, t.inWork = t.lead+lead, max(t.longest, lead), t.inWork+got.End-got.Start
		if got.Late() {
			t.late++
		}
	}
	return tallies
}

func (r *report) products(v *view) {
	t, colors := v.tallies(), gantt.Colors(r.Plan)
	columns := []book.Column{
		{Title: "Product", Value: func(i int) any {
			return book.Cell{Value: r.Plan.Products[t[i].product].Name, Style: colors[t[i].product]}
		}},
		countColumn("Orders", func(i int) int { return t[i].orders }),
		countColumn("Quantity", func(i int) int { return t[i].quantity }),
		countColumn("Late orders", func(i int) int { return t[i].late }),
		v.length("Mean lead time", func(i int) (plan.Ticks, bool) { return t[i].lead / plan.Ticks(t[i].orders), true }),
		v.length("Longest lead time", func(i int) (plan.Ticks, bool) { return t[i].longest, true }),
		v.length("Mean time in production", func(i int) (plan.Ticks, bool) { return t[i].inWork / plan.Ticks(t[i].orders), true }),
	}
	notes(r.table("Products", "Lead time by product, and its colour in the Gantt chart.", book.Table{Columns: columns, Rows: len(t), FrozenColumns: 1}),
		"Lead time runs from an order's release, or from the start of the plan, to its completion. "+
			"Time in production runs from its first start to its completion. Both count hours off too. Finished orders are left out.")
}
