package expand

import (
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/system/memory"
)

// paramReader fills a parameter from the rows of a table.
type paramReader struct {
	*expander
	*param
	symbol *check.Symbol
	clause *check.Table
	shape  shape
	file   *table.Table
	rows   *table.Rows

	keys     []int       // the key columns
	cells    []valueCell // the columns that hold values
	index    []float64   // of the value being read, once loadIndex has run
	guessers []guesser   // of the dimensions that the key columns settle
	// ragged marks a matrix whose header gives only a part of the last
	// dimension's tuples, so that a row has values in just some of its cells.
	ragged bool

	labels, numbers int   // the cells read, by kind
	firstLabel      error // why the first label is no number
	firstLabelOf    string
	marks           []int // the offsets of the labels such as NA, which may yet turn out to be gaps
	words           []int // and of those such as inf and True

	given       int         // the cells that hold a value
	spare       []string    // the headings of a matrix that are no members
	components  []component // of the index, once a key is not found as it is read
	comparisons int         // of absent columns with spare ones, so far
}

type valueCell struct {
	column   int
	heading  float64
	position int // of the heading in the last dimension
}

func (e *expander) readParam(s *check.Statement, dimensions shape) *param {
	r := &paramReader{expander: e, param: &param{}, symbol: s.Symbol, clause: s.Table, shape: dimensions, index: make([]float64, s.Symbol.Arity)}
	if s.Symbol.Asked {
		r.fallback = math.Float64frombits(missingBits) // until settleGaps
	} else if s.Table.Default != nil {
		r.fallback = e.scalar(s.Table.Default)()
	}
	r.file = e.open(s.Table)
	if s.Table.Columns {
		r.chooseMatrixColumns()
	} else {
		r.chooseValueColumn(valueColumn(s))
	}
	r.allocate()
	for r.rows = r.file.Rows(); r.rows.Next(); {
		e.spend(1 + len(r.cells)/4)
		r.readRow()
	}
	if err := r.rows.Err(); err != nil {
		e.opened[e.sourceOf(s.Table)] = nil
		e.failData("data-file", s.Table.File, err)
	}
	r.settleWords()
	r.settleMarks()
	if r.firstLabel != nil && r.numbers > r.labels {
		e.failData("data-value", s.Table.File, r.firstLabel, "for "+r.firstLabelOf)
	}
	e.passOnFindings(s.Table)
	r.warnOfGaps()
	r.fillAbsent()
	r.numeric = r.labels == 0 && (!isText(r.fallback) || s.Symbol.Asked)
	return r.param
}

func (r *paramReader) chooseValueColumn(name *check.Column) {
	r.keys = r.keyColumns(r.file, r.clause, len(r.index))
	column, err := r.file.Column(name.Name)
	if err != nil && r.clause.Value == nil {
		r.failData("data-column", name.Range, err, "the values come from the column named like the parameter, unless `value(...)` names another or `columns` reads a matrix")
	} else if err != nil {
		r.failData("data-column", name.Range, err)
	}
	if r.clause.Value == nil && r.clause.Keys == nil && slices.Contains(r.keys, column) {
		r.failData("data-column", name.Range, r.file.Errorf(r.file.HeaderLine, column, "the column would serve as both a key and the value"),
			"name the key columns with `key(...)`")
	}
	r.cells = []valueCell{{column: column}}
	r.guessIn(r.shape)
}

func (r *paramReader) guessIn(dimensions shape) {
	columns := r.keys
	for _, d := range dimensions {
		r.guessers, columns = append(r.guessers, guesser{columns: columns[:d.width]}), columns[d.width:]
	}
}

func (r *paramReader) allocate() {
	const denseUpTo, sparseEntries = 1 << 22, 4
	size := r.shape.size()
	if size > denseUpTo && size < math.MaxInt64/2 {
		// Without a default such a table fails, but it should say what it lacks.
		if given := float64(r.file.MaxRows()) * float64(len(r.cells)); given*sparseEntries < size {
			r.reserve(given * sparseEntries)
			r.sparse = map[int]float64{}
			return
		}
	}
	r.reserve(size)
	r.values = memory.Make[float64](int(size))
	for i := range r.values {
		r.values[i] = math.Float64frombits(unsetBits)
	}
}

func (r *paramReader) isSet(offset int) bool {
	if r.sparse != nil {
		_, found := r.sparse[offset]
		return found
	}
	return math.Float64bits(r.values[offset]) != unsetBits
}

// loadIndex reads the row's keys, which a good guess leaves unread.
func (r *paramReader) loadIndex() {
	if err := r.readKey(r.rows, r.keys, r.index, r.isLabel); err != nil {
		r.failData("data-key", r.clause.File, err)
	}
}

