package report

import (
	"time"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/adapters/internal/report/timeline"
	"github.com/taktbox/taktbox/plan"
)

// formats makes the columns that hold times. Cells are exact; formats show no more digits than the plan has.
type formats struct {
	plan         *plan.Plan
	number, date string
}

var (
	countStyle   = book.Style{Format: "#,##0", Align: "right"}
	percentStyle = book.Style{Format: "0.0%", Align: "right"}
	alarmStyle   = book.Style{Color: book.Red, Bold: true}
)

func newFormats(t *timeline.Timeline, s *plan.Schedule) formats {
	p := t.Plan
	var grain, work plan.Ticks // every time is a multiple of grain
	for i := range s.Operations {
		op := &s.Operations[i]
		grain, work = gcd(gcd(gcd(grain, op.Start), op.End), op.Setup), work+op.End-op.Start
	}
	for i := range p.Orders {
		grain = gcd(gcd(grain, p.Orders[i].Release), p.Orders[i].Due)
	}
	f := formats{p, "#,##0.00", "ddd d mmm"}
	if unit := p.Unit.Ticks(); grain%unit == 0 {
		f.number = "#,##0"
	} else if 10*grain%unit == 0 {
		f.number = "#,##0.0"
	}
	if p.Date(p.Now).Year() != p.Date(t.End).Year() {
		f.date += " yyyy"
	}
	f.date += " hh:mm"
	if grain%plan.Minute != 0 && work < 3*plan.Minute*plan.Ticks(len(s.Operations)) {
		f.date += ":ss"
	}
	return f
}

func gcd(a, b plan.Ticks) plan.Ticks {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// length is a column of lengths of time, in the plan's unit.
func (f formats) length(title string, value func(row int) (plan.Ticks, bool)) book.Column {
	return book.Column{Title: f.withUnit(title), Style: book.Style{Format: f.number, Align: "right"}, Optional: true, Value: func(row int) any {
		if t, ok := value(row); ok {
			return t.In(f.plan.Unit)
		}
		return nil
	}}
}

func (f formats) withUnit(title string) string { return title + " (" + string(f.plan.Unit) + ")" }

// moment is a column of dates, or of numbers in a plan without dates.
func (f formats) moment(title string, value func(row int) (plan.Ticks, bool)) book.Column {
	if f.plan.Start.IsZero() {
		return f.length(title, value)
	}
	return book.Column{Title: title, Style: book.Style{Format: f.date, Align: "right"}, Optional: true, Value: func(row int) any {
		if t, ok := value(row); ok {
			return f.plan.Date(t)
		}
		return nil
	}}
}

// shownDue is a second before a due date at midnight, so that it shows the day that the planner named.
func (f formats) shownDue(o *plan.Order) plan.Ticks {
	if !f.plan.Start.IsZero() && isMidnight(f.plan.Date(o.Due)) {
		return o.Due - plan.Second
	}
	return o.Due
}

func isMidnight(t time.Time) bool { return t.Hour()+t.Minute()+t.Second() == 0 }
