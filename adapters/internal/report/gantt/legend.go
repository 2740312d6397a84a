package gantt

import (
	"fmt"
	"maps"
	"slices"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

type entry struct {
	swatch book.Style
	text   string
}

var legendStyle = book.Style{Size: 9, Align: "left", Indent: 1}

// legend names the marks that have been drawn, and the products.
func (c *Chart) legend(s *book.Sheet) {
	const mostProducts = 48
	s.FixedRow(10)
	if len(c.open) > 1 && !c.seen[folded] {
		defer s.Text(book.Note, "The time axis leaves out the hours in which no machine works.")
	}
	if c.seen[load] {
		drawEntries(s, "Busy", loadEntries())
		drawEntries(s, "Marks", c.markEntries())
		s.Text(book.Note, "The orders are too many to draw one by one, so the shade shows for how much of its working time a machine is busy. The zoom sheet shows the orders.")
		return
	}
	products, left := c.productEntries(mostProducts)
	drawEntries(s, "Products", products)
	drawEntries(s, "Marks", c.markEntries())
	if left > 0 {
		s.Text(book.Note, fmt.Sprintf("There are %d more products. The Products sheet shows the colour of each.", left))
	}
	if len(c.colors) > len(palette) {
		s.Text(book.Note, "Several products share each colour, so go by the labels.")
	}
	if c.joins {
		s.Text(book.Note, "Pieces and lots of one order that follow closely are drawn as one bar, with any short waits between them.")
	}
}

func loadEntries() (entries []entry) {
	for i, color := range loadColors {
		entries = append(entries, entry{book.Style{Fill: color}, fmt.Sprintf("up to %d%%", 100*(i+1)/len(loadColors))})
	}
	return entries
}

func (c *Chart) productEntries(most int) (entries []entry, left int) {
	p := c.time.Plan
	open := map[plan.ProductID]bool{}
	for i := range p.Orders {
		if c.time.Orders[i].Open {
			open[p.Orders[i].Product] = true
		}
	}
	for _, id := range slices.Sorted(maps.Keys(open))[:min(most, len(open))] {
		entries = append(entries, entry{c.colors[id], book.Shorten(oneLine(p.Products[id].Name), 40)})
	}
	return entries, len(open) - len(entries)
}

func (c *Chart) markEntries() (entries []entry) {
	add := func(used bool, swatch book.Style, text string) {
		if used {
			entries = append(entries, entry{swatch, text})
		}
	}
	add(c.seen[setup], styles[setup], "Changeover")
	mark := func(m marks, text string) { add(c.marks&m != 0, book.Style{Fill: markColors[m]}, signs[m]+text) }
	mark(isLate, "Late order (line above)")
	mark(isRunning, "Running (line below)")
	mark(isFrozen, "Frozen (line below)")
	mark(isBlocked, "Blocked (line below)")
	add(c.seen[off], styles[off], "Not working")
	add(c.seen[down], styles[down], "Downtime")
	add(c.seen[folded], styles[folded], "Hours off, folded")
	return entries
}

// drawEntries sets entries in columns of one width.
func drawEntries(s *book.Sheet, title string, entries []entry) {
	const swatch = 7
	span := 20
	for _, e := range entries {
		span = max(span, int(legendStyle.Width(e.text)+22)/columnWidth)
	}
	for line := range slices.Chunk(entries, max(columns/(swatch+span), 1)) {
		row := []book.Cell{{Value: title, Style: book.Style{Size: 9, Bold: true, Color: book.Muted}}}
		for _, e := range line {
			row = append(row, book.Cell{Style: e.swatch, Span: swatch}, book.Cell{Value: e.text, Style: legendStyle, Span: span})
		}
		s.FixedRow(17, row...)
		s.FixedRow(4)
		title = ""
	}
}
