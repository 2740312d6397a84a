package book

import (
	"cmp"

	"github.com/xuri/excelize/v2"
)

// The colours that all sheets share.
const (
	Ink   = "1F2933"
	Navy  = "1F3A5F"
	Muted = "66707A"
	Rule  = "DDE2E7"
	Pale  = "EEF2F6"
	White = "FFFFFF"
	Red   = "C00000"
	Green = "1B6B45"
)

// Style is the look of a cell. Colours are RRGGBB.
type Style struct {
	Fill, Color  string
	Hatch        string // colour of diagonal lines, in place of Fill
	Left, Bottom string // colour of a thin border
	Align        string // left, center or right
	Format       string // Excel's number format
	Size         float64
	Indent       int

	Bold, Link, Wrap, Upright, Top bool
}

// Styles that all sheets share.
var (
	Title   = Style{Size: 16, Bold: true, Color: Navy}
	Heading = Style{Size: 12, Bold: true, Color: Navy, Bottom: Navy}
	Header  = Style{Bold: true, Color: White, Fill: Navy, Wrap: true}
	Note    = Style{Size: 10, Color: Muted, Wrap: true, Top: true}
)

func (s Style) size() float64 { return cmp.Or(s.Size, 11) }

func (b *Book) styleID(s Style) int {
	id, known := b.styles[s]
	if !known {
		var err error
		id, err = b.file.NewStyle(s.excel())
		b.check(err)
		b.styles[s] = id
	}
	return id
}

func (s Style) excel() *excelize.Style {
	e := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: s.size(), Bold: s.Bold, Color: cmp.Or(s.Color, Ink)},
		Alignment: &excelize.Alignment{Horizontal: s.Align, Vertical: "center", WrapText: s.Wrap, Indent: s.Indent},
	}
	if s.Link {
		e.Font.Underline = "single"
	}
	if s.Upright {
		e.Alignment.TextRotation = 90
	}
	if s.Top {
		e.Alignment.Vertical = "top"
	}
	if s.Format != "" {
		e.CustomNumFmt = &s.Format
	}
	const solid, lightUp = 1, 14
	if s.Hatch != "" {
		e.Fill = excelize.Fill{Type: "pattern", Pattern: lightUp, Color: []string{s.Hatch}}
	} else if s.Fill != "" {
		e.Fill = excelize.Fill{Type: "pattern", Pattern: solid, Color: []string{s.Fill}}
	}
	if s.Left != "" {
		e.Border = append(e.Border, excelize.Border{Type: "left", Color: s.Left, Style: 1})
	}
	if s.Bottom != "" {
		e.Border = append(e.Border, excelize.Border{Type: "bottom", Color: s.Bottom, Style: 1})
	}
	return e
}
