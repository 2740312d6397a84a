package report

import (
	"strconv"
	"time"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

// textColumn is left out if it is empty in every row.
func textColumn(title string, value func(row int) string) book.Column {
	return book.Column{Title: title, Optional: true, Value: func(row int) any {
		if text := value(row); text != "" {
			return text
		}
		return nil
	}}
}

// countColumn leaves zeros empty.
func countColumn(title string, value func(row int) int) book.Column {
	return book.Column{Title: title, Style: countStyle, Optional: true, Value: func(row int) any {
		if n := value(row); n != 0 {
			return n
		}
		return nil
	}}
}

// extraColumns are the planner's own, for rows that each belong to an order.
func extraColumns(p *plan.Plan, order func(row int) plan.OrderID) (columns []book.Column) {
	for i, title := range p.ExtraColumns {
		columns = append(columns, book.Column{Title: title, Value: func(row int) any {
			extra := p.Orders[order(row)].Extra
			if i >= len(extra) {
				return nil
			}
			date, ok := extra[i].(time.Time)
			if !ok {
				return extra[i]
			}
			if isMidnight(date) {
				return book.Cell{Value: date, Style: book.Style{Format: "d mmm yyyy"}}
			}
			return book.Cell{Value: date, Style: book.Style{Format: "d mmm yyyy hh:mm"}}
		}})
	}
	return columns
}

// numberOrText makes a number of "20", but not of "020".
func numberOrText(text string) any {
	if n, err := strconv.Atoi(text); err == nil && strconv.Itoa(n) == text {
		return n
	}
	return text
}

// headerRow heads a small table whose first column names its rows.
func headerRow(titles ...string) []book.Cell {
	row := make([]book.Cell, len(titles))
	for i, title := range titles {
		row[i] = book.Cell{Value: title, Style: book.Header}
		if i > 0 {
			row[i].Style.Align, row[i].Style.Indent = "right", 1
		}
	}
	return row
}

// bodyRow is a row of such a table.
func bodyRow(marked bool, format string, values ...any) []book.Cell {
	row := make([]book.Cell, len(values))
	for i, value := range values {
		row[i] = book.Cell{Value: value, Style: book.Style{Bottom: book.Rule, Format: format, Align: "right", Indent: 1, Bold: marked}}
		if marked {
			row[i].Style.Fill = book.Pale
		}
	}
	name := &row[0].Style
	name.Align, name.Indent, name.Format, name.Wrap = "left", 0, "", true
	return row
}
