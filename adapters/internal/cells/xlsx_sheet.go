package cells

import (
	"fmt"
	"strconv"
	"strings"
)

func (x *xlsx) readSheet(sheet xlsxSheet) error {
	s := &scanner{rest: sheet.content}
	row, col, marks, elements := 0, -1, Marks(0), 0
	for element := range s.inside() {
		elements++
		switch element {
		case "row":
			row, col, marks = integer(s.attr("r"), row+1), -1, 0
			if isTrue(s.attr("hidden")) {
				marks = Hidden
			}
		case "c":
			row, col = x.readCell(s, row, col+1, marks)
		case "mergeCell":
			first, last, _ := strings.Cut(s.attr("ref"), ":")
			top, left := parseRef(first)
			bottom, right := parseRef(last)
			x.merge(top, left, bottom-top+1, right-left+1)
		}
		if x.err != nil {
			return x.err
		}
	}
	if elements == 0 {
		s.fail("it is blank")
	}
	if s.err != nil {
		return fmt.Errorf("sheet %q: %w", sheet.name, s.err)
	}
	x.endSheet(sheet.name, sheet.hidden)
	return x.err
}

// readCell reads a cell, which stands at row and col unless it says otherwise, and returns its place.
func (x *xlsx) readCell(s *scanner, row, col int, marks Marks) (int, int) {
	kind, look := "", style{format: general}
	for name, value := range s.attributes() {
		switch name {
		case "r":
			row, col = parseRef(value)
		case "t":
			kind = value
		case "s":
			if i := integer(value, 0); i < len(x.styles) {
				look = x.styles[i]
			}
		}
	}
	value, source, hasValue, hasFormula := cellContent(s)
	c, ok := x.value(kind, value, look.format)
	if !ok {
		s.fail(fmt.Sprintf("cell %s%d has the value %.20q", ColumnName(max(col, 0)), row, value))
	}
	if hasFormula {
		saved := hasValue && (value != "" || kind == "str")
		if !saved {
			c = Cell{Kind: Error, Text: clean("=" + source)}
		}
		x.noteFormula(formula{len(x.book.Sheets), row, col, look.format, saved}, value)
	}
	c.Marks = marks | look.marks
	x.add(row, col, c)
	return row, col
}

func cellContent(s *scanner) (value, source string, hasValue, hasFormula bool) {
	for element := range s.inside() {
		switch element {
		case "v":
			value, hasValue = s.text(), true
		case "is":
			value, hasValue = richText(s), true
		case "f":
			source, hasFormula = s.text(), true
		}
	}
	return value, source, hasValue, hasFormula
}

func (x *xlsx) value(kind, value string, f format) (c Cell, ok bool) {
	switch {
	case value == "":
		return Cell{}, true
	case kind == "s":
		if i := integer(strings.TrimSpace(value), MaxCells); i < len(x.strings) {
			return cleanCell(x.strings[i]), true
		}
		return Cell{}, false
	case kind == "b":
		return boolCell(isTrue(value)), true
	case kind == "e":
		return Cell{Kind: Error, Text: "#" + strings.TrimPrefix(clean(value), "#")}, true
	case kind == "d":
		return isoCell(value), true
	case kind == "" || kind == "n":
		if v, err := strconv.ParseFloat(value, 64); err == nil {
			return numberCell(v, f, x.system1904), true
		}
	}
	return textCell(value), true
}

// parseRef reads "B14". A bad address gives row 0.
func parseRef(ref string) (row, col int) {
	i := 0
	for ; i < len(ref) && i < 4 && ref[i] >= 'A'; i++ {
		col = 26*col + int(ref[i]&31)
	}
	return integer(ref[i:], 0), col - 1
}
