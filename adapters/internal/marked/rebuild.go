package marked

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/taktbox/taktbox/adapters/internal/cells"
)

// rebuild copies the values of a workbook that excelize cannot open, sheet for sheet.
func rebuild(file *excelize.File, book *cells.Book) error {
	styles := map[string]int{}
	for i, sheet := range book.Sheets {
		name, err := addSheet(file, i, sheet.Name)
		if err != nil {
			return err
		}
		widths := map[uint16]int{}
		for _, row := range sheet.Rows {
			for _, c := range row {
				if c.Marks&cells.FromLeft != 0 && row.Lone() {
					continue
				}
				if err := put(file, name, c, styles); err != nil {
					return err
				}
				if !row.Lone() {
					widths[c.Col] = max(widths[c.Col], len(c.Text))
				}
			}
		}
		for col, width := range widths {
			letters := cells.ColumnName(int(col))
			if err := file.SetColWidth(name, letters, letters, float64(min(max(width+3, 10), 50))); err != nil {
				return err
			}
		}
	}
	return nil
}

// addSheet falls back on a number where .xlsx does not allow the name.
func addSheet(file *excelize.File, index int, name string) (string, error) {
	if taken, err := file.GetSheetIndex(name); err != nil || taken >= 0 && index > 0 {
		name = "Sheet " + strconv.Itoa(index+1)
	}
	if index == 0 {
		return name, file.SetSheetName(file.GetSheetName(0), name)
	}
	_, err := file.NewSheet(name)
	return name, err
}

func put(file *excelize.File, sheet string, c cells.Cell, styles map[string]int) error {
	code := ""
	switch {
	case c.Kind == cells.Date && strings.Contains(c.Text, ":"):
		code = "yyyy-mm-dd hh:mm"
	case c.Kind == cells.Date:
		code = "yyyy-mm-dd"
	case c.Kind == cells.Clock:
		code = "[h]:mm" + strings.Repeat(":ss", strings.Count(c.Text, ":")-1)
	case c.Kind != cells.Number || c.Text != strconv.FormatFloat(c.Number, 'g', 15, 64):
		return file.SetCellStr(sheet, c.Ref(), c.Text)
	}
	if _, made := styles[code]; !made && code != "" {
		var err error
		if styles[code], err = file.NewStyle(&excelize.Style{CustomNumFmt: &code}); err != nil {
			return err
		}
	}
	return errors.Join(file.SetCellFloat(sheet, c.Ref(), c.Number, -1, 64), file.SetCellStyle(sheet, c.Ref(), c.Ref(), styles[code]))
}
