package timeline

import (
	"sort"

	"github.com/taktbox/taktbox/plan"
)

// Activity is what keeps a machine from being idle.
type Activity uint8

// The activities.
const (
	Work    Activity = iota
	Setup            // shown as late as it can be, just before its work
	Blocked          // a finished piece cannot leave its station
)

// Stretch is an activity on the clock, with any stops inside it.
type Stretch struct {
	plan.Span
	Activity  Activity
	Operation *plan.Operation // nil for a piece that was finished here before Now
}

// Machine is the course of one machine.
type Machine struct {
	Operations []*plan.Operation
	Stretches  []Stretch   // in order, none empty, none before Now
	Working    []plan.Span // when it can work
	// Spent is the working time of each Activity, and Total all that it has.
	Spent [Blocked + 1]plan.Ticks
	Total plan.Ticks

	before []plan.Ticks // working time before each of Working
}

// Idle is the working time that no activity takes.
func (m *Machine) Idle() plan.Ticks {
	return m.Total - m.Spent[Work] - m.Spent[Setup] - m.Spent[Blocked]
}

// Utilisation is the share of working time that goes to work.
func (m *Machine) Utilisation() float64 { return float64(m.Spent[Work]) / float64(max(m.Total, 1)) }

func (t *Timeline) trace(id plan.MachineID) {
	m, now := &t.Machines[id], t.Plan.Now
	from := max(now, t.Plan.Machines[id].Available)
	if len(m.Operations) > 0 && m.Operations[0].Running {
		from = now
	}
	m.Working = t.Plan.Working(id, from, t.End)
	for _, s := range m.Working {
		m.before = append(m.before, m.Total)
		m.Total += s.To - s.From
	}
	m.add(Blocked, nil, now, t.roomAfter(id, -1))
	for j, op := range m.Operations {
		if op.Setup > 0 {
			m.add(Setup, op, m.moment(m.worked(op.Start)-op.Setup), op.Start)
		}
		m.add(Work, op, max(op.Start, now), op.End)
		m.add(Blocked, op, max(op.End, now), t.roomAfter(id, j))
	}
}

// roomAfter is when there is room behind a station for its piece j: when the
// piece that is a buffer's length ahead starts at the next one. After a replan
// early stations have fewer pieces left, so positions are matched from the end.
func (t *Timeline) roomAfter(id plan.MachineID, j int) plan.Ticks {
	buffer := t.Plan.Machines[id].Buffer
	if t.Plan.Layout != plan.Line || buffer == plan.NoLimit || int(id) == len(t.Machines)-1 {
		return 0
	}
	next := t.Machines[id+1].Operations
	if ahead := j + len(next) - len(t.Machines[id].Operations) - buffer; ahead >= 0 {
		return next[ahead].Start
	}
	return 0
}

func (m *Machine) add(a Activity, op *plan.Operation, from, to plan.Ticks) {
	if to <= from {
		return
	}
	if worked := m.worked(to) - m.worked(from); worked > 0 {
		m.Spent[a] += worked
		m.Stretches = append(m.Stretches, Stretch{plan.Span{From: from, To: to}, a, op})
	}
}

// worked is the working time up to a moment.
func (m *Machine) worked(t plan.Ticks) plan.Ticks {
	i := sort.Search(len(m.Working), func(i int) bool { return m.Working[i].To > t })
	if i == len(m.Working) {
		return m.Total
	}
	return m.before[i] + max(t-m.Working[i].From, 0)
}

// moment is the last at which the machine has worked no more than the given time.
func (m *Machine) moment(worked plan.Ticks) plan.Ticks {
	if len(m.Working) == 0 {
		return plan.Horizon
	}
	worked = max(worked, 0)
	i := sort.Search(len(m.before), func(i int) bool { return m.before[i] > worked }) - 1
	return m.Working[i].From + worked - m.before[i]
}

// Length is the working time of an operation from Now on.
func (m *Machine) Length(op *plan.Operation) plan.Ticks { return m.worked(op.End) - m.worked(op.Start) }

// Within gives the stretches that reach into a span.
func (m *Machine) Within(span plan.Span) []Stretch {
	s := m.Stretches
	s = s[sort.Search(len(s), func(i int) bool { return s[i].To > span.From }):]
	return s[:sort.Search(len(s), func(i int) bool { return s[i].From >= span.To })]
}