func (r *paramReader) readRow() {
	base, rest, loaded := 0, r.index, false
	for i := range r.guessers {
		g, d := &r.guessers[i], &r.shape[i]
		if !g.guess(r.rows) {
			if !loaded {
				r.loadIndex()
			}
			position := d.find(rest[:d.width])
			if loaded = true; position < 0 && r.respell(rest[:d.width], len(r.index)-len(rest)) {
				position = d.find(rest[:d.width])
			}
			if position < 0 {
				r.outside(r.shape[i:i+1], rest, len(r.index)-len(rest))
			}
			g.learn(r.rows, position)
		}
		base, rest = base*d.size+g.position, rest[d.width:]
	}
	if !r.clause.Columns {
		r.readCell(r.cells[0].column, base)
		return
	}
	r.loadIndex()
	last, matched := r.shape[len(r.shape)-1], false
	for _, cell := range r.cells {
		r.index[len(r.index)-1] = cell.heading
		if r.ragged {
			cell.position = last.find(rest)
		}
		if cell.position >= 0 {
			r.readCell(cell.column, base*last.size+cell.position)
			matched = true
		}
	}
	if r.ragged && !matched {
		r.checkIdleRow()
	}
}

// checkIdleRow refuses a row of a ragged matrix that gives no value, unless it
// is empty or only a filter leaves it out.
func (r *paramReader) checkIdleRow() {
	if isProduct(r.symbol.Domain) {
		if i := slices.IndexFunc(r.cells, func(c valueCell) bool { return !r.rows.Empty(c.column) }); i >= 0 {
			r.index[len(r.index)-1] = r.cells[i].heading
			r.outside(r.shape, r.index, len(r.keys)-1)
		}
		return
	}
	for _, b := range r.symbol.Domain.Bindings {
		if b.Set.Uses == 0 && b.Slot+b.Arity <= len(r.keys) {
			if d := (shape{{r.set(b.Set)(), nameOf(b.Set), b.Arity}}); d.find(r.index[b.Slot:]) < 0 {
				r.outside(d, r.index[b.Slot:], b.Slot)
			}
		}
	}
}

func (r *paramReader) outside(dimensions shape, index []float64, key int) {
	why, notes := r.whyOutside(dimensions, index)
	r.failData("data-key", r.clause.File, r.rows.Errorf(r.keys[key], "%s", why), notes...)
}

// element names the value being read.
func (r *paramReader) element() string {
	r.loadIndex()
	return r.showElement(r.symbol.Name, r.index)
}

func (r *paramReader) readCell(column, offset int) {
	if r.isSet(offset) {
		r.failData("data-key", r.clause.File, r.rows.Errorf(-1, "%s is given a second time", r.element()),
			fmt.Sprintf("it is first given on line %d", r.firstLine()))
	}
	if r.allowsGaps() && r.rows.Empty(column) {
		r.storeGap(offset)
		return
	}
	v, err := r.value(column, offset)
	if err != nil {
		r.refuseUnlessGap(column, err)
		r.storeGap(offset)
		return
	}
	if r.given++; r.sparse != nil {
		r.sparse[offset] = v
	} else {
		r.values[offset] = v
	}
}

// firstLine finds the first row with the current row's key.
func (r *paramReader) firstLine() int {
	rows, key := r.file.Rows(), make([]float64, len(r.keys))
	r.respell(r.index[:len(key)], 0)
	for rows.Next() {
		if r.readKey(rows, r.keys, key, r.isLabel) == nil {
			if r.respell(key, 0); equal(key, r.index) {
				break
			}
		}
	}
	return rows.Line()
}

// value reads a cell as a number or as a label, by the use that the model makes
// of the parameter. If that use does not tell, the cell does.
func (r *paramReader) value(column, offset int) (float64, error) {
	switch {
	case r.symbol.AsNumber:
		return r.numberOrWord(column)
	case r.symbol.AsLabel:
		key, err := r.rows.Key(column)
		if text := r.rows.Text(column); (err != nil || key.Text == "") && r.knows(text) && r.isOnlyLabel(text, key, err) {
			key, err = table.Key{Text: text}, nil
		}
		r.labels++
		return r.keyValue(key), err
	}
	cell, err := r.rows.Value(column)
	if err != nil {
		return 0, err
	}
	if cell.Label == "" {
		r.numbers++
		return cell.Number, nil
	}
	if _, isNumber := parseNumberWord(cell.Label); isNumber {
		r.words = append(r.words, offset)
	} else if r.allowsGaps() && r.rows.Missing(column) {
		r.marks = append(r.marks, offset)
	} else if r.labels++; r.firstLabel == nil {
		_, r.firstLabel = r.rows.Number(column)
		r.firstLabelOf = r.element()
	}
	return r.intern(cell.Label), nil
}
