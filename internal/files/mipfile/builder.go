package mipfile

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
	"github.com/owac/owac/model"
)

// The shares of the limit model-size, as for the scalars of an .owa model.
const columnEntries, rowEntries = 5, 10

// wholeBound is how far an integer column's bound may miss a whole number and
// still mean it. Other tools write 0.3/0.1 as it came out.
const wholeBound = 1e-9

// word is a piece of the text, and its offset there.
type word struct {
	text string
	at   int
}

func (w word) String() string { return strconv.Quote(suggest.Shorten(w.text)) }

func (w word) is(keyword string) bool { return strings.EqualFold(w.text, keyword) }

type column struct {
	name         word
	lower, upper float64
	// lowerAt and upperAt are the offsets of the bounds that the file states, or 0.
	lowerAt, upperAt int
	integer          bool
}

type row struct {
	name word
	model.Linear
	lower, upper float64
}

// builder gathers a model for either format. A fault leaves it by a panic, which run recovers.
type builder struct {
	ctx     context.Context
	source  *dsl.Source
	allowed limits.Set

	columns         []column
	rows            []row
	columnOf, rowOf map[string]int32
	objective       row
	maximize        bool
	statesSense     bool

	entries, nextPoll int64
	warnings          dsl.Diagnostics
	notes             []string
	repeats           map[string]int // of each warning, by its advice
}

type abort struct{ err error }

func newBuilder(ctx context.Context, source *dsl.Source, allowed limits.Set) *builder {
	return &builder{ctx: ctx, source: source, allowed: allowed, columnOf: map[string]int32{}, rowOf: map[string]int32{}, repeats: map[string]int{}}
}

func (b *builder) run(read func()) (file *File, err error) {
	defer func() {
		if thrown := recover(); thrown != nil {
			failure, ours := thrown.(abort)
			if !ours {
				panic(thrown)
			}
			err = failure.err
		}
	}()
	read()
	return b.file(), nil
}

func (b *builder) span(w word) dsl.Range {
	return dsl.Range{Source: b.source, Start: w.at, End: w.at + len(w.text)}
}

// end is the place after the last thing in the file.
func (b *builder) end() word { return word{at: len(strings.TrimRight(b.source.Text, " \t\r\n"))} }

func (b *builder) stop(code string, at word, message string, notes ...string) {
	panic(abort{dsl.Diagnostic{Code: code, Range: b.span(at), Message: message, Notes: notes}})
}

func (b *builder) failf(at word, format string, args ...any) {
	b.stop(codeMalformed, at, fmt.Sprintf(format, args...))
}

// refuse ends the reading at something that a model cannot hold.
func (b *builder) refuse(at word, what string) {
	b.stop(codeUnsupported, at, "the file has "+what+", which owac cannot honour", "only linear rows, bounds and integer columns are read")
}

// warnf reports the first place that needs some advice, and counts the others.
func (b *builder) warnf(at word, advice, format string, args ...any) {
	if b.repeats[advice]++; b.repeats[advice] == 1 {
		b.warnings = append(b.warnings, dsl.Diagnostic{Warning: true, Code: codeAmbiguous, Range: b.span(at), Message: fmt.Sprintf(format, args...), Notes: []string{advice}})
	}
}

// reserve accounts for a part of the model before it is stored.
func (b *builder) reserve(at word, entries int64) {
	if b.entries += entries; b.entries > b.nextPoll {
		b.poll(at)
	}
}

func (b *builder) poll(at word) {
	const interval, bytesToCome = 1 << 16, 40 // for an entry, as the slices grow and the model is made
	if err := b.ctx.Err(); err != nil {
		panic(abort{err})
	}
	allowed := min(b.allowed.Of(limits.ModelSize), math.MaxInt32)
	if b.entries > allowed {
		b.stop(codeLimit, at, limits.ModelSize.Exceeded("the size of the model", allowed).Error())
	}
	if b.entries > interval && !memory.Fits(float64(b.entries)*bytesToCome) {
		b.stop(codeLimit, at, memory.Shortage)
	}
	b.nextPoll = min(b.entries+interval, allowed)
}

func (b *builder) checkName(name word) {
	if strings.ContainsFunc(name.text, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		b.failf(name, "the name %s holds a character that cannot be printed", name)
	}
}

