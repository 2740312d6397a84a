package parallel

import (
	"cmp"
	"slices"

	"github.com/taktbox/taktbox/solvers/internal/model"
)

// plant is a model in which every machine counts its own working time. Machines
// never wait for each other, so a calendar then matters only to what an end costs.
// It is shared between threads and never changed.
type plant struct {
	*model.Model
	machines []machine
	options  [][]option // by lot, the fastest first
	index    []uint16   // by lot*machines+machine: 1 + the place in options, or 0
	goals    []goal     // by order
	kinds    []kind
	kindOf   []int32 // by lot
	pace     float64 // the mean of the lots' shortest times
}

type machine struct {
	clock     *model.Calendar // from working time to clock time
	available int64
	setups    *model.Setups
}

// option is a machine that can run a lot.
type option struct {
	machine int32
	time    int64
	least   int64 // the earliest end that the lot's release allows
}

// kind is a range of lots of one order that are interchangeable.
type kind struct{ first, count int32 }

func newPlant(m *model.Model) *plant {
	p := &plant{Model: m, options: make([][]option, len(m.Lots)), index: make([]uint16, len(m.Lots)*len(m.Machines))}
	for _, k := range m.Machines {
		p.machines = append(p.machines, machine{cmp.Or(k.Calendar, m.Clock), k.Calendar.Worked(k.Available), k.Setups})
	}
	for o := range m.Orders {
		p.goals = append(p.goals, newGoal(m, &m.Orders[o]))
	}
	for l := range m.Lots {
		p.addLot(l)
	}
	return p
}

func (p *plant) addLot(l int) {
	if l > 0 && p.Lots[l].Order == p.Lots[l-1].Order && slices.Equal(p.Ops[l].Choices, p.Ops[l-1].Choices) {
		p.options[l] = p.options[l-1]
		p.kinds[len(p.kinds)-1].count++
	} else {
		for _, c := range p.Ops[l].Choices {
			p.options[l] = append(p.options[l], option{c.Machine, c.Time, p.Machines[c.Machine].Calendar.Worked(c.Ready) + c.Time})
		}
		slices.SortStableFunc(p.options[l], func(a, b option) int { return cmp.Compare(a.time, b.time) })
		p.kinds = append(p.kinds, kind{int32(l), 1})
	}
	p.kindOf = append(p.kindOf, int32(len(p.kinds)-1))
	for i, o := range p.options[l] {
		p.index[l*len(p.machines)+int(o.machine)] = uint16(i + 1)
	}
	p.pace += float64(p.options[l][0].time) / float64(len(p.Lots))
}

// on is nil if the machine cannot run the lot.
func (p *plant) on(lot, machine int32) *option {
	if i := p.index[int(lot)*len(p.machines)+int(machine)]; i > 0 {
		return &p.options[lot][i-1]
	}
	return nil
}

func (p *plant) goalOf(lot int32) *goal { return &p.goals[p.Lots[lot].Order] }

// separable reports whether the value follows from the lots' costs, each taken alone.
func (p *plant) separable() bool { return p.IsMax() || len(p.Lots) == len(p.Orders) }

// hold is the Hold that makes a lot end at a machine's working time.
func (p *plant) hold(machine int32, end int64) int64 { return p.Machines[machine].Calendar.EndAt(end) }

// worked is the latest end in working time that is no later than a clock time.
func (k *machine) worked(clock int64) int64 {
	if clock <= 0 || clock >= never {
		return clock
	}
	return k.clock.Worked(clock)
}

// changeover times a forbidden succession as no setup, as model.Timing does, and counts it.
func (k *machine) changeover(from, to int32) (setup int64, barred int32) {
	if setup = k.setups.Time(from, to); setup == model.Forbidden {
		return 0, 1
	}
	return setup, 0
}
