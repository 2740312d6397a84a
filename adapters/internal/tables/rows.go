package tables

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/values"
)

var (
	totalLabels = values.SetOf("total, totals, grand total, subtotal, sum, overall total, overall result, average, summe, gesamt, summa, totaal, totale")
	totalWords  = values.SetOf("total, totals, subtotal, sum")
)

// dropTotals takes the rows out that add up other rows.
func (f *finder) dropTotals(t *Table) {
	sums := adder{table: t}
	var kept []cells.Row
	var dropped []string
	for i, row := range t.Rows {
		if !t.isTotal(row, func() bool { return sums.matches(i) }) {
			if dropped != nil {
				kept = append(kept, row)
			}
			continue
		}
		if dropped == nil {
			kept = slices.Clone(t.Rows[:i])
		}
		dropped = append(dropped, strconv.Itoa(row.Number()))
		sums.totals = append(sums.totals, i)
	}
	if dropped != nil {
		t.Rows = kept
		f.log.Note(t.Whole(), "%s %s taken as totals, and not used.", rowsWord(dropped), map[bool]string{true: "was", false: "were"}[len(dropped) == 1])
	}
}

func rowsWord(numbers []string) string {
	if len(numbers) == 1 {
		return "row " + numbers[0]
	}
	return "rows " + findings.List(numbers)
}

// isTotal trusts the label "Total". For a label like "Oak total", or none, the row has to look like one too.
func (t *Table) isTotal(row cells.Row, addsUp func() bool) bool {
	first := row[0]
	if values.IsNumeric(first) {
		return int(first.Col) > t.Columns[0].Index && (t.Kind == Orders || t.Kind == Times) && !t.hasName(row, first) && addsUp()
	}
	if len(first.Text) < 3 || !strings.ContainsAny(first.Text, "tTsSvV") {
		return false
	}
	if totalLabels.Has(first.Text) {
		return row.Lone() || !t.hasName(row, first) || addsUp()
	}
	words := values.Words(first.Text)
	if len(words) < 2 || !totalWords[words[0]] && !totalWords[words[len(words)-1]] || t.hasName(row, first) {
		return false
	}
	return t.Has(Order) && t.Has(Product) || t.Has(Machine) && t.Has(Order, Product) || addsUp()
}

// hasName reports whether a row names an order, a product or a machine anywhere but in its label.
func (t *Table) hasName(row cells.Row, label cells.Cell) bool {
	for _, c := range t.Columns[:min(len(t.Columns), 40)] {
		if c.Field != Order && c.Field != Product && c.Field != Machine {
			continue
		}
		if cell := c.In(row); cell.Kind != cells.Empty && cell.Marks&(cells.FromLeft|cells.FromAbove) == 0 && (cell.Col != label.Col || values.IsNumeric(label)) {
			return true
		}
	}
	return false
}

// adder sums a table's columns as far down as it is asked to, and no row twice.
type adder struct {
	table      *Table
	next       int
	totals     []int // rows from next on that are totals themselves
	all, since map[uint16]float64
	count      int
}

// matches reports whether a row has the sums of all the rows above it, or of those since the last total.
func (a *adder) matches(index int) bool {
	if a.all == nil {
		a.all, a.since = map[uint16]float64{}, map[uint16]float64{}
	}
	for ; a.next < index; a.next++ {
		if len(a.totals) > 0 && a.totals[0] == a.next {
			a.totals, a.since = a.totals[1:], map[uint16]float64{}
			continue
		}
		a.count++
		for _, c := range a.table.Rows[a.next] {
			a.all[c.Col] += amount(c)
			a.since[c.Col] += amount(c)
		}
	}
	near := func(a, b float64) bool { return a > 0 && math.Abs(a-b) < 1e-6*a }
	numbers, matched := 0, 0
	for _, c := range a.table.Rows[index] {
		if v := amount(c); v != 0 {
			if numbers++; near(v, a.all[c.Col]) || near(v, a.since[c.Col]) {
				matched++
			}
		}
	}
	return a.count > 1 && matched > 0 && 2*matched >= numbers
}

