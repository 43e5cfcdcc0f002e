// Package mipfile reads linear and mixed-integer models as other tools write
// them: in fixed or free MPS or in the CPLEX LP format, plain or gzipped.
//
// Whatever a model cannot hold is refused by name. Where solvers read a file in
// different ways, one way is taken and a warning says which.
package mipfile

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// File is what a file says.
type File struct {
	// Model has a family without an index for each column and each row, whose
	// range is its last bound, or else the first place where the file names it.
	Model *model.Model
	// StatesSense is false for an MPS file that leaves the sense to its reader.
	StatesSense bool
	Warnings    dsl.Diagnostics
}

// The codes of the diagnostics.
const (
	codeMalformed   = "model-file"
	codeUnsupported = "unsupported-section"
	codeAmbiguous   = "ambiguous-file"
	codeLimit       = "limit"
)

// Named reports whether a file's name ends in .mps or .lp, or in those and .gz.
func Named(name string) bool {
	_, extension := splitName(name)
	return extension == ".mps" || extension == ".lp"
}

// SizeLimit returns the limit on the bytes of a model's file. One that another
// tool wrote holds its data too.
func SizeLimit(name string) limits.Limit {
	if Named(name) {
		return limits.Unpacked
	}
	return limits.Source
}

// Holds reports whether a model's file is for this package, by its name or else
// by a beginning that no .owa model has.
func Holds(name string, data []byte) bool {
	if _, extension := splitName(name); Named(name) || extension == ".owa" {
		return Named(name)
	}
	if infile.IsPacked(data) {
		return true
	}
	text, _ := textenc.Decode(data) // the parser reports what is no text
	word := firstWord(text)
	_, isSense := senseOf(word)
	text = strings.TrimSpace(text)
	ended := strings.EqualFold(text[strings.LastIndexAny(text, " \t\r\n")+1:], "end")
	return beginsMPS(word) || isSense && (ended && !strings.Contains(text, ";") || text[0] == '\\')
}

// splitName returns a file's name without its folder, and its extension in lower case, without .gz.
func splitName(name string) (stem, extension string) {
	stem = filepath.Base(name)
	if strings.EqualFold(filepath.Ext(stem), ".gz") {
		stem = stem[:len(stem)-len(".gz")]
	}
	extension = filepath.Ext(stem)
	return strings.TrimSuffix(stem, extension), strings.ToLower(extension)
}

// firstWord returns the first word outside the comments of either format.
func firstWord(text string) string {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		for word := range strings.FieldsSeq(line) {
			if word[0] != '*' && word[0] != '\\' {
				return word
			}
			break
		}
	}
	return ""
}

// Read reads the bytes of a file, which messages call name. The content tells
// the format, and the name only where that is in doubt. The error is
// dsl.Diagnostics, or that of ctx.
func Read(ctx context.Context, name string, data []byte, allowed limits.Set) (*File, error) {
	source, err := decode(name, data, allowed)
	if err != nil {
		return nil, err
	}
	start := func() *builder { return newBuilder(ctx, source, allowed) }
	stem, extension := splitName(name)
	word := firstWord(source.Text)
	var file *File
	if _, isSense := senseOf(word); isSense || extension == ".lp" && !beginsMPS(word) {
		file, err = readLP(start())
	} else {
		file, err = readMPS(start)
	}
	if fault, ok := errors.AsType[dsl.Diagnostic](err); ok {
		return nil, dsl.Diagnostics{fault}
	} else if err != nil {
		return nil, err
	}
	file.Model.Name = stem
	file.Model.Notes = append(file.Model.Notes, smpsNotes(name)...)
	return file, nil
}

// decode returns the file's text in composed UTF-8, with a line feed in each line end.
func decode(name string, data []byte, allowed limits.Set) (*dsl.Source, error) {
	refuse := func(code, message string) error { return dsl.Diagnostics{{Code: code, Message: message}} }
	unpacked, err := infile.Unpack(data, name, allowed)
	switch {
	case errors.Is(err, infile.ErrDamaged):
		return nil, refuse(codeMalformed, name+": "+infile.ErrDamaged.Error())
	case err != nil:
		return nil, refuse(codeLimit, err.Error())
	case int64(len(unpacked)) > allowed.Of(limits.Unpacked):
		return nil, refuse(codeLimit, limits.Unpacked.Exceeded(name, allowed.Of(limits.Unpacked)).Error())
	}
	if !infile.IsPacked(data) { // the caller may change its bytes
		if !memory.Fits(float64(len(data))) {
			return nil, refuse(codeLimit, memory.Shortage)
		}
		unpacked = bytes.Clone(data)
	}
	text, err := textenc.DecodeString(infile.Text(unpacked))
	if err != nil {
		return nil, refuse(codeMalformed, name+":"+strings.TrimPrefix(err.Error(), "line "))
	}
	if strings.TrimSpace(text) == "" {
		return nil, refuse(codeMalformed, name+" is empty")
	}
	if strings.Count(text, "\r") != strings.Count(text, "\r\n") {
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	}
	return &dsl.Source{Name: name, Text: norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))}, nil
}

// senseOf reads a word such as MAX or Minimize.
func senseOf(word string) (maximize, ok bool) {
	switch strings.ToLower(word) {
	case "max", "maximize", "maximise", "maximum":
		return true, true
	case "min", "minimize", "minimise", "minimum":
		return false, true
	}
	return false, false
}
