package parallel

import "github.com/taktbox/taktbox/solvers/internal/model"

// limits is what bounds know before they look at how orders compete.
type limits struct {
	*plant
	setups []leastSetups // by machine
	// soonest is, by order, its earliest end in clock time with the plant to itself; never if it has none.
	soonest []int64
}

func newLimits(p *plant) *limits {
	l := &limits{plant: p, setups: p.leastSetups(), soonest: make([]int64, len(p.Orders))}
	for i, kind := range p.kinds {
		o := p.Lots[kind.first].Order
		end := p.spread(p.options[kind.first], l.firstEnds(kind.first), kind.count)
		if i > 0 && p.Lots[kind.first-1].Order == o && kind.count == 1 {
			end = max(end, l.withOneMore(p.kinds[i-1], kind.first))
		}
		l.soonest[o] = max(l.soonest[o], end, p.goals[o].floor)
	}
	return l
}

// alone is the value if every order ended at its soonest.
func (l *limits) alone() int64 {
	value := l.Base
	for o, end := range l.soonest {
		if end >= never {
			return model.Infinite
		}
		value = l.Combine(value, l.goals[o].from(end))
	}
	return value
}

func (l *limits) firstEnd(lot int32, o *option) int64 {
	return max(l.setups[o.machine].start[l.Lots[lot].Product]+o.time, o.least)
}

func (l *limits) firstEnds(lot int32) []int64 {
	ends := make([]int64, len(l.options[lot]))
	for i := range ends {
		ends[i] = l.firstEnd(lot, &l.options[lot][i])
	}
	return ends
}

// withOneMore is the earliest end of a kind together with the order's remainder lot, wherever that goes.
func (l *limits) withOneMore(k kind, lot int32) int64 {
	options, soonest := l.options[k.first], never
	if len(l.options[lot])*len(options)*int(k.count) > 1<<10 {
		return 0
	}
	for _, extra := range l.options[lot] {
		ends, end := l.firstEnds(k.first), l.firstEnd(lot, &extra)
		for i, o := range options {
			if o.machine == extra.machine {
				ends[i] = min(ends[i]+extra.time, end+o.time)
			}
		}
		soonest = min(soonest, max(l.machines[extra.machine].clock.EndAt(end), l.spread(options, ends, k.count)))
	}
	return soonest
}

// spread is the earliest clock time by which some equal lots can all have ended,
// given the earliest end of one on each machine. It uses up ends.
func (p *plant) spread(options []option, ends []int64, count int32) (clock int64) {
	for range count {
		best := 0
		clock = never
		for i, end := range ends {
			if end >= never {
				continue
			}
			if end = p.machines[options[i].machine].clock.EndAt(end); end < clock {
				best, clock = i, end
			}
		}
		ends[best] += options[best].time
	}
	return clock
}
