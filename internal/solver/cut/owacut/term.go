package owacut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/bucketsort"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/system/kernel"
	"github.com/owac/owac/model"
)

// Term is a convex OWA term, laid out for separation. Its column must be at
// least the criterion of its scaled losses.
type Term struct {
	Source *model.Term
	Column int32
	// A loss of the model is base + unit · a loss here. Taking out a large
	// common constant leaves the LP's precision for what varies.
	base, unit float64

	// The losses are linear in the columns of support, and in a last input that
	// is always 1. Dense ones are held both ways round, sparse ones by outcome.
	support             []int32
	hasConstants        bool
	byOutcome, byColumn kernel.Matrix
	sparse              []model.Linear // Cols are places in support

	// weights lists the nonzero ones, or is nil with probabilities. If they
	// have few levels, edges lists the places at which a new level starts.
	weights     []float64
	edges       []int32
	fewLevels   bool
	totalWeight float64 // 1, but for the tolerance on a list of weights
}

// NewTerm lays out a term over columns with the given scales.
func NewTerm(source *model.Term, scale []float64, column int32) *Term {
	sizes := TypicalSizes(source, len(scale))
	t := &Term{Source: source, Column: column, unit: 1, support: sizes.Cols}
	placeOf := make([]int32, len(scale))
	for at, col := range t.support {
		placeOf[col] = int32(at)
		sizes.Coefs[at] *= scale[col]
	}
	if slices.Sort(sizes.Coefs); len(sizes.Coefs) > 0 {
		t.unit = lp.PowerOfTwo(max(sizes.Coefs[len(sizes.Coefs)/2], sizes.Coefs[len(sizes.Coefs)-1]/1e4))
	}
	nonzeros, constants := 0, make([]float64, t.size())
	for k, outcome := range source.Outcomes {
		nonzeros += len(outcome.Cols)
		constants[k] = source.Sign() * outcome.Constant
		t.hasConstants = t.hasConstants || constants[k] != constants[0]
	}
	order, weights := source.Criterion.Rank(constants)
	t.base = constants[order[slices.Index(weights, slices.Max(weights))]]
	for _, weight := range weights {
		t.totalWeight += weight
	}
	if math.Abs(t.totalWeight-1) < 10*tol.Roundoff {
		t.totalWeight = 1
	}
	if len(source.Outcomes)*len(t.support) <= 8*nonzeros+1024 {
		t.fillDense(placeOf, scale)
	} else {
		t.fillSparse(placeOf, scale)
	}

	t.weights = source.Criterion.ByPlace()
	t.edges, t.fewLevels = bucketsort.Edges(t.weights)
	if end := slices.Index(t.weights, 0); end >= 0 {
		t.weights = t.weights[:end]
	}
	return t
}

func (t *Term) size() int { return len(t.Source.Outcomes) }

// inputs counts the columns of the support, and the constant if there is one.
func (t *Term) inputs() int {
	if t.hasConstants || len(t.support) == 0 {
		return len(t.support) + 1
	}
	return len(t.support)
}

// Worth is what one unit of the term's column adds to the expression that holds it.
func (t *Term) Worth() float64 { return t.Source.Factor * t.Source.Sign() * t.unit }

// ConstantPart is what the term adds to that expression when its column is 0.
func (t *Term) ConstantPart() float64 {
	return t.Source.Factor * t.Source.Sign() * t.base * t.totalWeight
}

func (t *Term) fillDense(placeOf []int32, scale []float64) {
	t.byOutcome, t.byColumn = kernel.NewMatrix(t.size(), t.inputs()), kernel.NewMatrix(t.inputs(), t.size())
	factor := t.Source.Sign() / t.unit
	for k, outcome := range t.Source.Outcomes {
		row := t.byOutcome.Row(k)
		for i, col := range outcome.Cols {
			row[placeOf[col]] = factor * outcome.Coefs[i] * scale[col]
		}
		if t.hasConstants {
			row[len(t.support)] = factor*outcome.Constant - t.base/t.unit
		}
	}
	// The padding repeats the last outcome, which leaves the extremes as they are.
	for k := range t.byColumn.Stride {
		for at, coef := range t.byOutcome.Row(min(k, t.size()-1))[:t.inputs()] {
			t.byColumn.Data[at*t.byColumn.Stride+k] = coef
		}
	}
}

