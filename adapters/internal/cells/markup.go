package cells

import (
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"golang.org/x/net/html"
)

// readXML2003 reads the XML Spreadsheet format of Excel 2003.
func (b *builder) readXML2003(content string) error {
	s := &scanner{rest: content}
	for element := range s.inside() {
		if element == "Worksheet" && b.err == nil {
			name := s.attr("Name")
			b.readXML2003Sheet(s)
			b.endSheet(name, false)
		}
	}
	return s.err
}

func (b *builder) readXML2003Sheet(s *scanner) {
	row, col, next := 0, 0, 0
	for element := range s.inside() {
		switch element {
		case "Row":
			row, next = integer(s.attr("Index"), row+1), 0
		case "Cell":
			across := integer(s.attr("MergeAcross"), 0)
			col = integer(s.attr("Index"), next+1) - 1
			next = min(col+across+1, maxColumns)
			b.merge(row, col, integer(s.attr("MergeDown"), 0)+1, across+1)
		case "Comment":
			s.text()
		case "Data":
			kind := s.attr("Type")
			b.add(row, col, xml2003Cell(kind, s.text()))
		}
		if b.err != nil {
			return
		}
	}
}

func xml2003Cell(kind, value string) Cell {
	switch kind {
	case "DateTime":
		return isoCell(value)
	case "Boolean":
		return boolCell(isTrue(value))
	case "Number":
		if v, err := strconv.ParseFloat(value, 64); err == nil {
			return numberCell(v, general, false)
		}
	}
	return textCell(value)
}

// page gathers the tables of a web page, one below the other, as one sheet.
type page struct {
	*builder
	row, col, span int
	tables         int         // how many are open
	taken          map[int]int // for a column, the last row that a cell from above covers
	text           []byte
	inCell         bool
}

func (b *builder) readHTML(content string) error {
	p := &page{builder: b, taken: map[int]int{}}
	tokens := html.NewTokenizer(strings.NewReader(content))
	for hidden := false; b.err == nil; {
		switch kind := tokens.Next(); kind {
		case html.ErrorToken:
			return p.finish(tokens.Err())
		case html.TextToken:
			if !hidden && len(p.text) < maxText {
				p.text = append(p.text, tokens.Text()...)
			}
		case html.StartTagToken, html.SelfClosingTagToken:
			tag := tokens.Token()
			hidden = tag.Data == "style" || tag.Data == "script" || tag.Data == "title" || tag.Data == "xml"
			p.open(tag)
		case html.EndTagToken:
			name, _ := tokens.TagName()
			hidden = false
			p.close(string(name))
		}
	}
	return b.err
}

func (p *page) finish(err error) error {
	switch {
	case !errors.Is(err, io.EOF):
		return err
	case p.tables > 0:
		return errors.New("a table has no end")
	case p.row == 0:
		return errNoTable
	}
	p.endSheet("", false)
	return nil
}

func (p *page) open(tag html.Token) {
	switch tag.Data {
	case "table":
		p.flush()
		p.tables++
	case "tr":
		p.flush()
		p.row, p.col = p.row+1, 0
	case "td", "th":
		p.flush()
		p.openCell(tag)
	case "br", "p", "div":
		p.text = append(p.text, ' ')
	}
}

func (p *page) openCell(tag html.Token) {
	const mostSpanned = 1000
	size := map[string]int{}
	for _, a := range tag.Attr {
		size[a.Key] = min(integer(a.Val, 1), mostSpanned)
	}
	for p.row = max(p.row, 1); p.taken[p.col] >= p.row; p.visits++ {
		p.col++
	}
	rows := cmp.Or(size["rowspan"], 1)
	p.span, p.inCell = cmp.Or(size["colspan"], 1), true
	p.merge(p.row, p.col, rows, p.span)
	for i := 0; i < p.span && rows > 1; i++ {
		p.taken[p.col+i] = p.row + rows - 1
		p.visits++
	}
	if p.visits > MaxCells {
		p.err = errCells
	}
}

func (p *page) close(name string) {
	switch name {
	case "td", "th", "tr", "caption":
		p.flush()
	case "table":
		p.flush()
		p.tables, p.row = max(p.tables-1, 0), p.row+1
		clear(p.taken)
	case "h1", "h2", "h3", "h4", "p", "div":
		if !p.inCell {
			p.flush()
		}
	}
}

// flush ends the open cell. Text outside any cell is a title, on a row of its own.
func (p *page) flush() {
	c := textCell(string(p.text))
	if p.inCell {
		p.add(p.row, p.col, c)
		p.col += p.span
	} else if c.Kind != Empty {
		p.row++
		p.add(p.row, 0, c)
	}
	p.text, p.inCell = p.text[:0], false
}
