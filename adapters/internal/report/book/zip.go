package book

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/flate"
)

// addition is what the packer puts into a sheet that the library has written.
type addition struct {
	columns string // the XML for the widths of the last columns
	// rows follow the header row of a table. So millions of them go straight
	// into the file, and are held neither in memory nor in a temporary file.
	rows *body
}

// packer is the zip that the library writes to. It makes the additions,
// and puts the book's styles in place of the library's.
type packer struct {
	*zip.Writer
	compressor *flate.Writer
	additions  map[string]*addition // by the name of their part
	styles     *styleSheet
	// The part in hand, if it has an addition, and what the library has written of it.
	name    string
	library bytes.Buffer
}

// compressors are used again, since each takes about 1 MB.
var compressors = sync.Pool{New: func() any {
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // only a wrong level fails
	return compressor
}}

func newPacker(w io.Writer, additions map[string]*addition, styles *styleSheet) *packer {
	compressor := compressors.Get().(*flate.Writer)
	z := zip.NewWriter(w)
	z.RegisterCompressor(zip.Deflate, func(part io.Writer) (io.WriteCloser, error) {
		compressor.Reset(part)
		return compressor, nil
	})
	return &packer{Writer: z, compressor: compressor, additions: additions, styles: styles}
}

// Create ends the last part, and begins one.
func (p *packer) Create(name string) (io.Writer, error) {
	if err := p.endPart(); err != nil {
		return nil, err
	}
	if name == stylesPart {
		part, err := p.Writer.Create(name)
		if err != nil {
			return nil, err
		}
		return io.Discard, p.styles.write(part)
	}
	if p.additions[name] == nil {
		return p.Writer.Create(name)
	}
	p.name = name
	return &p.library, nil
}

// Close ends the last part, and the zip.
func (p *packer) Close() error {
	if err := p.endPart(); err != nil {
		return err
	}
	if len(p.additions) > 0 {
		return errors.New("an addition has found no sheet")
	}
	defer compressors.Put(p.compressor)
	defer p.compressor.Reset(nil)
	return p.Writer.Close()
}

func (p *packer) endPart() error {
	added := p.additions[p.name]
	if added == nil {
		return nil
	}
	delete(p.additions, p.name)
	defer p.library.Reset()
	part, err := p.Writer.Create(p.name)
	if err != nil {
		return err
	}
	if added.columns != "" {
		if err := p.copyUpTo(part, "</cols>", 0); err != nil {
			return err
		}
		if _, err := io.WriteString(part, added.columns); err != nil {
			return err
		}
	}
	if added.rows != nil {
		const endOfRow = "</row>"
		if err := p.copyUpTo(part, endOfRow, len(endOfRow)); err != nil {
			return err
		}
		if err := added.rows.write(part); err != nil {
			return err
		}
	}
	_, err = p.library.WriteTo(part)
	return err
}

// copyUpTo passes on what the library has written, up to so many bytes past the start of a tag.
func (p *packer) copyUpTo(part io.Writer, tag string, past int) error {
	at := bytes.Index(p.library.Bytes(), []byte(tag))
	if at < 0 {
		return errors.New("a sheet lacks " + tag)
	}
	_, err := part.Write(p.library.Next(at + past))
	return err
}
