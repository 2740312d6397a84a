package adapters

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/taktbox/taktbox/plan"
)

// WriteCSV writes one row for each operation of each schedule.
func WriteCSV(w io.Writer, r *plan.Result) error {
	var buffer bytes.Buffer
	out := csv.NewWriter(&buffer)
	header := strings.Fields("objective method machine order product lot piece quantity step setup start end time_unit start_date end_date status")
	for _, name := range r.Plan.ExtraColumns {
		header = append(header, csvText(name))
	}
	if err := out.Write(header); err != nil {
		return err
	}
	var row []string
	for i := range r.Schedules {
		s := &r.Schedules[i]
		for j := range s.Operations {
			row = appendCSVRow(append(row[:0], string(s.Objective), s.Method), r.Plan, &s.Operations[j])
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	// Excel takes a file with no byte order mark to be in the local code page.
	if slices.ContainsFunc(buffer.Bytes(), func(b byte) bool { return b >= utf8.RuneSelf }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := buffer.WriteTo(w)
	return err
}

func appendCSVRow(row []string, p *plan.Plan, op *plan.Operation) []string {
	order := &p.Orders[op.Order]
	var piece, startDate, endDate, status string
	if op.Piece > 0 {
		piece = strconv.Itoa(int(op.Piece))
	}
	if !p.Start.IsZero() {
		startDate, endDate = p.Date(op.Start).Format(time.RFC3339Nano), p.Date(op.End).Format(time.RFC3339Nano)
	}
	switch {
	case op.Running:
		status = "running"
	case op.Frozen:
		status = "frozen"
	}
	row = append(row, csvText(p.Machines[op.Machine].Name), csvText(order.Name), csvText(p.Products[order.Product].Name),
		strconv.Itoa(int(op.Lot)), piece, strconv.Itoa(int(op.Quantity)), strconv.Itoa(int(op.Step)),
		csvNumber(op.Setup.In(p.Unit)), csvNumber(op.Start.In(p.Unit)), csvNumber(op.End.In(p.Unit)),
		string(p.Unit), startDate, endDate, status)
	for i := range p.ExtraColumns {
		row = append(row, csvExtra(order.Extra, i))
	}
	return row
}

func csvExtra(cells []any, column int) string {
	if column >= len(cells) {
		return ""
	}
	switch v := cells[column].(type) {
	case nil:
		return ""
	case float64:
		return csvNumber(v)
	case time.Time:
		return strings.TrimSuffix(v.Format(time.DateTime), " 00:00:00")
	default:
		return csvText(fmt.Sprint(v))
	}
}

func csvNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// csvText puts an apostrophe before text that a spreadsheet would run as a formula.
func csvText(s string) string {
	if t := strings.TrimLeft(s, " \t\r\n"); t != "" && strings.ContainsRune("=+-@", rune(t[0])) {
		return "'" + s
	}
	return s
}
