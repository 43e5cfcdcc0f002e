package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unsafe"

	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
)

// Open reads the file at path. Its form is told by its content, not its name.
func Open(path string, o Options) (*Table, error) {
	if o.Name == "" {
		o.Name = path
	}
	raw, err := readFile(path, limits.Unpacked.Or(o.MaxUnpacked))
	if err != nil {
		return nil, fileError(o.Name, err)
	}
	return Parse(raw, o)
}

// Parse is Open for a file whose bytes are in raw.
func Parse(raw string, o Options) (*Table, error) {
	t := &Table{Name: o.Name, options: o, doubted: map[DoubtKind]bool{}}
	switch o.Decimal {
	case "":
	case ",", ".":
		t.declared = o.Decimal[0]
	default:
		return nil, t.Errorf(0, -1, `the decimal mark is "," or ".", not %s`, quote(o.Decimal))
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
func (t *Table) load(raw, sheet string, allowed int64) (err error) {
	if strings.HasPrefix(raw, "\x1f\x8b") {
		if raw, err = gunzip(raw, allowed); err != nil {
			return err
		}
	}
	if err := refuseOtherFormat(raw); err != nil {
		return err
	}
	switch {
	case strings.HasPrefix(raw, zipMark):
		t.workbook, t.delimiter = true, ','
		t.text, t.sheets, err = sheetText(raw, sheet, allowed)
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

func readFile(path string, allowed int64) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	if info.Size() > allowed {
		return "", limits.Unpacked.Exceeded("the file", allowed)
	}
	if err := memory.Room("the file", float64(info.Size())); err != nil {
		return "", err
	}
	// With room left for one more read, the buffer finds the end without growing.
	text := bytes.NewBuffer(memory.Make[byte](int(info.Size()) + bytes.MinRead)[:0])
	within, err := copyAtMost(text, file, allowed) // a pipe tells no size
	if err == nil && !within {
		err = limits.Unpacked.Exceeded("the file", allowed)
	}
	return unsafe.String(unsafe.SliceData(text.Bytes()), text.Len()), err // nothing else holds the bytes
}

// copyAtMost copies up to allowed bytes, and reports whether that was all.
func copyAtMost(w io.Writer, r io.Reader, allowed int64) (bool, error) {
	if n, err := io.Copy(w, io.LimitReader(r, allowed)); err != nil || n < allowed {
		return true, err
	}
	more, err := io.Copy(io.Discard, io.LimitReader(r, 1))
	return more == 0, err
}

// byteCounter is a writer that keeps nothing but the length.
type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

// gunzip does not trust the size that a gzip file states, which is that of its
// last part, modulo 4 GB.
func gunzip(raw string, allowed int64) (string, error) {
	unpack := func(w io.Writer) error {
		r, err := gzip.NewReader(strings.NewReader(raw))
		within := true
		if err == nil {
			within, err = copyAtMost(w, r, allowed)
		}
		switch {
		case err != nil:
			return errors.New("the gzip file is damaged or cut short")
		case !within:
			return limits.Unpacked.Exceeded("the unpacked file", allowed)
		}
		return nil
	}
	return measureThenKeep(unpack)
}

// measureThenKeep calls write twice, and takes memory for the text only when the
// first call has succeeded.
func measureThenKeep(write func(io.Writer) error) (string, error) {
	var size byteCounter
	if err := write(&size); err != nil {
		return "", err
	}
	if err := memory.Room("the unpacked file", float64(size)); err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(size))
	err := write(&text)
	return text.String(), err
}
