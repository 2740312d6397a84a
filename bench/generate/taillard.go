package main

import (
	"math/rand/v2"
	"slices"
)

// lehmer is the random generator of Taillard's instances (1993).
type lehmer int64

func (g *lehmer) between(least, most int) int {
	const modulus = 1<<31 - 1
	*g = *g * 16807 % modulus
	return least + int(float64(*g)/modulus*float64(most-least+1))
}

// A taillard is one of Taillard's instances, by its published seeds. One with a routes seed is a job shop.
type taillard struct {
	jobs, machines int
	times, routes  lehmer
	optimum        string
}

func (t taillard) draw(*rand.Rand) *sheet {
	build := t.flowShop
	if t.routes != 0 {
		build = t.jobShop
	}
	s := build()
	s.optimum = t.optimum
	return s
}

func (t taillard) flowShop() *sheet {
	times := matrix(t.jobs, t.machines)
	for k := range t.machines {
		for _, job := range times {
			job[k] = t.times.between(1, 99)
		}
	}
	return line{}.sheet(slices.Repeat([]int{1}, t.jobs), times)
}

func (t taillard) jobShop() *sheet {
	jobs := numbered("P", t.jobs)
	s := newPlan("shop", "makespan").row("[Orders]").row("Order")
	for _, job := range jobs {
		s.row(job)
	}
	s.row("[Times]").row("Product", "Step", "Machine", "Time")
	for _, job := range jobs {
		route := numbered("M", t.machines)
		for i := range route {
			k := t.routes.between(i, t.machines-1)
			route[i], route[k] = route[k], route[i]
			s.row(job, i+1, route[i], t.times.between(1, 99))
		}
	}
	return s
}
