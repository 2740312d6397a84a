// Package book writes workbooks from top to bottom: styled rows, tables whose
// columns fit, charts and print settings. Lengths are in pixels at 96 dpi.
// Calls return no errors; Write reports the first that occurred.
package book

import (
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"
)

// Book is a workbook that is being written.
type Book struct {
	file   *excelize.File
	title  string
	sheets []string
	styles *styleSheet
	// additions are what the library is spared, by the name of their sheet's part.
	additions map[string]*addition
	err       error
}

// New starts a workbook. The title heads every printed page.
func New(title string) *Book {
	b := &Book{file: excelize.NewFile(), title: title, styles: newStyleSheet(), additions: map[string]*addition{}}
	b.check(b.file.SetDocProps(&excelize.DocProperties{Title: title, Creator: "Taktbox"}))
	return b
}

// Write ends the workbook. All its sheets must be closed.
func (b *Book) Write(w io.Writer) error {
	defer b.file.Close()
	if b.err != nil {
		return b.err
	}
	// The library would gather the whole file in memory. It is given a writer that passes that by.
	b.file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return newPacker(w, b.additions, b.styles) })
	return b.file.Write(io.Discard)
}

// Has reports whether a sheet of that name exists.
func (b *Book) Has(sheet string) bool { return slices.Contains(b.sheets, sheet) }

// Reserve gives a sheet its place among the tabs, so that it can be written later.
func (b *Book) Reserve(sheet string) {
	switch {
	case b.Has(sheet):
		return
	case len(b.sheets) == 0:
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), sheet))
	default:
		_, err := b.file.NewSheet(sheet)
		b.check(err)
	}
	b.sheets = append(b.sheets, sheet)
}

func (b *Book) additionTo(sheet string) *addition {
	part := fmt.Sprintf("xl/worksheets/sheet%d.xml", slices.Index(b.sheets, sheet)+1)
	if b.additions[part] == nil {
		b.additions[part] = &addition{}
	}
	return b.additions[part]
}

func (b *Book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}
