package planread

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
	"github.com/taktbox/taktbox/plan"
)

// field reads the values of one column or setting. Its methods return false for
// an empty cell, and for a bad one after they have said what is wrong with it.
type field struct {
	reader *reader
	source *source
	origin tables.Origin
	column *tables.Column // nil for a setting, and for a column that the table lacks
	what   string         // "Quantity", for messages
	unit   values.Unit
	all    iter.Seq[cells.Cell]

	provedMark  func() proof[values.Mark]
	provedOrder func() proof[values.DateOrder]
	areSerials  func() bool
	// hasThousands reports whether some number is like 1,500: as a count, it cannot have decimals.
	hasThousands func() bool
	hasAsked     bool
}

func (r *reader) newField(s *source, origin tables.Origin, what string, unit values.Unit, all iter.Seq[cells.Cell]) *field {
	f := &field{reader: r, source: s, origin: origin, what: what, unit: unit.Or(values.Unit{Ticks: float64(s.unit.Ticks())}), all: all}
	f.provedMark = sync.OnceValue(func() proof[values.Mark] { return prove(all, values.MarkOf) })
	f.provedOrder = sync.OnceValue(func() proof[values.DateOrder] { return prove(all, values.OrderOf) })
	f.areSerials = sync.OnceValue(f.holdsSerials)
	f.hasThousands = sync.OnceValue(func() bool {
		for c := range all {
			if _, _, err := values.Amount(c, values.UnknownMark); errors.Is(err, values.ErrWhichMark) && !strings.Contains(c.Text, "000") {
				return true
			}
		}
		return false
	})
	return f
}

// field reads the table's column for a field, which it may lack.
func (t *table) field(name tables.Field) *field {
	return t.fieldOf(t.Use(name), string(name), values.Unit{})
}

// timeField reads a column of times, whose unit may also come from the table's name or title.
func (t *table) timeField(c *tables.Column, what string) *field {
	unit := t.Unit
	switch {
	case c == nil:
	case c.Field == tables.Rate && !unit.Rate:
		unit = values.Unit{Rate: true}
	case c.Field != "" && c.Field != tables.Rate && unit.Rate:
		unit = values.Unit{}
	}
	f := t.fieldOf(c, what, unit)
	if c != nil && c.Field == tables.Rate {
		f.unit.Rate = true
	}
	if c != nil && c.Remark != "" {
		t.warn(c.Head, "%s in the heading is no unit that Taktbox knows, and was not used. Write a unit as in \"Time (min)\" or \"Rate (pcs/h)\".", findings.Quote(c.Remark))
	}
	return f
}

func (t *table) fieldOf(c *tables.Column, what string, unit values.Unit) *field {
	if c != nil {
		c.Used, unit = true, c.Unit.Or(unit)
	}
	f := t.reader.newField(t.source, t.Origin, what, unit, func(yield func(cells.Cell) bool) {
		for _, row := range t.Rows {
			if cell := c.In(row); cell.Kind != cells.Empty && !yield(cell) {
				return
			}
		}
	})
	f.column = c
	return f
}

// in gives the field's cell in a row.
func (f *field) in(row cells.Row) cells.Cell { return f.column.In(row) }

// reject says that a cell's value has a fault, which the text goes on to name.
func (f *field) reject(c cells.Cell, text string) {
	if place := f.origin.Place(c); c.Kind == cells.Error {
		f.reader.log.Fail(place, "%s", errorValue(c))
	} else {
		f.reader.log.Fail(place, "%s %s %s", f.what, findings.Quote(c.Text), text)
	}
}

// rejectOnce is reject for a doubt that one setting settles for the whole column.
func (f *field) rejectOnce(c cells.Cell, text string) {
	if !f.hasAsked {
		f.reject(c, text)
	}
	f.hasAsked = true
}

// withMark reads a cell, and reads it again with the file's decimal mark if it is like 1,500.
func (f *field) withMark(c cells.Cell, whole bool, read func(values.Mark) (float64, error)) (float64, error) {
	v, err := read(f.source.mark)
	if !errors.Is(err, values.ErrWhichMark) {
		return v, err
	}
	sign := values.Mark(c.Text[max(strings.IndexAny(c.Text, ".,"), 0)])
	mark := f.mark(sign, whole && f.hasThousands(), whole)
	if mark == values.UnknownMark {
		f.rejectOnce(c, "can be read with decimals or with thousands. Add the setting Decimal mark with the value point or comma, or write such numbers without the sign.")
		return 0, err
	}
	if whole == (mark == sign) { // not what the column leads one to expect
		f.reader.log.Note(f.origin.Whole(), "in numbers like 1%c000 under %s, the sign was taken to mark %s. The setting Decimal mark overrules that.",
			sign, f.what, map[bool]string{true: "decimals", false: "thousands"}[mark == sign])
	}
	return read(mark)
}

