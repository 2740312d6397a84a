package parallel

// trial is the scratch space of the move that is being priced.
type trial struct {
	patches [2]patch
	count   int
	rise    float64 // of the lots' own energies
	groups  []int32 // whose last end may have changed
	undo    []lotEnd
	whole   []slot
	spacer  spacer
}

type lotEnd struct {
	lot   int32
	clock int64
}

func (t *trial) list(g *group, index int32) {
	if !g.noted {
		g.noted, t.groups = true, append(t.groups, index)
	}
}

// energy is a group's cost as the search sees it. Being late at all costs
// less when it is only just so, or nothing would lead the way to being on time.
func (b *board) energy(g *group, clock int64) float64 {
	cost := float64(g.at(clock))
	if g.lump > 0 && clock > g.due && g.floor <= g.due {
		cost -= soft * float64(g.lump) * b.pace / (b.pace + float64(clock-g.due)/2)
	}
	return cost
}

// price is the rise in energy of the drafted move. It may stop early with an estimate above limit.
func (b *board) price(limit float64) float64 {
	t := &b.trial
	t.rise = 0
	var rise float64
	if b.idles {
		rise = b.priceSpaced()
	} else if rise = b.estimate(); rise <= limit {
		for i := range t.count {
			b.noteRest(&t.patches[i])
		}
		rise = b.noted()
	}
	for _, u := range t.undo {
		b.lots[u.lot].clock = u.clock
	}
	for _, g := range t.groups {
		b.groups[g].noted = false
	}
	t.undo, t.groups = t.undo[:0], t.groups[:0]
	return rise
}

// estimate prices the patches, and the rest of their runs to the first order.
func (b *board) estimate() (rise float64) {
	for i := range b.trial.count {
		p := &b.trial.patches[i]
		clock, run := b.machines[p.machine].clock, b.runs[p.machine]
		for j := 1; j < len(p.slots); j++ {
			b.note(p.slots[j].lot, clock.EndAt(p.slots[j].end))
		}
		if p.to < len(run) {
			s := &run[p.to]
			delay := max(p.slots[len(p.slots)-1].end+s.gap, s.least) - s.end
			rise += float64(s.force*float32(delay) + s.steep*float32(max(delay-s.room, 0)))
		}
	}
	return rise + b.noted()
}

// noteRest follows a patch's delay down its run until idle time has absorbed it.
func (b *board) noteRest(p *patch) {
	clock, end, rest := b.machines[p.machine].clock, p.slots[len(p.slots)-1].end, b.runs[p.machine][p.to:]
	for i := range rest {
		s := &rest[i]
		if end = max(end+s.gap, s.least); end == s.end {
			break
		}
		if max(end, s.end) > s.free {
			b.note(s.lot, clock.EndAt(end))
		}
		b.work++
	}
}

// priceSpaced times the changed runs anew with their best idle time.
func (b *board) priceSpaced() float64 {
	t := &b.trial
	for i := range t.count {
		p := &t.patches[i]
		clock, run := b.machines[p.machine].clock, b.runs[p.machine]
		t.whole = append(append(append(t.whole[:0], run[:p.from]...), p.slots[1:]...), run[p.to:]...)
		t.spacer.space(b, t.whole)
		for j := 1; j < len(t.whole); j++ {
			b.note(t.whole[j].lot, clock.EndAt(t.whole[j].end))
		}
	}
	return b.noted()
}

// note records a lot's new end.
func (b *board) note(lot int32, clock int64) {
	l, t := &b.lots[lot], &b.trial
	g := &b.groups[l.group]
	if clock == l.clock || g.linear|g.early == 0 && max(clock, l.clock) <= g.due {
		return
	}
	b.work += 8
	rise := b.energy(g, clock) - b.energy(g, l.clock)
	if g.end-g.first == 1 {
		t.rise += rise
		return
	}
	t.rise += rise * b.blend / float64(g.end-g.first)
	if max(clock, l.clock) >= g.clock {
		t.list(g, l.group)
	}
	t.undo, l.clock = append(t.undo, lotEnd{lot, l.clock}), clock
}

// noted is the rise in energy of all ends noted so far.
func (b *board) noted() float64 {
	var rise float64
	for _, i := range b.trial.groups {
		g := &b.groups[i]
		rise += b.energy(g, b.lastEnd(g)) - b.energy(g, g.clock)
	}
	return b.trial.rise + rise*(1-b.blend)
}

// weigh renews the estimates of a run's slots before to. Where costs are convex,
// force is a subgradient, so an estimate is no higher than the price.
func (b *board) weigh(k int32, to int) {
	if b.idles {
		return
	}
	run := b.runs[k]
	for at := to - 1; at > 0; at-- {
		s := &run[at]
		b.weighAlone(s)
		if at+1 == len(run) {
			continue
		}
		next := &run[at+1]
		idle := next.end - next.gap - s.end
		if idle == 0 {
			s.force += next.force
		} else if idle < s.room && next.force > 0 {
			s.room, s.steep = idle, next.force
		}
		if room := next.room + idle; room < s.room {
			s.room, s.steep = room, next.steep
		}
	}
	b.work += 6 * to
}

func (b *board) weighAlone(s *slot) {
	l := &b.lots[s.lot]
	g := &b.groups[l.group]
	slope := float32(g.linear)
	if l.clock > g.due {
		slope += float32(g.late)
	}
	s.force, s.steep, s.room = slope, 0, never
	if g.end-g.first > 1 {
		s.force = slope * float32(b.blend) / float32(g.end-g.first)
		if l.clock == g.clock {
			s.force += slope * float32(1-b.blend)
		}
	}
	if g.clock <= g.due && g.linear == 0 {
		s.steep, s.room = float32(g.late)*float32(1-b.blend), s.free-s.end
	}
}