func (b *builder) addColumn(name word) int32 {
	b.checkName(name)
	b.reserve(name, columnEntries)
	name.text = strings.Clone(name.text) // names that lie close together are found faster
	j := int32(len(b.columns))
	b.columns, b.columnOf[name.text] = append(b.columns, column{name: name, upper: math.Inf(1)}), j
	return j
}

// addRow adds a row that restricts nothing yet. Its name may be empty.
func (b *builder) addRow(name word) *row {
	b.checkName(name)
	b.reserve(name, rowEntries)
	if first, taken := b.rowOf[name.text]; taken {
		line, _ := b.span(b.rows[first].name).Position()
		b.failf(name, "there is already a row %s, on line %d", name, line)
	}
	if name.text = strings.Clone(name.text); name.text != "" {
		b.rowOf[name.text] = int32(len(b.rows))
	}
	b.rows = append(b.rows, row{name: name, lower: math.Inf(-1), upper: math.Inf(1)})
	return &b.rows[len(b.rows)-1]
}

const stateOnce = "solvers differ on which counts; state each bound once"

func (b *builder) setLower(c *column, at word, v float64) {
	v = asLimit(v)
	if b.checkLimits(at, v, 0); c.lowerAt != 0 && c.lower != v {
		b.warnf(at, stateOnce, "the column %s has a second lower bound, which replaces the first", c.name)
	}
	c.lower, c.lowerAt = v, at.at
}

func (b *builder) setUpper(c *column, at word, v float64) {
	v = asLimit(v)
	if b.checkLimits(at, 0, v); c.upperAt != 0 && c.upper != v {
		b.warnf(at, stateOnce, "the column %s has a second upper bound, which replaces the first", c.name)
	}
	c.upper, c.upperAt = v, at.at
}

func (b *builder) file() *File {
	if len(b.columns) == 0 {
		b.failf(b.end(), "the file has no columns")
	}
	families := make([]model.Family, 0, len(b.columns)+len(b.rows)+1)
	named := func(name string, at word) model.Name {
		families = append(families, model.Family{Name: name, Range: b.span(at)})
		return model.Name{Family: &families[len(families)-1]}
	}
	// rowName makes up a name that no other row has, where the file gives none.
	rowName := func(r *row, usual func() string) model.Name {
		name := r.name.text
		for taken := name == ""; taken; _, taken = b.rowOf[name] {
			if name == "" {
				name = usual()
			} else {
				name += "_"
			}
		}
		return named(name, r.name)
	}
	m := &model.Model{Columns: make([]model.Column, len(b.columns)), Variables: make([]*model.Family, len(b.columns)), Rows: make([]model.Row, 0, len(b.rows))}
	m.Notes = b.notes
	for j, c := range b.columns {
		if c.integer {
			c.lower, c.upper = math.Ceil(c.lower-wholeBound)+0, math.Floor(c.upper+wholeBound)+0
		}
		at := c.name
		if bound := max(c.lowerAt, c.upperAt); bound > 0 { // what a conflict should point at
			at = word{at: bound}
		}
		m.Columns[j] = model.Column{Name: named(c.name.text, at), Lower: c.lower, Upper: c.upper, Integer: c.integer}
		m.Variables[j] = m.Columns[j].Name.Family
	}
	for i := range b.rows {
		if r := &b.rows[i]; !math.IsInf(r.lower, 0) || !math.IsInf(r.upper, 0) {
			name := rowName(r, func() string { return "R" + strconv.Itoa(i+1) })
			m.Rows = append(m.Rows, model.Row{Name: name, Expression: model.Expression{Linear: r.Linear}, Lower: r.lower, Upper: r.upper})
		}
	}
	m.Objective = model.Objective{Name: rowName(&b.objective, func() string { return "obj" }), Expression: model.Expression{Linear: b.objective.Linear}, Maximize: b.maximize}
	for i := range b.warnings {
		if w := &b.warnings[i]; b.repeats[w.Notes[0]] > 1 {
			w.Message += fmt.Sprintf(" (and %d more like it)", b.repeats[w.Notes[0]]-1)
		}
	}
	return &File{Model: m, StatesSense: b.statesSense, Warnings: b.warnings}
}
