package structure

import (
	"slices"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

// AsShop relaxes a line to a shop in which each piece is a lot, and each copy of a station a machine.
// Pieces may overtake each other, and there are no buffers, pallets, waits or rules of entry.
// So each schedule of the line is one of the shop, and a bound on the shop holds for the line.
// It is nil if a lot passes every station.
func AsShop(line *model.Model) *model.Model {
	shop := *line
	shop.Layout, shop.Features, shop.Pallets = plan.Shop, 0, 0
	shop.Machines, shop.Lots, shop.Materials, shop.Pins = nil, nil, nil, nil
	shop.InProgress, shop.Previous, shop.Ranking = nil, nil, nil
	copies := make([][]int32, len(line.Machines))
	for r := range line.Machines {
		for number := range line.Machines[r].Count() {
			k := line.Machines[r].Copy(number)
			copies[r] = append(copies[r], int32(len(shop.Machines)))
			shop.Machines = append(shop.Machines, model.Machine{
				Available: k.Available, Buffer: plan.NoLimit, Calendar: k.Calendar, Setups: k.Setups,
			})
		}
	}
	shop.Orders = slices.Clone(line.Orders)
	for o := range shop.Orders {
		order, first := &shop.Orders[o], int32(len(shop.Lots))
		for l := order.FirstLot; l < order.EndLot; l++ {
			if slices.Max(line.Lots[l].Times) == 0 {
				return nil
			}
			addPieces(&shop, &line.Lots[l], copies)
		}
		order.FirstLot, order.EndLot, order.After = first, int32(len(shop.Lots)), nil
	}
	return &shop
}

// addPieces adds a lot to the shop for each piece of a line's lot. copies gives the machines by station.
func addPieces(shop *model.Model, lot *model.Lot, copies [][]int32) {
	var route []model.Op
	ready := lot.Release
	for r, time := range lot.Times {
		if time == 0 {
			continue
		}
		op := model.Op{Product: lot.Product, Step: int32(r + 1), Quantity: 1}
		for _, k := range copies[r] {
			op.Choices = append(op.Choices, model.Choice{Machine: k, Time: time, Ready: ready})
		}
		route, ready = append(route, op), 0
	}
	for range lot.Size {
		first := int32(len(shop.Ops))
		for _, op := range route {
			op.Lot = int32(len(shop.Lots))
			shop.Ops = append(shop.Ops, op)
		}
		shop.Lots = append(shop.Lots, model.Lot{
			Order: lot.Order, Product: lot.Product, Number: lot.Number, Size: 1, Release: lot.Release,
			FirstOp: first, EndOp: int32(len(shop.Ops)), LotRules: model.NoRules,
		})
	}
}