func amount(c cells.Cell) float64 {
	if c.Kind == cells.Clock {
		return c.Number
	}
	v, _, _ := values.Amount(c, values.Point) // what is no number adds nothing
	return v
}

// IsRemark reports whether a row is a line of prose among a table's rows.
func (t *Table) IsRemark(row cells.Row) bool {
	if !row.Lone() || row[0].Kind != cells.Text {
		return false
	}
	text := row[0].Text
	first := values.Words(text + " x")[0]
	return len(row) > 1 || strings.Count(text, " ") >= 4 || strings.Contains(text, ": ") || strings.Contains(text, " ") &&
		(strings.ContainsAny(text[:1], "#*(") || strings.HasSuffix(text, ".") || remarkStarts[first] || remarkEnds.Has(text[strings.LastIndexByte(text, ' '):]))
}

var (
	remarkStarts = values.SetOf("note, notes, page, printed, exported, generated, created, end, source, week")
	remarkEnds   = values.SetOf("rows, records, orders, items, selected")
)

// reportStrays speaks of values that stand under no heading.
func (f *finder) reportStrays(t *Table) {
	last := int(t.header[len(t.header)-1].Col)
	headed := make([]bool, last+1)
	for _, c := range t.header {
		headed[c.Col] = true
	}
	reported := map[uint16]bool{}
	for _, row := range t.Rows {
		for _, c := range row {
			if int(c.Col) <= last && headed[c.Col] || reported[c.Col] || c.Marks&cells.FromLeft != 0 || row.Lone() {
				continue
			}
			reported[c.Col] = true
			inside := int(c.Col) > t.Columns[0].Index && int(c.Col) <= last+1
			switch value := findings.Quote(c.Text); {
			case int(c.Col) < t.Columns[0].Index && f.Known(c.Text): // the label of a matrix's side
			case int(c.Col) == last+1 && f.isText && values.IsNumeric(c):
				f.log.Fail(t.Place(c), "%s stands past the last heading, so the row may have slipped. "+
					"Put quotation marks around a value that has the separator in it, or give the column a heading.", value)
			case inside && values.IsNumeric(c) && (t.Kind == Times || t.Kind == Setups) && !t.Has(Time, Rate) && int(c.Col) < last:
				f.log.Fail(t.Place(c), "%s stands in a column with no heading. Give the column its name, or clear it.", value)
			default:
				f.log.Warn(t.Place(c), "%s and whatever else is in column %s has no heading, and was not used.", value, cells.ColumnName(int(c.Col)))
			}
		}
	}
	t.Rows = slices.DeleteFunc(t.Rows, func(row cells.Row) bool {
		outside := !slices.ContainsFunc(row, func(c cells.Cell) bool { return int(c.Col) <= last && headed[c.Col] })
		if outside && row.Lone() {
			f.log.Note(t.Place(row[0]), "%s stands outside the table, and was not used.", findings.Quote(row[0].Text))
		}
		return outside
	})
}

// reportMarks warns of rows that a planner may believe to be out of the plan.
func (f *finder) reportMarks(t *Table) {
	var hidden, struck []string
	for _, row := range t.Rows {
		if row[0].Marks&cells.Hidden != 0 {
			hidden = append(hidden, strconv.Itoa(row.Number()))
		}
		if row[0].Marks&cells.Struck != 0 {
			struck = append(struck, strconv.Itoa(row.Number()))
		}
	}
	if hidden != nil {
		f.log.Warn(t.Whole(), "hidden or filtered rows count like any other (%s). Delete those that should not.", rowsWord(hidden))
	}
	if struck != nil {
		f.log.Warn(t.Whole(), "rows that are struck through count like any other (%s). Delete those that should not.", rowsWord(struck))
	}
}
