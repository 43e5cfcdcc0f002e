// Package table reads a table with a header row from a file as people save it:
// delimited text in several encodings, gzipped or not, or an .xlsx workbook.
// What cannot be told from the file is an error or a Doubt, never a silent guess,
// and whatever is left out is named in its Notes.
//
// A Table holds the file's text, and each call of Rows is a new pass over it.
// The strings that a pass returns point into that text: clone those that are to
// outlive the table. A Table is not for concurrent use.
package table

import (
	"fmt"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// Options holds the clauses of a statement that say how its file is read.
type Options struct {
	Name        string // the file's name in messages; "" is the path
	Sheet       string // the sheet of a workbook; "" is the first
	Decimal     string // the decimal mark, "," or "."; "" lets the file tell
	Encoding    string // "" lets the file tell
	MaxUnpacked int64  // 0 is the default of limits.Unpacked

	HeaderLine int      // where the header stands, or NoHeader; 0 lets the file tell
	Part       int      // which of several stacked tables is read, from 1; 0 is the whole file
	Skip       []string // the labels of rows that are no data
	Keep       []string // the labels of rows that are data, however they look

	// What the model wants of the file settles layouts that could be read in two ways.
	Names   []string // the columns that it names
	Several bool     // it needs more than one column
	Matrix  bool     // it takes keys from the header
}

// NoHeader is the HeaderLine of a file that starts with data. Its columns are
// named 1, 2, 3 and so on.
const NoHeader = -1

// Table is an opened file whose header has been found.
type Table struct {
	Name       string   // as messages give it
	Header     []string // trimmed and composed; "" for a column without a name
	HeaderLine int

	// ReadAsNumbers tells which columns the model reads as numbers. It is asked
	// at the first ambiguous number. If it is nil, all columns count.
	ReadAsNumbers func() []bool

	options   Options
	text      string
	delimiter byte
	workbook  bool
	sheets    []string // the others of a workbook
	declared  byte     // the decimal mark of the options, or 0
	survey    *survey  // started at the first ambiguous number

	start, linesAbove int // where in the text the table may begin
	endLine           int // of the next table, which is cut off; or 0

	top    scanner   // stands on the first row, which may be a title
	head   scanner   // stands on the header row
	tiers  []scanner // stand on the header's other rows
	body   scanner   // stands on the last row above the data
	rivals []scanner // stand on lower rows, until those are known not to be the header
	// doubtful says that the first rival is as likely, so only a column's name can decide.
	doubtful bool
	usual    usualRow

	findings
}

// Error is a fault in a data file. Every error of this package is one.
type Error struct {
	File    string
	Line    int    // 0 if the fault is the whole file's
	Column  string // such as `column "size"`; "" if the fault is no single cell's
	Message string
	Notes   []string // advice, and "did you mean"
	// IsText says that a cell is no number only because it holds ordinary text,
	// which could serve as a label.
	IsText bool
	cause  error
}

// Summary returns the place and the message, without the notes.
func (e *Error) Summary() string {
	text := e.File
	if e.Line > 0 {
		text += fmt.Sprintf(":%d", e.Line)
	}
	if e.Column != "" {
		text += ": " + e.Column
	}
	return text + ": " + e.Message
}

func (e *Error) Error() string {
	return strings.Join(append([]string{e.Summary()}, e.Notes...), "; ")
}

// Unwrap returns the system's error, if the file could not be read.
func (e *Error) Unwrap() error { return e.cause }

func (e *Error) note(format string, args ...any) *Error {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
	return e
}

// Errorf words a fault at a line and column. A line of 0 and a column of -1
// are left out.
func (t *Table) Errorf(line, column int, format string, args ...any) *Error {
	e := &Error{File: t.Name, Line: line, Message: fmt.Sprintf(format, args...)}
	switch {
	case column < 0:
	case column < len(t.Header) && t.Header[column] != "":
		e.Column = "column " + suggest.Quote(t.Header[column])
	default:
		e.Column = fmt.Sprintf("column %d", column+1)
	}
	return e
}
