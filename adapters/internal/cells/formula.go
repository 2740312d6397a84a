package cells

import (
	"bytes"
	"slices"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"
)

// formula is a cell with a formula. Its saved value, if it has one, may be a stand-in.
type formula struct {
	sheet, row, col int
	format          format
	saved           bool
}

// excelize loads the whole workbook to work out a formula, so it gets small ones only, and not for ever.
const (
	maxCalculatedCells = 500_000
	maxCalculatedArea  = 20 * maxCalculatedCells // empty cells too
	calculationTime    = 20 * time.Second
)

// noteFormula keeps a formula, in case some must be worked out. Some libraries save a 0 for every
// formula and ask for a fresh calculation; one other value shows that the values are real.
func (x *xlsx) noteFormula(f formula, value string) {
	if f.saved && value != "0" {
		x.stale = false
	}
	if len(x.formulas) <= maxCalculatedCells {
		x.formulas = append(x.formulas, f)
	}
}

// calculate works out the formulas that have no value. One that it cannot stays an Error.
func (x *xlsx) calculate(data []byte) {
	lacksValue := func(f formula) bool { return !f.saved || x.stale }
	if !slices.ContainsFunc(x.formulas, lacksValue) {
		return
	}
	for _, f := range x.formulas {
		if f.saved && x.stale {
			x.replace(f, Cell{Kind: Error, Text: "="})
		}
	}
	defer x.tidy()
	if x.book.Cells > maxCalculatedCells || x.book.Area() > maxCalculatedArea {
		return
	}
	results, stop := make(chan calculated), make(chan struct{})
	defer close(stop)
	go x.evaluate(data, lacksValue, results, stop)
	for deadline := time.After(calculationTime); ; {
		select {
		case r, more := <-results:
			if !more {
				return
			}
			if lacksValue(r.formula) {
				x.replace(r.formula, x.result(r))
			}
		case <-deadline:
			return
		}
	}
}

type calculated struct {
	formula
	value string
}

func (x *xlsx) evaluate(data []byte, wanted func(formula) bool, results chan<- calculated, stop <-chan struct{}) {
	defer close(results)
	defer func() { _ = recover() }() // a panic in excelize leaves the remaining formulas without a value
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return
	}
	defer file.Close()
	c := calculator{file: file, names: file.GetDefinedName(), formulas: make([][]formula, len(x.sheets)), results: results, stop: stop, cells: map[[3]int]bool{}, ranges: map[sheetArea]bool{}}
	for _, sheet := range x.sheets {
		c.sheets = append(c.sheets, sheet.name)
	}
	slices.SortStableFunc(x.formulas, func(a, b formula) int { return a.row - b.row })
	for _, f := range x.formulas {
		c.formulas[f.sheet] = append(c.formulas[f.sheet], f)
	}
	for _, f := range x.formulas {
		if wanted(f) {
			c.workOut(f)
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
		rows[i][j].take(c)
	}
}

func (c *Cell) take(other Cell) { c.Kind, c.Text, c.Number = other.Kind, other.Text, other.Number }

// tidy repeats the new values over merged cells, and removes the cells whose formula gave nothing.
func (x *xlsx) tidy() {
	for i := range x.book.Sheets {
		sheet := &x.book.Sheets[i]
		for j, row := range sheet.Rows {
			for k, c := range row {
				if c.Marks&FromLeft != 0 && k > 0 {
					row[k].take(row[k-1])
				} else if c.Marks&FromAbove != 0 && j > 0 {
					row[k].take(sheet.Rows[j-1].At(int(c.Col)))
				}
			}
		}
		for j, row := range sheet.Rows {
			sheet.Rows[j] = slices.DeleteFunc(row, func(c Cell) bool { return c.Kind == Empty })
		}
		sheet.Rows = slices.DeleteFunc(sheet.Rows, func(r Row) bool { return len(r) == 0 })
	}
}