// mark goes by the column, then by what a count can be, then by the file, then by its separator.
func (f *field) mark(sign values.Mark, onlyThousands, whole bool) values.Mark {
	if p := f.provedMark(); p.value != values.UnknownMark {
		return p.value
	}
	p := f.source.provedMark()
	switch separator := f.source.separator; {
	case p.value != values.UnknownMark:
		return p.value
	case onlyThousands:
		return values.Point + values.Comma - sign
	case p.contested:
	case separator == ',' && (whole || sign == values.Point), separator != ';' && !whole && sign == values.Point:
		return values.Point
	case separator == ';' && !whole && sign == values.Comma:
		return values.Comma
	}
	return values.UnknownMark
}

// number reads a number that is not negative. A count may be followed by a word for pieces.
func (f *field) number(c cells.Cell, whole bool) (float64, bool) {
	if values.IsDash(c.Text) {
		return 0, false
	}
	v, err := f.withMark(c, whole, func(mark values.Mark) (float64, error) {
		v, rest, err := values.Amount(c, mark)
		if rest != "" && c.Kind == cells.Text && (!whole || !values.IsPieces(rest)) {
			return 0, values.ErrSyntax
		}
		return v, err
	})
	switch {
	case errors.Is(err, values.ErrWhichMark):
	case err != nil:
		f.reject(c, "is not a number. "+numberRemedy(c, "Type a number, or leave the cell empty."))
	case v < 0:
		f.reject(c, "is negative. Use 0 or more.")
	default:
		return v, true
	}
	return 0, false
}

func numberRemedy(c cells.Cell, otherwise string) string {
	if c.Kind == cells.Date {
		return "The cell is a date: a spreadsheet may have turned a number like 1.5 into one. Format it as a number, and type the value again."
	}
	return otherwise
}

const maxCount = 1_000_000_000

// count reads a whole number from least up.
func (f *field) count(c cells.Cell, least int) (int, bool) {
	v, ok := f.number(c, true)
	switch n := math.Round(v); {
	case !ok:
	case math.Abs(v-n) > 1e-6:
		f.reject(c, "is not a whole number. Round it, or count in a smaller unit.")
	case n < float64(least):
		f.reject(c, "is too small. Use 1 or more, or leave the cell empty.")
	case n > maxCount:
		f.reject(c, "is above the limit of 1,000,000,000. Correct it, or count in a larger unit.")
	default:
		return int(n), true
	}
	return 0, false
}

// signedLength reads a length of time in a unit, in ticks and unrounded.
func (f *field) signedLength(c cells.Cell, unit values.Unit, remedy string) (float64, bool) {
	v, err := values.Length(c, unit, f.source.mark)
	if errors.Is(err, values.ErrWhichMark) {
		v, err = f.withMark(c, false, func(mark values.Mark) (float64, error) { return values.Length(c, unit, mark) })
	}
	switch {
	case errors.Is(err, values.ErrWhichMark):
	case err != nil:
		f.reject(c, remedy)
	case math.Abs(v) >= float64(plan.Horizon):
		f.reject(c, "is more than 200 years. Correct it, or its unit.")
	default:
		return v, true
	}
	return 0, false
}

// exactLength is signedLength for what cannot be negative.
func (f *field) exactLength(c cells.Cell, unit values.Unit) (float64, bool) {
	if values.IsDash(c.Text) {
		return 0, false
	}
	remedy := "is not a length of time. Type a number, such as 12, 1.5 h or 0:45, or leave the cell empty."
	if unit.Rate {
		remedy = "is not a rate. Type a number, such as 120 or 120/h, or leave the cell empty."
	} else if c.Kind == cells.Date {
		remedy = "is not a length of time. " + numberRemedy(c, "")
	}
	v, ok := f.signedLength(c, unit, remedy)
	if ok && v < 0 {
		f.reject(c, "is negative. Use 0 or more.")
		return 0, false
	}
	return v, ok
}

// length reads a length of time in the field's unit, rounded up to whole ticks.
func (f *field) length(c cells.Cell) (plan.Ticks, bool) {
	v, ok := f.exactLength(c, f.unit)
	return roundUp(v), ok
}

func roundUp(ticks float64) plan.Ticks {
	if ticks < 0 {
		return -plan.Ticks(math.Round(-ticks))
	}
	return plan.Option{PerPiece: ticks}.Length(1)
}

// choice reads one of some keywords, each with the words that stand for it.
func choice[T ~string](f *field, c cells.Cell, words map[T]string) (T, bool) {
	var clean []string
	for value, others := range words {
		if values.SetOf(string(value)+","+others).Has(f.reader.names.Translate(c.Text)) && values.Word(c.Text) != "" {
			return value, true
		}
		clean = append(clean, string(value))
	}
	slices.Sort(clean)
	f.reject(c, "does not exist. "+f.reader.suggest(c.Text, clean, "Use one of: "+strings.Join(clean, ", ")+"."))
	return "", false
}
