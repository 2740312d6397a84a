package shapes

import (
	"slices"
	"strconv"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/adapters/internal/values"
)

// A table of names says under noHeadings which way a bare matrix lies. The sheet's own name may be a default.
const (
	noHeadings    = "No headings"
	rowPerJob     = "Row per job"
	rowPerMachine = "Row per machine"
)

// readBareMatrix reads a plan that is nothing but a matrix of times. The numbers cannot tell which way it lies.
func (r *rewriter) readBareMatrix() {
	free := r.free()
	if len(free) != 1 || len(r.tables) != 1 || r.isPlant {
		return
	}
	t := free[0]
	if t.changed || t.size == 0 || len(t.columns) < 2 || !r.isHeadless(t.part) || !isBlockOfTimes(t.part) {
		return
	}
	m := headless(t)
	if m.share(func(v value) bool { return values.IsNumeric(v.Cell) }) < 1 {
		return
	}
	jobs, machines := m.jobs.size, len(m.across)
	at := func(job, machine int) value { return m.across[machine].at(job) }
	if r.hasRowPerMachine(m) {
		jobs, machines = machines, jobs
		at = func(job, machine int) value { return m.across[job].at(machine) }
	}
	made := &table{part: t.part, kind: tables.Orders, size: jobs}
	names := make([]value, jobs)
	for job := range names {
		names[job] = at(job, 0).saying("Job " + strconv.Itoa(job+1))
	}
	made.add(listed(at(0, 0).saying(string(tables.Order)), names), tables.Order)
	for machine := range machines {
		times := make([]value, jobs)
		for job := range times {
			times[job] = at(job, machine)
		}
		made.columns = append(made.columns, listed(at(0, machine).saying("M"+strconv.Itoa(machine+1)), times))
	}
	r.replace(made, t)
}

// isBlockOfTimes reports whether all rows fill the same columns, and the first does not just number them.
func isBlockOfTimes(p *part) bool {
	sameColumn := func(a, b cells.Cell) bool { return a.Col == b.Col }
	isRagged := func(row cells.Row) bool { return !slices.EqualFunc(row, p.header, sameColumn) }
	countsFrom := func(first int) bool {
		for i, c := range p.header {
			if c.Text != strconv.Itoa(first+i) {
				return false
			}
		}
		return true
	}
	return !slices.ContainsFunc(p.body, isRagged) && !countsFrom(0) && !countsFrom(1)
}

// hasRowPerMachine goes by the table of names. Without that it asks, and guesses.
func (r *rewriter) hasRowPerMachine(m *matrix) bool {
	switch values.Word(r.names.Translate(noHeadings)) {
	case values.Word(rowPerJob):
		return false
	case values.Word(rowPerMachine):
		return true
	}
	choices := []string{rowPerJob, rowPerMachine}
	if m.jobs.size < len(m.across) {
		slices.Reverse(choices)
	}
	r.ask(noHeadings, "most plans have more jobs than machines", choices...)
	r.fail(m.across[0].at(0), "these times have no headings, so a row may be a job or a machine. Add a row to a "+
		"table Names with the Heading %q that Means %q or %q. Or add a first row like Job, M1, M2, and a first "+
		"column with the names of the jobs.", noHeadings, rowPerJob, rowPerMachine)
	return choices[0] == rowPerMachine
}
