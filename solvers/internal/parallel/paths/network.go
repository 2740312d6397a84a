package paths

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/parallel/bound"
)

// maxTracked is the most lots of a product for which a walk remembers which it has run since the last changeover.
const maxTracked = 3

// network is the walks of one machine through time. Every sequence is a walk, but a
// walk may repeat a lot. Times are in cells of scale steps, rounded down, which
// turns a sequence into a walk that is nowhere later.
type network struct {
	*bound.Alone
	machine int32
	scale   int64
	width   width
	cells   int
	clocks  []int64 // by cell: the first clock time of an end in it

	families []family
	familyOf []int32 // by product, or -1
	nodes    int     // the first stand for the starts of families
	familyAt []int32 // by node
	arcs     []arc
}

// width is how far from the obvious a walk may stray. Narrow networks make quick
// passes, and the walks of full passes show how wide they must be.
type width struct {
	extraTime int64 // a lot's time, beyond that on its fastest machine
	setup     int64 // in cells
	lag       int64 // in cells: how much later a family may start that gains more than the one changed to
}

var fullWidth = width{model.Never, model.Never, math.MaxInt32}

// family is the lots of one product that follow each other. Without setups, all lots are one family.
type family struct {
	product          int32
	lots             []int32
	first, end       int32 // its nodes after the start: first+set-1 is reached by running a set of its lots
	firstArc, endArc int
	entries          []changeover // the changeovers to it, the shortest first
	exits            []changeover
}

type changeover struct{ family, cells int32 }

// arc runs a lot of a kind.
type arc struct {
	from, to          int32
	kind              int32
	cells             int32 // its time, and any setup within the family
	minEnd, maxEnd    int32 // the cells that it may end in
	cost              *model.CostFunction
	soonest           int64   // of its order
	share, multiplier float64 // its part of the order's cost, and its multiplier
}

// newNetwork groups the lots that a machine can run within a width into families, and links them.
func newNetwork(l *bound.Alone, machine int32, scale int64, w width) *network {
	n := &network{Alone: l, machine: machine, scale: scale, width: w, familyOf: slices.Repeat([]int32{-1}, l.Products)}
	k := &l.Processors[machine]
	for lot := range l.Lots {
		product := l.Lots[lot].Product
		if o := l.On(int32(lot), machine); o == nil || o.Time-l.Options[lot][0].Time > w.extraTime {
			continue
		}
		if n.familyOf[product] < 0 {
			if k.Setups != nil || len(n.families) == 0 {
				n.families = append(n.families, family{product: product})
			}
			n.familyOf[product] = int32(len(n.families) - 1)
		}
		b := &n.families[n.familyOf[product]]
		b.lots = append(b.lots, int32(lot))
	}
	n.nodes = len(n.families)
	for b := range n.families {
		n.familyAt = append(n.familyAt, int32(b))
	}
	for b := range n.families {
		n.addArcs(int32(b))
		n.addChangeovers(int32(b))
	}
	return n
}

// addArcs gives a family its nodes: one for each set of its lots if they are few, and else a single one.
func (n *network) addArcs(index int32) {
	b := &n.families[index]
	again := n.Processors[n.machine].Setups.Time(b.product, b.product)
	b.first, b.firstArc = int32(n.nodes), len(n.arcs)
	if len(b.lots) > maxTracked {
		n.nodes++
		for i, lot := range b.lots {
			if i == 0 || n.KindOf[lot] != n.KindOf[b.lots[i-1]] {
				n.addArc(b.first, b.first, lot, again)
				if n.Processors[n.machine].Setups != nil {
					n.addArc(index, b.first, lot, 0)
				}
			}
		}
	} else {
		n.nodes += 1<<len(b.lots) - 1
		for i, lot := range b.lots {
			n.addArc(index, b.first+1<<i-1, lot, 0)
			for set := int32(1); set < 1<<len(b.lots); set++ {
				if set>>i&1 == 0 {
					n.addArc(b.first+set-1, b.first+set+1<<i-1, lot, again)
				}
			}
		}
	}
	b.end, b.endArc = int32(n.nodes), len(n.arcs)
	n.familyAt = append(n.familyAt, slices.Repeat([]int32{index}, int(b.end-b.first))...)
}

func (n *network) addArc(from, to, lot int32, setup int64) {
	if setup == model.Forbidden {
		return
	}
	o, order := n.On(lot, n.machine), n.Lots[lot].Order
	h := arc{
		from: from, to: to, kind: n.KindOf[lot], cells: n.cell(setup + o.Time),
		minEnd: n.cell(o.MinEnd), cost: &n.Costs[order],
	}
	if lots := n.Orders[order].EndLot - n.Orders[order].FirstLot; !n.IsMax() {
		h.share = 1 / float64(lots)
		if lots > 1 {
			h.soonest = n.Soonest[order]
		}
	}
	n.arcs = append(n.arcs, h)
}

func (n *network) addChangeovers(to int32) {
	b := &n.families[to]
	for from := range n.families {
		setup := n.Processors[n.machine].Setups.Time(n.families[from].product, b.product)
		if int32(from) != to && setup != model.Forbidden && int64(n.cell(setup)) <= n.width.setup {
			b.entries = append(b.entries, changeover{int32(from), n.cell(setup)})
			n.families[from].exits = append(n.families[from].exits, changeover{to, n.cell(setup)})
		}
	}
	slices.SortStableFunc(b.entries, func(a, b changeover) int { return cmp.Compare(a.cells, b.cells) })
}

func (n *network) cell(time int64) int32 {
	return int32(min(max(time, -n.scale)/n.scale, math.MaxInt32/4))
}

// limit ends the walks at a working time. No lot may cost more than a value by itself.
func (n *network) limit(horizon, value int64) {
	k := &n.Processors[n.machine]
	n.cells = int(n.cell(horizon)) + 1
	for len(n.clocks) <= n.cells {
		n.clocks = append(n.clocks, k.Clock.EndAt(int64(len(n.clocks))*n.scale))
	}
	for i := range n.arcs {
		h := &n.arcs[i]
		h.maxEnd = min(int32(n.cells-1), n.cell(k.Worked(h.cost.Deadline(value))))
	}
}

// cost is the least of an arc's share, over the ends in a cell, less its multiplier.
func (n *network) cost(h *arc, end int) float64 {
	switch {
	case h.share == 0:
		return -h.multiplier
	case h.soonest > 0:
		return h.share*float64(h.cost.From(max(n.clocks[end], h.soonest))) - h.multiplier
	case n.scale > 1 && h.cost.Earliness > 0:
		return float64(h.cost.At(min(max(h.cost.Due, n.clocks[end]), n.clocks[end+1]))) - h.multiplier
	}
	return float64(h.cost.At(n.clocks[end])) - h.multiplier
}
