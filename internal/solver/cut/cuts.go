// Package cut holds the general families of cutting planes, a file for each.
// All use the problem's own bounds, so their cuts hold throughout the tree.
package cut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// isPlain reports whether cuts may be derived from a row: it is no variable bound,
// and holds none of the columns that stand for OWA terms.
func isPlain(p *analysis.Problem, index int32) bool {
	isTerm := func(col int32) bool { return int(col) >= len(p.Scale) }
	return !p.IsVariableBound(index) && !slices.ContainsFunc(p.Rows[index].Cols, isTerm)
}

// finish tidies the cut sum >= lower and hands it to add if x violates it. Size is
// that of the terms which made up lower. It empties sum.
func finish(p *analysis.Problem, sum *lp.Sum, lower, size float64, x []float64, add func(lp.Row)) bool {
	cut := sum.Take()
	_, largest := lp.SizeRange(cut.Coefs)
	kept, activity, norm := 0, 0.0, 0.0
	for at, col := range cut.Cols {
		coef := cut.Coefs[at]
		if math.Abs(coef)*tol.CutRange < largest {
			lower -= max(coef*p.Lower[col], coef*p.Upper[col])
			continue
		}
		cut.Cols[kept], cut.Coefs[kept] = col, coef
		kept++
		activity, norm, size = activity+coef*x[col], norm+coef*coef, size+math.Abs(coef*x[col])
	}
	lower -= 10 * tol.Roundoff * size
	if kept == 0 || !(lower-activity > tol.Efficacy*math.Sqrt(norm)) || math.Abs(lower) > tol.HugeBound*largest {
		return false
	}
	cut.Cols, cut.Coefs = cut.Cols[:kept], cut.Coefs[:kept]
	factor := 1 / lp.PowerOfTwo(largest)
	for at := range cut.Coefs {
		cut.Coefs[at] *= factor
	}
	cut.Lower, cut.Upper = lower*factor, math.Inf(1)
	add(cut)
	return true
}
