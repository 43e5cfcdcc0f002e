package transform

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/owac/owac/model"
)

// builder holds the model that Linearize is making.
type builder struct {
	ctx     context.Context // once it ends, the writers return early
	start   []float64       // nil, or a value for each column
	columns []model.Column
	rows    []model.Row
	plans   []plan // of the terms still to come
	ranges  *ranger
	capped  int // entries that writeCapped has added
	value   sum // the expression that is being rewritten

	// Short rows are cut from these blocks, as there may be millions of them.
	cols  []int32
	coefs []float64
}

// writer adds the columns and rows of one term.
type writer struct {
	*builder
	plan
	factor   float64 // of the criterion of the losses, in the expression
	inRow    bool
	outcomes []model.Linear // of each member, as the rows are to hold it

	// The loss of each member at the start, if there is one, and their order.
	losses     []float64
	worstFirst []int32
}

// entry is an added column with its coefficient.
type entry struct {
	col  int32
	coef float64
}

func (w *writer) write() error {
	if w.term == nil {
		return nil
	}
	if w.start != nil {
		w.rankLosses()
	}
	w.shareOutcomes()
	if w.assignment {
		w.writeAssignment()
	} else {
		w.writeTails()
	}
	return w.writeSkipping()
}

// shareOutcomes gives a column to each outcome that stands in several rows,
// unless it is a single column already.
func (w *writer) shareOutcomes() {
	columns, rows := w.family("outcome", 0, true), w.family("defines", 0, true)
	w.outcomes = make([]model.Linear, len(w.members))
	for j, member := range w.members {
		outcome := w.term.Outcomes[member]
		if w.uses() > 1 && len(outcome.Cols) > 1 {
			col := w.column(w.name(columns, "", j), math.Inf(-1), func() float64 { return outcome.At(w.start) })
			row := w.atMostZero(w.name(rows, "", j), outcome, 1, entry{col, -1})
			row.Lower = row.Upper
			outcome = model.Linear{Cols: []int32{col}, Coefs: []float64{1}}
		}
		w.outcomes[j] = outcome
	}
}

// family returns an empty family, indexed by levels labels (0 or 1) and, if
// asked, by the outcome.
func (w *writer) family(name string, levels int, byOutcome bool) *model.Family {
	family := &model.Family{Name: w.prefix + "_" + name, Range: w.term.Scenarios.Range, Auxiliary: true, Arity: levels}
	if byOutcome {
		family.Arity += w.term.Scenarios.Arity
	}
	return family
}

// noOutcome stands for the member in a name that is not indexed by outcome.
const noOutcome = -1

// name adds a member to the family. An empty level is left out of its index.
func (w *writer) name(family *model.Family, level string, j int) model.Name {
	name := model.Name{Family: family, Member: len(family.Labels) / max(1, family.Arity)}
	family.Labels = withRoom(family.Labels, family.Arity)
	if level != "" {
		family.Labels = append(family.Labels, level)
	}
	if j != noOutcome {
		family.Labels = append(family.Labels, w.term.Scenarios.Index(w.members[j])...)
	}
	return name
}

// withRoom doubles a full slice, where append would copy a long one many times.
func withRoom[T any](items []T, more int) []T {
	if cap(items)-len(items) >= more {
		return items
	}
	return slices.Grow(items, max(more, len(items)))
}

func label(index int) string { return strconv.Itoa(index + 1) }

// column adds a column. It asks for the value at the start only if there is one.
func (b *builder) column(name model.Name, lower float64, value func() float64) int32 {
	if b.start != nil {
		b.start = append(b.start, max(lower, value()))
	}
	b.columns = append(withRoom(b.columns, 1), model.Column{Name: name, Lower: lower, Upper: math.Inf(1)})
	return int32(len(b.columns) - 1)
}

// atMostZero adds the row scale*l + added <= 0. The added columns must rise,
// and follow those of l. The result is valid until the next row is added.
func (b *builder) atMostZero(name model.Name, l model.Linear, scale float64, added ...entry) *model.Row {
	if size := len(l.Cols) + len(added); size > cap(b.cols) {
		block := max(size, min(16*len(b.rows), 1<<16))
		b.cols, b.coefs = make([]int32, 0, block), make([]float64, 0, block)
	}
	cols, coefs := b.cols, b.coefs
	for i, col := range l.Cols {
		if coef := scale * l.Coefs[i]; coef != 0 {
			cols, coefs = append(cols, col), append(coefs, coef)
		}
	}
	for _, e := range added {
		if e.coef != 0 {
			cols, coefs = append(cols, e.col), append(coefs, e.coef)
		}
	}
	b.cols, b.coefs = cols[len(cols):], coefs[len(coefs):]
	row := model.Row{Name: name, Lower: math.Inf(-1), Upper: 0 - float64(scale*l.Constant)}
	row.Cols, row.Coefs = slices.Clip(cols), slices.Clip(coefs)
	b.rows = append(b.rows, row)
	return &b.rows[len(b.rows)-1]
}
