package cells

import (
	"slices"
	"sort"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"
)

// plainFunctions name all the cells that they read, and make nothing much larger than those.
var plainFunctions = strings.Fields(`ABS AND AVERAGE AVERAGEIF AVERAGEIFS CEILING CEILING.MATH CHOOSE COLUMN CONCAT CONCATENATE
	COUNT COUNTA COUNTIF COUNTIFS DATE DATEVALUE DAY DAYS EDATE EOMONTH FALSE FIND FLOOR FLOOR.MATH HLOOKUP HOUR IF IFERROR IFNA IFS
	INDEX INT ISBLANK ISERROR ISNA ISNUMBER ISTEXT LEFT LEN LOOKUP LOWER MATCH MAX MAXIFS MEDIAN MID MIN MINIFS MINUTE MOD MONTH MROUND
	NOT NOW OR POWER PRODUCT PROPER QUOTIENT RIGHT ROUND ROUNDDOWN ROUNDUP ROW SEARCH SECOND SQRT SUBSTITUTE SUBTOTAL SUM SUMIF SUMIFS
	SUMPRODUCT SWITCH TEXT TIME TIMEVALUE TODAY TRIM TRUE TRUNC UPPER VALUE VLOOKUP WEEKDAY WORKDAY XLOOKUP YEAR`)

// calculator has excelize work out each formula after all those that it reads. Left to itself,
// excelize makes up a value for a circle, passes over a formula that fails, and recurses without limit.
type calculator struct {
	file     *excelize.File
	sheets   []string
	names    []excelize.DefinedName
	formulas [][]formula // by sheet, in the order of their rows
	results  chan<- calculated
	stop     <-chan struct{}
	// These have false for what failed, and for what is being worked out.
	cells  map[[3]int]bool
	ranges map[sheetArea]bool
	depth  int
}

type sheetArea struct {
	sheet int
	area
}

// workOut reports whether a formula has a value, which it sends once.
func (c *calculator) workOut(f formula) bool {
	const deepest = 10_000
	key := [3]int{f.sheet, f.row, f.col}
	if ok, seen := c.cells[key]; seen {
		return ok
	}
	c.cells[key] = false
	c.depth++
	defer func() { c.depth-- }()
	ref := Cell{Row: int32(f.row), Col: uint16(f.col)}.Ref()
	source, err := c.file.GetCellFormula(c.sheets[f.sheet], ref)
	if err != nil || c.depth > deepest || c.stopped() || !c.prepare(f.sheet, source) {
		return false
	}
	value, err := c.file.CalcCellValue(c.sheets[f.sheet], ref, excelize.Options{RawCellValue: true})
	if err != nil || len(value) > maxText {
		return false
	}
	select {
	case c.results <- calculated{f, value}:
		c.cells[key] = true
	case <-c.stop:
	}
	return c.cells[key]
}

func (c *calculator) stopped() bool {
	select {
	case <-c.stop:
		return true
	default:
		return false
	}
}

// prepare works out what a formula reads, and reports whether the formula is then safe to work out.
func (c *calculator) prepare(sheet int, source string) bool {
	parser := efp.ExcelParser()
	for _, t := range parser.Parse(source) {
		switch {
		case t.TType == efp.TokenTypeFunction && t.TSubType == efp.TokenSubTypeStart:
			if !slices.Contains(plainFunctions, strings.TrimPrefix(strings.ToUpper(t.TValue), "_XLFN.")) {
				return false
			}
		case t.TSubType == efp.TokenSubTypeRange:
			if a, ok := c.locate(sheet, t.TValue); !ok || !c.workOutAll(a) {
				return false
			}
		}
	}
	return true
}

func (c *calculator) workOutAll(a sheetArea) bool {
	if ok, seen := c.ranges[a]; seen {
		return ok
	}
	c.ranges[a] = false
	all := c.formulas[a.sheet]
	for _, f := range all[sort.Search(len(all), func(i int) bool { return all[i].row >= a.top }):] {
		if f.row > a.bottom {
			break
		}
		if f.col >= a.left && f.col <= a.right && !c.workOut(f) {
			return false
		}
	}
	c.ranges[a] = true
	return true
}

// locate reads "B2", "Times!$A$2:$C$9", "A:C", "2:3" or a defined name for one of those.
func (c *calculator) locate(sheet int, ref string) (sheetArea, bool) {
	for _, name := range c.names {
		if name.Name == ref && name.Scope == c.sheets[sheet] {
			return c.locateRange(sheet, name.RefersTo)
		}
	}
	for _, name := range c.names {
		if name.Name == ref && name.Scope == "Workbook" {
			return c.locateRange(sheet, name.RefersTo)
		}
	}
	return c.locateRange(sheet, ref)
}

func (c *calculator) locateRange(sheet int, ref string) (sheetArea, bool) {
	if i := strings.LastIndexByte(ref, '!'); i >= 0 {
		name := strings.Trim(ref[:i], "='")
		sheet, ref = slices.IndexFunc(c.sheets, func(s string) bool { return strings.EqualFold(s, name) }), ref[i+1:]
	}
	first, last, isRange := strings.Cut(strings.ReplaceAll(ref, "$", ""), ":")
	if !isRange {
		last = first
	}
	top, left := parseRef(first)
	bottom, right := parseRef(last)
	a := area{min(top, bottom), min(left, right), max(top, bottom), max(left, right)}
	if isRange && a.bottom == 0 {
		a.top, a.bottom = 1, maxRows
	} else if isRange && a.right < 0 {
		a.left, a.right = 0, maxColumns-1
	}
	return sheetArea{sheet, a}, sheet >= 0 && a.top > 0 && a.left >= 0 && a.right < maxColumns && !strings.Contains(last, ":")
}
