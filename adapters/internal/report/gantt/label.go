package gantt

import (
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

// signs stand before a label, for print without colour.
var signs = map[marks]string{isLate: "! ", isRunning: "► ", isFrozen: "* "}

// twoLines is the height of a bar that shows the product under the order.
const twoLines = 32

// bar is the cell of some work, with the fullest label that fits. If none does
// the text is hidden, and shows in the formula bar on a click.
func (c *Chart) bar(op *plan.Operation, span int) book.Cell {
	style := c.colors[c.time.Plan.Orders[op.Order].Product]
	style.Align = "center"
	if span > 2 {
		style.Left = book.White
	}
	order, product := oneLine(c.time.Plan.Orders[op.Order].Name), oneLine(c.time.ProductName(op.Order))
	m := c.marksOf(op)
	name := signs[m&isLate] + signs[m&^isLate] + order
	if product == order {
		product = ""
	}
	if text, fitted, ok := c.fit(name, product, style, float64(span*columnWidth)); ok {
		return book.Cell{Value: text, Style: fitted, Span: span}
	}
	style.Format = ";;;"
	return book.Cell{Value: strings.TrimSpace(name + "  " + product), Style: style, Span: span}
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func (c *Chart) fit(name, product string, style book.Style, width float64) (string, book.Style, bool) {
	const margin, upright = 5, 12
	fits := func(text string, room float64) bool { return style.Width(text)+margin <= room }
	for _, style.Size = range []float64{9, 8} {
		if product != "" && c.barHeight >= twoLines && fits(name, width) && fits(product, width) {
			style.Wrap = true
			return name + "\n" + product, style, true
		}
		if both := name + "  " + product; product != "" && fits(both, width) {
			return both, style, true
		}
	}
	for _, style.Size = range []float64{9, 8, 7} {
		if fits(name, width) {
			return name, style, true
		}
	}
	style.Upright = true
	return name, style, width >= upright && fits(name, c.barHeight+3)
}
