package resultcsv

import (
	"io"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/report/timeline"
	"github.com/taktbox/taktbox/plan"
)

const orderColumns = "order product quantity status start end due lateness time_unit start_date end_date due_date " +
	"machines on_time end_90 why_late"

// Orders writes one row for each order, from the schedule that the workbook's work lists show.
func Orders(w io.Writer, r *plan.Result) error {
	p, s := r.Plan, &plan.Schedule{}
	if best := timeline.Best(r); len(best) > 0 {
		s = best[0]
	}
	orders := timeline.Orders(p, s)
	rows := func(yield func([]string) bool) {
		row := appendExtraTitles(strings.Fields(orderColumns), p)
		if !yield(row) {
			return
		}
		for i := range orders {
			row = appendOrder(row[:0], p, &p.Orders[i], &orders[i])
			if !yield(row) {
				return
			}
		}
	}
	return write(w, rows, anyNeedsMark(rows))
}

func appendOrder(row []string, p *plan.Plan, asked *plan.Order, got *timeline.Order) []string {
	var start, end, due, lateness, startDate, endDate, dueDate, onTime, end90, why string
	if got.Open {
		start, startDate = inUnit(p, got.Start), date(p, got.Start)
	}
	if got.Known {
		end, endDate = inUnit(p, got.End), date(p, got.End)
	}
	if asked.HasDue {
		due, dueDate = inUnit(p, asked.Due), date(p, asked.Due)
	}
	if asked.HasDue && got.Known {
		lateness = inUnit(p, got.Lateness)
	}
	if got.Risk != nil {
		onTime, end90 = number(got.Risk.OnTime), inUnit(p, got.Risk.End90)
	}
	if got.Delay != nil {
		why = got.Delay.Why
	}
	machines := make([]string, len(got.Machines))
	for i, m := range got.Machines {
		machines[i] = p.Machines[m].Name
	}
	row = append(row, text(asked.Name), text(p.Products[asked.Product].Name), strconv.Itoa(asked.Quantity),
		status(asked, got), start, end, due, lateness, string(p.Unit), startDate, endDate, dueDate,
		text(strings.Join(machines, "; ")), onTime, end90, text(why))
	return appendExtras(row, p, asked)
}

func status(asked *plan.Order, got *timeline.Order) string {
	switch {
	case !got.Open:
		return "finished"
	case got.Late():
		return "late"
	case asked.ASAP:
		return "promised"
	case asked.HasDue:
		return "on time"
	}
	return "planned"
}
