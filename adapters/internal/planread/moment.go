package planread

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
	"github.com/taktbox/taktbox/plan"
)

const dateRemedy = "Write a date like 2027-03-15 or 2027-03-15 14:00"

// now is time 0 of a plan that has no Start.
func (r *reader) now() time.Time {
	return cmp.Or(r.request.Start, time.Now().Truncate(time.Minute)).In(r.zone)
}

// needStart gives a plan with dates or shifts its time 0.
func (r *reader) needStart() {
	if r.plan.Start.IsZero() {
		r.plan.Start = r.now()
		r.log.Note(plan.Place{}, "The plan has no setting Start, so it starts at %s (%s).", r.plan.Start.Format("2006-01-02 15:04"), r.zone)
	}
}

// momentIn reads a row's moment: a date, or a time counted from time 0.
// A date with no time of day is the start of that day, or with wholeDay its end.
func (f *field) momentIn(row cells.Row, wholeDay bool) (plan.Ticks, bool) {
	c := f.in(row)
	if values.IsNothing(c.Text) || isZeroDate(c.Text) {
		if f.column != nil && f.column.TimeOfDay != nil {
			return f.offset(f.column.TimeOfDay.In(row))
		}
		return 0, false
	}
	d, isDate, ok := f.date(c)
	switch {
	case !isDate:
		return f.offset(c)
	case !ok:
		return 0, false
	case (d.Year <= 1901 || d.Year >= 2999) && !slices.Contains([]tables.Field{tables.From, tables.To}, f.column.Field):
		f.reader.log.Warn(f.origin.Place(c), "%s %s was taken as no date.", f.what, findings.Quote(c.Text))
		return 0, false
	}
	if clock := f.column.TimeOfDay.In(row); clock.Kind != cells.Empty {
		if d.Time, d.HasTime = values.TimeOfDay(clock); !d.HasTime {
			f.reject(clock, "is not a time of day. Write it like 14:30.")
		}
	}
	if wholeDay && !d.HasTime {
		d.Day++
	}
	return f.moment(c, d)
}

// isZeroDate knows the 00.00.0000 that ERP systems export for a date that is not set.
func isZeroDate(text string) bool {
	return len(text) >= 8 && strings.Trim(text, "0./-") == "" && strings.Count(text, "0") == 8 && !strings.HasPrefix(text, "0.")
}

func (f *field) moment(c cells.Cell, d values.Date) (plan.Ticks, bool) {
	f.reader.needStart()
	t := f.reader.plan.Moment(d.In(f.reader.zone))
	if t <= -plan.Horizon || t >= plan.Horizon {
		f.reject(c, "is more than 200 years from the plan's start. Correct it, or leave the cell empty.")
		return 0, false
	}
	return t, true
}

// offset reads a time counted from time 0.
func (f *field) offset(c cells.Cell) (plan.Ticks, bool) {
	if c.Kind == cells.Empty {
		return 0, false
	}
	start := f.reader.plan.Start
	if since, isClock := values.TimeOfDay(c); isClock && since > 0 && strings.Contains(c.Text, ":") && start.Hour()+start.Minute() > 0 {
		f.reject(c, "may be a time of day, or the time since the plan's start. "+dateRemedy+", or a length like 2 h 30 min.")
		return 0, false
	}
	v, ok := f.signedLength(c, f.unit, "is neither a date nor a time counted from the plan's start. "+dateRemedy+", or leave the cell empty.")
	return roundUp(v), ok
}

// date reads a cell that looks like a date. If isDate is false, nothing has been said about it.
func (f *field) date(c cells.Cell) (d values.Date, isDate, ok bool) {
	if v, _, err := values.Amount(c, values.Point); err == nil && isSerial(v) && f.areSerials() {
		return values.Serial(v), true, true
	}
	d, err := values.ParseDate(c, f.source.order)
	if errors.Is(err, values.ErrSyntax) && values.OrderOf(c) != values.UnknownOrder {
		f.reject(c, fmt.Sprintf("is no date in the order %s. Correct it, or the setting Date order.", f.source.order))
		return d, true, false
	}
	if errors.Is(err, values.ErrWhichOrder) {
		order, ok := f.dateOrder(c)
		if !ok {
			return d, true, false
		}
		d, err = values.ParseDate(c, order)
	} else if err == nil && c.Kind != cells.Date && !f.isConsistent(c) {
		return d, true, false
	}
	if errors.Is(err, values.ErrNoYear) {
		return f.nearestYear(c, d), true, true
	}
	return d, err == nil, err == nil
}

