package cells

import (
	"bytes"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

// formula is a cell with a formula whose saved value is missing or may be a stand-in.
type formula struct {
	sheet, row, col int
	format          format
	saved           bool
}

// excelize loads the whole workbook to work out a formula, so it gets small ones only, and not for ever.
const (
	maxCalculatedCells = 500_000
	calculationTime    = 20 * time.Second
)

// noteFormula keeps the formulas to work out. Some libraries save a 0 for every
// formula and ask for a fresh calculation; one other value shows that the values are real.
func (x *xlsx) noteFormula(f formula, value string) {
	if f.saved && value != "0" {
		x.stale = false
	}
	if (!f.saved || x.stale) && len(x.formulas) <= maxCalculatedCells {
		x.formulas = append(x.formulas, f)
	}
}

// calculate works out the formulas that have no value. One that it cannot stays an Error.
func (x *xlsx) calculate(data []byte) {
	formulas := slices.DeleteFunc(x.formulas, func(f formula) bool { return f.saved && !x.stale })
	if len(formulas) == 0 {
		return
	}
	for _, f := range formulas {
		if f.saved {
			x.replace(f, Cell{Kind: Error, Text: "="})
		}
	}
	if x.book.Cells > maxCalculatedCells {
		return
	}
	results, stop := make(chan calculated), make(chan struct{})
	defer close(stop)
	go x.evaluate(data, formulas, results, stop)
	for deadline := time.After(calculationTime); ; {
		select {
		case r, more := <-results:
			if !more {
				x.dropEmpty()
				return
			}
			x.replace(r.formula, x.result(r))
		case <-deadline:
			x.dropEmpty()
			return
		}
	}
}

type calculated struct {
	formula
	value string
}

func (x *xlsx) evaluate(data []byte, formulas []formula, results chan<- calculated, stop <-chan struct{}) {
	defer close(results)
	defer func() { _ = recover() }() // a panic in excelize leaves the remaining formulas without a value
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return
	}
	defer file.Close()
	for _, f := range formulas {
		ref := Cell{Row: int32(f.row), Col: uint16(f.col)}.Ref()
		value, err := file.CalcCellValue(x.sheets[f.sheet].name, ref, excelize.Options{RawCellValue: true})
		if err != nil {
			continue
		}
		select {
		case results <- calculated{f, value}:
		case <-stop:
			return
		}
	}
}

func (x *xlsx) result(r calculated) Cell {
	padded := len(r.value) > 1 && r.value[0] == '0' && r.value[1] != '.'
	if v, err := strconv.ParseFloat(r.value, 64); err == nil && !padded {
		return numberCell(v, r.format, x.system1904)
	}
	return textCell(r.value)
}

func (x *xlsx) replace(f formula, c Cell) {
	rows := x.book.Sheets[f.sheet].Rows
	i, found := slices.BinarySearchFunc(rows, f.row, func(r Row, number int) int { return r.Number() - number })
	if !found {
		return
	}
	if j, found := rows[i].search(f.col); found {
		old := &rows[i][j]
		old.Kind, old.Text, old.Number = c.Kind, c.Text, c.Number
	}
}

// dropEmpty removes the cells whose formula gave nothing.
func (x *xlsx) dropEmpty() {
	for i := range x.book.Sheets {
		sheet := &x.book.Sheets[i]
		for j, row := range sheet.Rows {
			sheet.Rows[j] = slices.DeleteFunc(row, func(c Cell) bool { return c.Kind == Empty })
		}
		sheet.Rows = slices.DeleteFunc(sheet.Rows, func(r Row) bool { return len(r) == 0 })
	}
}
