package planread

import (
	"github.com/taktbox/taktbox/adapters/internal/findings"
	"github.com/taktbox/taktbox/adapters/internal/tables"
	"github.com/taktbox/taktbox/plan"
)

// The limits of a plan. The messages and docs/plan-reference.md state them too.
const (
	maxMachines   = 1_000
	maxOrders     = 500_000
	maxOptions    = 2_000_000
	maxOperations = 2_000_000
	maxSetups     = 5_000_000
	maxSpans      = 2_000_000 // shifts and downtimes, over all machines
)

// tooMuch ends the reading at a limit.
func (r *reader) tooMuch(place plan.Place, what string) {
	if !r.routes.full {
		r.log.Fail(place, "the plan has %s", what)
	}
	r.routes.full = true
}

// checkSize counts the operations of a schedule, and how long they would take one after the other.
func (r *reader) checkSize() {
	operations, work := 0, 0.0
	shortest := make([]float64, len(r.plan.Products))
	for id, product := range r.plan.Products {
		for _, s := range product.Steps {
			least := s.Options[0].PerPiece
			for _, o := range s.Options {
				least = min(least, o.PerPiece)
			}
			shortest[id] += least
		}
	}
	for i := range r.plan.Orders {
		o := &r.plan.Orders[i]
		units, remedy := o.Lots(), "Use larger lots, or split the plan."
		if r.plan.Layout == plan.Line {
			units, remedy = o.Quantity, "On a line each piece at each station is one: count pallets or stacks as pieces, or split the plan."
		}
		operations += units * len(r.plan.Products[o.Product].Steps)
		work += float64(o.Quantity) * shortest[o.Product]
		switch {
		case operations > maxOperations:
			r.tooMuch(r.quantityPlace(i), "more than the limit of 2,000,000 operations once order "+findings.Quote(o.Name)+" is counted. "+remedy)
			return
		case work >= float64(plan.Horizon):
			r.tooMuch(r.quantityPlace(i), "more than 200 years of work once order "+findings.Quote(o.Name)+" is counted. Check that each time is for one piece, and its unit.")
			return
		}
	}
}

func (r *reader) quantityPlace(order int) plan.Place {
	row := r.orders.rows[order]
	if t := r.table(tables.Orders); t != nil {
		return t.Place(t.Column(tables.Quantity).In(row))
	}
	return r.routes.table.Place(row[0])
}
