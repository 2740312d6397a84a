package report

import (
	"slices"
	"strings"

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
	s.Text(book.Note, "Makespan is the time from the plan's start until all is done, in the best schedule found. No schedule can be shorter than the bound. "+
		"The shaded row is the plant as it stands. Every row is planned to finish as early as possible, whatever the due dates, so even that row may end sooner than your schedule.")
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
	titles := []string{study.Question, v.withUnit("Makespan"), v.withUnit("Bound"), v.withUnit("Saves"), "The plan ends"}
	if !v.Dated() {
		titles[4] = "Makespan"
	}
	s.Row(0, headerRow(titles...)...)
	header := s.Rows()
	now := study.Trials[max(slices.IndexFunc(study.Trials, func(t plan.Trial) bool { return t.Current }), 0)].Makespan
	for _, t := range study.Trials {
		var end any = v.about(t.Makespan)
		if v.Dated() {
			end = v.Plan.Date(t.Makespan)
		}
		unit := v.Plan.Unit
		row := bodyRow(t.Current, v.number, numberOrText(t.Label), t.Makespan.In(unit), t.Bound.In(unit), (now - t.Makespan).In(unit), end)
		row[4].Style.Format = v.date
		s.Row(0, row...)
	}
	s.Skip(1)
	chart := v.studyChart(study, now)
	chart.Header, chart.First, chart.Last = header, header+1, header+min(len(study.Trials), mostBars)
	s.Chart(chart)
}

// studyChart is a curve where the trials are numbers. Among named variants
// makespans look alike, so it shows what each saves, if any does.
func (v *view) studyChart(study *plan.Study, now plan.Ticks) book.Chart {
	chart := book.Chart{Kind: book.Bars, Title: v.withUnit("Makespan and bound"), Format: v.number,
		Series: []book.Series{{Column: 1, Color: chartBlue}, {Column: 2, Color: "E69F00"}}}
	if _, numbered := numberOrText(study.Trials[0].Label).(int); numbered {
		chart.Kind, chart.Title = book.Lines, chart.Title+" by "+strings.ToLower(study.Question)
	} else if slices.ContainsFunc(study.Trials, func(t plan.Trial) bool { return t.Makespan != now }) {
		chart.Title, chart.Series, chart.Signed = v.withUnit("Time saved"), []book.Series{{Column: 3, Color: chartBlue}}, true
	}
	return chart
}
