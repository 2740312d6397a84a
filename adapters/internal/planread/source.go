package planread

import (
	"iter"
	"slices"
	"sync"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
	"github.com/taktbox/taktbox/plan"
)

// source is one file, and the conventions that hold throughout it.
type source struct {
	*tables.File
	name      string
	separator byte // 0 in a workbook
	unit      plan.Unit
	// The conventions that its settings state, and those that its cells prove.
	mark        values.Mark
	order       values.DateOrder
	provedMark  func() proof[values.Mark]
	provedOrder func() proof[values.DateOrder]
}

// proof is what some cells show of a convention, with a cell that shows it.
type proof[T comparable] struct {
	value     T // zero if none shows it, or two disagree
	by, rival cells.Cell
	contested bool
}

func prove[T comparable](all iter.Seq[cells.Cell], of func(cells.Cell) T) (p proof[T]) {
	var none T
	for c := range all {
		switch v := of(c); {
		case v == none || v == p.value:
		case p.value == none:
			p.value, p.by = v, c
		default:
			return proof[T]{by: p.by, rival: c, contested: true}
		}
	}
	return p
}

var nameFields = []tables.Field{tables.Order, tables.OrderLine, tables.Product, tables.Step, tables.Machine, tables.Alternative,
	tables.Group, tables.LastProduct, tables.Days, tables.Hours}

// gatherProofs prepares to look through the file's values, should a cell need it.
func (s *source) gatherProofs() {
	s.provedMark = sync.OnceValue(func() proof[values.Mark] { return prove(s.values(false), values.MarkOf) })
	s.provedOrder = sync.OnceValue(func() proof[values.DateOrder] { return prove(s.values(true), values.OrderOf) })
}

// values yields the file's cells that are not names, and with described also those that only describe.
func (s *source) values(described bool) iter.Seq[cells.Cell] {
	return func(yield func(cells.Cell) bool) {
		for _, setting := range s.Settings {
			if !yield(setting.Values[0]) {
				return
			}
		}
		for _, kind := range []tables.Kind{tables.Orders, tables.Times, tables.Machines, tables.Setups, tables.Downtime, tables.Progress} {
			for _, t := range s.Tables[kind] {
				if !yieldValues(t, described, yield) {
					return
				}
			}
		}
	}
}

func yieldValues(t *tables.Table, described bool, yield func(cells.Cell) bool) bool {
	wanted := map[uint16]bool{}
	for _, c := range t.Columns {
		isName := slices.Contains(nameFields, c.Field) || t.Kind == tables.Setups && (c.Field == tables.From || c.Field == tables.To)
		wanted[uint16(c.Index)] = !isName && (c.Field != "" || described || !c.Describes())
	}
	for _, row := range t.Rows {
		for _, c := range row {
			if wanted[c.Col] && !yield(c) {
				return false
			}
		}
	}
	return true
}

// table is a table in use.
type table struct {
	*tables.Table
	reader *reader
	source *source
}

func (t *table) fail(c cells.Cell, format string, args ...any) {
	t.reader.log.Fail(t.Place(c), format, args...)
}

func (t *table) warn(c cells.Cell, format string, args ...any) {
	t.reader.log.Warn(t.Place(c), format, args...)
}

func (t *table) note(c cells.Cell, format string, args ...any) {
	t.reader.log.Note(t.Place(c), format, args...)
}

// rows yields the table's rows, less the remarks among them.
func (t *table) rows() iter.Seq[cells.Row] {
	return func(yield func(cells.Row) bool) {
		for _, row := range t.Rows {
			if len(t.Columns) > 1 && t.IsRemark(row) {
				t.noteRemark(row)
			} else if !yield(row) {
				return
			}
		}
	}
}

func (t *table) noteRemark(row cells.Row) {
	t.note(row[0], "%s was taken as a remark, and not used.", findings.Quote(row[0].Text))
}

// need reports whether the table has a column for each field, and else says what it lacks.
func (t *table) need(fields ...tables.Field) bool {
	var missing []string
	for _, field := range fields {
		if !t.Has(field) {
			missing = append(missing, string(field))
		}
	}
	if missing != nil {
		t.fail(t.Columns[0].Head, "%s has no column %s; its headings are %s. Add or rename one.", t.Kind, findings.List(missing), findings.List(headings(t.Columns)))
	}
	return missing == nil
}

func headings(columns []*tables.Column) []string {
	texts := make([]string, len(columns))
	for i, c := range columns {
		texts[i] = findings.Quote(c.Head.Text)
	}
	return texts
}

// name gives a cell's text as a name, and "" for an empty cell or an error value.
func (t *table) name(c cells.Cell) string {
	if c.Kind == cells.Error {
		t.fail(c, "%s", errorValue(c))
		return ""
	}
	return c.Text
}

// optionalName is name, but also takes a dash as empty.
func (t *table) optionalName(c cells.Cell) string {
	if values.IsDash(c.Text) {
		return ""
	}
	return t.name(c)
}

// requiredName is name, and says so if the cell is empty.
func (t *table) requiredName(c cells.Cell, field tables.Field) string {
	if c.Kind == cells.Empty {
		t.fail(c, "this row has no %s. Fill it in, or remove the row.", field)
	}
	return t.name(c)
}

func errorValue(c cells.Cell) string {
	if c.Text[0] == '=' {
		return "the formula " + findings.Quote(c.Text) + " has no saved value, and could not be worked out. " +
			"Open the workbook in a spreadsheet program and save it again."
	}
	return "the cell shows the error " + c.Text + ". Mend its formula, or type the value."
}