// dateOrder goes by the column, then by the file.
func (f *field) dateOrder(c cells.Cell) (values.DateOrder, bool) {
	p := f.provedOrder()
	if p.value == values.UnknownOrder && !p.contested {
		p = f.source.provedOrder()
	}
	if p.value == values.UnknownOrder {
		f.rejectOnce(c, "can be read with the day or the month first. Add the setting Date order with the value DMY or MDY, or write dates like 2027-03-15.")
		return p.value, false
	}
	f.reader.log.Note(f.origin.Whole(), "dates under %s were read with the %s first, as %s shows.",
		f.what, map[values.DateOrder]string{values.DayFirst: "day", values.MonthFirst: "month"}[p.value], findings.Quote(p.by.Text))
	return p.value, true
}

// isConsistent refuses a column that has both 13/01 and 01/13.
func (f *field) isConsistent(c cells.Cell) bool {
	p := f.provedOrder()
	if p.contested && c == p.rival {
		f.reject(c, fmt.Sprintf("has day and month the other way round than %s in %s. Write all dates in one order.", findings.Quote(p.by.Text), p.by.Ref()))
		return false
	}
	if c == p.by {
		f.warnOfSwaps()
	}
	return true
}

// warnOfSwaps knows the trace of a spreadsheet that expected the other order: it
// made date cells of what it could, the wrong way round, and left the rest as text.
func (f *field) warnOfSwaps() {
	var swappable cells.Cell
	for c := range f.all {
		if d := values.Serial(c.Number); c.Kind == cells.Date && d.Day > 12 {
			return
		} else if c.Kind == cells.Date && d.Day != d.Month {
			swappable = c
		}
	}
	if swappable.Kind != cells.Empty {
		f.reader.log.Warn(f.origin.Place(swappable), "%s %s is a date cell, but later days in its column are text. "+
			"The spreadsheet may have swapped day and month: check the date cells.", f.what, findings.Quote(swappable.Text))
	}
}

func (f *field) nearestYear(c cells.Cell, d values.Date) values.Date {
	start := cmp.Or(f.reader.plan.Start, f.reader.now())
	d.Year = start.Year() + int(math.Round(float64(int(start.Month())-d.Month)/12))
	f.reader.log.Note(f.origin.Place(c), "%s has no year, and was taken as in %d.", findings.Quote(c.Text), d.Year)
	return d
}

// isSerial reports whether a spreadsheet would show a number as a date from 2000 to 2099.
func isSerial(v float64) bool { return v >= 36526 && v < 73051 }

// holdsSerials decides whether the field's numbers are dates that lost their format.
func (f *field) holdsSerials() bool {
	if f.column == nil {
		return true // Start is never a length
	}
	today, near, withDates := cells.Days(cmp.Or(f.reader.plan.Start, f.reader.now())), true, false
	var first cells.Cell
	for c := range f.all {
		v, rest, err := values.Amount(c, values.Point)
		if _, dateErr := values.ParseDate(c, values.DayFirst); dateErr == nil || values.IsNothing(c.Text) {
			withDates = withDates || dateErr == nil
			continue
		}
		if err != nil || rest != "" || !isSerial(v) || f.column.Unit.Ticks != 0 {
			return false
		}
		first, near = cmp.Or(first, c), near && v > today-366 && v < today+2*366
	}
	days, _, _ := values.Amount(first, values.Point) // it was read above
	date := cells.WallTime(days).Format(time.DateOnly)
	const remedy = "Format the column as dates, or put a unit in its heading, as in \"Due (min)\"."
	switch place := f.origin.Place(first); {
	case strings.Contains(values.Word(f.column.Name), "date") || withDates && near:
		f.reader.log.Note(place, "numbers under %s were taken as a spreadsheet's dates: %s is %s.", f.what, first.Text, date)
		return true
	case near && !f.reader.plan.Start.IsZero() && f.source.unit != plan.Seconds:
		f.reject(first, "may be the date "+date+" without its format, or a time counted from the plan's start. "+remedy)
	case near:
		f.reader.log.Warn(place, "%s %s was counted from the plan's start, but looks like the date %s without its format. %s", f.what, first.Text, date, remedy)
	}
	return false
}
