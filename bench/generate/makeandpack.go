package main

import (
	"math/rand/v2"
	"slices"
)

// A step takes the same hours on each of its machines.
type step struct {
	machines []string
	hours    float64
}

type product struct {
	name  string
	route []step
}

func (s *sheet) longTimes(products []product) *sheet {
	s.row("[Times]").row("Product", "Step", "Machine", "Time")
	for _, p := range products {
		for i, step := range p.route {
			for _, machine := range step.machines {
				s.row(p.name, i+1, machine, step.hours)
			}
		}
	}
	return s
}

var (
	makers  = numbered("M", 2)
	packers = []string{"M6", "M7", "M8", "M9"}
	// Kaivosoja 2014, tables 1 and 3.
	packed = []product{
		{"A", []step{{[]string{"M5"}, 8.5}, {packers, 11.4}}},
		{"B", []step{{[]string{"M4"}, 18.8}, {packers, 21.7}}},
		{"C", []step{{makers, 12.1}, {packers, 24.3}}},
		{"D", []step{{[]string{"M3"}, 3.6}, {packers, 41.4}}},
		{"E", []step{{makers, 6.1}, {packers, 17.9}}},
		{"F", []step{{[]string{"M1"}, 5}, {packers, 14.7}}},
		{"G", []step{{makers, 5}, {[]string{"M3"}, 3.1}, {packers, 14}}},
		{"H", []step{{makers, 5}, {[]string{"M3"}, 3.1}, {packers, 19}}},
	}
)

// makeAndPack is Kaivosoja's plant with a number of random batches. Each machine is free at once,
// and last ran a random product of its own.
type makeAndPack int

func (batches makeAndPack) draw(r *rand.Rand) *sheet {
	s := newPlan("shop", "makespan").row("Time unit", "h").row("[Orders]").row("Order", "Product")
	for _, name := range numbered("Batch ", int(batches)) {
		s.row(name, packed[r.IntN(len(packed))].name)
	}
	machines := numbered("M", 9)
	s.row("[Machines]").row("Machine", "Last product")
	for _, machine := range machines {
		own := productsOf(machine)
		s.row(machine, own[r.IntN(len(own))])
	}
	s.longTimes(packed).row("[Setups]").row("Machine", "From", "To", "Time")
	for _, machine := range machines {
		for _, from := range productsOf(machine) {
			for _, to := range productsOf(machine) {
				s.row(machine, from, to, changeover(machine, from, to))
			}
		}
	}
	return s
}

func productsOf(machine string) (names []string) {
	for _, p := range packed {
		if slices.ContainsFunc(p.route, func(s step) bool { return slices.Contains(s.machines, machine) }) {
			names = append(names, p.name)
		}
	}
	return names
}

// changeover follows tables 4, 8 and 9. M2 to M4, whose tables were not to be had, take the pattern of M1.
func changeover(machine, from, to string) float64 {
	packs := slices.Contains(packers, machine)
	switch {
	case machine == "M5":
		return 1.6
	case packs && from == to:
		return 1.8
	case packs && slices.Contains([]string{"BC", "BG", "BH", "CB", "DG", "DH", "GH", "HG"}, from+to):
		return 5
	case packs:
		return 16.7
	case from == to || from+to == "GH" || from+to == "HG":
		return 1.1
	}
	return 17.5
}
