package semiactive

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
	"github.com/taktbox/taktbox/solvers/internal/rng"
	"github.com/taktbox/taktbox/solvers/internal/search"
)

const (
	// A sweep has so many moves for each op of the window.
	movesPerOp = 4
	// The temperatures at the beginning and at the end of a round, in what it costs to be late by a mean block's time.
	hotForSum, coldForSum         = 2.4, 0.06
	hotForMaximum, coldForMaximum = 2, 0.1
	// fullHeat is the work for each op that a round needs to recover from the full heat.
	fullHeat = 5e6
)

// The work of placing an op and of making a move, in the units of search.Worker.Tick.
const workPerOp, workPerMove = 180, 1500

// chain is a walk over lists that accepts a worse one by the Metropolis rule.
// It changes the window of the list from first up to the decoder's limit.
type chain struct {
	*evaluator
	w                *search.Worker
	random           rng.Source
	families         []int32 // by product
	gainsByCampaigns bool

	// loads is by machine. It is 1 for the busiest, and near 0 for most others.
	loads []float64

	first  int32
	change change
	group  []int32

	temperature float64
	fallback    snapshot
	// best is the whole list of the least value so far. A schedule alone does not always give its list back.
	best      snapshot
	bestValue int64
}

// snapshot is all that decides a schedule.
type snapshot struct {
	list      []int32
	decisions []decision
}

func (s *snapshot) save(d *decoder) {
	s.list, s.decisions = append(s.list[:0], d.list...), append(s.decisions[:0], d.decisions...)
}

// restore goes back to a list that has a schedule, and differs from the present one in the window alone.
func (c *chain) restore(s *snapshot) {
	copy(c.list, s.list)
	copy(c.decisions, s.decisions)
	c.rebuild(c.first)
}

func newChain(w *search.Worker, families []int32) *chain {
	m := w.Model
	return &chain{
		evaluator: newEvaluator(newInstance(m)), w: w, random: rng.Source(w.Rand.Uint64()), families: families,
		gainsByCampaigns: m.GainsByCampaigns(), change: change{isMoved: make([]bool, len(m.Ops))},
		bestValue: model.Infinite,
	}
}

// findLoads weighs each machine by the fourth power of its use, against that of the busiest.
func (c *chain) findLoads(s model.Solution) {
	c.loads = make([]float64, len(c.m.Machines))
	var most float64
	for k := range c.loads {
		for load := range c.m.Loads(s, k) {
			first := load[0]
			worked := c.clock.Worked(s.Timetable.End[first]) - c.clock.Worked(s.Timetable.Start[first])
			c.loads[k] += float64(worked + s.Timetable.Setup[first])
		}
		most = max(most, c.loads[k])
	}
	for k, load := range c.loads {
		c.loads[k] = math.Pow(load/most, 4)
	}
}

// temperatures are those of a round of about so much work. One with few moves has no time to recover from much heat.
func (c *chain) temperatures(work float64) (hot, cold float64) {
	hot, cold = hotForSum, coldForSum
	if c.m.IsMax() {
		hot, cold = hotForMaximum, coldForMaximum
	}
	heat, scale := min(1, work/float64(c.limit-c.first)/fullHeat), c.prices.scale*c.meanBlock
	return scale * max(cold, heat*hot), scale * cold
}

// Sweep tries some moves for each op of the window.
func (c *chain) Sweep(temperature float64) (work int) {
	c.temperature = temperature
	for i := movesPerOp * (c.limit - c.first); i > 0 && !c.w.Stopped(); i-- {
		c.step()
		work += c.tick(workPerMove)
	}
	c.aimAt(c.w.Value())
	c.rebuild(c.first) // also under a sum, since it renews the prices of delays
	c.tryOut(c.temperature, func() { c.sortByTime(c.first, c.limit, c.random.Below(2) == 0) })
	return work + c.tick(200*int(c.limit-c.first)+5*len(c.list))
}

func (c *chain) tick(work int) int {
	work, c.work = work+workPerOp*c.work, 0
	c.w.Tick(work)
	return work
}

// step tries one move.
func (c *chain) step() {
	c.change.clear()
	c.propose()
	limit := c.temperature * c.random.Exponential()
	if !c.apply() {
		c.revert()
		return
	}
	rise := c.try(c.change.first, c.change.last, limit)
	if rise > limit {
		c.revert()
		return
	}
	c.accept()
	for _, moved := range c.change.moved {
		if !c.ops[moved.op].isPooled {
			c.decisions[moved.op].choice = c.kept[moved.op].choice
		}
	}
	if rise < 0 {
		c.offer()
	}
}

// offer keeps the list and hands its schedule to the run, if that is whole and the best.
func (c *chain) offer() {
	if int(c.limit) < len(c.list) {
		return
	}
	if sum := c.total(); sum.violations == 0 && sum.value < c.bestValue {
		c.best.save(&c.decoder)
		c.bestValue = sum.value
		if sum.value < c.w.Value() {
			c.w.Offer(c.solution())
		}
	}
}

// tryOut makes a change to the window, and takes it back if the energy rises by more than a limit.
func (c *chain) tryOut(limit float64, change func()) {
	before := c.total().energy
	c.fallback.save(&c.decoder)
	change()
	if slices.Equal(c.list, c.fallback.list) && slices.Equal(c.decisions, c.fallback.decisions) {
		return
	}
	if !c.rebuild(c.first) || c.total().energy > before+limit {
		c.restore(&c.fallback)
	}
}

// openDecisions leaves the members, and the machines of pools, to the decoder, for the ops of a stretch of the list.
func (c *chain) openDecisions(from, to int32) {
	for _, op := range c.list[from:to] {
		c.decisions[op].member = open
		if c.ops[op].isPooled {
			c.decisions[op].choice = open
		}
	}
}