func (t *Term) fillSparse(placeOf []int32, scale []float64) {
	factor := t.Source.Sign() / t.unit
	t.sparse = make([]model.Linear, t.size())
	for k, outcome := range t.Source.Outcomes {
		loss := model.Linear{Cols: make([]int32, 0, len(outcome.Cols)+1), Coefs: make([]float64, 0, len(outcome.Cols)+1)}
		for i, col := range outcome.Cols {
			loss.Cols, loss.Coefs = append(loss.Cols, placeOf[col]), append(loss.Coefs, factor*outcome.Coefs[i]*scale[col])
		}
		if t.hasConstants {
			loss.Cols, loss.Coefs = append(loss.Cols, int32(len(t.support))), append(loss.Coefs, factor*outcome.Constant-t.base/t.unit)
		}
		t.sparse[k] = loss
	}
}

// combine sets gradient to the sum of the given outcomes' losses, weighted.
func (t *Term) combine(gradient []float64, outcomes []int32, weights []float64) {
	clear(gradient)
	if t.sparse == nil {
		t.byOutcome.Combine(gradient, outcomes, weights)
		return
	}
	for place, k := range outcomes {
		loss := &t.sparse[k]
		for i, at := range loss.Cols {
			gradient[at] += weights[place] * loss.Coefs[i]
		}
	}
}

// constant returns the part of a gradient that no column multiplies.
func (t *Term) constant(gradient []float64) float64 {
	if t.hasConstants {
		return gradient[len(t.support)]
	}
	return 0
}

// MeanCut returns the row that a convex criterion is at least the mean. It
// gives the term's column a bound before any cut has been separated.
func (t *Term) MeanCut() lp.Row {
	outcomes := make([]int32, t.size())
	for k := range outcomes {
		outcomes[k] = int32(k)
	}
	gradient := kernel.Vector(t.inputs())
	t.combine(gradient, outcomes, t.meanWeights())
	row := lp.Row{Lower: t.constant(gradient), Upper: math.Inf(1)}
	for at, col := range t.support {
		if gradient[at] != 0 {
			row.Cols, row.Coefs = append(row.Cols, col), append(row.Coefs, -gradient[at])
		}
	}
	row.Cols, row.Coefs = append(row.Cols, t.Column), append(row.Coefs, 1)
	return row
}

// meanWeights returns each outcome's weight in the mean.
func (t *Term) meanWeights() []float64 {
	weights := slices.Repeat([]float64{t.totalWeight / float64(t.size())}, t.size())
	for k, probability := range t.Source.Criterion.Probabilities() {
		weights[k] = t.totalWeight * probability
	}
	return weights
}

// AddVariances adds to each column's entry the variance of its coefficients. A
// sparse term adds none: there the outcomes differ in their columns instead.
func (t *Term) AddVariances(variance []float64) {
	if t.sparse != nil {
		return
	}
	count := float64(t.size())
	for at, col := range t.support {
		var sum, squares float64
		for _, coef := range t.byColumn.Row(at)[:t.size()] {
			sum += coef
			squares += coef * coef
		}
		variance[col] += max(0, squares/count-(sum/count)*(sum/count)) * t.Worth() * t.Worth()
	}
}

// Work returns the operations that evaluating the term may take.
func (t *Term) Work() int64 {
	if t.sparse != nil {
		return int64(10*t.size() + t.inputs())
	}
	return int64(t.size() * t.inputs())
}

// TypicalSizes returns the columns that a term uses, each with the mean size of
// its nonzero coefficients.
func TypicalSizes(t *model.Term, columns int) model.Linear {
	sum, count := make([]float64, columns), make([]int32, columns)
	for _, outcome := range t.Outcomes {
		for i, col := range outcome.Cols {
			sum[col] += math.Abs(outcome.Coefs[i])
			count[col]++
		}
	}
	var sizes model.Linear
	for col, uses := range count {
		if uses > 0 {
			sizes.Cols = append(sizes.Cols, int32(col))
			sizes.Coefs = append(sizes.Coefs, sum[col]/float64(uses))
		}
	}
	return sizes
}
