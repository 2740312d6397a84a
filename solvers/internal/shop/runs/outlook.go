package runs

import (
	"math"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/shop/flat"
)

// Outlook tells what the machines of a stage can still collect after the beginning of a schedule.
// It serves one goroutine.
type Outlook struct {
	*Prizes
	prospects []prospect // by machine
	heads     []int64    // by product: the earliest start of its ops that are left
	margin    float64
}

type prospect struct {
	*machine
	cell int64
	// most[product][cell] is the most that a run collects if its first least setup, for that product, begins in that cell.
	most [][]float64
}

// Outlook looks ahead for schedules of a value or less. It gives up, with nil, if tick says so.
func (p *Prizes) Outlook(value int64, tick func(int) bool) *Outlook {
	o, k := &Outlook{Prizes: p, heads: make([]int64, p.Products)}, &packer{prizes: p.prizes}
	for i, kind := range p.kinds {
		o.margin += roundOff * float64(len(p.machines)*len(kind.ops)) * math.Abs(p.prizes[i])
	}
	for _, m := range p.machines {
		r := prospect{machine: p.closed(m, value)}
		var last int64
		for _, product := range r.products {
			last = max(last, product.close)
		}
		r.cell = last/mostCells + 1
		for range r.products {
			r.most = append(r.most, make([]float64, last/r.cell+1))
		}
		if r.extra == nil {
			parts, _ := p.parts(r.machine, 0)
			for i := range parts {
				parts[i].charge = 0 // the machine may be set up for the product already
			}
			k.fill(parts, last, r.cell)
			for i := range r.products {
				r.note(i, last, k)
			}
		} else if !p.tryEverySet(&r, k, tick) {
			return nil
		}
		o.prospects = append(o.prospects, r)
	}
	return o
}

func (g *stage) tryEverySet(r *prospect, k *packer, tick func(int) bool) bool {
	for set, left := range r.lanes() {
		parts, least := g.parts(r.machine, set)
		longest := int64(-1)
		for i := range r.products {
			longest = max(longest, left[i])
		}
		if set == 0 || longest < least {
			continue
		}
		k.fill(parts, longest, r.cell)
		for i := range r.products {
			r.note(i, left[i], k)
		}
		if !tick(k.work) {
			return false
		}
		k.work = 0
	}
	return true
}

// note allows for the runs of the last fill, which have so much time if they begin with a product at 0.
func (r *prospect) note(product int, left int64, k *packer) {
	if left < 0 {
		return
	}
	cells := int(left / r.cell)
	for c, most := range r.most[product][:cells+1] {
		if k.best[cells-c] > most {
			r.most[product][c] = k.best[cells-c]
		}
	}
	k.work += cells
}

// Short reports whether the machines cannot collect the prizes of the ops that are left: those from next on
// in each lot, with their earliest starts in head. It also returns its work.
func (o *Outlook) Short(floor *model.Floor, next []int32, head []int64) (short bool, work int) {
	for _, kind := range o.kinds {
		o.heads[o.Ops[kind.ops[0]].Product] = flat.Never
	}
	left := -o.margin
	for i, kind := range o.kinds {
		first := &o.heads[o.Ops[kind.ops[0]].Product]
		for _, op := range kind.ops {
			if op >= next[o.Ops[op].Lot] {
				left, *first = left+o.prizes[i], min(*first, head[op])
			}
		}
		work += 3 * len(kind.ops)
	}
	for i := range o.prospects {
		r := &o.prospects[i]
		var most float64
		free, last := r.Calendar.Worked(floor.Free[r.id]), floor.Product[r.id]
		for j := range r.products {
			p := &r.products[j]
			if o.heads[p.id] == flat.Never {
				continue
			}
			begin := max(max(free+r.Setups.Time(last, p.id), r.Calendar.Worked(o.heads[p.id]))-p.least, 0)
			if r.cell > 1 {
				begin /= r.cell
			}
			if begin < int64(len(r.most[j])) && r.most[j][begin] > most {
				most = r.most[j][begin]
			}
		}
		left, work = left-most, work+6*len(r.products)
	}
	return left > 0, work
}
