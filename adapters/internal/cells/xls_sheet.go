package cells

import (
	"cmp"
	"math"
)

// biffCells reads the records of one sheet.
type biffCells struct {
	*biff
	hidden   map[int]Marks
	row, col int // of the last cell; a formula's text follows in a record of its own
}

func (x *biff) readSheet(sheet biffSheet) error {
	s := &biffCells{biff: x, hidden: map[int]Marks{}}
	if err := x.each(sheet.offset, s.readRecord); err != nil {
		return err
	}
	x.endSheet(sheet.name, sheet.hidden)
	return x.err
}

func (s *biffCells) readRecord(r *record) {
	const hiddenRow = 0x20
	switch r.id {
	case recNumber, recRK, recMulRK, recLabel, recRString, recLabelSST, recBoolErr, recFormula:
		s.row, s.col = r.uint16()+1, r.uint16()
		s.readCell(r)
	case recString:
		s.put(textCell(s.text(r, r.uint16())))
	case recRow:
		row := r.uint16() + 1
		if r.skip(10); r.uint8()&hiddenRow != 0 {
			s.hidden[row] = Hidden
		}
	case recMergeCells:
		for n := r.uint16(); n > 0 && !r.short; n-- {
			top, bottom, left, right := r.uint16(), r.uint16(), r.uint16(), r.uint16()
			s.merge(top+1, left, bottom-top+1, right-left+1)
		}
	case recFilePass:
		s.err = errPassword
	}
}

func (s *biffCells) put(c Cell) {
	c.Marks = s.hidden[s.row]
	s.add(s.row, s.col, c)
}

func (s *biffCells) putNumber(style int, v float64) {
	f := general
	if style < len(s.formats) {
		f = s.formats[style]
	}
	s.put(numberCell(v, f, s.system1904))
}

func (s *biffCells) readCell(r *record) {
	switch style := r.uint16(); r.id {
	case recNumber:
		s.putNumber(style, math.Float64frombits(r.uint64()))
	case recRK:
		s.putNumber(style, rkNumber(r.uint32()))
	case recMulRK: // pairs of style and number, then the last column
		for ; len(r.data) >= 6; style, s.col = r.uint16(), s.col+1 {
			s.putNumber(style, rkNumber(r.uint32()))
		}
	case recLabel, recRString:
		s.put(textCell(s.text(r, r.uint16())))
	case recLabelSST:
		if i := int64(r.uint32()); i < int64(len(s.strings)) {
			s.put(cleanCell(s.strings[i]))
		} else {
			r.short = true
		}
	case recBoolErr:
		value := r.uint8()
		s.put(boolOrError(value, r.uint8() != 0))
	case recFormula:
		s.putResult(style, r.uint64())
	}
}

// putResult takes a formula's saved value: a number, unless its top two bytes are all ones.
func (s *biffCells) putResult(style int, result uint64) {
	const isBool, isError = 1, 2
	switch kind := result & 0xFF; {
	case result>>48 != 0xFFFF:
		s.putNumber(style, math.Float64frombits(result))
	case kind == isBool || kind == isError:
		s.put(boolOrError(int(result>>16&0xFF), kind == isError))
	}
}

var errorCodes = map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}

func boolOrError(value int, isError bool) Cell {
	if isError {
		return Cell{Kind: Error, Text: cmp.Or(errorCodes[value], "#N/A")}
	}
	return boolCell(value != 0)
}

// rkNumber unpacks 30 bits of an integer or of a float's top, which may be in hundredths.
func rkNumber(rk uint32) float64 {
	const hundredths, whole = 1, 2
	v := math.Float64frombits(uint64(rk&^3) << 32)
	if rk&whole != 0 {
		v = float64(int32(rk) >> 2)
	}
	if rk&hundredths != 0 {
		v /= 100
	}
	return v
}
