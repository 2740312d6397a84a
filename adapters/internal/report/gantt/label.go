package gantt

import (
	"strings"

	"github.com/taktbox/taktbox/adapters/internal/report/book"
	"github.com/taktbox/taktbox/plan"
)

// The signs before a label, for print without colour.
const (
	lateSign    = "! "
	runningSign = "► "
	frozenSign  = "* "
)

// bar is the cell of some work, with the fullest label that fits. If none does
// the text is hidden, and shows in the formula bar on a click.
func (c *Chart) bar(op *plan.Operation, span int) book.Cell {
	style := c.colors[c.time.Plan.Orders[op.Order].Product]
	style.Align = "center"
	if span > 1 {
		style.Left = book.White
	}
	order, product := oneLine(c.time.Plan.Orders[op.Order].Name), oneLine(c.time.ProductName(op.Order))
	name := c.signs(op) + order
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

func (c *Chart) signs(op *plan.Operation) (signs string) {
	if c.time.Orders[op.Order].Late() {
		signs = lateSign
	}
	if op.Running {
		return signs + runningSign
	}
	if op.Frozen {
		return signs + frozenSign
	}
	return signs
}

func (c *Chart) fit(name, product string, style book.Style, width float64) (string, book.Style, bool) {
	const margin, twoLines, upright = 5, 30, 12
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
