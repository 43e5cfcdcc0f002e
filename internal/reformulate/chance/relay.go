package chance

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// Relay is a continuous column that passes one condition on to several rows, as a
// maximum does: its pieces push it one way, and the condition holds it back.
type Relay struct {
	Col int32

	direction float64 // 1 if the pieces push it up, or -1
	near, far float64 // the bounds of direction · column
	link      side    // the condition
	pieces    []side
	// needed is set if the column does more than pass the condition on.
	needed bool
	// chained lists the sums of the link and each piece, in which the column cancels.
	chained []side
}

// Restore gives the column the least value that its pieces allow.
func (r *Relay) Restore(x []float64) {
	x[r.Col] = 0
	value := r.near
	for _, piece := range r.pieces {
		value = max(value, (piece.sign*piece.At(x)-piece.limit)/math.Abs(piece.coefOf(r.Col)))
	}
	x[r.Col] = r.direction * min(value, r.far)
}

func (s side) coefOf(col int32) float64 {
	at, _ := slices.BinarySearch(s.Cols, col)
	return s.sign * s.Coefs[at]
}

// findRelays returns the columns that just one of the sides holds back. A row
// with two of them is left alone.
func findRelays(rows []lp.Row, columns []model.Column, sides []side) []*Relay {
	type holders struct{ above, below int32 }
	held := make([]holders, len(columns))
	for _, s := range sides {
		for at, col := range s.Cols {
			if s.sign*s.Coefs[at] > 0 {
				held[col].above++
			} else {
				held[col].below++
			}
		}
	}
	isRelay := func(col int32) bool { return (held[col].above == 1 || held[col].below == 1) && !columns[col].Integer }
	sole := func(row *lp.Row) bool {
		first := slices.IndexFunc(row.Cols, isRelay)
		return first >= 0 && !slices.ContainsFunc(row.Cols[first+1:], isRelay)
	}
	var relays []*Relay
	for _, s := range sides {
		if !sole(s.Row) {
			continue
		}
		col := s.Cols[slices.IndexFunc(s.Cols, isRelay)]
		if isAbove := s.coefOf(col) > 0; isAbove == (held[col].above == 1) {
			relays = append(relays, newRelay(col, &columns[col], s))
		}
	}
	if relays == nil {
		return nil
	}
	byColumn := make([]*Relay, len(columns))
	for _, r := range relays {
		byColumn[r.Col] = r
	}
	for i := range rows {
		s, isPiece := sideOf(rows, i)
		isPiece = isPiece && sole(s.Row)
		for at, col := range s.Cols {
			switch r := byColumn[col]; {
			case r == nil || r.link.index == i:
			case isPiece && r.direction*s.sign*s.Coefs[at] < 0:
				r.pieces = append(r.pieces, s)
			default:
				r.needed = true
			}
		}
	}
	return slices.DeleteFunc(relays, func(r *Relay) bool { return r.pieces == nil })
}

func newRelay(col int32, column *model.Column, link side) *Relay {
	r := &Relay{Col: col, direction: 1, near: column.Lower, far: column.Upper, link: link}
	if link.coefOf(col) < 0 {
		r.direction, r.near, r.far = -1, -column.Upper, -column.Lower
	}
	r.needed = r.near > r.far
	return r
}

// chain returns the sum of the link and a piece. It is not clean if another column
// stands in both, whose coefficient would lose digits.
func (r *Relay) chain(piece side) (sum side, isClean bool) {
	link := r.link
	factor := -piece.coefOf(r.Col) / link.coefOf(r.Col)
	size := len(link.Cols) + len(piece.Cols) - 2
	row := &lp.Row{Cols: make([]int32, 0, size), Coefs: make([]float64, 0, size), Lower: math.Inf(-1)}
	sum = side{Row: row, sign: 1}
	for a, b := 0, 0; a < len(link.Cols) || b < len(piece.Cols); {
		switch {
		case b == len(piece.Cols) || a < len(link.Cols) && link.Cols[a] < piece.Cols[b]:
			if a == link.binary {
				sum.binary = len(row.Cols)
			}
			row.Cols, row.Coefs = append(row.Cols, link.Cols[a]), append(row.Coefs, factor*link.sign*link.Coefs[a])
			a++
		case a == len(link.Cols) || piece.Cols[b] < link.Cols[a]:
			row.Cols, row.Coefs = append(row.Cols, piece.Cols[b]), append(row.Coefs, piece.sign*piece.Coefs[b])
			b++
		case link.Cols[a] == r.Col:
			a++
			b++
		default:
			return sum, false
		}
	}
	share := float64(factor * link.limit)
	row.Upper, row.Rounding = piece.limit+share, piece.Rounding+factor*link.Rounding
	if share != 0 && !(tol.Whole(share) && tol.Whole(piece.limit)) {
		row.Rounding += tol.Written * (math.Abs(share) + math.Abs(piece.limit))
	}
	sum.limit = row.Upper
	return sum, true
}

// nearBound returns the bound that the pieces push the column away from, as one more piece.
func (r *Relay) nearBound() side {
	return side{Row: &lp.Row{Cols: []int32{r.Col}, Coefs: []float64{-r.direction}}, sign: 1, limit: -r.near}
}

// isMetAtFarBound reports whether the column's far bound alone can always meet a piece.
func (r *Relay) isMetAtFarBound(piece side, columns []model.Column) bool {
	if math.IsInf(r.far, 1) {
		return true
	}
	value, size := 0.0, math.Abs(piece.limit)
	for at, col := range piece.Cols {
		coef := piece.sign * piece.Coefs[at]
		term := max(coef*columns[col].Lower, coef*columns[col].Upper)
		if col == r.Col {
			term = coef * r.direction * r.far
		}
		value, size = value+term, size+math.Abs(term)
	}
	return !math.IsInf(size, 1) && value <= piece.limit+tol.Written*size
}
