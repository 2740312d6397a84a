package book

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// MaxRows is the most rows of a Table, with room left for notes below it.
const MaxRows = 1_000_000

// Column is one column of a Table.
type Column struct {
	Title string
	Style Style
	// Value gives what a Cell may hold, or a Cell for one that stands out. It is asked twice for each row.
	Value    func(row int) any
	Optional bool // left out if it is nil in every row
	// LeastWidth makes room for notes below the table.
	LeastWidth float64

	ownStyles []Style // of the cells that stand out
}

// Table is a sheet with a frozen header in its first row.
type Table struct {
	Columns       []Column
	Rows          int
	FrozenColumns int
	// Section, if set, may give a row a heading that starts a page. Such a table has no filter.
	Section func(row int) string
}

// Table writes a table, and leaves its sheet open for what follows. Its cells are asked for again when the book ends.
func (b *Book) Table(name string, t Table) *Sheet {
	var widths []float64
	t.Columns, widths = t.fitted()
	layout := Layout{Widths: widths, FrozenRows: 1, FrozenColumns: t.FrozenColumns, Landscape: sum(widths) > 1000}
	s := b.Sheet(name, layout)
	header := make([]Cell, len(t.Columns))
	for i, c := range t.Columns {
		header[i] = Cell{Value: c.Title, Style: Header}
		header[i].Style.Align, header[i].Style.Indent, header[i].Style.Top = c.Style.Align, c.Style.Indent, true
	}
	s.Row(42, header...) // the filter's buttons sit at the foot
	b.additionTo(name).rows = b.newBody(t, widths)
	for row := range t.Rows {
		if t.section(row) != "" {
			if row > 0 {
				s.NewPage()
			}
			s.merge(0, len(widths))
			s.Skip(1)
		}
		s.Skip(1)
	}
	if t.Section == nil {
		b.check(b.file.AutoFilter(name, "A1:"+cellName(len(widths)-1, s.rows), nil))
	}
	return s
}

// fitted gives the columns that are shown, with their final styles and widths.
func (t *Table) fitted() (columns []Column, widths []float64) {
	const widest, padding = 380, 20
	for _, c := range t.Columns {
		width := c.widest(t.Rows)
		if width == 0 && c.Optional || len(columns) == excelize.MaxColumns {
			continue
		}
		c.Style.Bottom, c.Style.Wrap, c.Style.Indent = Rule, width > widest, 1
		if c.Style.Align == "" {
			c.Style.Align = "left"
		}
		width = max(width, c.LeastWidth, Header.Width(c.Title)/2+12)
		for word := range strings.FieldsSeq(c.Title) {
			width = max(width, Header.Width(word)+2)
		}
		columns, widths = append(columns, c), append(widths, math.Ceil(min(width, widest))+padding)
	}
	return columns, widths
}

// widestDate fills a date's format in.
var widestDate = strings.NewReplacer("ddd", "Wed.", "mmm", "Sept.", "mm", "00", "d", "00", `"`, "", `\`, "")

// noted enters a style among the column's own.
func (c *Column) noted(style Style) *Style {
	i := slices.Index(c.ownStyles, style)
	if i < 0 {
		i, c.ownStyles = len(c.ownStyles), append(c.ownStyles, style)
	}
	return &c.ownStyles[i]
}

// widest measures the cells, and notes their styles on the way.
func (c *Column) widest(rows int) (width float64) {
	var text string // the last one measured
	largest := -1.0
	for row := range rows {
		value, style := c.Value(row), &c.Style
		if own, ok := value.(Cell); ok {
			value, style = own.Value, c.noted(own.Style)
		}
		switch v := value.(type) {
		case string:
			if v != text {
				text, width = v, max(width, style.Width(v))
			}
		case time.Time:
			if style.Format != text {
				shown := style.Format[strings.IndexByte(style.Format, ']')+1:] // without its locale
				text, width = style.Format, max(width, style.Width(widestDate.Replace(shown)))
			}
		case int:
			largest = max(largest, math.Abs(float64(v)))
		case float64:
			largest = max(largest, math.Abs(v))
			if style.Format == "" {
				width = max(width, style.Width(strconv.FormatFloat(v, 'g', 11, 64)))
			}
		}
	}
	if largest >= 0 {
		_, decimals, _ := strings.Cut(c.Style.Format, ".")
		decimals, _, _ = strings.Cut(decimals, ";")
		digits := strconv.FormatFloat(largest, 'f', 0, 64)
		width = max(width, c.Style.Width("-"+digits+strings.Repeat(",", len(digits)/3+1)+decimals))
	}
	return width
}

// Part is the table with only its nth MaxRows rows, counted from 0.
func (t *Table) Part(n int) Table {
	part, first := *t, n*MaxRows
	part.Rows, part.Columns = min(t.Rows-first, MaxRows), slices.Clone(t.Columns)
	for i, c := range t.Columns {
		part.Columns[i].Value = func(row int) any { return c.Value(first + row) }
	}
	return part
}
