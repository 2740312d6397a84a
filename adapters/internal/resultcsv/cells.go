// Package resultcsv writes a result as the two tables that an ERP imports: one row an operation, and one row an order.
package resultcsv

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/taktbox/taktbox/plan"
)

// write streams rows. With a mark, they follow a byte order mark.
// Excel takes a file that has none to be in the local code page.
func write(w io.Writer, rows iter.Seq[[]string], mark bool) error {
	buffered := bufio.NewWriterSize(w, 1<<16)
	if mark {
		_, _ = buffered.WriteString("\ufeff") // an empty buffer has room for it
	}
	out := csv.NewWriter(buffered)
	for row := range rows {
		if err := out.Write(row); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func anyNeedsMark(rows iter.Seq[[]string]) bool {
	for row := range rows {
		if slices.ContainsFunc(row, needsMark) {
			return true
		}
	}
	return false
}

func needsMark(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

func appendExtraTitles(row []string, p *plan.Plan) []string {
	for _, name := range p.ExtraColumns {
		row = append(row, text(name))
	}
	return row
}

func appendExtras(row []string, p *plan.Plan, order *plan.Order) []string {
	for i := range p.ExtraColumns {
		var cell any
		if i < len(order.Extra) {
			cell = order.Extra[i]
		}
		row = append(row, extra(cell))
	}
	return row
}

func extra(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case float64:
		return number(v)
	case time.Time:
		return strings.TrimSuffix(v.Format(time.DateTime), " 00:00:00")
	default:
		return text(fmt.Sprint(v))
	}
}

func number(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func inUnit(p *plan.Plan, t plan.Ticks) string {
	if unit := p.Unit.Ticks(); t%unit == 0 {
		return strconv.FormatInt(int64(t/unit), 10)
	}
	return number(t.In(p.Unit))
}

// date is empty in a plan without dates.
func date(p *plan.Plan, t plan.Ticks) string {
	if p.Start.IsZero() {
		return ""
	}
	return p.Date(t).Format(time.RFC3339Nano)
}

// text puts an apostrophe before what a spreadsheet would run as a formula.
func text(s string) string {
	trimmed := strings.TrimLeft(s, " \t\r\n")
	if trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + s
	}
	return s
}
