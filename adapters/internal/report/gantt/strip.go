package gantt

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

const (
	rulerHeight  = 20 + 16
	stripeHeight = 4
	gapHeight    = 4
)

// The looks of all but work.
var styles = map[kind]book.Style{
	setup:   {Fill: SetupColor, Color: book.White, Size: 8, Align: "center"},
	blocked: {Hatch: BlockedColor, Size: 8, Align: "center"},
	off:     {Fill: offColor},
	down:    {Fill: downColor, Color: "000000", Size: 8, Align: "center"},
	folded:  {Hatch: downColor},
}

var captions = map[kind][]string{setup: {"changeover"}, blocked: {"blocked"}, down: {"downtime", "down"}}

// A stripe is a thin row beside the bars. It tells by its place, and not by colour alone.
var (
	stripesAbove = []marks{isLate}
	stripesBelow = []marks{isRunning | isFrozen, isBlocked}
	markColors   = map[marks]string{isLate: lateColor, isRunning: runningColor, isFrozen: frozenColor, isRunning | isFrozen: runningColor, isBlocked: BlockedColor}
)

func colorIf(condition bool, color string) string {
	if condition {
		return color
	}
	return ""
}

func (c *Chart) stripHeight(lanes int) float64 {
	lane := c.barHeight + gapHeight
	for _, stripe := range slices.Concat(stripesAbove, stripesBelow) {
		if c.marks&stripe != 0 {
			lane += stripeHeight
		}
	}
	return rulerHeight + float64(lanes)*lane
}

// strip draws a ruler, and under it a lane for each machine.
func (c *Chart) strip(s *book.Sheet, a *axis, machines []plan.MachineID) {
	r := newRuler(c.time, a)
	s.FixedRow(20, append([]book.Cell{{Style: book.Style{Fill: book.Navy}}}, cells(r.bands, a.end(), bandStyle)...)...)
	s.FixedRow(16, append([]book.Cell{{Style: book.Style{Fill: book.Pale}}}, cells(r.ticks, a.end(), tickStyle)...)...)
	var grid [columns]bool
	for _, tick := range r.ticks {
		grid[min(tick.column, columns-1)] = true
	}
	for _, id := range machines {
		l := c.lane(id, a)
		c.drawStripes(s, stripesAbove, l.marks[:a.end()])
		name := book.Cell{Value: c.time.Plan.Machines[id].Name, Style: nameStyle}
		s.FixedRow(c.barHeight, append([]book.Cell{name}, c.bars(l.paints[:a.end()], grid[:])...)...)
		c.drawStripes(s, stripesBelow, l.marks[:a.end()])
		s.FixedRow(gapHeight)
	}
}

// drawStripes leaves out those that the schedule has no use for.
func (c *Chart) drawStripes(s *book.Sheet, stripes, lane []marks) {
	for _, stripe := range stripes {
		if c.marks&stripe == 0 {
			continue
		}
		row := []book.Cell{{}}
		for x, m := range lane {
			if x > 0 && m&stripe == lane[x-1]&stripe {
				row[len(row)-1].Span++
			} else {
				row = append(row, book.Cell{Style: book.Style{Fill: markColors[m&stripe]}, Span: 1})
			}
		}
		s.FixedRow(stripeHeight, row...)
	}
}

func (c *Chart) bars(paints []paint, grid []bool) (row []book.Cell) {
	for x := 0; x < len(paints); {
		p := paints[x]
		span := slices.IndexFunc(paints[x:], func(q paint) bool { return q != p })
		if span < 0 {
			span = len(paints) - x
		}
		c.seen[p.kind] = true
		switch p.kind {
		case work:
			row = append(row, c.bar(p.op, span))
		case load:
			row = append(row, book.Cell{Style: book.Style{Fill: loadColors[p.level]}, Span: span})
		case idle:
			for _, line := range grid[x : x+span] {
				row = append(row, book.Cell{Style: book.Style{Left: colorIf(line, book.Rule)}})
			}
		default:
			row = append(row, book.Cell{Value: firstThatFits(captions[p.kind], styles[p.kind], span), Style: styles[p.kind], Span: span})
		}
		x += span
	}
	return row
}
