package cut

import (
	"math"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
)

const (
	// leastViolation is by how much of one literal a cut must be missed to be worth a row.
	leastViolation = 0.02
	// stepsPerWork is how many looks at a literal count as one unit of work.
	stepsPerWork = 4
)

// subtract takes weight times a literal from the left of a cut sum >= lower, and
// returns what that adds to lower.
func subtract(sum *lp.Sum, l clique.Literal, weight float64) float64 {
	coef, constant := l.Linear()
	sum.Add(l.Col(), -weight*coef)
	return weight * constant
}

// atMost overwrites cut with the row that limits the items' weight. Whole weights keep it exact.
func atMost(cut *lp.Row, items []clique.Item, limit float64) {
	*cut = lp.Row{Cols: cut.Cols[:0], Coefs: cut.Coefs[:0], Lower: -limit, Upper: math.Inf(1)}
	for _, item := range items {
		coef, constant := item.Linear()
		cut.Cols, cut.Coefs = append(cut.Cols, item.Col()), append(cut.Coefs, -item.Weight*coef)
		cut.Lower += item.Weight * constant
	}
}
