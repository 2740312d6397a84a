package parallel

// spacer gives a run its best idle time. Measured from the sum of the gaps so
// far, the ends may not fall, so this is isotonic regression: a heap holds the
// points at which the least cost of the run so far changes its slope.
//
// It is exact for one-lot orders without a calendar. Of several lots, the
// order's last bears the earliness, and each bears the tardiness.
type spacer struct{ bends []bend }

type bend struct{ at, slope int64 }

func (h *spacer) space(b *board, run []slot) {
	h.bends = h.bends[:0]
	var gaps int64
	floor := run[0].end
	for i := 1; i < len(run); i++ {
		s := &run[i]
		gaps += s.gap
		floor = max(floor, s.least-gaps)
		g := &b.groups[b.lots[s.lot].group]
		var early int64
		if s.lot == g.end-1 && g.floor < g.due {
			early = g.early
		}
		h.add(s.free-gaps, early, g.late)
		if s.end = floor + gaps; len(h.bends) > 0 {
			s.end = max(floor, h.bends[0].at) + gaps
		}
	}
	for i := len(run) - 2; i > 0; i-- {
		run[i].end = min(run[i].end, run[i+1].end-run[i+1].gap)
	}
	b.work += 14 * len(run)
}

// add takes in a cost that falls until at and rises after it, and cuts the rising part off the sum.
func (h *spacer) add(at, falling, rising int64) {
	for rising > 0 && len(h.bends) > 0 && h.bends[0].at > at {
		cut := min(rising, h.bends[0].slope)
		rising, falling = rising-cut, falling+cut
		if h.bends[0].slope -= cut; h.bends[0].slope == 0 {
			h.pop()
		}
	}
	if falling == 0 {
		return
	}
	h.bends = append(h.bends, bend{at, falling})
	for q, i := h.bends, len(h.bends)-1; i > 0 && q[(i-1)/2].at < at; i = (i - 1) / 2 {
		q[i], q[(i-1)/2] = q[(i-1)/2], q[i]
	}
}

func (h *spacer) pop() {
	q, last := h.bends, len(h.bends)-1
	moved, hole := q[last], 0
	for i := 1; i < last; i = 2*i + 1 {
		if q[i+1].at > q[i].at {
			i++
		}
		if q[i].at <= moved.at {
			break
		}
		q[hole], hole = q[i], i
	}
	q[hole], h.bends = moved, q[:last]
}
