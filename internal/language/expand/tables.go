package expand

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
)

// tables holds the data files, each opened once.
type tables struct {
	opened    map[source]*table.Table // nil for a file that has been reported
	readAhead map[*check.Statement]*set
	spellings map[uint64]string // of the --set values whose accents were composed
	dataFiles []string

	modelFiles []*modelFile

	sources  map[*check.Table]source // of the statements that have been looked ahead to
	told     map[string]bool         // the doubts and notes that have been passed on
	notes    dsl.Diagnostics
	kept     map[string]bool  // the labels that the opened files keep
	compared map[[2]*set]bool // the sets whose dates have been compared
}

// source is a file with the clauses that say how it is read.
type source struct {
	path, sheet, decimal, encoding string
	header, part                   int
	skip                           string // the labels, each ended by a zero byte
}

// rememberSpelling keeps text as it was given, for file systems that tell
// composed accents from decomposed ones.
func (e *expander) rememberSpelling(v float64, text string) {
	if e.label(v) != text {
		if e.spellings == nil {
			e.spellings = map[uint64]string{}
		}
		e.spellings[identity(v)] = text
	}
}

func (e *expander) sourceOf(t *check.Table) source {
	text := func(x *check.Expr) string {
		if x == nil {
			return ""
		}
		return e.label(e.scalar(x)())
	}
	s := source{path: text(t.File), sheet: text(t.Sheet), decimal: text(t.Decimal), encoding: text(t.Encoding)}
	if t.Encoding != nil && !textenc.IsKnown(s.encoding) {
		e.fail("bad-clause", t.Encoding, fmt.Sprintf("there is no encoding %q", suggest.Shorten(s.encoding)),
			`names are written like "utf-8", "windows-1250", "iso-8859-15", "cp850", "macintosh", "shift_jis" or "gbk"`)
	}
	if t.Header != nil {
		s.header = cmp.Or(e.ordinal(t.Header, 0, "`header` takes the number of a line, or 0 for a file without a header"), table.NoHeader)
	}
	if t.Part != nil {
		s.part = e.ordinal(t.Part, 1, "`table` takes a whole number from 1")
	}
	for _, label := range t.Skip {
		s.skip += label + "\x00"
	}
	if t.Decimal != nil && s.decimal != "," && s.decimal != "." {
		e.fail("bad-clause", t.Decimal, `the decimal mark must be "," or "."`)
	}
	if s.path == "" {
		e.fail("data-file", t.File, "the name of the file is empty")
	}
	if spelling, differs := e.spellings[identity(e.intern(s.path))]; differs {
		s.path = spelling
	}
	if s.path = filepath.FromSlash(s.path); !e.isGiven(t.File) && !filepath.IsAbs(s.path) && filepath.Clean(e.options.Dir) != "." {
		// filepath.Join would drop "dir/..", which is wrong where dir is a link.
		s.path = filepath.Clean(e.options.Dir) + string(filepath.Separator) + s.path
	}
	e.refuseStream(s.path, t.File)
	return s
}

func (e *expander) ordinal(x *check.Expr, least float64, otherwise string) int {
	n := e.number(x)()
	if !isWhole(n) || n < least || n > math.MaxInt32 {
		e.fail("bad-clause", x, otherwise)
	}
	return int(n)
}

func (e *expander) open(t *check.Table) *table.Table {
	from := e.sourceOf(t)
	file, known := e.opened[from]
	if known && file == nil {
		panic(abort{})
	}
	if known {
		return file
	}
	if e.opened == nil {
		e.opened = map[source]*table.Table{}
	}
	o := table.Options{
		Sheet: from.sheet, Decimal: from.decimal, Encoding: from.encoding, HeaderLine: from.header, Part: from.part,
		Skip: t.Skip, MaxUnpacked: e.options.Limits.Of(limits.Unpacked),
	}
	e.addWants(&o, e.readersOf(from))
	file, err := table.Open(from.path, o)
	if err != nil {
		e.opened[from] = nil
		e.failData("data-file", t.File, err, e.explainMissing(err, from.path, t.File)...)
	}
	file.ReadAsNumbers = func() []bool { return e.numberColumns(file, from) }
	if e.opened[from] = file; !slices.Contains(e.dataFiles, from.path) {
		e.dataFiles = append(e.dataFiles, from.path)
	}
	return file
}

