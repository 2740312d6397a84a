package milp

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// mostSetLots is the most lots that a set of them, with a bit for each, can hold.
const mostSetLots = 64

// batch is some lots on one of parallel machines, in the order that ends soonest of those with the same last lot.
type batch struct {
	lots         uint64
	end          int64
	last, before int32 // the last lot, and the batch without it
}

// batches lists all that a machine can do with no order's cost above target, beginning with nothing.
// It gives nil if that is more than most. With the same lots and last lot, ending sooner never hurts.
func batches(m *model.Model, machine int32, target int64, most int) []batch {
	type state struct {
		lots uint64
		last int32
	}
	k := &m.Machines[machine]
	all, index := []batch{{end: k.Available}}, map[state]int{}
	for i := 0; i < len(all); i++ { // by size, so a batch is final before it grows
		from, product := all[i], model.Initial
		if i > 0 {
			product = m.Lots[from.last].Product
		}
		for lot := range int32(len(m.Lots)) {
			end, ok := endOn(m, machine, lot, product, from.end)
			if !ok || from.lots>>lot&1 != 0 || m.Cost(m.Lots[lot].Order, end) > target {
				continue
			}
			next := batch{from.lots | 1<<lot, end, lot, int32(i)}
			if at, known := index[state{next.lots, lot}]; !known {
				index[state{next.lots, lot}], all = len(all), append(all, next)
			} else if end < all[at].end {
				all[at] = next
			}
		}
		if len(all) > most {
			return nil
		}
	}
	return all
}

// endOn times a lot on a machine that is free after a product, if it may run there next.
func endOn(m *model.Model, machine, lot, after int32, free int64) (end int64, ok bool) {
	k, op := &m.Machines[machine], &m.Ops[lot]
	at := slices.IndexFunc(op.Choices, func(c model.Choice) bool { return c.Machine == machine })
	setup := k.Setups.Time(after, op.Product)
	if at < 0 || setup == model.Forbidden {
		return 0, false
	}
	_, end = k.Calendar.Run(max(k.Calendar.After(free, setup), op.Choices[at].Ready), op.Choices[at].Time)
	return end, true
}
