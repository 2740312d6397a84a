package book

import (
	"slices"
	"testing"
)

func TestManyLikeColumnsShareOneWidth(t *testing.T) {
	b := New("Title")
	b.Sheet("Gantt", Layout{Widths: append([]float64{70, 140}, slices.Repeat([]float64{3.5}, 100)...)}).Close()
	type columns struct {
		First int     `xml:"min,attr"`
		Last  int     `xml:"max,attr"`
		Width float64 `xml:"width,attr"`
	}
	var sheet struct {
		Columns []columns `xml:"cols>col"`
	}
	decodePart(t, b, "xl/worksheets/sheet1.xml", &sheet)
	if want := []columns{{1, 1, 10}, {2, 2, 20}, {3, 102, 0.5}}; !slices.Equal(sheet.Columns, want) {
		t.Errorf("the columns are %v, want %v", sheet.Columns, want)
	}
}
