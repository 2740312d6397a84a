package book

import (
	"fmt"
	"time"

	"github.com/xuri/excelize/v2"
)

// Layout is what must be known of a sheet before its first row.
type Layout struct {
	Widths []float64
	// Frozen rows also repeat on every printed page.
	FrozenRows, FrozenColumns int
	Landscape                 bool
	OnePage                   bool // else it prints one page wide, and as long as need be
}

// Sheet takes rows in order. Columns count from 0 and rows from 1.
type Sheet struct {
	book   *Book
	name   string
	layout Layout
	out    *excelize.StreamWriter // nil after an error
	rows   int
	breaks int
	values []any
}

// Cell holds nil, a string, an int, a float64 or a time.Time. A string is never a formula.
type Cell struct {
	Value any
	Style Style
	Span  int // columns merged into it; 0 is 1
}

// Sheet starts a sheet.
func (b *Book) Sheet(name string, layout Layout) *Sheet {
	b.Reserve(name)
	s := &Sheet{book: b, name: name, layout: layout}
	s.setUpPage()
	b.check(b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}))
	b.check(b.file.SetSheetDimension(name, "")) // unknown as yet, and a wrong one misleads readers
	out, err := b.file.NewStreamWriter(name)
	b.check(err)
	if err == nil {
		s.out = out
		s.setWidths()
		s.freeze()
	}
	return s
}

// digit is the width in which Excel counts columns.
const digit = 7

func (s *Sheet) setWidths() {
	const widest, manyColumns = 255, 32
	widths := s.layout.Widths
	for end := len(widths); end > 0; { // backwards, since the stream puts each before the last
		start := end - 1
		for start > 0 && widths[start-1] == widths[start] {
			start--
		}
		width := min(widths[start]/digit, widest)
		if end == len(widths) && start > 0 && end-start > manyColumns { // the library would list them one by one
			s.book.additionTo(s.name).columns = fmt.Sprintf(
				`<col min="%d" max="%d" width="%g" customWidth="1"/>`, start+1, end, width)
		} else {
			s.book.check(s.out.SetColWidth(start+1, end, width))
		}
		end = start
	}
}

func (s *Sheet) freeze() {
	rows, columns := s.layout.FrozenRows, s.layout.FrozenColumns
	pane := "bottomRight"
	switch {
	case rows+columns == 0:
		return
	case columns == 0:
		pane = "bottomLeft"
	case rows == 0:
		pane = "topRight"
	}
	s.book.check(s.out.SetPanes(&excelize.Panes{
		Freeze: true, XSplit: columns, YSplit: rows, TopLeftCell: cellName(columns, rows+1), ActivePane: pane,
	}))
}

// Rows is the number of rows so far.
func (s *Sheet) Rows() int { return s.rows }

// Skip leaves rows empty.
func (s *Sheet) Skip(rows int) { s.rows += rows }

// Row adds a row of at least the given height, and higher if wrapped text needs it.
func (s *Sheet) Row(height float64, cells ...Cell) {
	column := 0
	for _, c := range cells {
		end := column + max(c.Span, 1)
		if text, ok := c.Value.(string); ok && c.Style.Wrap {
			height = max(height, c.Style.height(text, sum(s.layout.Widths[column:end])-6-9*float64(c.Style.Indent)))
		}
		column = end
	}
	s.FixedRow(height, cells...)
}

// FixedRow adds a row of exactly the given height.
func (s *Sheet) FixedRow(height float64, cells ...Cell) {
	s.values = s.values[:0]
	for _, c := range cells {
		var first, rest any
		if c.Value != nil || c.Style != (Style{}) {
			id := s.book.styles.id(c.Style)
			first = excelize.Cell{StyleID: id, Value: stored(c.Value)}
			if c.Style.Bottom != "" { // Excel takes a border from each cell of a merge
				rest = excelize.Cell{StyleID: id}
			}
			s.merge(len(s.values), c.Span)
		}
		s.values = append(s.values, first)
		for range c.Span - 1 {
			s.values = append(s.values, rest)
		}
	}
	s.put(s.values, height)
}

// Text adds a row that is one cell across the sheet.
func (s *Sheet) Text(style Style, text string) {
	style.Wrap = true
	s.Row(0, Cell{text, style, len(s.layout.Widths)})
}

// Link makes a cell of the last row lead to another sheet.
func (s *Sheet) Link(column int, sheet string) {
	target := fmt.Sprintf("'%s'!A1", sheet)
	s.book.check(s.book.file.SetCellHyperLink(s.name, cellName(column, s.rows), target, "Location"))
}

// Close ends the sheet.
func (s *Sheet) Close() {
	if s.out == nil {
		return
	}
	// Names such as "0042" are text on purpose.
	all := "A1:" + cellName(len(s.layout.Widths)-1, max(s.rows, 1))
	s.book.check(s.book.file.AddIgnoredErrors(s.name, all, excelize.IgnoredErrorsNumberStoredAsText))
	s.book.check(s.out.Flush())
}

func (s *Sheet) put(values []any, height float64) {
	s.rows++
	if s.out != nil {
		options := excelize.RowOpts{Height: points(height)}
		s.book.check(s.out.SetRow(cellName(0, s.rows), values, options))
	}
}

func (s *Sheet) merge(column, span int) {
	if span > 1 && s.out != nil {
		s.book.check(s.out.MergeCell(cellName(column, s.rows+1), cellName(column+span-1, s.rows+1)))
	}
}

// points gives the height of a row as Excel counts it.
func points(pixels float64) float64 { return min(pixels*0.75, excelize.MaxRowHeight) }

func sum(widths []float64) (total float64) {
	for _, w := range widths {
		total += w
	}
	return total
}

// cellName is empty outside the sheet, which every call that takes it then refuses.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row)
	return name
}

// stored turns a time into Excel's count of days on the wall clock, or into text where that has no number.
func stored(value any) any {
	t, ok := value.(time.Time)
	if !ok {
		return value
	}
	const day, epoch, march1900, year10000 = 86_400_000, 25569, 61, 2958466
	_, offset := t.Zone()
	serial := float64(t.UnixMilli()+1000*int64(offset))/day + epoch
	if serial < march1900 || serial >= year10000 {
		return t.Format(time.DateTime)
	}
	// Excel cuts seconds off, so the binary fraction must not fall short of the minute.
	return serial + 1e-10
}
