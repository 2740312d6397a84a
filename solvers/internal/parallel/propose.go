package parallel

import (
	"math/bits"

	"github.com/taktbox/taktbox/solvers/internal/dice"
)

// propose draws a shift or a swap of short stretches, within or between machines. ok is false if it would change nothing.
func (b *board) propose(d *dice.Dice) (m move, ok bool) {
	lot := b.pick(d)
	l, options, r := &b.lots[lot], b.options[lot], d.Next()
	m.a = b.stretchAt(l.machine, int(l.at), r)
	k := l.machine
	if r>>16&3 != 0 {
		k = options[d.Low(len(options))].machine
	}
	at := b.near(d, lot, k)
	m.b = stretch{k, at, at}
	if r>>18&1 == 0 && at < len(b.runs[k]) {
		m.b = b.stretchAt(k, at, r>>32)
	}
	if k != l.machine {
		return m, true
	}
	if m.b.from < m.a.from {
		m.a, m.b = m.b, m.a
	}
	return m, m.a.to < m.b.from || m.a.to == m.b.from && m.a.from < m.a.to && m.b.from < m.b.to
}

// pick draws a lot, and more often one whose delay costs something.
func (b *board) pick(d *dice.Dice) int32 {
	lot := d.Below(len(b.lots))
	for i := 0; i < int(redraws) && !b.idles && b.runs[b.lots[lot].machine][b.lots[lot].at].force == 0; i++ {
		lot = d.Below(len(b.lots))
		b.work += 5
	}
	return int32(lot)
}

// stretchAt is a slot alone, with the next few, or with its neighbours of the same order or product.
func (b *board) stretchAt(k int32, at int, r uint64) stretch {
	s, run := stretch{k, at, at + 1}, b.runs[k]
	switch r & 7 {
	case 0:
		s.to = min(s.to+1+bits.TrailingZeros64(r>>3|64), len(run))
	case 1, 2, 3:
		alike := func(i int) bool {
			return run[i].product == run[at].product && (r&7 == 1 || b.Lots[run[i].lot].Order == b.Lots[run[at].lot].Order)
		}
		for s.to < len(run) && s.to-s.from < longestStretch && alike(s.to) {
			s.to++
		}
		for s.to-s.from < longestStretch && alike(s.from-1) {
			s.from--
		}
	}
	return s
}

const longestStretch = 32

// near draws a place in a run: mostly about the time at which the lot runs now, or at which it is due.
func (b *board) near(d *dice.Dice, lot, k int32) int {
	l, run, r := &b.lots[lot], b.runs[k], d.Next()
	if r&7 == 0 || len(run) <= 4 {
		return 1 + d.Below(len(run))
	}
	at, reach := int(l.at), 2<<(r>>3&3)
	if due := b.groups[l.group].due; r&7 == 1 && due < never {
		at = firstAfter(run, b.machines[k].worked(due))
	} else if k != l.machine {
		at, reach = firstAfter(run, b.machines[k].worked(l.clock)-b.runs[l.machine][at].time/2), reach/2
	}
	from, to := max(at-reach, 1), min(at+reach, len(run))
	return from + d.Below(to-from+1)
}

// firstAfter is the first slot of a run that ends after a time, or the run's length.
func firstAfter(run []slot, time int64) int {
	at := 0
	for n := len(run); n > 1; n -= n / 2 {
		at += n / 2 & int((run[at+n/2].end-time-1)>>63)
	}
	return at + 1
}
