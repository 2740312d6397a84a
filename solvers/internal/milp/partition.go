package milp

import (
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/milp/highs"
	"github.com/taktbox/taktbox/solvers/internal/model"
)

const (
	// mostColumns is about the most sets of lots among which HiGHS finds a partition in seconds.
	mostColumns = 4000
	mostBatches = 5 * mostColumns
)

// partition chooses a batch for each of parallel machines, so that every lot is in one.
// It has a solution exactly if some schedule has no order's cost above the target.
type partition struct {
	*highs.Problem
	m       *model.Model
	batches [][]batch // by machine
	columns []column
}

// column is 1 if a machine runs one of its batches.
type column struct {
	x              highs.Var
	machine, batch int32
}

// newPartition gives nil if the problem is too large.
func newPartition(m *model.Model, target int64) *partition {
	p, holders, left := &partition{Problem: highs.New(0), m: m}, make([]highs.Sum, len(m.Lots)), mostBatches
	for k := range int32(len(m.Machines)) {
		all := batches(m, k, target, left)
		if all == nil {
			return nil
		}
		p.batches, left = append(p.batches, all), left-len(all)
		p.addMachine(k, holders)
	}
	for _, x := range holders {
		p.Equal(x, highs.Const(1))
	}
	if len(p.columns) > mostColumns {
		return nil
	}
	return p
}

// addMachine makes a column for each set of lots, and adds it to the holders of each.
func (p *partition) addMachine(machine int32, holders []highs.Sum) {
	var choice highs.Sum
	seen := map[uint64]bool{}
	for i, b := range p.batches[machine] {
		if seen[b.lots] {
			continue
		}
		x := p.Binary(false)
		seen[b.lots], choice, p.columns = true, append(choice, x), append(p.columns, column{x, machine, int32(i)})
		for lot := range holders {
			if b.lots>>lot&1 != 0 {
				holders[lot] = append(holders[lot], x)
			}
		}
	}
	p.Equal(choice, highs.Const(1))
}

// decode gives the file's own order for values that are no partition.
func (p *partition) decode(values highs.Values) model.Solution {
	s := model.Solution{Runs: make([][]int32, len(p.batches))}
	times := make([]int, len(p.m.Lots))
	for _, c := range p.columns {
		for i := c.batch; i > 0 && values[c.x] > 0.5; i = p.batches[c.machine][i].before {
			lot := p.batches[c.machine][i].last
			s.Runs[c.machine] = slices.Insert(s.Runs[c.machine], 0, lot)
			times[lot]++
		}
	}
	if slices.Min(times) != 1 || slices.Max(times) != 1 {
		return p.m.AsListed()
	}
	return s
}
