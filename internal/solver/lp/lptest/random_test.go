package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/owac/owac/internal/solver/lp"
)

// generator makes problems and changes to them. Small whole numbers make them degenerate.
type generator struct {
	*rand.Rand
	// center, if there is one, is a point that most bounds and rows leave in.
	center []float64
	// scales are the columns' units, which are powers of two, as are the rows'.
	scales []float64
	spread int // the greatest exponent of those
	// digits is how many powers of ten lie between the entries of a row, which no scaling mends.
	digits float64
}

func newGenerator(seed uint64, columns int, centered bool, spread int) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 7)), spread: spread}
	for range 1 + columns/2 + g.IntN(1+columns/2) - g.IntN(1+min(columns/2, 4)) {
		if g.scales = append(g.scales, g.unit()); centered {
			g.center = append(g.center, float64(g.IntN(5)-2)/g.scales[len(g.center)])
		}
	}
	return g
}

func (g *generator) unit() float64 { return math.Ldexp(1, g.IntN(2*g.spread+1)-g.spread) }

func (g *generator) coef() float64 { return float64(g.IntN(9)-4) / 4 }

// limits returns two bounds, in the given unit. With a center they enclose value.
func (g *generator) limits(value, unit float64) (lower, upper float64) {
	lower = float64(g.IntN(7)-4) * unit
	upper = lower + float64(g.IntN(8))*unit
	if g.center != nil {
		lower, upper = value-float64(g.IntN(3))*unit, value+float64(g.IntN(3))*unit
	}
	if g.IntN(5) == 0 {
		lower = -inf
	}
	if g.IntN(4) == 0 {
		upper = inf
	}
	return lower, upper
}

func (g *generator) bounds(col int) (lower, upper float64) {
	if g.center == nil {
		return g.limits(0, 1/g.scales[col])
	}
	return g.limits(g.center[col], 1/g.scales[col])
}

func (g *generator) cost(col int) float64 { return g.coef() * g.scales[col] }

// row returns a short row, or now and then a full one, with zeros and in any order.
func (g *generator) row() (row lp.Row) {
	n, unit, value := len(g.scales), g.unit(), 0.0
	length := min(n, 2+g.IntN(5))
	if g.IntN(8) == 0 {
		length = n
	}
	for _, col := range g.Perm(n)[:length] {
		row.Cols, row.Coefs = append(row.Cols, int32(col)), append(row.Coefs, g.coef()*g.scales[col]*unit)
		if g.digits > 0 && g.IntN(3) == 0 {
			row.Coefs[len(row.Coefs)-1] *= math.Pow(10, -g.digits*g.Float64())
		}
	}
	if g.center != nil {
		value = row.At(g.center)
	}
	row.Lower, row.Upper = g.limits(value, unit)
	return row
}

func (g *generator) cut() lp.Row {
	for {
		if row := g.row(); row.Lower > -inf {
			row.Upper = inf
			return row
		}
	}
}

func (g *generator) problem() *lp.Problem {
	p := &lp.Problem{}
	for j := range g.scales {
		lower, upper := g.bounds(j)
		p.Cost, p.Lower, p.Upper = append(p.Cost, g.cost(j)), append(p.Lower, lower), append(p.Upper, upper)
	}
	rows := g.IntN(len(g.scales) + 1)
	if g.center != nil {
		rows += len(g.scales) / 2
	}
	for range rows {
		p.Rows = append(p.Rows, g.row())
	}
	return p
}

// wildStart returns a start that is seldom a basis.
func (g *generator) wildStart(p *lp.Problem) *lp.Start {
	some := func(count int) (numbers []int32) {
		for _, i := range g.Perm(count)[:g.IntN(count+1)] {
			numbers = append(numbers, int32(i))
		}
		return numbers
	}
	cut := g.cut()
	return &lp.Start{Rows: some(len(p.Rows)), Basic: some(len(p.Cost)), AtUpper: some(len(p.Cost)), Cuts: []lp.Row{cut, cut}[:g.IntN(3)]}
}
