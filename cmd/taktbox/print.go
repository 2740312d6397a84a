package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/taktbox/taktbox/plan"
)

func printResult(w io.Writer, r *plan.Result) {
	say(w, "%s: %s (%s)", r.Plan.Name, r.Policy, r.Reason)
	if r.Basis != "" {
		say(w, "%s", r.Basis)
	}
	if r.Compared {
		printComparison(w, r)
	} else {
		for i := range r.Schedules {
			printSchedule(w, r.Plan, &r.Schedules[i])
		}
	}
	for _, study := range r.Studies {
		printStudy(w, r.Plan, study)
	}
	printList(w, "Warnings", r.Warnings)
}

func printSchedule(w io.Writer, p *plan.Plan, s *plan.Schedule) {
	proof := "proved the best possible"
	if !s.Optimal() {
		proof = fmt.Sprintf("no schedule is below %s (gap %.2f%%)", figure(p, s.Objective, s.LowerBound), 100*s.Gap())
	}
	fmt.Fprintln(w)
	say(w, "%s %s: %s", s.Objective, figure(p, s.Objective, s.Value), proof)
	if s.Baseline != nil {
		say(w, "  The file's own order gives %s.", figure(p, s.Objective, *s.Baseline))
	}
	var end plan.Ticks
	for i := range s.Operations {
		end = max(end, s.Operations[i].End)
	}
	ends := "after " + end.String()
	if !p.Start.IsZero() {
		ends = p.Date(end).Format("Mon 2 Jan 2006 15:04")
	}
	say(w, "  The plan ends %s. Late orders: %d.", ends, len(s.Delays))
	say(w, "  %s", s.Limit)
	if s.Revised {
		say(w, "  Since the last schedule: %s.", changes(s))
	}
}

// changes counts each kind of change, in the order in which they first appear.
func changes(s *plan.Schedule) string {
	var kinds []string
	counts := map[string]int{}
	for _, c := range s.Changes {
		if counts[c.Kind]++; counts[c.Kind] == 1 {
			kinds = append(kinds, c.Kind)
		}
	}
	for i, kind := range kinds {
		kinds[i] = fmt.Sprint(counts[kind], " ", kind)
	}
	return cmp.Or(strings.Join(kinds, ", "), "no change")
}

func printComparison(w io.Writer, r *plan.Result) {
	for _, objective := range r.Plan.Objectives {
		best := math.Inf(1)
		for _, s := range r.Schedules {
			if s.Objective == objective {
				best = min(best, s.Value)
			}
		}
		fmt.Fprintln(w)
		table := newTable(w, "method", string(objective), "above best", "bound", "seconds")
		for _, s := range r.Schedules {
			if s.Objective != objective {
				continue
			}
			above := "+" + number(s.Value)
			if best > 0 || s.Value == 0 {
				above = fmt.Sprintf("%.1f%%", 100*(s.Value-best)/max(best, math.SmallestNonzeroFloat64))
			}
			row(table, s.Method, number(s.Value), above, number(s.LowerBound), fmt.Sprintf("%.2f", s.Elapsed.Seconds()))
		}
		table.Flush()
	}
	printList(w, "Left out", r.Skipped)
}

func printStudy(w io.Writer, p *plan.Plan, study plan.Study) {
	fmt.Fprintln(w)
	table := newTable(w, study.Question, "makespan ("+string(p.Unit)+")", "bound", "")
	for _, t := range study.Trials {
		mark := ""
		if t.Current {
			mark = "<- now"
		}
		row(table, t.Label, number(t.Makespan.In(p.Unit)), number(t.Bound.In(p.Unit)), mark)
	}
	table.Flush()
	say(w, "%s", study.Finding)
}

func printList(w io.Writer, title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "\n%s:\n", title)
	}
	for _, line := range lines {
		say(w, "  %s", line)
	}
}

func newTable(w io.Writer, headers ...string) *tabwriter.Writer {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row(table, headers...)
	return table
}

func row(table io.Writer, cells ...string) {
	for i := range cells {
		cells[i] = printable(cells[i])
	}
	fmt.Fprintln(table, strings.Join(cells, "\t"))
}

// say prints a line that may hold a planner's text.
func say(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, printable(fmt.Sprintf(format, args...)))
}

// printable keeps a cell's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func figure(p *plan.Plan, objective plan.Objective, value float64) string {
	if objective == plan.TardyOrders {
		return number(value)
	}
	return number(value) + " " + string(p.Unit)
}

func number(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}
