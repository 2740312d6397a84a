package gantt

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/timeline"
	"github.com/taktbox/taktbox/plan"
)

// kind is what a column of a lane shows. The first three are the timeline's activities.
type kind uint8

const (
	work    = kind(timeline.Work)
	setup   = kind(timeline.Setup)
	blocked = kind(timeline.Blocked)
)

const (
	idle = blocked + 1 + iota
	off
	down
	folded
)

// paint fills a column. Neighbours with the same paint are one bar.
type paint struct {
	kind kind
	op   *plan.Operation // of work: the first in its bar
}

// lane is one machine on one axis.
type lane struct {
	paints  [columns]paint
	blocked [columns]bool // also where a bar of several pieces hides it
}

// labelColumns is the room that a short label needs.
const labelColumns = 14

func (c *Chart) lane(id plan.MachineID, a *axis) *lane {
	l, m := new(lane), &c.time.Machines[id]
	l.fill(0, columns, paint{kind: idle})
	stretches := m.Within(a.window())
	bars := c.joined(stretches, a)
	var slivers []timeline.Stretch
	for _, b := range bars {
		if from, to := a.column(b.From), a.column(b.To); from < to {
			l.fill(from, to, paintOf(b))
		} else if b.Activity != timeline.Blocked {
			slivers = append(slivers, b)
		}
	}
	for _, b := range slivers {
		l.squeeze(min(a.column(b.From), a.end()-1), paintOf(b))
	}
	l.paintStops(&c.time.Plan.Machines[id], m.Working, a)
	for _, s := range stretches {
		for x := a.column(s.From); s.Activity == timeline.Blocked && x < a.column(s.To); x++ {
			l.blocked[x] = l.paints[x].kind <= idle
		}
	}
	return l
}

func paintOf(s timeline.Stretch) paint {
	if s.Activity == timeline.Work {
		return paint{work, s.Operation}
	}
	return paint{kind: kind(s.Activity)}
}

// joined makes one bar of an order's pieces or lots where each would be too narrow for a label.
func (c *Chart) joined(stretches []timeline.Stretch, a *axis) []timeline.Stretch {
	var bars []timeline.Stretch
	open := -1                  // the bar that may grow
	var latest timeline.Stretch // its last part
	for _, s := range stretches {
		switch {
		case s.Activity == timeline.Work && open >= 0 && c.continues(latest, s, a):
			bars = bars[:open+1]
			bars[open].To, latest, c.joins = s.To, s, true
			continue
		case s.Activity == timeline.Work:
			open, latest = len(bars), s
		case s.Activity == timeline.Setup:
			open = -1
		}
		bars = append(bars, s)
	}
	return bars
}

func (c *Chart) continues(last, next timeline.Stretch, a *axis) bool {
	x, y := last.Operation, next.Operation
	if x.Order != y.Order || x.Running != y.Running || x.Frozen != y.Frozen {
		return false
	}
	longestGap := 1.0
	if c.time.Plan.Layout == plan.Line {
		longestGap = labelColumns
	}
	narrow := min(a.x(last.To)-a.x(last.From), a.x(next.To)-a.x(next.From)) < labelColumns
	return narrow && a.x(next.From)-a.x(last.To) < longestGap
}

func (l *lane) fill(from, to int, p paint) {
	for x := from; x < to; x++ {
		l.paints[x] = p
	}
}

// squeeze gives a column to a bar that is narrower than one, if that hides no other bar.
func (l *lane) squeeze(x int, p paint) {
	const wide = 5
	here := l.paints[x]
	if here.kind == idle || x+wide <= columns && !slices.ContainsFunc(l.paints[x:x+wide], func(q paint) bool { return q != here }) {
		l.paints[x] = p
	}
}

// paintStops covers what the bars span without working.
func (l *lane) paintStops(m *plan.Machine, working []plan.Span, a *axis) {
	window := a.window()
	from := 0
	for _, s := range clip(working, window) {
		l.fill(from, a.column(s.From), paint{kind: off})
		from = a.column(s.To)
	}
	l.fill(from, a.column(window.To), paint{kind: off})
	for _, s := range m.Downtime {
		l.fill(a.column(s.From), a.column(s.To), paint{kind: down})
	}
	for i, s := range a.spans[1:] {
		l.fill(a.column(a.spans[i].To), a.column(s.From), paint{kind: folded})
	}
}
