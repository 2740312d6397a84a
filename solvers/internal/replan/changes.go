package replan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/taktbox/taktbox/plan"
)

// history is an order as a previous schedule had it.
type history struct {
	end        plan.Ticks
	open, late bool
	ops        map[[3]int32]*plan.PreviousOperation // by lot, piece and step
}

// Changes lists, order by order, how a schedule differs from a previous one.
// shift is added to the previous times to put them on the plan's axis.
func Changes(p *plan.Plan, s *plan.Schedule, last *plan.PreviousSchedule, shift plan.Ticks) []plan.Change {
	before, listed := histories(last, shift)
	ops := make([][]*plan.Operation, len(p.Orders))
	for i := range s.Operations {
		ops[s.Operations[i].Order] = append(ops[s.Operations[i].Order], &s.Operations[i])
	}
	var changes []plan.Change
	for o, end := range p.Completions(s) {
		order := &p.Orders[o]
		change := plan.Change{Order: order.Name, After: &end}
		was := before[order.Name]
		if was != nil {
			change.Before = &was.end
		}
		delete(before, order.Name)
		if change.Kind, change.Detail = describe(p, order, ops[o], end, was, shift); change.Kind != "" {
			changes = append(changes, change)
		}
	}
	for _, name := range listed {
		if was := before[name]; was != nil && was.open {
			changes = append(changes, plan.Change{Order: name, Kind: "removed", Detail: "No longer in the plan.", Before: &was.end})
		}
	}
	rank := []string{"late", "new", "moved", "on time", "removed", "finished"}
	slices.SortStableFunc(changes, func(a, b plan.Change) int { return slices.Index(rank, a.Kind) - slices.Index(rank, b.Kind) })
	return changes
}

func histories(last *plan.PreviousSchedule, shift plan.Ticks) (map[string]*history, []string) {
	all := map[string]*history{}
	var listed []string
	for list, ops := range [][]plan.PreviousOperation{last.Done, last.Operations} {
		for i := range ops {
			op := &ops[i]
			h := all[op.Order]
			if h == nil {
				h = &history{end: op.End + shift, ops: map[[3]int32]*plan.PreviousOperation{}}
				all[op.Order], listed = h, append(listed, op.Order)
			}
			if h.end = max(h.end, op.End+shift); list == 1 {
				h.open, h.ops[[3]int32{op.Lot, op.Piece, op.Step}] = true, op
			}
		}
	}
	for _, name := range last.Late {
		if h := all[name]; h != nil {
			h.late = true
		}
	}
	return all, listed
}

func describe(p *plan.Plan, order *plan.Order, ops []*plan.Operation, end plan.Ticks, was *history, shift plan.Ticks) (kind, detail string) {
	lateness := order.Lateness(end)
	switch {
	case len(ops) == 0 && was != nil && was.open:
		return "finished", "Finished since the last schedule."
	case len(ops) == 0:
		return "", ""
	case was == nil && lateness > 0:
		return "new", fmt.Sprintf("New in the plan, and %v late.", lateness)
	case was == nil:
		return "new", "New in the plan."
	}
	moves := moves(p, ops, end, was, shift)
	switch {
	case lateness > 0 && !was.late:
		return "late", strings.TrimSpace(fmt.Sprintf("Was on time, and is now %v late. %s", lateness, moves))
	case lateness <= 0 && was.late:
		return "on time", strings.TrimSpace("Was late, and is now on time. " + moves)
	case moves != "":
		return "moved", moves
	}
	return "", ""
}

// moves says where an order's work has gone, or nothing if it has stayed.
func moves(p *plan.Plan, ops []*plan.Operation, end plan.Ticks, was *history, shift plan.Ticks) string {
	var sentences []string
	retimed := false
	for _, op := range ops {
		old := was.ops[[3]int32{op.Lot, op.Piece, op.Step}]
		if old == nil {
			continue
		}
		retimed = retimed || old.Start+shift != op.Start
		if now := p.Machines[op.Machine].Name; now != old.Machine && len(sentences) < 3 {
			if sentence := fmt.Sprintf("Goes from %s to %s.", old.Machine, now); !slices.Contains(sentences, sentence) {
				sentences = append(sentences, sentence)
			}
		}
	}
	switch {
	case end > was.end:
		sentences = append(sentences, fmt.Sprintf("Ends %v later.", end-was.end))
	case end < was.end:
		sentences = append(sentences, fmt.Sprintf("Ends %v sooner.", was.end-end))
	case retimed:
		sentences = append(sentences, "Some of its work has moved; it ends at the same time.")
	}
	return strings.Join(sentences, " ")
}