func (e *expander) explainMissing(err error, path string, file *check.Expr) []string {
	switch {
	case !errors.Is(err, os.ErrNotExist) || filepath.IsAbs(e.label(e.scalar(file)())):
		return nil
	case e.isGiven(file):
		return []string{"a path given with --set is relative to the working directory"}
	case filepath.Dir(path) != ".":
		return []string{"a path in a model is relative to the model's folder"}
	}
	return nil
}

// failData reports an error of the table reader, with further notes first.
func (e *expander) failData(code string, at dsl.Node, err error, notes ...string) {
	if fault, ok := errors.AsType[*table.Error](err); ok {
		e.fail(code, at, fault.Summary(), append(notes, fault.Notes...)...)
	}
	e.fail(code, at, err.Error(), notes...)
}

func (e *expander) namedColumns(file *table.Table, names ...check.Column) []int {
	columns := make([]int, len(names))
	for i, name := range names {
		var err error
		if columns[i], err = file.Column(name.Name); err != nil {
			e.failData("data-column", name.Range, err)
		}
	}
	return columns
}

// keyColumns returns the columns that key(...) names, or else the n leading ones.
func (e *expander) keyColumns(file *table.Table, t *check.Table, n int) []int {
	if t.Keys != nil || n == 0 {
		return e.namedColumns(file, t.Keys...)
	}
	columns, err := file.Leading(n)
	if err != nil {
		e.failData("data-column", t.File, err)
	}
	return columns
}

func (e *expander) headings(file *table.Table, t *check.Table, keys []int, m table.Matrix) []table.Heading {
	if t.Value != nil {
		m.Group = t.Value.Name
	}
	headings, err := file.Headings(slices.Concat(keys, e.namedColumns(file, t.Except...)), m)
	if err != nil {
		e.failData("data-column", t.File, err)
	}
	return headings
}

func (e *expander) keyValue(key table.Key) float64 {
	switch {
	case key.Text != "":
		return e.intern(key.Text)
	case key.Int <= -exactLimit || key.Int >= exactLimit:
		return e.intern(strconv.FormatInt(key.Int, 10))
	}
	return float64(key.Int)
}

// readKey reads some cells of a row into key. A cell such as 7.0 or NaN stays
// text if isLabel says so of it, at its place in the key.
func (e *expander) readKey(rows *table.Rows, columns []int, key []float64, isLabel func(i int, text string) bool) error {
	for i, column := range columns {
		cell, err := rows.Key(column)
		if (err != nil || cell.Text == "") && !rows.Empty(column) && isLabel(i, rows.Text(column)) {
			cell = table.Key{Text: rows.Text(column)}
		} else if err != nil {
			return err
		}
		// A label that the model itself writes with blanks around it keeps them.
		if padded := rows.Padded(column); padded != "" && e.knows(padded) && !e.knows(cell.Text) {
			cell = table.Key{Text: padded}
		}
		key[i] = e.keyValue(cell)
	}
	return nil
}

// guesser spares the rows of a sorted table the reading and hashing of their
// keys, which mostly spell the member of the row before or the one after that.
type guesser struct {
	columns  []int
	spelled  []string // the cells of the set's first members, in its order
	position int      // of the last row's member
	members  int      // in spelled
}

// guess reports whether it found the position of the row's member.
func (g *guesser) guess(rows *table.Rows) bool {
	if g.position >= g.members {
		return false
	}
	first := rows.Spelling(g.columns[0])
	for range 2 {
		spelled := g.spelled[g.position*len(g.columns):]
		found := spelled[0] == first
		for i := 1; found && i < len(g.columns); i++ {
			found = spelled[i] == rows.Spelling(g.columns[i])
		}
		if found {
			return true
		}
		if g.position++; g.position == g.members {
			g.position = 0
		}
	}
	return false
}

// learn takes the position of a row's member that guess did not find.
func (g *guesser) learn(rows *table.Rows, position int) {
	const mostSpelled = 1 << 18
	if g.position = position; position == g.members && len(g.spelled) < mostSpelled {
		g.members++
		for _, column := range g.columns {
			g.spelled = append(g.spelled, rows.Spelling(column))
		}
	}
}
