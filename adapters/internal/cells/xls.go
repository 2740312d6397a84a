package cells

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/richardlehane/mscfb"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// readCompound opens the container that holds a legacy workbook, or a newer one with a password.
func (b *builder) readCompound(data []byte) error {
	stream, err := workbookStream(data)
	if err != nil {
		return err
	}
	return b.readBIFF(stream)
}

func workbookStream(data []byte) (stream []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil { // mscfb trusts some of the file's numbers
			err = fmt.Errorf("%v", cause)
		}
	}()
	if !sectorCountsFit(data) {
		return nil, errors.New("its header does not fit its size")
	}
	container, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	streams := map[string]*mscfb.File{}
	for _, f := range container.File {
		if len(f.Path) == 0 {
			streams[strings.ToLower(f.Name)] = f
		}
	}
	if streams["encryptedpackage"] != nil {
		return nil, errPassword
	}
	for _, name := range []string{"workbook", "book"} {
		if f := streams[name]; f != nil {
			stream = make([]byte, min(f.Size, int64(len(data))))
			_, err = io.ReadFull(f, stream)
			return stream, err
		}
	}
	return nil, errNoTable
}

// sectorCountsFit checks the counts in the container's header, by which mscfb allocates memory.
func sectorCountsFit(data []byte) bool {
	const sector = 512
	if len(data) < sector {
		return false
	}
	for _, offset := range []int{40, 44, 64, 72} {
		if int64(binary.LittleEndian.Uint32(data[offset:])) > int64(len(data)/sector) {
			return false
		}
	}
	return true
}

// The records of [MS-XLS] that matter here.
const (
	recFormula    = 0x0006
	recEOF        = 0x000A
	recDate1904   = 0x0022
	recFilePass   = 0x002F
	recContinue   = 0x003C
	recCodePage   = 0x0042
	recBoundSheet = 0x0085
	recMulRK      = 0x00BD
	recRString    = 0x00D6
	recXF         = 0x00E0
	recMergeCells = 0x00E5
	recSST        = 0x00FC
	recLabelSST   = 0x00FD
	recNumber     = 0x0203
	recLabel      = 0x0204
	recBoolErr    = 0x0205
	recString     = 0x0207
	recRow        = 0x0208
	recRK         = 0x027E
	recFormat     = 0x041E
	recBOF        = 0x0809
)

// biff reads the records of an Excel 5 to Excel 2003 workbook.
type biff struct {
	*builder
	stream     []byte
	unicode    bool // Excel 97 and later
	codePage   encoding.Encoding
	system1904 bool
	codes      map[int]string
	parsed     map[int]format
	formats    []format // by cell style
	strings    []string
	sheets     []biffSheet
	read       int // bytes of sheets read, so that sheets cannot share them
}

type biffSheet struct {
	name   string
	offset int
	hidden bool
}

func (b *builder) readBIFF(stream []byte) error {
	const excel97, worksheet = 0x0600, 0x0010
	x := &biff{builder: b, stream: stream, codePage: charmap.Windows1252, codes: map[int]string{}, parsed: map[int]format{}}
	first, _, err := recordAt(stream, 0)
	if err != nil || first.id != recBOF {
		return errors.New("it does not begin like a workbook")
	}
	x.unicode = first.uint16() == excel97
	if first.uint16() == worksheet { // simple exporters write one bare sheet
		return x.readSheet(biffSheet{})
	}
	if err := x.each(0, x.readGlobal); err != nil {
		return err
	}
	for _, sheet := range x.sheets {
		if err := x.readSheet(sheet); err != nil {
			return err
		}
	}
	return nil
}

// each visits the records from the BOF at an offset to its EOF, but not those of charts within.
func (x *biff) each(offset int, visit func(*record)) error {
	for depth := 0; x.err == nil; {
		r, next, err := recordAt(x.stream, offset)
		x.read += next - offset
		switch offset = next; {
		case err != nil:
			return err
		case r.id == recBOF:
			depth++
		case depth == 0 || x.read > len(x.stream):
			return errors.New("a sheet is not where it should be")
		case r.id == recEOF:
			if depth--; depth == 0 {
				return nil
			}
		case depth == 1:
			if visit(&r); r.short {
				return fmt.Errorf("record %#x is too short", r.id)
			}
		}
	}
	return x.err
}

func (x *biff) readGlobal(r *record) {
	switch r.id {
	case recFilePass:
		x.err = errPassword
	case recDate1904:
		x.system1904 = r.uint16() == 1
	case recCodePage:
		x.codePage = windowsCodePage(r.uint16())
	case recFormat:
		id, length := r.uint16(), r.uint8()
		if x.unicode {
			length += r.uint8() << 8
		}
		x.codes[id] = x.text(r, length)
	case recXF:
		r.skip(2)
		x.addStyle(r.uint16())
	case recBoundSheet:
		offset, state, kind := r.uint32(), r.uint8(), r.uint8()
		if name := x.text(r, r.uint8()); kind == 0 {
			x.sheets = append(x.sheets, biffSheet{name, int(offset), state&3 != 0})
		}
	case recSST:
		r.skip(4)
		for n := r.uint32(); n > 0 && !r.atEnd() && !r.short && len(x.strings) < MaxCells; n-- {
			x.strings = append(x.strings, clean(r.unicodeText(r.uint16())))
		}
	}
}

func (x *biff) addStyle(id int) {
	if _, ok := x.parsed[id]; !ok {
		x.parsed[id] = formatOf(id, x.codes)
	}
	if len(x.formats) < 1<<16 {
		x.formats = append(x.formats, x.parsed[id])
	}
}

func (x *biff) text(r *record, length int) string {
	if x.unicode {
		return r.unicodeText(length)
	}
	text, _ := x.codePage.NewDecoder().Bytes(r.bytes(length)) // a decoder replaces what it does not know
	return string(text)
}
