// Package structure recognises simpler problems within a shop, whatever the planner called the plan:
// parts that share no machine, and routes that all run the same way, as in a flow shop.
// It also goes the other way, and relaxes a line to a shop.
package structure

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/plan"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const (
	// minVisits is the least part of the stations that the lots visit, on average. With fewer, one
	// sequence for all machines is too narrow a restriction.
	minVisits = 0.75
	// maxSetupCells is the most setups that are copied for a line.
	maxSetupCells = 4 << 20
)

// AsLine restricts a flow shop to the schedules in which all machines take the lots in one order (the permutation
// flow shop). It is nil if the shop is none. Overtaking can pay, so the line's bounds do not hold for the shop.
func AsLine(m *model.Model) *search.Subproblem {
	stations := stationsOf(m)
	visits := len(stations) * len(m.Lots)
	skips := len(m.Ops) < visits
	// On a line a skipped station costs a transfer too, for which the model's horizon does not allow.
	if len(stations) < 2 || float64(len(m.Ops)) < minVisits*float64(visits) || skips && m.Transfer > 0 {
		return nil
	}
	line := *m
	line.Layout, line.Ops, line.Machines, line.Previous, line.Ranking = plan.Line, nil, nil, nil, nil
	products := listPieces(m, &line, stations)
	if m.HasSetups() && len(stations)*len(products)*len(products) > maxSetupCells {
		return nil
	}
	for _, k := range stations {
		station := m.Machines[k]
		station.Buffer, station.Setups = plan.NoLimit, renumbered(station.Setups, products)
		line.Machines = append(line.Machines, station)
	}
	return &search.Subproblem{
		Model: &line,
		Start: func(whole model.Solution) model.Solution { return model.Sequence(lotOrder(m, whole)) },
		Lift: func(s model.Solution) model.Solution {
			whole := model.Solution{Sequences: make([][]int32, len(m.Machines)), MinEnd: s.MinEnd}
			for _, l := range s.Sequences[0] {
				for op := m.Lots[l].FirstOp; op < m.Lots[l].EndOp; op++ {
					k := m.Ops[op].Choices[0].Machine
					whole.Sequences[k] = append(whole.Sequences[k], op)
				}
			}
			return whole
		},
	}
}

// stationsOf sorts the machines in use so that every route runs forward (Kahn's algorithm).
// It is nil if there is no such order, or if an op has a choice of machines.
func stationsOf(m *model.Model) (stations []int32) {
	next := make([][]int32, len(m.Machines))
	waits, used := make([]int, len(m.Machines)), make([]bool, len(m.Machines))
	for i, op := range m.Ops {
		if len(op.Choices) > 1 {
			return nil
		}
		k := op.Choices[0].Machine
		used[k] = true
		if i > 0 && m.Ops[i-1].Lot == op.Lot {
			from := m.Ops[i-1].Choices[0].Machine
			next[from] = append(next[from], k)
			waits[k]++
		}
	}
	for k := range m.Machines {
		if used[k] && waits[k] == 0 {
			stations = append(stations, int32(k))
		}
	}
	for i := 0; i < len(stations); i++ {
		for _, k := range next[stations[i]] {
			waits[k]--
			if waits[k] == 0 {
				stations = append(stations, k)
			}
		}
	}
	if slices.Max(waits) > 0 {
		return nil
	}
	return stations
}

// listPieces makes each lot of the shop one piece of the line. Pieces of one product have equal times,
// so a product of the shop may become several. It returns the shop's product for each of the line's.
func listPieces(m, line *model.Model, stations []int32) (products []int32) {
	stationOf := make([]int, len(m.Machines))
	for r, k := range stations {
		stationOf[k] = r
	}
	firstLots := make([][]int, m.Products) // by the shop's product: the first lot of each of its variants
	line.Lots = slices.Clone(m.Lots)
	for l := range line.Lots {
		lot, product := &line.Lots[l], m.Lots[l].Product
		times := make([]int64, len(stations))
		for _, op := range m.Ops[lot.FirstOp:lot.EndOp] {
			times[stationOf[op.Choices[0].Machine]] = op.Choices[0].Time
		}
		lot.Size, lot.FirstOp, lot.EndOp = 1, 0, 0
		known := firstLots[product]
		if i := slices.IndexFunc(known, func(l int) bool { return slices.Equal(line.Lots[l].Times, times) }); i >= 0 {
			lot.Product, lot.Times = line.Lots[known[i]].Product, line.Lots[known[i]].Times
			continue
		}
		lot.Product, lot.Times = int32(len(products)), times
		products, firstLots[product] = append(products, product), append(known, l)
	}
	line.Products = len(products)
	return products
}

// renumbered is a machine's setups between the listed products, by their places in the list.
func renumbered(setups *model.Setups, products []int32) *model.Setups {
	if setups == nil {
		return nil
	}
	s := &model.Setups{}
	for _, from := range products {
		s.First = append(s.First, setups.Time(model.Initial, from))
		for _, to := range products {
			s.Table = append(s.Table, setups.Time(from, to))
		}
	}
	return s
}

// lotOrder sorts the lots by their mean place in the sequences of a shop's solution.
func lotOrder(m *model.Model, s model.Solution) []int32 {
	place, lots := make([]float64, len(m.Lots)), make([]int32, len(m.Lots))
	for _, sequence := range s.Sequences {
		for i, op := range sequence {
			l := m.Ops[op].Lot
			place[l] += float64(i) / float64(len(sequence)) / float64(m.Lots[l].EndOp-m.Lots[l].FirstOp)
		}
	}
	for l := range lots {
		lots[l] = int32(l)
	}
	slices.SortStableFunc(lots, func(a, b int32) int { return cmp.Compare(place[a], place[b]) })
	return lots
}
