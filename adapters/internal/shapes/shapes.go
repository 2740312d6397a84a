// Package shapes recognises the forms in which plants keep their plans, and rewrites them into the clean tables.
//
// A book is cut into tables (split.go). Each shape, in a file of its own, replaces the tables that it recognises
// by others whose columns draw on the planner's cells. The tables that were changed are handed to package tables
// (emit.go), and all else stays in the book as it was.
package shapes

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
)

// A book with more tables than this is no export of a plan, and comparing them all would take long.
const mostTables = 80

// rewriter holds the tables of one book while the shapes work on them.
type rewriter struct {
	names    tables.Names
	log      *findings.Log
	isBundle bool // the book is made of several files
	isPlant  bool
	asked    []tables.Guess
	parts    []*part
	tables   []*table
	fields   map[heading]tables.Field    // that fieldIn has read
	closed   map[string]bool             // the keys of the orders that an export has as finished
	settings map[tables.SettingName]bool // that the book has
}

// Rewrite gives what is left of a book, the tables that it made of the rest, and what it has to ask.
// The file is the plant file's name, and empty for the plan's own file.
func Rewrite(
	book *cells.Book, file string, names tables.Names, log *findings.Log,
) (*cells.Book, []*tables.Table, []tables.Guess) {
	r := &rewriter{names: names, log: log, isPlant: file != "", closed: map[string]bool{}}
	r.isBundle, r.settings = book.Format == cells.Bundle, map[tables.SettingName]bool{}
	r.fields = map[heading]tables.Field{}
	for i := range book.Sheets {
		r.split(book, i, file)
	}
	if len(r.tables) > mostTables {
		return book, nil, nil
	}
	if !r.readFrepple() {
		r.translateOdoo()
		r.readOdoo()
		r.readERPNext()
		r.readSAP()
		r.readChildRows()
		r.resolveMaterials()
		r.readMatrices()
		r.readBareMatrix()
		r.readRoutes()
		r.readCalendars()
		r.readMachineShifts()
		r.readMachineSpeeds()
		r.readJoins()
		r.readChains()
		r.readStepDates()
		r.readStepQuantities()
		r.readRowOrders()
	}
	made := r.emit()
	return r.rest(book), made, r.asked
}

// replace puts a table that was made of others in their place.
func (r *rewriter) replace(made *table, sources ...*table) {
	for _, t := range sources {
		r.drop(t)
	}
	made.changed = true
	r.tables = append(r.tables, made)
}

// drop takes a table out of the book.
func (r *rewriter) drop(t *table) {
	t.part.taken = true
	r.tables = slices.DeleteFunc(r.tables, func(other *table) bool { return other == t })
}

func (r *rewriter) note(at value, format string, args ...any) {
	r.log.Note(at.place(), format, args...)
}
func (r *rewriter) warn(at value, format string, args ...any) {
	r.log.Warn(at.place(), format, args...)
}
func (r *rewriter) fail(at value, format string, args ...any) {
	r.log.Fail(at.place(), format, args...)
}

// ask offers the meanings of a heading, or of a sheet's name, for a table of names.
// With a reason, the first of them is filled in.
func (r *rewriter) ask(heading, why string, choices ...string) {
	guess := tables.Guess{Heading: heading, Why: why, Choices: choices}
	if why != "" {
		guess.Means = choices[0]
	}
	r.asked = append(r.asked, guess)
}

// where gives the items that pass a test, in a new slice.
func where[T any](items []T, test func(T) bool) (passed []T) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

// first gives the first item that passes a test, or nil.
func first[T any](items []*T, test func(*T) bool) *T {
	if i := slices.IndexFunc(items, test); i >= 0 {
		return items[i]
	}
	return nil
}
