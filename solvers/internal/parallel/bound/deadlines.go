package bound

import (
	"cmp"
	"slices"
	"sort"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// maxExcess ends the search for a value that the deadlines allow.
const maxExcess = 1 << 30

// Deadlines bounds a sum by its largest term. If the value exceeds Bound by x, no order costs more than x above its
// cost alone. That gives each order a deadline, and the work that is due by any of them must fit before it
// (Lawler 1973, with the machines pooled). It leads where only an order or two must be late.
func (l *Alone) Deadlines() int64 {
	least := l.Bound()
	if l.IsMax() || least == model.Infinite {
		return least
	}
	orders := make([]dueWork, len(l.Orders))
	for lot := range l.Lots {
		order := l.Lots[lot].Order
		orders[order].order = order
		orders[order].work += l.Options[lot][0].Time
	}
	limit := 1
	for limit < maxExcess && !l.allFit(orders, int64(limit-1)) {
		limit *= 8
	}
	return least + int64(sort.Search(limit-1, func(excess int) bool { return l.allFit(orders, int64(excess)) }))
}

// dueWork is an order's work on its fastest machines, and the clock time by which it must be done.
type dueWork struct {
	order          int32
	work, deadline int64
}

func (l *Alone) allFit(orders []dueWork, excess int64) bool {
	for i := range orders {
		o := &orders[i]
		cost := &l.Costs[o.order]
		o.deadline = cost.Deadline(cost.From(l.Soonest[o.order]) + excess)
	}
	slices.SortFunc(orders, func(a, b dueWork) int { return cmp.Compare(a.deadline, b.deadline) })
	var work, offered int64
	for _, o := range orders {
		work += o.work
		if work <= offered || o.deadline >= model.Never {
			continue
		}
		offered = 0
		for k := 0; k < len(l.Processors) && offered < model.Never; k++ {
			machine := &l.Processors[k]
			offered += max(machine.Worked(o.deadline)-machine.Available, 0)
		}
		if work > offered {
			return false
		}
	}
	return true
}
