package report

import (
	"slices"
	"strconv"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

func (r *report) whatIf(v *view) {
	if len(r.Studies) == 0 {
		return
	}
	s := r.book.Sheet(r.list("What if", "What more pallets, buffer places or machines, or other lot sizes, would bring."),
		book.Layout{Widths: []float64{220, 130, 130, 130, 150}})
	s.Text(book.Title, "What if")
	s.Text(book.Note, "Makespan is the time from the plan's start until all is done, in the best schedule found. No schedule can be shorter than the bound.")
	for i := range r.Studies {
		if i > 0 {
			s.NewPage()
		}
		v.study(s, &r.Studies[i])
	}
	s.Close()
}

func (v *view) study(s *book.Sheet, study *plan.Study) {
	s.Text(book.Heading, study.Question)
	s.Text(book.Style{}, study.Finding)
	if len(study.Trials) == 0 {
		return
	}
	s.Row(0, headerRow(study.Question, v.withUnit("Makespan"), v.withUnit("Bound"), v.withUnit("Saves"), "")...)
	chart := book.Chart{
		Kind: book.Lines, Title: v.withUnit("Makespan") + ": " + study.Question, Format: v.number,
		Header: s.Rows(), First: s.Rows() + 1, Last: s.Rows() + min(len(study.Trials), mostBars),
		Series: []book.Series{{Column: 1, Color: chartBlue}, {Column: 2, Color: "E69F00"}},
	}
	current := slices.IndexFunc(study.Trials, func(t plan.Trial) bool { return t.Current })
	for _, t := range study.Trials {
		var label, saves, note any = t.Label, nil, nil
		if n, err := strconv.Atoi(t.Label); err == nil && strconv.Itoa(n) == t.Label {
			label = n
		} else if !t.Current && t.Label != study.Trials[len(study.Trials)-1].Label {
			chart.Kind = book.Bars
		}
		if t.Current {
			note = "as it is now"
		} else if current >= 0 {
			saves = (study.Trials[current].Makespan - t.Makespan).In(v.Plan.Unit)
		}
		s.Row(0, bodyRow(t.Current, v.number, label, t.Makespan.In(v.Plan.Unit), t.Bound.In(v.Plan.Unit), saves, note)...)
	}
	s.Skip(1)
	s.Chart(chart)
}

// headerRow heads a small table whose first column names its rows.
func headerRow(titles ...string) []book.Cell {
	row := make([]book.Cell, len(titles))
	for i, title := range titles {
		row[i] = book.Cell{Value: title, Style: book.Header}
		if i > 0 {
			row[i].Style.Align = "right"
		}
	}
	return row
}

func bodyRow(marked bool, format string, values ...any) []book.Cell {
	row := make([]book.Cell, len(values))
	for i, value := range values {
		row[i] = book.Cell{Value: value, Style: book.Style{Bottom: book.Rule, Format: format, Align: "right", Bold: marked}}
		if marked {
			row[i].Style.Fill = book.Pale
		}
	}
	row[0].Style.Align, row[0].Style.Format, row[0].Style.Wrap = "left", "", true
	return row
}
