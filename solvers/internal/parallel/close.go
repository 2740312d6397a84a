package parallel

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// toll is what a Lagrangian bound says of runs. A schedule's value is the bound plus, for each
// machine, the excess of its run's cost less prizes over its cheapest walk. So few runs can be in a good schedule.
type toll struct {
	*paths
	prizes   []float64 // by kind
	cheapest []float64 // by machine
	sum      float64   // the bound, less model.RoundOff
}

// close lists all runs that could be in a schedule below a ceiling, and tries all ways to
// share the lots among them. It reports whether that raised the bound to the ceiling.
func (p *paths) close(ceiling int64) bool {
	if !p.separable() || len(p.Lots) > 64 {
		return false
	}
	t := &toll{paths: p}
	var size float64
	for i, kind := range p.kinds {
		t.prizes = append(t.prizes, min(p.ascent.Best[i], p.most[i]))
		t.sum, size = t.sum+t.prizes[i]*float64(kind.count), size+max(t.prizes[i], -t.prizes[i])*float64(kind.count)
	}
	for k := range p.full {
		if !t.prepare(int32(k)) {
			return false
		}
		cost, _, _ := p.walks.start()
		t.cheapest, t.sum, size = append(t.cheapest, cost), t.sum+cost, size-cost
	}
	t.sum -= model.RoundOff * (size + float64(ceiling))
	o := newOutlook(p.t, p.plant)
	o.ceiling, o.toll = ceiling, t
	columns, ok := findColumns(o)
	if !ok {
		return false
	}
	if t.partition(o, columns); p.t.Stopped() {
		return false
	}
	p.t.RaiseAs(o.limit(), "paths-enumeration")
	return true
}

func (t *toll) prepare(machine int32) bool { return t.walks.solve(t.full[machine], t.prizes, t.t.Tick) }

// spare is the most excess in a schedule whose value is below limit.
func (t *toll) spare(limit int64) float64 {
	if t.IsMax() {
		return -t.sum
	}
	return float64(limit-1-t.Base) - t.sum
}

func (t *toll) excess(machine int32, lots lotSet, cost int64) float64 {
	excess := -t.cheapest[machine]
	if !t.IsMax() {
		excess += float64(cost)
	}
	for ; lots != 0; lots &= lots - 1 {
		excess -= t.prizes[t.kindOf[lots.first()]]
	}
	return excess
}

// candidate is a column with its excess.
type candidate struct {
	lots           lotSet
	excess         float64
	machine, index int32
}

// partition offers the best schedule that the columns make, if one is below the limit.
// It branches on the lot that the fewest columns can still take.
func (t *toll) partition(o *outlook, columns [][]column) {
	var stack []candidate
	for k, list := range columns {
		for i, c := range list {
			stack = append(stack, candidate{c.lots, t.excess(int32(k), c.lots, c.cost), int32(k), int32(i)})
		}
	}
	slices.SortStableFunc(stack, func(a, b candidate) int { return cmp.Compare(a.excess, b.excess) })
	chosen := slices.Repeat([]*column{{}}, len(columns))
	var cover func(first int, rest lotSet, excess float64)
	cover = func(first int, rest lotSet, excess float64) {
		if rest == 0 {
			t.t.Offer(t.assemble(chosen))
			return
		}
		end, lot := len(stack), rarest(stack[first:], rest)
		for i := first; i < end && t.t.Tick(5); i++ {
			c := stack[i]
			if c.lots>>lot&1 == 0 {
				continue
			}
			spare := t.spare(o.limit()) - excess - c.excess
			if spare < 0 {
				break
			}
			for _, next := range stack[first:end] {
				if next.excess > spare {
					break
				}
				if next.lots&c.lots == 0 && next.machine != c.machine {
					stack = append(stack, next)
				}
			}
			t.t.Tick(100 + 2*(end-first) + 10*(len(stack)-end))
			was := chosen[c.machine]
			chosen[c.machine] = &columns[c.machine][c.index]
			cover(end, rest&^c.lots, excess+c.excess)
			chosen[c.machine], stack = was, stack[:end]
		}
	}
	cover(0, o.all, 0)
}

func rarest(candidates []candidate, among lotSet) (lot int32) {
	var counts [64]int32
	for _, c := range candidates {
		for lots := uint64(c.lots); lots != 0; lots &= lots - 1 {
			counts[bits.TrailingZeros64(lots)&63]++
		}
	}
	for lot = among.first(); among != 0; among &= among - 1 {
		if counts[among.first()] < counts[lot] {
			lot = among.first()
		}
	}
	return lot
}
