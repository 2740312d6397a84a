package semiactive

import (
	"github.com/taktbox/taktbox/solvers/internal/annealing"
	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

// wholeOps is the size up to which a list is annealed as a whole. A longer one goes by a rolling horizon.
const wholeOps = 600

// openingCost is the part by which the energy may rise when a round leaves decisions to the decoder.
const openingCost = 0.1

// The first round has so much work, and the longest so much for each op.
const firstRound, longestRoundPerOp = 50e6, 40e6

// patience is the part of the budget after which the search looks again for a schedule that it can start from.
const patience = 0.002

// Anneal searches a model that Fits, from the run's best schedule, until the run ends. It begins once mayBegin.
// families gives by product one that it needs little setup with.
func Anneal(w *search.Worker, families []int32, mayBegin func() bool) {
	c := newChain(w, families)
	if !c.waitFor(func() bool { return mayBegin() && w.Value() < model.Infinite }) {
		return
	}
	if len(c.list) > wholeOps {
		c.dispatch()
		c.roll()
		return
	}
	if !c.waitFor(c.takeUpBest) {
		return
	}
	annealing.Schedule{First: firstRound, Growth: 8, Longest: longestRoundPerOp * float64(len(c.list))}.Run(w, c)
}

// waitFor lets the other tasks work until a condition holds. It reports whether the run goes on.
func (c *chain) waitFor(condition func() bool) bool {
	for !condition() {
		c.w.SleepUntil(c.w.Spent() + patience)
		if !c.w.Tick(workPerMove * len(c.list)) {
			return false
		}
	}
	return true
}

// takeUpBest goes on from the run's best schedule, or from the chain's own if the list of that one is worse.
// It reports whether it has a list.
func (c *chain) takeUpBest() bool {
	best, score := c.w.Best()
	c.aimAt(score.Value)
	hasList := false
	for _, bySetups := range []bool{true, false} {
		c.adopt(best, bySetups)
		if c.rebuild(0) {
			c.offer()
			c.fallback.save(&c.decoder)
			hasList = true
		}
	}
	switch {
	case c.bestValue < model.Infinite:
		c.restore(&c.best)
	case hasList:
		c.restore(&c.fallback)
	}
	return hasList || c.bestValue < model.Infinite
}

// Restart takes up the best list.
func (c *chain) Restart(work float64) (hot, cold float64) {
	c.fallback.save(&c.decoder)
	if !c.takeUpBest() {
		c.restore(&c.fallback)
	}
	c.tryOut(openingCost*c.total().energy, func() { c.openDecisions(0, c.limit) })
	return c.temperatures(work)
}

// Finish has nothing left to offer.
func (c *chain) Finish() {}
