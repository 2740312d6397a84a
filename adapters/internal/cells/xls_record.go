package cells

import (
	"encoding/binary"
	"errors"
	"unicode/utf16"
)

// record reads the fields of one record of a legacy workbook, on through its Continue records.
type record struct {
	id    int
	data  []byte
	more  []byte // the Continue records, with their headers
	short bool   // a read went past the end, and gave zeros
}

const recordHeader = 4

// recordAt gives the record at an offset, and the offset of the next.
func recordAt(stream []byte, offset int) (r record, next int, err error) {
	id, end := recordEnd(stream, offset)
	if end < 0 {
		return r, offset, errors.New("its records stop early")
	}
	for next = end; ; {
		following, after := recordEnd(stream, next)
		if following != recContinue || after < 0 {
			return record{id: id, data: stream[offset+recordHeader : end], more: stream[end:next]}, next, nil
		}
		next = after
	}
}

// recordEnd gives an end of -1 for a record that does not fit in the stream.
func recordEnd(stream []byte, offset int) (id, end int) {
	if offset < 0 || offset > len(stream)-recordHeader {
		return 0, -1
	}
	end = offset + recordHeader + int(binary.LittleEndian.Uint16(stream[offset+2:]))
	if end > len(stream) {
		return 0, -1
	}
	return int(binary.LittleEndian.Uint16(stream[offset:])), end
}

func (r *record) atEnd() bool { return len(r.data) == 0 && len(r.more) == 0 }

func (r *record) uint8() int {
	for len(r.data) == 0 {
		if len(r.more) == 0 {
			r.short = true
			return 0
		}
		_, end := recordEnd(r.more, 0)
		r.data, r.more = r.more[recordHeader:end], r.more[end:]
	}
	b := r.data[0]
	r.data = r.data[1:]
	return int(b)
}

func (r *record) uint16() int    { return r.uint8() | r.uint8()<<8 }
func (r *record) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }
func (r *record) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }

func (r *record) skip(n int64) {
	for ; n > 0 && !r.short; n-- {
		r.uint8()
	}
}

func (r *record) bytes(n int) []byte {
	var b []byte
	for len(b) < n && !r.short {
		b = append(b, byte(r.uint8()))
	}
	return b
}

// unicodeText reads a string whose length has been read. Where its characters
// run on into a Continue record, that begins by saying anew how wide they are.
func (r *record) unicodeText(length int) string {
	const wide, phonetic, rich = 1, 4, 8
	if length == 0 && r.atEnd() {
		return ""
	}
	flags, trailer := r.uint8(), int64(0)
	if flags&rich != 0 {
		trailer += 4 * int64(r.uint16())
	}
	if flags&phonetic != 0 {
		trailer += int64(r.uint32())
	}
	units := make([]uint16, 0, min(length, 64))
	for len(units) < length && !r.short {
		if len(r.data) == 0 {
			flags = r.uint8()
		}
		if flags&wide != 0 {
			units = append(units, uint16(r.uint16()))
		} else {
			units = append(units, uint16(r.uint8()))
		}
	}
	r.skip(trailer)
	return string(utf16.Decode(units))
}
