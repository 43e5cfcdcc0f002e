// Package chance tightens chance constraints, however they were written.
//
// A condition is a row that must hold unless a binary excuses it. Conditions that
// limit the same expression are a family. If a budget row lets only some of them be
// excused, the expression never passes the limit of the first that must then hold.
// That quantile gives each tighter condition its big M, and implies all the others
// (Luedtke, Ahmed and Nemhauser).
package chance

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/clique"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// Condition says that a family's expression is at most Limit, plus BigM under its Excuse.
type Condition struct {
	Excuse      clique.Literal
	Limit, BigM float64
	// Rounding is how far Limit may be off.
	Rounding float64

	side  side
	scale float64 // of the row's expression, against the family's
}

// Family holds the conditions on one expression, by rising limit.
type Family struct {
	Cols       []int32
	Coefs      []float64
	Conditions []Condition
}

// fewestConditions is the size from which a family is worth the trouble.
const fewestConditions = 3

// Families returns those of some rows.
func Families(rows []lp.Row, columns int, isBinary func(col int32) bool) []Family {
	return familiesOf(excusable(rows, columns, isBinary))
}

// side is a row with one finite side, read as sign · activity <= limit.
type side struct {
	*lp.Row
	index       int // of the row
	sign, limit float64
	binary      int // the place of the column that excuses it
}

func sideOf(rows []lp.Row, index int) (s side, isOneSided bool) {
	row := &rows[index]
	if math.IsInf(row.Lower, -1) {
		return side{Row: row, index: index, sign: 1, limit: row.Upper}, !math.IsInf(row.Upper, 1)
	}
	return side{Row: row, index: index, sign: -1, limit: -row.Lower}, math.IsInf(row.Upper, 1)
}

func (s side) excuse() clique.Literal {
	return clique.LiteralOf(s.Cols[s.binary], -s.sign*s.Coefs[s.binary])
}

// excusable returns the sides that hold a binary. Of several, the excuse is taken to be
// the one in the fewest rows, as it serves one scenario and the others serve all.
func excusable(rows []lp.Row, columns int, isBinary func(int32) bool) (sides []side) {
	if len(rows) < fewestConditions {
		return nil
	}
	uses := make([]int32, columns)
	for i := range rows {
		for _, col := range rows[i].Cols {
			uses[col]++
		}
	}
	for i := range rows {
		s, isOneSided := sideOf(rows, i)
		if !isOneSided || len(s.Cols) < 2 || len(s.Cols) == 2 && isBinary(s.Cols[0]) && isBinary(s.Cols[1]) {
			continue
		}
		s.binary = -1
		for at, col := range s.Cols {
			if isBinary(col) && (s.binary < 0 || uses[col] <= uses[s.Cols[s.binary]]) {
				s.binary = at
			}
		}
		if s.binary >= 0 {
			sides = append(sides, s)
		}
	}
	return sides
}

// scale is the size of the expression's first coefficient, which is 1 in a family.
func (s side) scale() float64 {
	if s.binary == 0 {
		return math.Abs(s.Coefs[1])
	}
	return math.Abs(s.Coefs[0])
}

// expression yields the side's entries other than its excuse, in the scale of its family.
func (s side) expression(yield func(int32, float64) bool) {
	scale := s.sign * s.scale()
	for at, col := range s.Cols {
		if at != s.binary && !yield(col, s.Coefs[at]/scale) {
			return
		}
	}
}

func (s side) hash() (hash uint64) {
	for col, coef := range s.expression {
		hash = (hash ^ hash>>29 ^ math.Float64bits(coef) + uint64(col)) * 0x9e3779b97f4a7c15
	}
	return hash
}

// held returns the limit of the row's expression without the excuse, in the row's scale.
func (s side) held() float64 { return s.limit - max(0, s.sign*s.Coefs[s.binary]) }

func (s side) condition() Condition {
	scale, rounding := s.scale(), s.Rounding
	if s.held() != s.limit && !tol.Whole(s.limit) { // the big M has taken the last digits of the side
		rounding += tol.Written * math.Abs(s.limit)
	}
	bigM := math.Abs(s.Coefs[s.binary])
	return Condition{s.excuse(), s.held() / scale, bigM / scale, rounding / scale, s, scale}
}

func familiesOf(sides []side) (families []Family) {
	if len(sides) < fewestConditions {
		return nil
	}
	type group struct{ size, family int32 } // the family counts from 1
	hashes, groups := make([]uint64, len(sides)), make(map[uint64]group, len(sides))
	for k, s := range sides {
		hashes[k] = s.hash()
		groups[hashes[k]] = group{size: groups[hashes[k]].size + 1}
	}
	for k, s := range sides {
		g := groups[hashes[k]]
		if g.size < fewestConditions {
			continue
		}
		if g.family == 0 {
			families = append(families, newFamily(s, int(g.size)))
			g.family = int32(len(families))
			groups[hashes[k]] = g
		}
		if f := &families[g.family-1]; f.isLimitedBy(s) {
			f.Conditions = append(f.Conditions, s.condition())
		}
	}
	for _, f := range families {
		slices.SortFunc(f.Conditions, func(a, b Condition) int {
			return cmp.Or(cmp.Compare(a.Limit, b.Limit), cmp.Compare(a.side.index, b.side.index))
		})
	}
	return families
}

func newFamily(s side, size int) Family {
	f := Family{Conditions: make([]Condition, 0, size)}
	for col, coef := range s.expression {
		f.Cols, f.Coefs = append(f.Cols, col), append(f.Coefs, coef)
	}
	return f
}

func (f *Family) isLimitedBy(s side) bool {
	if len(s.Cols) != len(f.Cols)+1 {
		return false
	}
	at := 0
	for col, coef := range s.expression {
		if col != f.Cols[at] || coef != f.Coefs[at] {
			return false
		}
		at++
	}
	return true
}
