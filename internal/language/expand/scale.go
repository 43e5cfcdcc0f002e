package expand

import (
	"fmt"
	"math"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/model"
)

// The magnitudes at which solvers misread a number.
const (
	takenForInfinite = 1e20
	takenForZero     = 1e-9
	refusedAsHuge    = 1e15
	widestSpread     = 1e9
)

// checkMagnitude refuses a number that solvers would take for infinite.
func (e *expander) checkMagnitude(v float64, at dsl.Node, what string) {
	if !(math.Abs(v) < takenForInfinite) {
		e.fail("too-large", at, fmt.Sprintf("%s is %g, but solvers take 1e20 and more for infinite", what, v),
			"change the units, or leave out a limit that is meant to be infinite")
	}
}

// inspect checks the numbers of a row, an outcome or the objective. It warns once a statement.
func (e *expander) inspect(l model.Linear, at *check.Expr) {
	e.checkMagnitude(l.Constant, at, "the constant")
	smallest, largest := math.Inf(1), 0.0
	for _, coef := range l.Coefs {
		size := math.Abs(coef)
		if size < smallest {
			smallest = size
		}
		if !(size <= largest) && !math.IsNaN(largest) {
			largest = size
		}
	}
	if smallest > takenForZero && largest < refusedAsHuge && largest < widestSpread*smallest || e.warnedOfScale && largest < takenForInfinite {
		return
	}
	coefficient := func(size float64) (string, float64) {
		i := 0
		for identity(math.Abs(l.Coefs[i])) != identity(size) {
			i++
		}
		return "the coefficient of " + e.model.Columns[l.Cols[i]].Name.String(), l.Coefs[i]
	}
	large, high := coefficient(largest)
	e.checkMagnitude(high, at, large)
	small, low := coefficient(smallest)
	const advice = "change the units so that the coefficients are nearer to 1"
	switch e.warnedOfScale = true; {
	case smallest <= takenForZero:
		e.warn("tiny-coefficient", at, fmt.Sprintf("%s is %g, which solvers may take for zero", small, low), advice)
	case largest >= refusedAsHuge:
		e.warn("huge-coefficient", at, fmt.Sprintf("%s is %g, which solvers may refuse", large, high), advice)
	default:
		e.warn("coefficient-spread", at, fmt.Sprintf("%s is %g and %s is %g: solvers may overlook the smaller", large, high, small, low), advice)
	}
}
