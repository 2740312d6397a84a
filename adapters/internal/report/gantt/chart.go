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
	stripes   []stripe
	barHeight float64
	// What the schedule has.
	late, running, frozen, blocking bool
	// What the sheet has shown so far, for its legend.
	seen  [folded + 1]bool
	joins bool
}

var nameStyle = book.Style{Size: 10, Bold: true, Align: "left"}

// New prepares the charts of a schedule.
func New(t *timeline.Timeline) *Chart {
	c := &Chart{time: t, open: openSpans(t), colors: Colors(t.Plan), late: len(t.LateOrders()) > 0}
	for i := range t.Machines {
		m := &t.Machines[i]
		c.blocking = c.blocking || m.Spent[timeline.Blocked] > 0
		c.running = c.running || slices.ContainsFunc(m.Operations, func(op *plan.Operation) bool { return op.Running })
		c.frozen = c.frozen || slices.ContainsFunc(m.Operations, func(op *plan.Operation) bool { return op.Frozen })
	}
	c.stripes = c.findStripes()
	switch n := len(t.Machines); {
	case n <= 8:
		c.barHeight = 46
	case n <= 14:
		c.barHeight = 32
	default:
		c.barHeight = 18
	}
	return c
}

// Whole writes a sheet with all of the schedule, one page wide.
func (c *Chart) Whole(b *book.Book, name, title string) {
	machines := make([]plan.MachineID, len(c.time.Machines))
	for i := range machines {
		machines[i] = plan.MachineID(i)
	}
	layout, _ := c.layout(len(machines))
	layout.FrozenRows = 3
	s := b.Sheet(name, layout)
	defer s.Close()
	if len(c.open) == 0 {
		s.Text(book.Note, "No work is left.")
		return
	}
	s.Text(book.Style{Size: 13, Bold: true, Color: book.Navy}, title)
	c.strip(s, newAxis(c.open, widestScale(c.open)), machines)
	c.legend(s, 60)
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
