package cells

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

func (b *builder) readZippedODS(parts archive) error {
	encrypted := false
	err := parts.walk("META-INF/manifest.xml", func(_ *scanner, element string) {
		encrypted = encrypted || element == "encryption-data"
	})
	if encrypted {
		return errPassword
	}
	if err != nil {
		return err
	}
	content, err := parts.take("content.xml")
	if err != nil {
		return err
	}
	return b.readODS(content)
}

// readODS reads an OpenDocument spreadsheet.
func (b *builder) readODS(content string) error {
	s := &scanner{rest: content}
	hidden, style, isSpreadsheet := map[string]bool{}, "", false
	for element := range s.inside() {
		switch element {
		case "style":
			style = s.attr("name")
		case "table-properties":
			if s.attr("display") == "false" && len(hidden) < maxSheets {
				hidden[style] = true
			}
		case "spreadsheet":
			isSpreadsheet = true
		case "table":
			name, look := s.attr("name"), s.attr("style-name")
			b.readODSTable(s)
			b.endSheet(name, hidden[look])
		}
		if b.err != nil {
			return b.err
		}
	}
	if s.err == nil && !isSpreadsheet {
		return errNoTable
	}
	return s.err
}

func (b *builder) readODSTable(s *scanner) {
	row := 1
	var filled []Cell
	for element := range s.inside() {
		if element != "table-row" {
			continue
		}
		repeats, marks := integer(s.attr("number-rows-repeated"), 1), Marks(0)
		if cmp.Or(s.attr("visibility"), "visible") != "visible" {
			marks = Hidden
		}
		filled = b.readODSRow(s, row, filled[:0])
		if len(filled) > 0 && repeats > MaxCells/len(filled) {
			b.err = errCells
		}
		for i := 0; i < repeats && len(filled) > 0 && b.err == nil; i++ {
			for _, c := range filled {
				c.Marks = marks
				b.add(row+i, int(c.Col), c)
			}
		}
		if row = min(row+repeats, maxRows+1); b.err != nil {
			return
		}
	}
}

func (b *builder) readODSRow(s *scanner, row int, filled []Cell) []Cell {
	col := 0
	for element := range s.inside() {
		if element != "table-cell" && element != "covered-table-cell" {
			continue
		}
		o := readODSCell(s)
		b.merge(row, col, o.rows, o.cols)
		if c := o.cell(); c.Kind != Empty {
			if col+o.repeats > maxColumns {
				b.err = errExtent
				return nil
			}
			for i := range o.repeats {
				c.Col = uint16(col + i)
				filled = append(filled, c)
			}
		}
		col = min(col+o.repeats, maxColumns)
	}
	return filled
}

type odsCell struct {
	kind, value, formula, shown string
	repeats, rows, cols         int
}

func readODSCell(s *scanner) odsCell {
	o := odsCell{repeats: 1, rows: 1, cols: 1}
	for name, value := range s.attributes() {
		switch name {
		case "value-type":
			o.kind = cmp.Or(o.kind, value)
		case "value", "date-value", "time-value", "boolean-value", "string-value":
			o.value = value
		case "formula":
			o.formula = value
		case "number-columns-repeated":
			o.repeats = integer(value, 1)
		case "number-rows-spanned":
			o.rows = integer(value, 1)
		case "number-columns-spanned":
			o.cols = integer(value, 1)
		}
	}
	depth, paragraphs := len(s.open), 0
	for element := range s.inside() {
		// Deeper paragraphs belong to comments and drawings.
		if element == "p" && len(s.open) == depth+1 && len(o.shown) < maxText {
			if paragraphs++; o.shown != "" {
				o.shown += " "
			}
			o.shown += s.text()
		}
	}
	if paragraphs > 0 {
		o.formula = ""
	}
	return o
}

func (o odsCell) cell() Cell {
	shown := textCell(o.shown)
	switch {
	case shown.Kind == Error && !strings.HasPrefix(shown.Text, "####"):
		return shown
	case o.kind == "" && o.formula != "":
		return Cell{Kind: Error, Text: clean("=" + strings.TrimPrefix(strings.TrimPrefix(o.formula, "of:"), "="))}
	case o.kind == "date":
		return isoCell(o.value)
	case o.kind == "time":
		return periodCell(o.value, shown)
	case o.kind == "boolean":
		return boolCell(o.value == "true")
	case o.kind == "string" || o.kind == "":
		return cmp.Or(shown, textCell(o.value))
	}
	v, err := strconv.ParseFloat(o.value, 64)
	if err != nil {
		return shown
	}
	c := numberCell(v, general, false)
	padded := strings.HasPrefix(shown.Text, "0") && strings.TrimLeft(shown.Text, "0") == c.Text
	if padded || strings.ContainsFunc(shown.Text, unicode.IsLetter) && !strings.Contains(shown.Text, "E+") {
		c.Text = shown.Text
	}
	return c
}

var period = regexp.MustCompile(`^P(?:(\d{1,6})D)?T?(?:(\d{1,7})H)?(?:(\d{1,7})M)?(?:(\d{1,9}(?:\.\d+)?)S)?$`)

// periodCell reads "PT08H30M00S".
func periodCell(value string, shown Cell) Cell {
	parts := period.FindStringSubmatch(value)
	if parts == nil {
		return cmp.Or(shown, textCell(value))
	}
	seconds := 0.0
	for i, unit := range []float64{secondsADay, 3600, 60, 1} {
		n, _ := strconv.ParseFloat(parts[i+1], 64) // a part that is left out counts as 0
		seconds += n * unit
	}
	c := numberCell(seconds/secondsADay, format{kind: Clock}, false)
	if c.Kind == Clock && strings.TrimLeft(c.Text, "0") != strings.TrimLeft(shown.Text, "0") {
		return clockCell(c.Number, true)
	}
	return c
}
