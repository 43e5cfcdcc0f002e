package expand

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/system/limits"
)

// tables holds the data files, each opened once.
type tables struct {
	opened    map[source]*table.Table // nil for a file that has been reported
	readAhead map[*check.Statement]*set
	spellings map[uint64]string // of the --set values whose accents were composed
	dataFiles []string

	modelFiles []*modelFile
}

type source struct{ path, sheet, decimal string }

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
	s := source{text(t.File), text(t.Sheet), text(t.Decimal)}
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
	return s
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
	file, err := table.Open(from.path, table.Options{Sheet: from.sheet, Decimal: from.decimal, MaxUnpacked: e.options.Limits.Of(limits.Unpacked)})
	if err != nil {
		e.opened[from] = nil
		e.failData("data-file", t.File, err, e.explainMissing(err, from.path, t.File)...)
	}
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

func (e *expander) headings(file *table.Table, t *check.Table, keys []int) []table.Heading {
	headings, err := file.Headings(slices.Concat(keys, e.namedColumns(file, t.Except...)))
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

// readKey reads some cells of a row into key.
func (e *expander) readKey(rows *table.Rows, columns []int, key []float64) error {
	for i, column := range columns {
		cell, err := rows.Key(column)
		if err != nil {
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
