package book

import (
	"fmt"
	"math"

	"github.com/xuri/excelize/v2"
)

// rowHeight is that of a row that sets none.
const rowHeight = 20

// The library finds the cell in which a chart ends by its own pixels for a digit and for such a row.
// It is left to do so: with the positioning "oneCell" it writes offsets that lie outside the first cell.
const libraryDigit, libraryRowHeight = 8, 18

// ChartKind is how a Chart draws its series.
type ChartKind int

// The kinds of chart.
const (
	Bars        ChartKind = iota // lying, each with its value
	StackedBars                  // lying, as shares of the whole
	Lines
)

// Chart plots rows of its own sheet.
type Chart struct {
	Kind          ChartKind
	Title, Format string
	// Header is the row of the series' names, First and Last those of the data.
	Header, First, Last int
	Labels              int // the column that names each row
	Series              []Series
	Signed              bool // Bars may be negative
}

// Series is one column of a Chart.
type Series struct {
	Column int
	Color  string
}

// Chart adds a chart below the last row, as wide as the sheet.
func (s *Sheet) Chart(c Chart) {
	height := 300.0
	if c.Kind != Lines {
		height = min(110+float64(c.Last-c.First+1)*(12+10*c.barsPerRow()), 900)
	}
	chart := c.excel(s.name)
	width, rows := min(sum(s.layout.Widths)-12, 900), int(math.Ceil(height/rowHeight))
	chart.Dimension = excelize.ChartDimension{
		Width: uint(width * libraryDigit / digit), Height: uint(rows * libraryRowHeight),
	}
	s.book.check(s.book.file.AddChart(s.name, cellName(0, s.rows+1), chart))
	for range rows + 1 {
		s.put(nil, rowHeight)
	}
}

func (c *Chart) barsPerRow() float64 {
	if c.Kind == StackedBars {
		return 1
	}
	return float64(len(c.Series))
}

func (c *Chart) excel(sheet string) *excelize.Chart {
	font, format := excelize.Font{Color: Ink, Size: 9}, excelize.ChartNumFmt{CustomNumFmt: c.Format}
	title := excelize.RichTextRun{Text: c.Title, Font: &excelize.Font{Bold: true, Size: 12, Color: Navy}}
	e := &excelize.Chart{
		Type:       excelize.Line,
		Title:      excelize.ChartTitle{Paragraph: []excelize.RichTextRun{title}},
		Format:     excelize.GraphicOptions{AltText: c.Title},
		Legend:     excelize.ChartLegend{Position: "bottom"},
		XAxis:      excelize.ChartAxis{Font: font},
		YAxis:      excelize.ChartAxis{Font: font, MajorGridLines: true, NumFmt: format},
		VaryColors: new(false),
	}
	if c.Kind != Lines {
		e.Type, e.GapWidth = excelize.BarPercentStacked, new(uint(45))
		e.XAxis.ReverseOrder, e.YAxis.Minimum = true, new(0.0)
	}
	if c.Kind == Bars {
		e.Type, e.PlotArea = excelize.Bar, excelize.ChartPlotArea{ShowVal: true, NumFmt: format}
	}
	if c.Signed {
		e.YAxis.Minimum, e.XAxis.TickLabelPosition = nil, excelize.ChartTickLabelLow
	}
	if len(c.Series) == 1 {
		e.Legend.Position = "none"
	}
	for _, series := range c.Series {
		fill := excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{series.Color}}
		e.Series = append(e.Series, excelize.ChartSeries{
			Name:       cells(sheet, series.Column, c.Header, c.Header),
			Categories: cells(sheet, c.Labels, c.First, c.Last),
			Values:     cells(sheet, series.Column, c.First, c.Last),
			Fill:       fill, Line: excelize.LineOptions{Width: 2, Fill: fill},
			Marker: excelize.ChartMarker{Symbol: "circle", Size: 6, Fill: fill},
		})
	}
	return e
}

func cells(sheet string, column, first, last int) string {
	name, _ := excelize.ColumnNumberToName(column + 1)
	return fmt.Sprintf("'%s'!$%s$%d:$%[2]s$%[4]d", sheet, name, first, last)
}
