package report

import (
	"fmt"
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

const unchanged = "Nothing has changed since the previous schedule."

func (r *report) changes(v *view) {
	changes := v.schedule.Changes
	if !v.schedule.Revised && len(changes) == 0 {
		return
	}
	columns := []book.Column{
		{Title: "Order", Style: book.Style{Bold: true}, Value: func(i int) any { return changes[i].Order }},
		{Title: "Change", Value: func(i int) any {
			if changes[i].Kind == "late" {
				return book.Cell{Value: changes[i].Kind, Style: alarmStyle}
			}
			return changes[i].Kind
		}},
		v.moment("Completion before", func(i int) (plan.Ticks, bool) { return given(changes[i].Before) }),
		v.moment("Completion now", func(i int) (plan.Ticks, bool) { return given(changes[i].After) }),
		v.length("Later by", func(i int) (plan.Ticks, bool) {
			before, had := given(changes[i].Before)
			after, has := given(changes[i].After)
			return after - before, had && has && after != before
		}),
		{Title: "Detail", Value: func(i int) any { return changes[i].Detail }},
	}
	s := r.table("Changes", "What moved, what is new and what became late since the previous schedule.",
		book.Table{Columns: columns, Rows: len(changes), FrozenColumns: 1})
	if len(changes) == 0 {
		notes(s, unchanged)
		return
	}
	s.Close()
}

func given(t *plan.Ticks) (plan.Ticks, bool) {
	if t == nil {
		return 0, false
	}
	return *t, true
}

// changesInShort counts the changes of each kind.
func changesInShort(changes []plan.Change) string {
	var kinds []string
	count := map[string]int{}
	for _, c := range changes {
		if count[c.Kind]++; count[c.Kind] == 1 {
			kinds = append(kinds, c.Kind)
		}
	}
	if len(kinds) == 0 {
		return unchanged
	}
	for i, kind := range kinds {
		kinds[i] = fmt.Sprintf("%d %s", count[kind], kind)
		if kind == "late" || kind == "on time" {
			kinds[i] = fmt.Sprintf("%d now %s", count[kind], kind)
		}
	}
	return "Orders since the previous schedule: " + strings.Join(kinds, ", ") + "."
}
