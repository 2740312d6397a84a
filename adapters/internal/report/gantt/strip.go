package gantt

import (
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

const (
	rulerHeight  = 20 + 16
	stripeHeight = 4
	gapHeight    = 3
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

// stripe is a thin row beside the bars. It marks by its place, and not by colour alone.
type stripe struct {
	above bool
	color func(l *lane, x int) string // "" for none
}

// findStripes lists those that the schedule has a use for.
func (c *Chart) findStripes() (stripes []stripe) {
	if c.late {
		stripes = append(stripes, stripe{true, func(l *lane, x int) string {
			return colorIf(l.paints[x].kind == work && c.time.Orders[l.paints[x].op.Order].Late(), lateColor)
		}})
	}
	if c.running || c.frozen {
		stripes = append(stripes, stripe{false, func(l *lane, x int) string {
			op := l.paints[x].op
			if op != nil && op.Running {
				return runningColor
			}
			return colorIf(op != nil && op.Frozen, frozenColor)
		}})
	}
	if c.blocking {
		stripes = append(stripes, stripe{false, func(l *lane, x int) string { return colorIf(l.blocked[x], BlockedColor) }})
	}
	return stripes
}

func colorIf(condition bool, color string) string {
	if condition {
		return color
	}
	return ""
}

func (c *Chart) stripHeight(lanes int) float64 {
	return rulerHeight + float64(lanes)*(c.barHeight+gapHeight+stripeHeight*float64(len(c.stripes)))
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
		c.drawStripes(s, l, a.end(), true)
		name := book.Cell{Value: c.time.Plan.Machines[id].Name, Style: nameStyle}
		s.FixedRow(c.barHeight, append([]book.Cell{name}, c.bars(l.paints[:a.end()], grid[:])...)...)
		c.drawStripes(s, l, a.end(), false)
		s.FixedRow(gapHeight)
	}
}

func (c *Chart) drawStripes(s *book.Sheet, l *lane, end int, above bool) {
	for _, stripe := range c.stripes {
		if stripe.above != above {
			continue
		}
		row := make([]book.Cell, 1, 1+end)
		for x := range end {
			if color, last := stripe.color(l, x), &row[len(row)-1]; x > 0 && color == last.Style.Fill {
				last.Span++
			} else {
				row = append(row, book.Cell{Style: book.Style{Fill: color}, Span: 1})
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
