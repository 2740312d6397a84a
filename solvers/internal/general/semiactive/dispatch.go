package semiactive

import (
	"cmp"
	"math"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// The rules are varied for at most dispatchShare of the budget, and until so many in a row have gained nothing.
const dispatchShare, maxFailures = 0.25, 12

// rule steers the parallel schedule generation scheme (Kolisch 1996). Of the next ops of the first few unfinished
// lots it places the one that can start soonest. That leaves crews and machines less idle time than whole lots do.
type rule struct {
	lots int
	// bias is by how many mean op times a lot must start sooner than the one before it in the priority.
	bias float64
	// lead is by how many mean op times an op on the busiest machine may start later, and still go first.
	lead float64
}

// dispatch offers the schedules of some rules, and goes on with variations of the best if that has gained.
// The priority is the order in which the run's best schedule completes the lots. It leaves the chain without a list.
func (c *chain) dispatch() {
	// An op that is placed by itself would have its oven to itself, or be torn from its block.
	if c.m.Has(model.Batches) || c.longestBlock > 1 {
		return
	}
	start, _ := c.w.Best()
	c.findLoads(start)
	priority, end := c.lotsByCompletion(start.Timetable), c.w.Spent()+dispatchShare
	var best rule
	gains := func(r rule) bool {
		known := c.w.Value()
		if c.w.Spent() > end || !c.dispatchBy(r, priority) || !c.rebuild(0) {
			return false
		}
		c.offer()
		return c.bestValue < known
	}
	for _, r := range []rule{{64, 0.02, 1}, {32, 0.02, 0}, {128, 0.005, 2}} {
		if gains(r) {
			best = r
		}
	}
	for failures := 0; best.lots > 0 && failures < maxFailures; failures++ {
		if r := c.varied(best); gains(r) {
			best, failures = r, 0
		}
	}
}

// varied multiplies each setting of a rule by a factor between a half and 2.
func (c *chain) varied(r rule) rule {
	factor := func() float64 { return math.Exp2(2*c.w.Rand.Float64() - 1) }
	return rule{min(max(int(float64(r.lots)*factor()), 4), 256), r.bias * factor(), max(r.lead, 0.1) * factor()}
}

// lotsByCompletion sorts the lots by when a timetable completes them. All that a lot waits for comes before it.
func (c *chain) lotsByCompletion(t *model.Timetable) []int32 {
	lots := model.Indices(len(c.m.Lots))
	slices.SortStableFunc(lots, func(a, b int32) int { return cmp.Compare(c.completionIn(t, a), c.completionIn(t, b)) })
	return lots
}

func (c *chain) completionIn(t *model.Timetable, lot int32) int64 {
	last := c.m.Lots[lot].EndOp - 1
	return t.End[last] + c.ops[last].wait
}

// dispatchBy fills the list by a rule, and reports whether it has placed every op.
func (c *chain) dispatchBy(r rule, priority []int32) bool {
	n := int32(len(c.list))
	for op := range n {
		c.position[op], c.decisions[op] = n, decision{choice: open, member: open}
	}
	copy(c.state, c.initial)
	c.from = 0
	var next []int32 // the next op of each lot in hand
	before := make([]int64, len(c.state))
	for at := range n {
		for ; len(next) < r.lots && len(priority) > 0; priority = priority[1:] {
			next = append(next, c.m.Lots[priority[0]].FirstOp)
		}
		copy(before, c.state)
		i := c.soonestStart(next, at, r, before)
		if i < 0 || !c.w.Tick(len(next)*(2*workPerOp+len(c.state)/4)) {
			return false
		}
		c.placeAt(next[i], at)
		if c.ops[next[i]].isLast {
			next = slices.Delete(next, i, i+1)
		} else {
			next[i]++
		}
	}
	return true
}

// soonestStart tries each op at a position, from a state. It is the index of the best, or -1 if none can be placed.
func (c *chain) soonestStart(ops []int32, at int32, r rule, state []int64) (best int) {
	best, least := -1, math.Inf(1)
	for i, op := range ops {
		c.violations = 0
		if c.placeAt(op, at) {
			run := &c.trial[op]
			shift := r.bias*float64(i) - r.lead*c.loads[run.machine] + violationOps*float64(c.violations)
			start := float64(c.clock.Worked(run.start)) + shift*c.prices.meanTime
			if start < least {
				best, least = i, start
			}
		}
		c.position[op] = int32(len(c.list))
		copy(c.state, state)
	}
	return best
}

func (c *chain) placeAt(op, at int32) bool {
	c.list[at], c.position[op] = op, at
	return c.place(at) > 0
}
