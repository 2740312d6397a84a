package chartdata

import (
	"bufio"
	"slices"
	"strconv"

	"github.com/taktbox/taktbox/adapters/internal/report/timeline"
	"github.com/taktbox/taktbox/plan"
)

// schedule is followed by the field "operations", a list of tuples.
type schedule struct {
	Objective  plan.Objective `json:"objective"`
	Method     string         `json:"method"`
	Value      float64        `json:"value"`
	LowerBound float64        `json:"lower_bound"`
	Outcomes   []outcome      `json:"outcomes"` // by order
	// CauseKinds names the kinds that the operations' causes index.
	CauseKinds []string `json:"cause_kinds"`
	// Stops holds the different lists of times off, and Calendars gives each machine's index into it.
	Stops     [][]span `json:"stops"`
	Calendars []int    `json:"calendars"`
	// Blocked is by machine, and Holds and ResourceStops are by resource.
	Blocked       [][]span `json:"blocked"`
	Holds         [][]hold `json:"holds"`
	ResourceStops [][]span `json:"resource_stops"`
}

type outcome struct {
	End  plan.Ticks `json:"end"`
	Late bool       `json:"late,omitempty"`
	Why  string     `json:"why,omitempty"`
}

type (
	span [2]plan.Ticks
	// hold is the index of an operation, and from when to when it holds a resource.
	hold [3]int64
	// tuple is an operation. An object for each would make the file three times as large.
	tuple [14]int64
)

// The states of an operation.
const (
	waiting = iota
	frozen
	running
)

func writeSchedule(out *bufio.Writer, p *plan.Plan, s *plan.Schedule) error {
	t := timeline.New(p, s)
	head := scheduleOf(t, s)
	if err := openList(out, head, "operations"); err != nil {
		return err
	}
	var line []byte
	for i := range s.Operations {
		line = line[:0]
		if i > 0 {
			line = append(line, ',')
		}
		cause := plan.Cause{Behind: -1}
		if s.Causes != nil {
			cause = s.Causes[i]
		}
		line = head.tupleOf(t, &s.Operations[i], cause).appendTo(line)
		_, _ = out.Write(line)
	}
	_, err := out.WriteString("]}")
	return err
}

func scheduleOf(t *timeline.Timeline, s *plan.Schedule) schedule {
	written := schedule{
		Objective: s.Objective, Method: s.Method, Value: s.Value, LowerBound: s.LowerBound,
		Outcomes: each(t.Orders, outcomeOf), Blocked: each(t.Machines, blockedSpans), Holds: holds(t, s),
		ResourceStops: each(t.Resources, func(r *timeline.Resource) []span { return stops(t, r.Working) }),
		CauseKinds:    []string{""},
	}
	for _, cause := range s.Causes {
		if !slices.Contains(written.CauseKinds, cause.Kind) {
			written.CauseKinds = append(written.CauseKinds, cause.Kind)
		}
	}
	for m := range t.Machines {
		own := stops(t, t.Machines[m].Working)
		at := slices.IndexFunc(written.Stops, func(known []span) bool { return slices.Equal(known, own) })
		if at < 0 {
			at, written.Stops = len(written.Stops), append(written.Stops, own)
		}
		written.Calendars = append(written.Calendars, at)
	}
	return written
}

func (s *schedule) tupleOf(t *timeline.Timeline, op *plan.Operation, cause plan.Cause) tuple {
	state := waiting
	if op.Running {
		state = running
	} else if op.Frozen {
		state = frozen
	}
	kind := slices.Index(s.CauseKinds, cause.Kind)
	setup := t.Machines[op.Machine].Changeover(op)
	return tuple{
		int64(op.Order), int64(op.Machine), int64(op.Lot), int64(op.Piece), int64(op.Step), int64(op.Quantity),
		int64(op.Start), int64(op.End - op.Start), int64(op.Start - setup.From), int64(op.Start - setup.To),
		int64(state), int64(kind), int64(cause.ID), int64(cause.Behind),
	}
}

func (t tuple) appendTo(out []byte) []byte {
	separator := byte('[')
	for _, number := range t {
		out = strconv.AppendInt(append(out, separator), number, 10)
		separator = ','
	}
	return append(out, ']')
}

func outcomeOf(o *timeline.Order) outcome {
	written := outcome{End: o.End, Late: o.Late()}
	if o.Delay != nil {
		written.Why = o.Delay.Why
	}
	return written
}

func blockedSpans(m *timeline.Machine) []span {
	spans := []span{}
	for _, stretch := range m.Stretches {
		if stretch.Activity == timeline.Blocked {
			spans = append(spans, span{stretch.From, stretch.To})
		}
	}
	return spans
}

// stops gives the parts of the timeline that lie outside the working time.
func stops(t *timeline.Timeline, working []plan.Span) []span {
	off, from := []span{}, t.Plan.Now
	for _, open := range append(slices.Clip(working), plan.Span{From: t.End, To: t.End}) {
		if open.From > from {
			off = append(off, span{from, open.From})
		}
		from = max(from, open.To)
	}
	return off
}

func holds(t *timeline.Timeline, s *plan.Schedule) [][]hold {
	if len(t.Resources) == 0 {
		return [][]hold{}
	}
	numbers := make(map[*plan.Operation]int64, len(s.Operations)) // from 1, so that finished work gets -1
	for i := range s.Operations {
		numbers[&s.Operations[i]] = int64(i + 1)
	}
	return each(t.Resources, func(r *timeline.Resource) []hold {
		return each(r.Holds, func(h *timeline.Stretch) hold {
			return hold{numbers[h.Operation] - 1, int64(h.From), int64(h.To)}
		})
	})
}
