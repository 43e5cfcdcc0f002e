package table

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"unsafe"

	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/files/xlsx"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
)

// Open reads the file at path. Its form is told by its content, not its name.
func Open(path string, o Options) (*Table, error) {
	if o.Name == "" {
		o.Name = path
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError(o.Name, err)
	}
	defer file.Close()
	data, err := infile.ReadFrom(file, "the file", limits.Unpacked, limits.Set{limits.Unpacked: o.MaxUnpacked})
	if err != nil {
		return nil, fileError(o.Name, err)
	}
	return Parse(infile.Text(data), o)
}

// Parse is Open for a file whose bytes are in raw.
func Parse(raw string, o Options) (*Table, error) {
	t := &Table{Name: o.Name, options: o}
	switch o.Decimal {
	case "":
	case ",", ".":
		t.declared = o.Decimal[0]
	default:
		return nil, t.Errorf(0, -1, `the decimal mark is "," or ".", not %s`, suggest.Quote(o.Decimal))
	}
	if err := t.load(raw, o.Sheet, limits.Unpacked.Or(o.MaxUnpacked)); err != nil {
		return nil, fileError(t.Name, err)
	}
	if err := t.findTable(); err != nil {
		return nil, err
	}
	return t, nil
}

// load sets the table's text.
func (t *Table) load(raw, sheet string, allowed int64) error {
	stored := unsafe.Slice(unsafe.StringData(raw), len(raw)) // only read
	unpacked, err := infile.Unpack(stored, "the unpacked file", limits.Set{limits.Unpacked: allowed})
	if errors.Is(err, infile.ErrDamaged) {
		return infile.ErrDamaged
	} else if err != nil {
		return err
	}
	raw = infile.Text(unpacked)
	if err := refuseOtherFormat(raw); err != nil {
		return err
	}
	switch {
	case strings.HasPrefix(raw, zipMark):
		t.workbook, t.delimiter = true, ','
		t.text, t.sheets, err = xlsx.SheetText(raw, sheet, allowed)
	case sheet != "":
		err = errors.New("the clause sheet(...) needs an .xlsx workbook, and this file is not one")
	default:
		if err = t.decode(raw); err == nil {
			err = refuseOtherText(t.text)
		}
	}
	return err
}

const encodingAdvice = `name the file's encoding, as in encoding("windows-1250"), encoding("windows-1251") or encoding("shift_jis")`

func (t *Table) decode(raw string) (err error) {
	if t.options.Encoding != "" {
		t.text, err = textenc.DecodeAs(raw, t.options.Encoding)
		return err
	}
	var doubt *textenc.Error
	if t.text, doubt, err = textenc.DecodeLabels(raw); doubt != nil {
		t.doubt(DoubtEncoding, t.Errorf(doubt.Line, -1, "%s", doubt.Cause).
			note(encodingAdvice).note(`if the word is right, write encoding("windows-1252")`))
	}
	return err
}

func fileError(name string, err error) *Error {
	if e, ok := errors.AsType[*textenc.Error](err); ok {
		fault := &Error{File: name, Line: e.Line, Message: e.Cause}
		if e.OtherCodePage {
			fault.note("or " + encodingAdvice)
		}
		return fault
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return &Error{File: name, Message: "cannot be read: " + e.Err.Error(), cause: err}
	}
	return &Error{File: name, Message: err.Error(), cause: err}
}
