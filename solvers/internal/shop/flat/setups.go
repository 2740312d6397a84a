package flat

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// mostPairs is the most successions, over all machines, that are looked at for least setups.
const mostPairs = 4 << 20

func (s *Shop) listProducts() {
	s.Makes = make([][]int32, len(s.Machines))
	for i := range s.Ops {
		op := &s.Ops[i]
		for _, c := range op.Choices {
			if made := s.Makes[c.Machine]; len(made) == 0 || made[len(made)-1] != op.Product {
				s.Makes[c.Machine] = append(made, op.Product)
			}
		}
	}
	for k, made := range s.Makes {
		slices.Sort(made)
		s.Makes[k] = slices.Compact(made)
	}
}

func (s *Shop) findLeastSetups() {
	s.entry = make([][]int64, len(s.Machines))
	pairs, visits := 0, make([]int32, s.Products*min(len(s.Machines), mostPairs/max(s.Products, 1)))
	for i := range s.Ops {
		for _, c := range s.Ops[i].Choices {
			if at := int(c.Machine)*s.Products + int(s.Ops[i].Product); at < len(visits) {
				visits[at]++
			}
		}
	}
	for k, made := range s.Makes {
		setups := s.Machines[k].Setups
		if setups == nil || setups.Table == nil || (k+1)*s.Products > len(visits) || pairs > mostPairs {
			continue
		}
		s.entry[k] = make([]int64, s.Products)
		for _, to := range made {
			least := setups.First[to]
			for i := 0; i < len(made) && least > 0; i++ {
				if pairs++; made[i] != to || visits[k*s.Products+int(to)] > 1 {
					least = min(least, setups.Time(made[i], to))
				}
			}
			s.entry[k][to] = least % model.Forbidden
		}
	}
}

// LeastSetup is no longer than any setup that a machine can need before a product. It is never Forbidden.
func (s *Shop) LeastSetup(machine, product int32) int64 {
	if s.entry[machine] == nil {
		return 0
	}
	return s.entry[machine][product]
}

// Detours gives the least time between the end of one product and the start of
// another on a machine, directly or with other work between. The result is
// indexed [(from+1)*Products+to], so that from may be model.Initial. It takes
// cubic time in the machine's products.
func (s *Shop) Detours(machine int32) []int64 {
	p, setups, made := s.Products, s.Machines[machine].Setups, s.Makes[machine]
	least, shortest := make([]int64, (p+1)*p), s.shortestOn(machine)
	if setups == nil {
		return least
	}
	sources := append([]int32{model.Initial}, made...)
	for _, from := range sources {
		for _, to := range made {
			least[int(from+1)*p+int(to)] = setups.Time(from, to)
		}
	}
	for _, via := range made {
		onward := least[int(via+1)*p:]
		for _, from := range sources {
			row := least[int(from+1)*p:]
			for _, to := range made {
				row[to] = min(row[to], row[via]+shortest[via]+onward[to])
			}
		}
	}
	return least
}

// Direct reports whether no detour on a machine is shorter than the setup
// itself. Then taking an op off the machine delays nothing.
func (s *Shop) Direct(machine int32, detours []int64) bool {
	setups := s.Machines[machine].Setups
	for _, to := range s.Makes[machine] {
		for _, from := range append([]int32{model.Initial}, s.Makes[machine]...) {
			if detours[int(from+1)*s.Products+int(to)] != setups.Time(from, to) {
				return false
			}
		}
	}
	return true
}

func (s *Shop) shortestOn(machine int32) []int64 {
	shortest := slices.Repeat([]int64{model.Forbidden}, s.Products)
	for i := range s.Ops {
		for _, c := range s.Ops[i].Choices {
			if c.Machine == machine {
				shortest[s.Ops[i].Product] = min(shortest[s.Ops[i].Product], c.Time)
			}
		}
	}
	return shortest
}
