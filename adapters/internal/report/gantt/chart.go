// Package gantt draws a schedule in the cells of a sheet: machines against a
// time axis. Cells, unlike shapes, scroll under frozen headers, print anywhere,
// and cost the same however many operations fall into them.
package gantt

import (
	"math"
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/adapters/internal/report/timeline"
	"github.com/taktbox/taktbox/plan"
)

// Chart draws one schedule.
type Chart struct {
	time      *timeline.Timeline
	open      []plan.Span
	colors    map[plan.ProductID]book.Style
	marks     marks // all that the schedule has
	barHeight float64
	// The median working time of one operation, and of a machine's stay with one order.
	typicalPiece, typicalStay plan.Ticks
	// What the sheet has shown so far, for its legend.
	seen  [folded + 1]bool
	joins bool
}

var nameStyle = book.Style{Size: 10, Bold: true, Align: "left"}

// New prepares the charts of a schedule.
func New(t *timeline.Timeline) *Chart {
	c := &Chart{time: t, open: openSpans(t), colors: Colors(t.Plan)}
	for i := range t.Machines {
		for _, op := range t.Machines[i].Operations {
			c.marks |= c.marksOf(op)
		}
		if t.Machines[i].Spent[timeline.Blocked] > 0 {
			c.marks |= isBlocked
		}
	}
	c.typicalPiece, c.typicalStay = medians(t)
	switch n := len(t.Machines); {
	case n <= 8:
		c.barHeight = 46
	case n <= 14:
		c.barHeight = twoLines
	default:
		c.barHeight = 18
	}
	return c
}

func medians(t *timeline.Timeline) (piece, stay plan.Ticks) {
	var pieces, stays []plan.Ticks
	for i := range t.Machines {
		m, last := &t.Machines[i], plan.OrderID(-1)
		for _, s := range m.Stretches {
			if s.Activity != timeline.Work {
				continue
			}
			if s.Operation.Order != last {
				stays, last = append(stays, 0), s.Operation.Order
			}
			pieces = append(pieces, m.Length(s.Operation))
			stays[len(stays)-1] += pieces[len(pieces)-1]
		}
	}
	if len(pieces) == 0 {
		return 0, 0
	}
	slices.Sort(pieces)
	slices.Sort(stays)
	return pieces[len(pieces)/2], stays[len(stays)/2]
}

// Whole writes a sheet with all of the schedule, one page wide.
func (c *Chart) Whole(b *book.Book, name, title string) {
	machines := make([]plan.MachineID, len(c.time.Machines))
	for i := range machines {
		machines[i] = plan.MachineID(i)
	}
	layout, page := c.layout(len(machines))
	layout.FrozenRows, layout.OnePage = 3, c.stripHeight(len(machines)) < 1.2*page
	s := b.Sheet(name, layout)
	defer s.Close()
	if len(c.open) == 0 {
		s.Text(book.Note, "No work is left.")
		return
	}
	s.Text(book.Style{Size: 13, Bold: true, Color: book.Navy}, title)
	c.strip(s, newAxis(c.open, widestScale(c.open)), machines)
	c.legend(s)
}

// layout also gives the height of a printed page. It turns the page upright if a strip is too high.
func (c *Chart) layout(lanes int) (book.Layout, float64) {
	names := 70.0
	for i := range c.time.Plan.Machines {
		names = max(names, math.Ceil(min(nameStyle.Width(c.time.Plan.Machines[i].Name)+12, 260)))
	}
	layout := book.Layout{Widths: append([]float64{names}, slices.Repeat([]float64{columnWidth}, columns)...), FrozenColumns: 1}
	width := names + columns*columnWidth
	const titleAndLegend = 150
	if layout.Landscape = c.stripHeight(lanes)+titleAndLegend < width*book.PageShape; layout.Landscape {
		return layout, width * book.PageShape
	}
	return layout, width * book.UprightPageShape
}
