package semiactive

import (
	"fmt"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// modeBuilder gives each op its modes.
type modeBuilder struct {
	in        *instance
	grains    []model.Units
	firstSlot []int32
	gaps      map[model.ResourceID]int32
	classes   map[string]int32
}

func (b *modeBuilder) addModes(op int32) {
	m, o := b.in.m, &b.in.ops[op]
	source := &m.Ops[op]
	o.isPooled = true
	for i, c := range source.Choices {
		k := &m.Machines[c.Machine]
		one := mode{
			machine: c.Machine, isOven: k.LoadSize > 0, length: c.Time, ready: c.Ready, calendar: k.Calendar,
			setups: k.Setups, setter: -1,
		}
		b.addDemands(op, &one, source.Demands(i))
		if !o.isFirst && m.Ops[op-1].TransferLot > 0 && m.Ops[op-1].Wait == 0 {
			for previous := range m.Ops[op-1].Choices {
				one.lags = append(one.lags, lag(m, op, previous, i))
			}
		}
		o.isPooled = o.isPooled && k.Setups == nil && !one.isOven
		o.isLinked = o.isLinked || one.isOven
		o.modes = append(o.modes, one)
	}
	o.isUniform = o.isPooled && !slices.ContainsFunc(o.modes, func(other mode) bool {
		first := &o.modes[0]
		return other.length != first.length || other.ready != first.ready || other.calendar != first.calendar
	})
}

// lag is the least time between the starts of an op and of the one before, which hands on its pieces in parts.
func lag(m *model.Model, op int32, previous, choice int) (least int64) {
	from := &m.Ops[op-1]
	for first := int32(0); first < from.Quantity; first += from.TransferLot {
		there := m.WorkUpTo(from, previous, min(first+from.TransferLot, from.Quantity)) + m.Transfer
		least = max(least, there-m.WorkUpTo(&m.Ops[op], choice, first))
	}
	return least
}

func (b *modeBuilder) addDemands(op int32, one *mode, demands []model.Demand) {
	m, key, travels := b.in.m, "", false
	for i := range demands {
		d := demand{Demand: demands[i]}
		for _, id := range d.Members {
			first, r := b.firstSlot[id], &m.Resources[id]
			end, takes := first+int32(r.Capacity/b.grains[id]), int32(d.Units/b.grains[id])
			d.members = append(d.members, member{id: id, first: first, end: end, takes: takes, calendar: r.Calendar})
			d.isShared = d.isShared || slices.ContainsFunc(demands[:i], func(other model.Demand) bool {
				return slices.Contains(other.Members, id)
			})
		}
		if one.setter < 0 && d.Phase == model.InSetup && d.Until == 0 && b.addGaps(d.members) {
			one.setter = i
		}
		b.in.ops[op].hasGroup = b.in.ops[op].hasGroup || len(d.Members) > 1
		if last := &b.in.ops[op+d.Until]; d.Until > 0 && !slices.Contains(last.releases, op) {
			last.releases = append(last.releases, op)
		}
		if one.isOven {
			key += fmt.Sprint(d.Members, d.Units, d.Phase)
		}
		one.demands, travels = append(one.demands, d), travels || d.Until > 0
	}
	for _, phase := range [...]model.Phase{model.InBoth, model.InSetup, model.InRun} {
		for i := range demands {
			if demands[i].Phase == phase {
				one.byBeginning = append(one.byBeginning, int8(i))
			}
		}
	}
	if _, isKnown := b.classes[key]; !isKnown {
		b.classes[key] = int32(len(b.classes))
	}
	one.class = b.classes[key]
	if travels {
		one.class = -1
	}
}

// addGaps gives the members of a demand their cells for gaps, if it takes one slot of each.
func (b *modeBuilder) addGaps(members []member) bool {
	if slices.ContainsFunc(members, func(one member) bool { return one.takes > 1 }) {
		return false
	}
	for i, one := range members {
		if b.gaps[one.id] == 0 {
			b.gaps[one.id] = int32(len(b.in.initial))
			b.in.initial = append(b.in.initial, make([]int64, 2*keptGaps)...)
		}
		members[i].gaps = b.gaps[one.id]
	}
	return true
}
