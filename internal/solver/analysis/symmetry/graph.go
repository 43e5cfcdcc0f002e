package symmetry

import (
	"math"
	"math/bits"
	"reflect"
	"slices"

	"github.com/owac/owac/model"
)

// graph is a model as rows that may come in any order. Each OWA term is one more column,
// which stands in the expression that holds it and in a row for each of its outcomes.
type graph struct {
	columns []attributes
	rows    []row
	size    int // the work of one pass
	work    int
}

// attributes is all that tells apart two columns, or two rows, beside their entries.
type attributes struct {
	kind         kind
	lower, upper float64
}

type kind int

const (
	continuous kind = iota
	integer
	constraint
	objective
	outcome // its attributes are its constant and its probability
	term    // its attributes number its weights, and say which outcomes are the worst
)

type row struct {
	attributes
	cols  []int32
	coefs []float64
}

// asUpperLimit turns a row round if it has only a lower side.
func (r row) asUpperLimit() row {
	if !math.IsInf(r.upper, 1) {
		return r
	}
	turned := row{attributes{r.kind, -r.upper, -r.lower}, r.cols, make([]float64, len(r.coefs))}
	for at, coef := range r.coefs {
		turned.coefs[at] = -coef
	}
	return turned
}

func newGraph(m *model.Model) *graph {
	g := &graph{columns: make([]attributes, len(m.Columns)), rows: make([]row, 0, len(m.Rows)+1)}
	for j, c := range m.Columns {
		g.columns[j] = attributes{continuous, c.Lower, c.Upper}
		if c.Integer {
			g.columns[j].kind = integer
		}
	}
	var last *model.Term
	weights := 0.0
	add := func(e model.Expression, a attributes) {
		r := row{a, slices.Clip(e.Cols), slices.Clip(e.Coefs)}
		for _, t := range e.Terms {
			if t.Factor == 0 {
				continue
			}
			if last == nil || !reflect.DeepEqual(last.Criterion, t.Criterion) {
				weights++
			}
			last = t
			r.cols, r.coefs = append(r.cols, g.addTerm(t, weights)), append(r.coefs, t.Factor)
		}
		g.rows = append(g.rows, r.asUpperLimit())
	}
	add(m.Objective.Expression, attributes{kind: objective})
	for i := range m.Rows {
		add(m.Rows[i].Expression, attributes{constraint, m.Rows[i].Lower, m.Rows[i].Upper})
	}
	g.size = len(g.columns) + len(g.rows)
	for i := range g.rows {
		g.size += len(g.rows[i].cols)
	}
	return g
}

func (g *graph) addTerm(t *model.Term, weights float64) int32 {
	col, probabilities := int32(len(g.columns)), t.Criterion.Probabilities()
	g.columns = append(g.columns, attributes{term, weights, t.Sign()})
	for k, y := range t.Outcomes {
		r := row{attributes: attributes{kind: outcome, lower: y.Constant}}
		r.cols, r.coefs = append(slices.Clip(y.Cols), col), append(slices.Clip(y.Coefs), 1)
		if probabilities != nil {
			r.upper = probabilities[k]
		}
		g.rows = append(g.rows, r)
	}
	return col
}

func mix(a, b uint64) uint64 {
	high, low := bits.Mul64(a^0x9e3779b97f4a7c15, bits.RotateLeft64(b, 23)^0xd1b54a32d192ed03)
	return high ^ low
}

func (a attributes) hash() uint64 {
	return mix(mix(uint64(a.kind), math.Float64bits(a.lower+0)), math.Float64bits(a.upper+0))
}

// hash does not depend on the order of the entries.
func (r *row) hash(colours []uint64) uint64 {
	hash := r.attributes.hash()
	for at, col := range r.cols {
		hash += mix(colours[col], math.Float64bits(r.coefs[at]))
	}
	return hash
}

// firstColours tells the columns apart by their attributes.
func (g *graph) firstColours() []uint64 {
	colours := make([]uint64, len(g.columns))
	for j, a := range g.columns {
		colours[j] = a.hash()
	}
	return colours
}

// refined is one round of colour refinement: columns keep the same colour only if their rows look alike.
func (g *graph) refined(colours []uint64) []uint64 {
	g.work += 2 * g.size
	next := slices.Clone(colours)
	for i := range g.rows {
		r := &g.rows[i]
		hash := r.hash(colours)
		for at, col := range r.cols {
			next[col] += mix(hash, math.Float64bits(r.coefs[at]))
		}
	}
	return next
}

// isSymmetry reports whether a map of the columns is its own inverse and maps the model
// to itself. Hashes only find the rows to compare, so the answer is exact.
func (g *graph) isSymmetry(image []int32) bool {
	g.work += 3 * g.size
	own, mapped := make([]uint64, len(image)), make([]uint64, len(image))
	for j, to := range image {
		if image[to] != int32(j) || g.columns[to] != g.columns[j] {
			return false
		}
		own[j], mapped[j] = mix(uint64(j), 1), mix(uint64(to), 1)
	}
	var moved []*row
	unmatched := map[uint64][]*row{}
	for i := range g.rows {
		if r := &g.rows[i]; slices.ContainsFunc(r.cols, func(col int32) bool { return image[col] != col }) {
			hash := r.hash(own)
			moved, unmatched[hash] = append(moved, r), append(unmatched[hash], r)
		}
	}
	for _, r := range moved {
		hash := r.hash(mapped)
		twins := unmatched[hash]
		if len(twins) == 0 || !r.mapsTo(twins[0], image) {
			return false
		}
		unmatched[hash] = twins[1:]
	}
	return true
}

func (r *row) mapsTo(twin *row, image []int32) bool {
	if r.attributes != twin.attributes || len(r.cols) != len(twin.cols) {
		return false
	}
	for at, col := range r.cols {
		place, found := slices.BinarySearch(twin.cols, image[col])
		if !found || twin.coefs[place] != r.coefs[at] {
			return false
		}
	}
	return true
}
