package resultcsv

import (
	"io"
	"iter"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/plan"
)

// The plan's extra columns stand between these two lists. A new column goes at the
// very end, so that an import that counts columns keeps working.
const (
	operationColumns = "objective method machine order product lot piece quantity step setup start end " +
		"time_unit start_date end_date status"
	closingColumns = "step_name step_id uses"
)

// Operations writes one row for each operation of each schedule.
func Operations(w io.Writer, r *plan.Result) error {
	return write(w, operationRows(r, false), anyNeedsMark(operationRows(r, true)))
}

// operationRows starts with the titles. With namesOnce it leaves out a row that names what the one before names.
func operationRows(r *plan.Result, namesOnce bool) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		row := appendExtraTitles(strings.Fields(operationColumns), r.Plan)
		row = append(row, strings.Fields(closingColumns)...)
		if !yield(row) {
			return
		}
		for i := range r.Schedules {
			s := &r.Schedules[i]
			for j := range s.Operations {
				if namesOnce && j > 0 && s.Uses == nil && namesTheSame(&s.Operations[j-1], &s.Operations[j]) {
					continue
				}
				row = appendOperation(row[:0], r.Plan, s, j)
				if !yield(row) {
					return
				}
			}
		}
	}
}

func namesTheSame(a, b *plan.Operation) bool {
	return a.Order == b.Order && a.Step == b.Step && a.Machine == b.Machine
}

func appendOperation(row []string, p *plan.Plan, s *plan.Schedule, index int) []string {
	op := &s.Operations[index]
	order := &p.Orders[op.Order]
	product := &p.Products[order.Product]
	step := &product.Steps[op.Step-1]
	var piece, status string
	if op.Piece > 0 {
		piece = count(op.Piece)
	}
	switch {
	case op.Running:
		status = "running"
	case op.Frozen:
		status = "frozen"
	}
	var uses []string
	if s.Uses != nil {
		for _, use := range s.Uses[index] {
			uses = append(uses, p.Resources[use.Resource].Name)
		}
	}
	row = append(row, string(s.Objective), s.Method,
		text(p.Machines[op.Machine].Name), text(order.Name), text(product.Name),
		count(op.Lot), piece, count(op.Quantity), count(op.Step),
		inUnit(p, op.Setup), inUnit(p, op.Start), inUnit(p, op.End),
		string(p.Unit), date(p, op.Start), date(p, op.End), status)
	row = appendExtras(row, p, order)
	return append(row, text(step.Name), text(step.ID), text(strings.Join(uses, "; ")))
}

func count(n int32) string { return strconv.Itoa(int(n)) }
