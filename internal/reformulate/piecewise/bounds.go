package piecewise

import (
	"context"
	"math"
	"sync"

	"github.com/owac/owac/internal/reformulate/interval"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// bounds limits expressions over the exact solutions of a model's unconditional rows.
type bounds struct {
	box     *interval.Box
	tighter func(model.Linear) (lower, upper float64) // may be nil
}

func newBounds(ctx context.Context, m *model.Model, maxima []*model.Maximum, ranges Ranges) *bounds {
	b := &bounds{box: interval.Declared(m.Columns)}
	facts := &model.Model{}
	for _, row := range m.Rows {
		if row.If == nil {
			facts.Rows = append(facts.Rows, row)
		}
	}
	for _, c := range maxima {
		for _, piece := range c.Pieces {
			facts.Rows = append(facts.Rows, atLeastPiece(c, piece))
		}
	}
	// No row says that a maximum is at most its largest piece, so that takes turns with them.
	const rounds = 3
	b.capMaxima(maxima)
	for round, changed := 0, true; changed && round < rounds; round++ {
		b.box.Tighten(ctx, m.Columns, facts.Rows)
		changed = b.capMaxima(maxima)
	}
	if ranges != nil {
		prepared := sync.OnceValue(func() func(model.Linear) (float64, float64) {
			facts.Columns = append(facts.Columns, m.Columns[:len(b.box.Upper)]...)
			for _, c := range maxima {
				facts.Columns[c.Column].Upper = b.box.Upper[c.Column]
			}
			return ranges(ctx, facts)
		})
		b.tighter = func(l model.Linear) (lower, upper float64) { return prepared()(l) }
	}
	return b
}

// capMaxima bounds each maximum by its pieces, and reports whether that gave a first bound.
func (b *bounds) capMaxima(maxima []*model.Maximum) (changed bool) {
	for _, c := range maxima {
		lower, upper := b.ofMaximum(c)
		changed = changed || upper < math.Inf(1) && math.IsInf(b.box.Upper[c.Column], 1)
		b.box.Lower[c.Column], b.box.Upper[c.Column] = max(lower, b.box.Lower[c.Column]), min(upper, b.box.Upper[c.Column])
	}
	return changed
}

func (b *bounds) ofMaximum(c *model.Maximum) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(-1)
	for _, piece := range c.Pieces {
		lower, upper = max(lower, 0-b.inBox(piece, -1)), max(upper, b.inBox(piece, 1))
	}
	if IsAbs(c) {
		lower = max(lower, 0)
	}
	return lower, upper
}

// inBox returns the most that sign*l can be in the box, without the rounding of the sum.
func (b *bounds) inBox(l model.Linear, sign float64) float64 {
	most, size := sign*l.Constant, math.Abs(l.Constant)
	for i, col := range l.Cols {
		coef := sign * l.Coefs[i]
		part := max(float64(coef*b.box.Lower[col]), float64(coef*b.box.Upper[col]))
		most, size = most+part, size+math.Abs(part)
	}
	if math.IsInf(most, 0) || math.IsNaN(most) {
		return math.Inf(1)
	} else if most == math.Round(most) {
		return most
	}
	return tol.Shortest(most, tol.LastDigits*size)
}

// most is inBox, but asks an LP where that gives a big M that solvers would stumble on.
func (b *bounds) most(l model.Linear, sign float64) float64 {
	most := b.inBox(l, sign)
	if most <= tol.EasyBigM || b.tighter == nil || len(l.Cols) == 0 {
		return most
	}
	lower, upper := b.tighter(l)
	if sign < 0 {
		upper = 0 - lower
	}
	if math.IsInf(upper, -1) || math.IsNaN(upper) {
		return most
	}
	return min(most, upper)
}

// excess returns the most that sign*(e - limit) can be. If that is infinite,
// the culprit is an expression without an upper bound.
func (b *bounds) excess(e model.Expression, sign, limit float64) (most float64, culprit model.Linear) {
	l := e.Linear
	l.Constant -= limit
	if most = b.most(l, sign); math.IsInf(most, 1) {
		return most, combine(sign, l, 0, model.Linear{})
	}
	for _, term := range e.Terms {
		way := math.Copysign(1, sign*term.Factor)
		losses := make([]float64, len(term.Outcomes))
		for k, outcome := range term.Outcomes {
			var far float64 // the outcome's bound that way, times the way
			if !term.Regret || way > 0 {
				if far = b.most(outcome, way); math.IsInf(far, 1) {
					return far, combine(way, outcome, 0, model.Linear{})
				}
			}
			if term.Regret && way > 0 {
				if far += b.most(outcome, -1); math.IsInf(far, 1) {
					return far, combine(-1, outcome, 0, model.Linear{})
				}
			}
			losses[k] = term.Sign() * way * far
		}
		most += float64(sign * term.Factor * term.Sign() * term.Criterion.Value(losses))
	}
	return most, model.Linear{}
}

// combine returns s*a + t*b.
func combine(s float64, a model.Linear, t float64, b model.Linear) model.Linear {
	entries := len(a.Cols) + len(b.Cols)
	l := model.Linear{Cols: make([]int32, 0, entries), Coefs: make([]float64, 0, entries), Constant: float64(s*a.Constant) + float64(t*b.Constant)}
	for i, j := 0, 0; i < len(a.Cols) || j < len(b.Cols); {
		col, coef := int32(math.MaxInt32), 0.0
		if j < len(b.Cols) {
			col = b.Cols[j]
		}
		if i < len(a.Cols) && a.Cols[i] <= col {
			col, coef, i = a.Cols[i], float64(s*a.Coefs[i]), i+1
		}
		if j < len(b.Cols) && b.Cols[j] == col {
			part := float64(t * b.Coefs[j])
			if coef, j = coef+part, j+1; math.Abs(coef) <= 2*tol.Epsilon*math.Abs(part) {
				coef = 0
			}
		}
		if coef != 0 {
			l.Cols, l.Coefs = append(l.Cols, col), append(l.Coefs, coef)
		}
	}
	return l
}

func column(col int32) model.Linear { return model.Linear{Cols: []int32{col}, Coefs: []float64{1}} }
