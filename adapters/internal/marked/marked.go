// Package marked writes the copy of a rejected workbook that shows its faults where they are.
package marked

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/taktbox/taktbox/adapters/internal/cells"
	"github.com/taktbox/taktbox/plan"
)

// excelize holds a whole workbook in memory, empty rows and all, so a huge one gets no copy.
const (
	mostCells = 500_000
	mostRows  = 200_000
	mostArea  = 20 * mostCells
)

// listName is the sheet that lists the problems. Reading passes over it.
const listName = "Problems found"

// Write writes the copy as .xlsx. The error wraps errors.ErrUnsupported if no problem is in a cell of this workbook.
func Write(w io.Writer, data []byte, problems plan.Problems) error {
	book, err := cells.Open(data, func(string) bool { return false })
	if err != nil || book.Format == cells.Delimited || isHuge(book) {
		return errors.ErrUnsupported
	}
	marks := marksIn(book, problems)
	if len(marks) == 0 {
		return errors.ErrUnsupported
	}
	var out bytes.Buffer
	if book.Format != cells.PlainXLSX || markOriginal(&out, data, marks, problems) != nil {
		out.Reset()
		if err := markRebuilt(&out, book, marks, problems); err != nil {
			return err
		}
	}
	_, err = out.WriteTo(w)
	return err
}

func isHuge(book *cells.Book) bool {
	return book.Cells > mostCells || book.Area() > mostArea || slices.ContainsFunc(book.Sheets, func(s cells.Sheet) bool {
		return len(s.Rows) > 0 && s.Rows[len(s.Rows)-1].Number() > mostRows
	})
}

// mark is a faulty cell and all that is wrong with it.
type mark struct {
	place    plan.Place
	sheet    int
	messages []string
}

func marksIn(book *cells.Book, problems plan.Problems) (marks []mark) {
	for _, p := range problems {
		sheet := slices.IndexFunc(book.Sheets, func(s cells.Sheet) bool { return s.Name == p.Place.Sheet || s.Name == "" })
		if p.Place.File != "" || p.Place.Cell == "" || sheet < 0 {
			continue
		}
		if i := slices.IndexFunc(marks, func(m mark) bool { return m.place == p.Place }); i >= 0 {
			marks[i].messages = append(marks[i].messages, p.Message)
		} else {
			marks = append(marks, mark{p.Place, sheet, []string{p.Message}})
		}
	}
	return marks
}

// markOriginal keeps the planner's formats and formulas.
func markOriginal(w io.Writer, data []byte, marks []mark, problems plan.Problems) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("excelize: %v", cause)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: cells.MaxUnpacked, UnzipXMLSizeLimit: cells.MaxUnpacked})
	if err != nil {
		return err
	}
	defer file.Close()
	return finish(w, file, marks, problems)
}

func markRebuilt(w io.Writer, book *cells.Book, marks []mark, problems plan.Problems) error {
	file := excelize.NewFile()
	defer file.Close()
	if err := rebuild(file, book); err != nil {
		return err
	}
	return finish(w, file, marks, problems)
}

func finish(w io.Writer, file *excelize.File, marks []mark, problems plan.Problems) error {
	sheets, links := file.GetSheetList(), map[plan.Place]string{}
	for _, m := range marks {
		sheet := sheets[m.sheet]
		if err := errors.Join(paint(file, sheet, m.place.Cell), explain(file, sheet, m)); err != nil {
			return err
		}
		links[m.place] = "'" + strings.ReplaceAll(sheet, "'", "''") + "'!" + m.place.Cell
	}
	if err := list(file, problems, links); err != nil {
		return err
	}
	return file.Write(w)
}

// paint colours a cell and leaves the rest of its look, so that a date stays a date.
func paint(file *excelize.File, sheet, cell string) error {
	id, err := file.GetCellStyle(sheet, cell)
	if err != nil {
		return err
	}
	style, err := file.GetStyle(id)
	if err != nil {
		return err
	}
	style.Font = cmp.Or(style.Font, &excelize.Font{})
	style.Font.Bold, style.Font.Color, style.Font.ColorTheme, style.Font.ColorIndexed = true, "9C0006", nil, 0
	style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FFC7CE"}}
	if id, err = file.NewStyle(style); err != nil {
		return err
	}
	return file.SetCellStyle(sheet, cell, cell, id)
}

// explain puts the messages in the cell's comment, before what the planner had there.
func explain(file *excelize.File, sheet string, m mark) error {
	const author = "Taktbox"
	comments, err := file.GetComments(sheet)
	if err != nil {
		return err
	}
	text := strings.Join(m.messages, "\n")
	if i := slices.IndexFunc(comments, func(c excelize.Comment) bool { return c.Cell == m.place.Cell }); i >= 0 {
		if own := comments[i]; own.Author != author {
			text += "\n\n" + own.Text
			for _, run := range own.Paragraph {
				text += run.Text
			}
		}
		if err := file.DeleteComment(sheet, m.place.Cell); err != nil {
			return err
		}
	}
	return file.AddComment(sheet, excelize.Comment{Cell: m.place.Cell, Author: author, Text: text, Width: 320, Height: uint(min(60+len(text)/2, 400))})
}

// list adds the sheet that the copy opens on, with a link to each faulty cell.
func list(file *excelize.File, problems plan.Problems, links map[plan.Place]string) error {
	if err := file.DeleteSheet(listName); err != nil {
		return err
	}
	index, err := file.NewSheet(listName)
	top := &excelize.Alignment{WrapText: true, Vertical: "top"}
	bold, boldErr := file.NewStyle(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true}})
	text, textErr := file.NewStyle(&excelize.Style{Alignment: top})
	link, linkErr := file.NewStyle(&excelize.Style{Alignment: top, Font: &excelize.Font{Family: "Calibri", Size: 11, Color: "0563C1", Underline: "single"}})
	errs := []error{err, boldErr, textErr, linkErr,
		file.SetColWidth(listName, "A", "A", 26), file.SetColWidth(listName, "B", "B", 100),
		file.SetPageLayout(listName, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		file.SetSheetProps(listName, &excelize.SheetPropsOptions{FitToPage: new(true), TabColorRGB: new("FFC00000")}),
		file.SetSheetRow(listName, "A1", &[]string{"Where", "What is wrong, and how to mend it"}), file.SetCellStyle(listName, "A1", "B1", bold)}
	for i, p := range problems {
		where, what := fmt.Sprintf("A%d", i+2), fmt.Sprintf("B%d", i+2)
		errs = append(errs, file.SetSheetRow(listName, where, &[]string{p.Place.String(), p.Message}), file.SetCellStyle(listName, where, what, text))
		if target := links[p.Place]; target != "" {
			errs = append(errs, file.SetCellHyperLink(listName, where, target, "Location"), file.SetCellStyle(listName, where, where, link))
		}
	}
	file.SetActiveSheet(index)
	return errors.Join(errs...)
}
