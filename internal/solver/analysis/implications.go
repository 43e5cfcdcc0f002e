package analysis

import (
	"math"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Implication says that Sign times a column, which is not binary, is at most Then
// where the literal is true, and at most Else anywhere.
type Implication struct {
	If               clique.Literal
	Col              int32
	Sign, Then, Else float64
}

// Implications returns those that single rows show, and that say more than their row does
// to an LP. So Σ load <= room · open gives load <= demand · open, for a demand below room.
func (f *Facts) Implications() []Implication { return f.implications() }

func (f *Facts) findImplications() (found []Implication) {
	const literalsPerEntry = 4
	var k Knapsack
	var reaches []float64
	for side := range f.Sides {
		f.ReadKnapsack(&k, side)
		if len(k.Items) == 0 || len(k.Items) == len(side.Cols) || !(k.Capacity < tol.HugeBound) {
			continue
		}
		if reaches == nil {
			reaches = f.reaches()
		}
		clique.SortByWeight(k.Items)
		for at, col := range side.Cols {
			coef := side.Sign * side.Coefs[at]
			size, reach := math.Abs(coef), reaches[direction(col, coef)]
			if coef == 0 || f.isOpenBinary(col) || !(size*reach < (1-tol.Efficacy)*k.Capacity) {
				continue
			}
			sign := math.Copysign(1, coef)
			from := min(sign*f.lower[col], sign*f.upper[col])
			for _, item := range k.Items[:min(len(k.Items), literalsPerEntry)] {
				left := f.distance(col, size, max(0, k.Capacity-item.Weight))
				if left < (1-tol.Efficacy)*reach {
					found = append(found, Implication{item.Literal, col, sign, from + left, from + reach})
				}
			}
		}
	}
	return found
}

// direction numbers the way in which a column raises a sum where it has the coefficient.
func direction(col int32, coef float64) int { return int(clique.LiteralOf(col, coef)) }

// distance returns how far a column may move in a row, given its coefficient's size and the room.
func (f *Facts) distance(col int32, size, room float64) float64 {
	if f.integer[col] {
		return math.Floor((room + tol.Check) / size)
	}
	return room / size
}

// reaches returns, by direction, how far a column can move from the bound behind it.
func (f *Facts) reaches() []float64 {
	reaches := make([]float64, 2*len(f.lower))
	for at := range reaches {
		reaches[at] = f.upper[at/2] - f.lower[at/2]
	}
	for side := range f.Sides {
		room := f.room(side)
		if math.IsInf(room, 1) {
			continue
		}
		for at, col := range side.Cols {
			if coef := side.Sign * side.Coefs[at]; coef != 0 {
				reach := &reaches[direction(col, coef)]
				*reach = min(*reach, f.distance(col, math.Abs(coef), max(0, room)))
			}
		}
	}
	return reaches
}
