package report

import (
	"fmt"
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

// workLists prints each machine's work from a new page, with a box to tick.
func (r *report) workLists(v *view) {
	const mostRows = 60_000 // some 1,200 pages
	lists, total := make([][]job, len(v.Machines)), 0
	for m := range v.Machines {
		lists[m] = v.jobs(v.Machines[m].Operations)
		total += len(lists[m])
	}
	var jobs []job
	headings := map[int]string{}
	for m, list := range lists {
		heading := r.Plan.Machines[m].Name
		if share := max(mostRows/len(lists), 1); total > mostRows && len(list) > share {
			heading, list = fmt.Sprintf("%s: the first %d of %d jobs. Sequence has them all.", heading, share, len(list)), list[:share]
		}
		headings[len(jobs)] = heading // a machine with no work is overwritten by the next
		jobs = append(jobs, list...)
	}
	columns := v.jobHead(jobs)
	if r.Plan.Layout != plan.Line && inLots(r.Plan) {
		columns = append(columns, countColumn("Lot", func(i int) int { return int(jobs[i].first.Lot) }))
	}
	columns = slices.Concat(
		columns,
		[]book.Column{countColumn("Quantity", func(i int) int { return int(jobs[i].quantity) })},
		v.jobTimes(jobs),
		extraColumns(r.Plan, func(i int) plan.OrderID { return jobs[i].first.Order }),
		[]book.Column{{Title: "Done", Style: book.Style{Size: 14, Color: book.Muted, Align: "center"}, Value: func(int) any { return "□" }}},
	)
	r.table("Work lists", "A list to print for each machine.",
		book.Table{Columns: columns, Rows: len(jobs), Section: func(i int) string { return headings[i] }}).Close()
}

// jobs leaves out pieces that only pass, and makes one job of an order's pieces that follow one another.
func (v *view) jobs(ops []*plan.Operation) (jobs []job) {
	for _, op := range ops {
		if op.Start == op.End {
			continue
		}
		if n := len(jobs); n > 0 && v.Plan.Layout == plan.Line && op.Setup == 0 {
			if last := &jobs[n-1]; last.first.Order == op.Order && last.first.Running == op.Running && last.first.Frozen == op.Frozen {
				last.last, last.quantity = op, last.quantity+op.Quantity
				continue
			}
		}
		jobs = append(jobs, job{op, op, int32(len(jobs) + 1), op.Quantity})
	}
	return jobs
}
