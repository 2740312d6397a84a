package semiactive

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// solution is the schedule that is kept.
func (d *decoder) solution() model.Solution {
	t := model.NewTimetable(d.m)
	s := model.Solution{Sequences: make([][]int32, len(d.m.Machines)), Timetable: t}
	for _, op := range d.list {
		r := &d.kept[op]
		s.Sequences[r.machine] = append(s.Sequences[r.machine], op)
		t.Start[op], t.End[op] = r.start, r.end
		t.Setup[op], t.SetupStart[op], t.SetupEnd[op] = r.setup, r.setupStart, r.setupEnd
		for i, need := range d.ops[op].modes[r.choice].demands {
			t.Members[op] = append(t.Members[op], need.members[r.members[i]].id)
		}
	}
	return s
}

// adopt takes the order, the machines, the members and the loads of a solution. The list must be rebuilt after it.
func (d *decoder) adopt(s model.Solution, bySetups bool) {
	t := s.Timetable
	d.list = d.list[:0]
	for k := range s.Sequences {
		for load := range d.m.Loads(s, k) {
			for _, op := range load {
				choice := int32(d.m.Ops[op].IndexOn(int32(k)))
				d.decisions[op] = decision{choice: choice, member: open, opensLoad: op == load[0]}
				for i, need := range d.m.Ops[op].Demands(int(choice)) {
					if len(need.Members) > 1 {
						d.decisions[op].member = int32(slices.Index(need.Members, t.Members[op][i]))
					}
				}
				d.kept[op] = run{
					start: t.Start[op], setupStart: t.SetupStart[op], choice: choice, machine: int32(k), first: load[0],
				}
				d.list = append(d.list, op)
			}
		}
	}
	d.sortByTime(0, int32(len(d.list)), bySetups)
}

// sortByTime orders a stretch of the list by the starts of the kept runs, and leaves each load together.
// With bySetups an op takes its turn when its setup begins, as far as its route allows, and a block
// when its first op does. Without, a block takes its turn when its last op starts.
func (d *decoder) sortByTime(from, to int32, bySetups bool) {
	for _, op := range d.list[from:to] {
		d.turns[op] = d.turn(d.ops[op].blockEnd-1, false)
		if bySetups {
			d.turns[op] = d.turn(d.ops[op].blockFirst, true)
		}
	}
	slices.SortStableFunc(d.list[from:to], func(a, b int32) int {
		if d.turns[a] != d.turns[b] {
			return cmp.Compare(d.turns[a], d.turns[b])
		}
		return cmp.Compare(d.kept[a].first, d.kept[b].first)
	})
}

// turn is the moment by which sortByTime ranks an op.
func (d *decoder) turn(op int32, bySetups bool) int64 {
	r, o := &d.kept[op], &d.ops[op]
	turn := r.start
	if mode := &o.modes[r.choice]; bySetups && !o.hasNeeds && !mode.isOven && len(mode.demands) > 0 {
		turn = r.setupStart
	}
	if !o.isFirst {
		turn = max(turn, d.kept[op-1].start)
	}
	return turn
}
