package anneal

import (
	"math/bits"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

// goal is what has a cost: an order, or under makespan and maximum tardiness a lot.
type goal struct {
	order, firstLot, endLot int32
	deadline                int64 // of a lot, in model time
	standing
}

// standing is a goal's present end and cost.
type standing struct {
	end   int64
	cost  int64   // the true one; for a lot, how far it is past the deadline
	guide float64 // the one that the search goes by
}

// pricer keeps the times and the cost of a graph up to date. After a move it
// times only the ops that an earlier one has shifted.
type pricer struct {
	*graph
	goals []goal
	cost  int64
	slack int64    // how long before its deadline a lot begins to count
	dirty []uint64 // slots
	work  int

	shifted  []flat.Entry // ops and their former ends
	repriced []savedGoal
}

type savedGoal struct {
	standing
	index int32
}

func newPricer(s *flat.Shop) *pricer {
	p := &pricer{graph: newGraph(s)}
	p.dirty = make([]uint64, len(p.at)/64+3)
	for o, order := range s.Orders {
		if !s.IsMax() {
			p.goals = append(p.goals, goal{order: int32(o), firstLot: order.FirstLot, endLot: order.EndLot})
			continue
		}
		for l := order.FirstLot; l < order.EndLot; l++ {
			p.goals = append(p.goals, goal{order: int32(o), firstLot: l, endLot: l + 1})
		}
	}
	return p
}

// aim prices all goals. Under makespan and maximum tardiness their deadlines are those of the target.
func (p *pricer) aim(target int64) {
	p.cost = 0
	for i := range p.goals {
		g := &p.goals[i]
		if p.IsMax() {
			g.deadline = p.Deadline(g.order, target)
		}
		for l := g.firstLot; l < g.endLot; l++ {
			p.nodes[p.Lots[l].EndOp-1].goal = int32(i)
		}
		g.standing = p.stand(g, p.lastEnd(g))
		p.cost += g.cost
	}
}

func (p *pricer) lastEnd(g *goal) (end int64) {
	for l := g.firstLot; l < g.endLot; l++ {
		end = max(end, p.nodes[p.Lots[l].EndOp-1].end)
	}
	return end
}

func (p *pricer) stand(g *goal, end int64) standing {
	if p.IsMax() {
		return standing{end, max(end-g.deadline, 0), float64(max(end-g.deadline+p.slack, 0))}
	}
	cost := p.Cost(g.order, end)
	return standing{end, cost, p.Guide(g.order, end, cost)}
}

// retime brings the times up to date after a move, unless the guiding cost rises by more than allowed.
// It gives up as soon as that is so and only delays are left to pass on.
func (p *pricer) retime(allowed float64) (rise float64, ok bool) {
	nodes, dirty, at, transfer := p.nodes, p.dirty, p.at, p.Transfer
	first, last := int32(len(at)), int32(0)
	for _, op := range p.stale {
		if slot := nodes[op].slot; op != p.none {
			dirty[slot>>6] |= 1 << (slot & 63)
			first, last = min(first, slot), max(last, slot)
		}
	}
	hope := last // no op after this slot can come sooner
	limit := int32(len(at))
	for w := first >> 6; w <= last>>6; w++ {
		for dirty[w] != 0 {
			slot := w<<6 + int32(bits.TrailingZeros64(dirty[w]))
			if rise > allowed && slot > hope {
				clear(dirty[w : last>>6+1])
				return rise, false
			}
			dirty[w] &= dirty[w] - 1
			n := &nodes[at[slot]]
			end := max(nodes[n.before].end+n.setup&setupMask, nodes[n.pred].end+transfer, n.ready) + n.time
			if p.calendars != nil && p.calendars[n.machine] != nil {
				end = p.endOnCalendar(n, p.calendars[n.machine])
			}
			if p.work += 9; end == n.end {
				continue
			}
			was := n.end
			n.end, p.shifted = end, append(p.shifted, flat.Entry{Key: was, Item: at[slot]})
			a, b := nodes[n.after].slot, nodes[n.succ].slot
			dirty[a>>6] |= 1 << (a & 63)
			dirty[b>>6] |= 1 << (b & 63)
			reach := max(within(a, limit), within(b, limit))
			if last = max(last, reach); end < was {
				hope = max(hope, reach)
			}
			if n.goal >= 0 {
				rise += p.reprice(n.goal, was, end)
			}
		}
	}
	return rise, rise <= allowed
}

// within is a slot, or 0 for that of no op.
func within(slot, limit int32) int32 { return slot & ((slot - limit) >> 31) }

func (p *pricer) endOnCalendar(n *node, c *model.Calendar) int64 {
	p.work += 12
	start := c.Worked(p.nodes[n.before].end) + n.setup&setupMask
	if n.pred != p.none {
		start = max(start, c.Worked(p.nodes[n.pred].end)+p.Transfer)
	}
	if n.ready > 0 {
		start = max(start, c.Worked(n.ready))
	}
	return c.EndAt(start + n.time)
}

// reprice notes that one of a goal's lots has another end, and returns the rise in the guiding cost.
func (p *pricer) reprice(index int32, was, end int64) float64 {
	g := &p.goals[index]
	if end < g.end {
		if was < g.end {
			return 0
		}
		end = p.lastEnd(g)
		p.work += 2 * int(g.endLot-g.firstLot)
	}
	old := g.standing
	g.standing, p.repriced = p.stand(g, end), append(p.repriced, savedGoal{old, index})
	p.cost += g.cost - old.cost
	p.work += 15
	return g.guide - old.guide
}

// undo takes back the present move.
func (p *pricer) undo() {
	for _, e := range p.shifted {
		p.nodes[e.Item].end = e.Key
	}
	for i := len(p.repriced) - 1; i >= 0; i-- {
		was := p.repriced[i]
		p.cost += was.cost - p.goals[was.index].cost
		p.goals[was.index].standing = was.standing
	}
	p.restore()
}

// begin forgets the last move.
func (p *pricer) begin() {
	p.work += 40 + 10*len(p.saved)
	p.saved, p.stale, p.shifted, p.repriced = p.saved[:0], p.stale[:0], p.shifted[:0], p.repriced[:0]
}
