// Package dispatch builds shop schedules by priority rules, in close to linear time.
package dispatch

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

// dispatcher offers what its rules build.
type dispatcher struct {
	*flat.Shop
	t       *search.Turn
	balance flat.Balance
	pace    float64 // model time for one step of priced time
	board   *board
}

// Run offers a few schedules, the likeliest first.
func Run(t *search.Turn, s *flat.Shop) {
	d := newDispatcher(t, s)
	for _, try := range []struct{ foresight, toll float64 }{{2, 10}, {2, 100}, {6, 30}, {1, 2}} {
		sequence := newFunnel(s, d.balance.Price, d.pace*(1+1/try.foresight/5)).sequence(try.foresight)
		d.queue(d.assign(sequence), sequence, try.toll)
		d.board.toll = func(op int32, c int) float64 {
			return try.toll * d.balance.Price[s.Ops[op].Choices[c].Machine] * float64(len(s.Machines)) / 3
		}
		if !d.insert(sequence) {
			return
		}
		d.queue(d.board.machine, sequence, try.toll)
	}
}

func newDispatcher(t *search.Turn, s *flat.Shop) *dispatcher {
	_, score := t.Best()
	end := max(score.Makespan, 1)
	capacity := s.Capacity(end)
	d := &dispatcher{Shop: s, t: t, board: newBoard(s)}
	d.balance = s.Balance(capacity, func(int32) bool { return true }, min(200*len(s.Ops), 1<<20))
	var offered float64
	for k, price := range d.balance.Price {
		offered += price * max(capacity[k], 1)
	}
	d.pace = float64(end) / offered
	return d
}

// insert offers the schedule that fits the orders in one after the other. It reports whether to go on.
func (d *dispatcher) insert(sequence []int32) bool {
	d.board.clear()
	for _, order := range sequence {
		d.board.add(order)
		if !d.t.Tick(d.board.work) {
			return false
		}
		d.board.work = 0
	}
	d.t.Offer(d.board.solution())
	return true
}

// queue offers the schedule in which each machine takes the waiting op whose order is first in the sequence.
// For makespan it takes the one with the most work after it.
func (d *dispatcher) queue(machine, sequence []int32, aversion float64) {
	if !d.t.Tick(300 * len(d.Ops)) {
		return
	}
	priority := make([]int64, len(d.Ops))
	for rank, order := range sequence {
		deadline := int64(float64(rank) * d.MeanTime * float64(len(d.Ops)) / float64(len(d.Machines)*len(sequence)))
		if d.IsMax() {
			deadline = d.Deadline(order, 0)
		}
		for op, end := d.OpsOf(order); op < end; op++ {
			priority[op] = deadline - d.Tail[op]
		}
	}
	d.t.Offer(simulate(d.Shop, machine, priority, aversion))
}

// assign rounds the balance: each op goes to the machine, among those that have
// a part of it, that is furthest behind its share of the ops before.
func (d *dispatcher) assign(sequence []int32) []int32 {
	machine, owed := make([]int32, len(d.Ops)), make([]float64, len(d.Machines))
	for _, order := range sequence {
		for op, end := d.OpsOf(order); op < end; op++ {
			split, choices := d.balance.Split[d.Step[op]], d.Ops[op].Choices
			best, most, fair := model.Choice{}, math.Inf(-1), slices.Max(split)/20
			for i, c := range choices {
				owed[c.Machine] += split[i] * float64(c.Time)
				if claim := owed[c.Machine] / float64(c.Time); split[i] >= fair && claim > most {
					best, most = c, claim
				}
			}
			machine[op] = best.Machine
			owed[best.Machine] -= float64(best.Time)
		}
	}
	return machine
}
