package plan

import "sort"

// machines follows each machine through its operations and setups.
func (c *checker) machines() error {
	setups := c.setups()
	ended := make([]Ticks, len(c.p.Machines))
	for _, op := range c.backlog.Done {
		if op.Machine != AnyMachine {
			ended[op.Machine] = max(ended[op.Machine], op.End)
		}
	}
	for m, run := range c.runs {
		product, free := c.backlog.LastProduct[m], max(c.p.Machines[m].Available, ended[m])
		if len(run) > 0 && !run[0].Frozen { // only frozen work may have had its changeover already
			free = max(free, c.backlog.Now)
		}
		for i, op := range run {
			var setup Setup
			if next := c.p.Orders[op.Order].Product; !op.Running && c.length(op) > 0 {
				setup, product = setups.between(MachineID(m), product, next), next
			}
			switch {
			case op.Running:
			case setup.Forbidden:
				return c.fault(op, "its changeover is forbidden")
			case op.Setup != setup.Time:
				return c.fault(op, "its setup is %v, not %v", setup.Time, op.Setup)
			case c.hours[m].worked(max(free, c.unblocked(m, i)), op.Start) < setup.Time:
				return c.fault(op, "it starts before the machine is free and set up")
			}
			free = max(op.End, c.p.Machines[m].Available)
		}
	}
	return nil
}

// unblocked is when the piece before a station's i-th has room behind the station.
func (c *checker) unblocked(station, i int) Ticks {
	buffer := c.p.Machines[station].Buffer
	if c.p.Layout != Line || buffer == NoLimit || station+1 == len(c.runs) {
		return 0
	}
	next := c.runs[station+1]
	if j := i + len(next) - len(c.runs[station]) - 1 - buffer; j >= 0 && j < len(next) {
		return next[j].Start
	}
	return 0
}

// line checks the order of the pieces, and the pallets. In a replan the first
// pieces are past the first stations, so each station runs an end of the next one's sequence.
func (c *checker) line() error {
	if c.p.Layout != Line {
		return nil
	}
	for r, run := range c.runs[:len(c.runs)-1] {
		next := c.runs[r+1]
		for i, op := range run {
			if j := i + len(next) - len(run); j < 0 || next[j].Order != op.Order || next[j].Piece != op.Piece {
				return c.fault(op, "it has another place at the next station")
			}
		}
	}
	first, last := c.runs[0], c.runs[len(c.runs)-1]
	seen, current := map[[2]int32]bool{}, [2]int32{}
	for i, op := range first {
		lot := [2]int32{int32(op.Order), op.Lot}
		if lot != current && seen[lot] {
			return c.fault(op, "its lot is interrupted")
		}
		seen[lot], current = true, lot
		if j := i + len(last) - len(first) - c.p.Pallets; c.p.Pallets > 0 && j >= 0 && !op.Running && op.Start < last[j].End {
			return c.fault(op, "no pallet is free")
		}
	}
	return nil
}

type succession struct {
	machine  MachineID
	from, to ProductID
}

type setupIndex map[succession]Setup

// setups indexes the rows that can match a succession of the schedule.
func (c *checker) setups() setupIndex {
	used := map[succession]bool{}
	for m, run := range c.runs {
		from := c.backlog.LastProduct[m]
		for _, op := range run {
			if to := c.p.Orders[op.Order].Product; c.length(op) > 0 {
				used[succession{AnyMachine, from, to}], from = true, to
			}
		}
	}
	index := setupIndex{}
	for _, s := range c.p.Setups {
		if s.From == AnyProduct || s.To == AnyProduct || used[succession{AnyMachine, s.From, s.To}] {
			index[succession{s.Machine, s.From, s.To}] = s
		}
	}
	return index
}

func (index setupIndex) between(machine MachineID, from, to ProductID) Setup {
	for _, f := range [...]ProductID{from, AnyProduct} {
		for _, t := range [...]ProductID{to, AnyProduct} {
			for _, m := range [...]MachineID{machine, AnyMachine} {
				if s, ok := index[succession{m, f, t}]; ok && (from != to || f == from && t == to) {
					return s
				}
			}
		}
	}
	return Setup{}
}

// hours is a machine's working time from time 0, summed up for quick questions.
type hours struct {
	spans  []Span
	before []Ticks // the working time before each span
}

func newHours(p *Plan, machine MachineID, until Ticks) hours {
	h := hours{spans: p.Working(machine, 0, until+1), before: []Ticks{0}}
	for i, s := range h.spans {
		h.before = append(h.before, h.before[i]+s.To-s.From)
	}
	return h
}

func (h hours) upTo(t Ticks) Ticks {
	i := sort.Search(len(h.spans), func(i int) bool { return h.spans[i].To > t })
	if i == len(h.spans) {
		return h.before[i]
	}
	return h.before[i] + max(t-h.spans[i].From, 0)
}

// worked is negative if to comes first.
func (h hours) worked(from, to Ticks) Ticks {
	if to <= from {
		return to - from
	}
	return h.upTo(to) - h.upTo(from)
}

// holds reports whether work of a length begins at start and is over at end, not before.
func (h hours) holds(start, end, length Ticks) bool {
	if length == 0 {
		return start == end
	}
	return h.worked(start, end) == length && h.worked(start, start+1) == 1 && h.worked(end-1, end) == 1
}
