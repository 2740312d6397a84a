package parallel

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// mostInBatch is the most lots of a product for which a walk remembers which it has run since the last changeover.
const mostInBatch = 3

// network is the walks of one machine through time. Every run is a walk, but a
// walk may repeat a lot. Times are in cells of scale steps, rounded down, which
// turns a run into a walk that is nowhere later.
type network struct {
	*limits
	machine int32
	scale   int64
	width   width
	cells   int
	clocks  []int64 // by cell: the first clock time of an end in it

	batches []batch
	batchOf []int32 // by product, or -1
	nodes   int     // the first stand for the starts of batches
	batchAt []int32 // by node
	hops    []hop
}

// width is how far from the obvious a walk may stray. Narrow networks make quick
// passes, and the walks of full passes show how wide they must be.
type width struct {
	detour int64 // a lot's time, beyond that on its fastest machine
	setup  int64 // in cells
	lag    int64 // in cells: how much later a batch may start that gains more than the one changed to
}

var fullWidth = width{never, never, math.MaxInt32}

// batch is the lots of one product that follow each other. Without setups, all lots are one batch.
type batch struct {
	product          int32
	lots             []int32
	first, end       int32 // its nodes after the start: first+set-1 is reached by running a set of its lots
	firstHop, endHop int
	entries          []crossing // the changeovers to it, the shortest first
	exits            []crossing
}

type crossing struct{ batch, cells int32 }

// hop runs a lot of a kind.
type hop struct {
	from, to     int32
	kind         int32
	cells        int32 // its time, and any setup within the batch
	least, most  int32 // the cells that it may end in
	goal         *goal
	soonest      int64   // of its order
	share, prize float64 // its part of the order's cost, and its multiplier
}

func newNetwork(l *limits, machine int32, scale int64, w width) *network {
	n := &network{limits: l, machine: machine, scale: scale, width: w, batchOf: slices.Repeat([]int32{-1}, l.Products)}
	k := &l.machines[machine]
	for lot := range l.Lots {
		product := l.Lots[lot].Product
		if o := l.on(int32(lot), machine); o == nil || o.time-l.options[lot][0].time > w.detour {
			continue
		}
		if n.batchOf[product] < 0 {
			if k.setups != nil || len(n.batches) == 0 {
				n.batches = append(n.batches, batch{product: product})
			}
			n.batchOf[product] = int32(len(n.batches) - 1)
		}
		b := &n.batches[n.batchOf[product]]
		b.lots = append(b.lots, int32(lot))
	}
	n.nodes = len(n.batches)
	for b := range n.batches {
		n.batchAt = append(n.batchAt, int32(b))
	}
	for b := range n.batches {
		n.addHops(int32(b))
		n.addCrossings(int32(b))
	}
	return n
}

func (n *network) addHops(index int32) {
	b := &n.batches[index]
	again := n.machines[n.machine].setups.Time(b.product, b.product)
	b.first, b.firstHop = int32(n.nodes), len(n.hops)
	if len(b.lots) > mostInBatch {
		n.nodes++
		for i, lot := range b.lots {
			if i == 0 || n.kindOf[lot] != n.kindOf[b.lots[i-1]] {
				n.addHop(b.first, b.first, lot, again)
				if n.machines[n.machine].setups != nil {
					n.addHop(index, b.first, lot, 0)
				}
			}
		}
	} else {
		n.nodes += 1<<len(b.lots) - 1
		for i, lot := range b.lots {
			n.addHop(index, b.first+1<<i-1, lot, 0)
			for set := int32(1); set < 1<<len(b.lots); set++ {
				if set>>i&1 == 0 {
					n.addHop(b.first+set-1, b.first+set+1<<i-1, lot, again)
				}
			}
		}
	}
	b.end, b.endHop = int32(n.nodes), len(n.hops)
	n.batchAt = append(n.batchAt, slices.Repeat([]int32{index}, int(b.end-b.first))...)
}

func (n *network) addHop(from, to, lot int32, setup int64) {
	if setup == model.Forbidden {
		return
	}
	o, order := n.on(lot, n.machine), n.Lots[lot].Order
	h := hop{from: from, to: to, kind: n.kindOf[lot], cells: n.cell(setup + o.time), least: n.cell(o.least), goal: &n.goals[order]}
	if lots := n.Orders[order].EndLot - n.Orders[order].FirstLot; !n.IsMax() {
		if h.share = 1 / float64(lots); lots > 1 {
			h.soonest = n.soonest[order]
		}
	}
	n.hops = append(n.hops, h)
}

func (n *network) addCrossings(to int32) {
	b := &n.batches[to]
	for from := range n.batches {
		if setup := n.machines[n.machine].setups.Time(n.batches[from].product, b.product); int32(from) != to && setup != model.Forbidden && int64(n.cell(setup)) <= n.width.setup {
			b.entries = append(b.entries, crossing{int32(from), n.cell(setup)})
			n.batches[from].exits = append(n.batches[from].exits, crossing{to, n.cell(setup)})
		}
	}
	slices.SortStableFunc(b.entries, func(a, b crossing) int { return cmp.Compare(a.cells, b.cells) })
}

func (n *network) cell(time int64) int32 {
	return int32(min(max(time, -n.scale)/n.scale, math.MaxInt32/4))
}

// limit ends the walks at a working time. For a maximum, each lot must also keep a value.
func (n *network) limit(horizon, value int64) {
	k := &n.machines[n.machine]
	n.cells = int(n.cell(horizon)) + 1
	for len(n.clocks) <= n.cells {
		n.clocks = append(n.clocks, k.clock.EndAt(int64(len(n.clocks))*n.scale))
	}
	for i := range n.hops {
		h := &n.hops[i]
		if h.most = int32(n.cells - 1); n.IsMax() {
			h.most = min(h.most, n.cell(k.worked(h.goal.deadline(value))))
		}
	}
}

// cost is the least of a hop's share, over the ends in a cell, less its prize.
func (n *network) cost(h *hop, end int) float64 {
	switch {
	case h.share == 0:
		return -h.prize
	case h.soonest > 0:
		return h.share*float64(h.goal.from(max(n.clocks[end], h.soonest))) - h.prize
	case n.scale > 1 && h.goal.early > 0:
		return float64(h.goal.at(min(max(h.goal.due, n.clocks[end]), n.clocks[end+1]))) - h.prize
	}
	return float64(h.goal.at(n.clocks[end])) - h.prize
}
