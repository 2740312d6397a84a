package parallel

// move exchanges two stretches of slots. One may be empty. On one machine, a lies before b.
type move struct{ a, b stretch }

type stretch struct {
	machine  int32
	from, to int
}

// patch is what a move puts in the place of a stretch. It takes in the slot
// after the moved lots, whose setup changes, so all later slots keep their gaps.
type patch struct {
	stretch
	slots  []slot // slot 0 is the one before the stretch
	work   int64  // the change in setups and times
	barred int32  // the change in forbidden successions
}

// draft makes the patches of a move, and reports whether its machines can run the lots.
func (b *board) draft(m move) bool {
	t := &b.trial
	if m.a.machine == m.b.machine {
		p, run := &t.patches[0], b.runs[m.a.machine]
		t.count = 1
		b.open(p, m.a.machine, m.a.from, m.b.to)
		b.keep(p, run[m.b.from:m.b.to])
		b.keep(p, run[m.a.to:m.b.from])
		b.keep(p, run[m.a.from:m.a.to])
		b.close(p)
		return true
	}
	t.count = 2
	return b.exchange(&t.patches[1], m.b, m.a) && b.exchange(&t.patches[0], m.a, m.b)
}

func (b *board) exchange(p *patch, out, in stretch) bool {
	b.open(p, out.machine, out.from, out.to)
	for i, run := in.from, b.runs[in.machine]; i < in.to; i++ {
		if !b.bring(p, run[i].lot) {
			return false
		}
	}
	b.close(p)
	return true
}

func (b *board) open(p *patch, machine int32, from, to int) {
	p.stretch, p.work, p.barred = stretch{machine, from, to}, 0, 0
	p.slots = append(p.slots[:0], b.runs[machine][from-1])
}

// bring appends a lot from another machine.
func (b *board) bring(p *patch, lot int32) bool {
	o := b.on(lot, p.machine)
	if o == nil {
		return false
	}
	k, g := &b.machines[p.machine], &b.groups[b.lots[lot].group]
	p.slots = append(p.slots, slot{})
	s, before := &p.slots[len(p.slots)-1], &p.slots[len(p.slots)-2]
	s.lot, s.product, s.time, s.least = lot, b.Lots[lot].Product, o.time, o.least
	if g.linear == 0 {
		s.free = k.worked(g.due)
	}
	s.gap, s.barred = k.changeover(before.product, s.product)
	s.gap += s.time
	s.end = max(before.end+s.gap, s.least)
	p.work += s.gap
	p.barred += s.barred
	return true
}

// keep appends slots of the same machine.
func (b *board) keep(p *patch, slots []slot) {
	if len(slots) == 0 {
		return
	}
	first := len(p.slots)
	p.slots = append(p.slots, slots...)
	s, end := &p.slots[first], p.slots[first-1].end
	s.gap, s.barred = b.machines[p.machine].changeover(p.slots[first-1].product, s.product)
	s.gap += s.time
	for i := first; i < len(p.slots); i++ {
		s := &p.slots[i]
		end = max(end+s.gap, s.least)
		s.end = end
		p.work += s.gap
		p.barred += s.barred
	}
}

func (b *board) close(p *patch) {
	run := b.runs[p.machine]
	if p.to < len(run) {
		b.keep(p, run[p.to:p.to+1])
		p.to++
	}
	for i := p.from; i < p.to; i++ {
		p.work -= run[i].gap
		p.barred -= run[i].barred
	}
	b.work += 20 + 5*len(p.slots)
}
