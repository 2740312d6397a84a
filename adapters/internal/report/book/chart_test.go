package book

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"testing"
)

// The sheet is 420 pixels wide, so the chart takes 408: two columns and 128 pixels of the third.
// It is 300 pixels high, which is 15 rows below the two of its data.
func TestAChartEndsInTheCellThatItReaches(t *testing.T) {
	for _, sheets := range [][]string{{"Chart"}, {"First", "Chart"}} {
		b := New("Title")
		for _, name := range sheets {
			b.Reserve(name)
		}
		s := b.Sheet("Chart", Layout{Widths: []float64{140, 140, 140}})
		s.Row(0, Cell{Value: "Day"}, Cell{Value: "Load"})
		s.Row(0, Cell{Value: "Monday"}, Cell{Value: 3})
		s.Chart(Chart{Kind: Lines, Header: 1, First: 2, Last: 2, Series: []Series{{Column: 1, Color: Navy}}})
		s.Close()
		var drawing struct {
			Column int `xml:"twoCellAnchor>to>col"`
			Row    int `xml:"twoCellAnchor>to>row"`
			Below  int `xml:"twoCellAnchor>to>rowOff"`
		}
		decodePart(t, b, "xl/drawings/drawing1.xml", &drawing)
		if drawing.Column != 2 || drawing.Row != 17 || drawing.Below != 0 {
			t.Errorf("among the sheets %v, the chart ends at %+v", sheets, drawing)
		}
	}
}

func decodePart(t *testing.T, b *Book, name string, into any) {
	t.Helper()
	var file bytes.Buffer
	if err := b.Write(&file); err != nil {
		t.Fatal(err)
	}
	parts, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	part, err := parts.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.NewDecoder(part).Decode(into); err != nil {
		t.Fatal(err)
	}
}
