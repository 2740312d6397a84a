package book

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The height of the printed area over its width, at its least on A4 and Letter.
const (
	PageShape        = 0.63
	UprightPageShape = 1.25
)

// setUpPage prints the sheet one page wide, on the printer's own paper.
func (s *Sheet) setUpPage() {
	b, orientation, pages := s.book, "portrait", 0
	if s.layout.OnePage {
		pages = 1
	}
	if s.layout.Landscape {
		orientation = "landscape"
	}
	b.check(b.file.SetSheetProps(s.name, &excelize.SheetPropsOptions{
		FitToPage: new(true), DefaultRowHeight: new(points(rowHeight)),
	}))
	b.check(b.file.SetPageLayout(s.name, &excelize.PageLayoutOptions{
		Orientation: &orientation, FitToWidth: new(1), FitToHeight: &pages,
	}))
	b.check(b.file.SetPageMargins(s.name, &excelize.PageLayoutMarginsOptions{
		Left: new(0.4), Right: new(0.4), Top: new(0.65), Bottom: new(0.6), Header: new(0.3), Footer: new(0.3),
	}))
	// The space keeps a title that starts with a digit out of the font size.
	b.check(b.file.SetHeaderFooter(s.name, &excelize.HeaderFooterOptions{
		OddHeader: "&L&9 " + strings.ReplaceAll(Shorten(b.title, 100), "&", "&&") + "&R&9&A",
		OddFooter: "&R&9Page &P of &N",
	}))
	if rows := s.layout.FrozenRows; rows > 0 {
		b.check(b.file.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", Scope: s.name, RefersTo: fmt.Sprintf("'%s'!$1:$%d", s.name, rows),
		}))
	}
}

// NewPage starts a printed page at the next row, as long as Excel allows one more.
func (s *Sheet) NewPage() {
	const most = 1023
	if s.out != nil && s.breaks < most {
		s.breaks++
		s.book.check(s.out.InsertPageBreak(cellName(0, s.rows+1)))
	}
}
