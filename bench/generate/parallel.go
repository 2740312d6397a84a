package main

import "math/rand/v2"

// A parallel is Sarıçiçek's family: unrelated machines, and setups that depend on machine and sequence.
// The paper gives the setups' ranges only. Times are from 1 to 99, and due dates are spread over the likely makespan.
type parallel struct {
	orders, machines      int
	leastSetup, mostSetup int
	objective             string
}

func (p parallel) draw(r *rand.Rand) *sheet {
	products := numbered("P", p.orders)
	// The fastest of m machines takes about 100/(m+1), and a good schedule picks short setups.
	span := p.orders * (100/(p.machines+1) + p.leastSetup) / p.machines
	s := newPlan("parallel", p.objective).row("[Orders]").row("Order", "Due")
	for _, name := range products {
		s.row(name, between(r, span/5, span))
	}
	s.wideTimes(uniformTimes(r, p.orders, p.machines))
	s.row("[Setups]").row("Machine", "From", products)
	for _, machine := range numbered("M", p.machines) {
		for from, name := range products {
			setups := make([]int, p.orders)
			for to := range setups {
				if to != from {
					setups[to] = between(r, p.leastSetup, p.mostSetup)
				}
			}
			s.row(machine, name, setups)
		}
	}
	return s
}
