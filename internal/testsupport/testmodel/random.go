package testmodel

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// Shape says what a random model may hold. With the zero Shape it has either
// sense, negative costs, constants and one convex term, in the objective.
type Shape struct {
	Nonnegative   bool // minimise, with nonnegative columns, costs and constants
	NonConvex     bool
	Probabilities bool
	ManyTerms     bool // several terms in the objective, and terms in rows
	MaxOutcomes   int  // 0 for 7
}

type generator struct {
	*rand.Rand
	Shape
	columns int
}

// Random returns a seeded model of a few bounded integer columns, small enough
// for Enumerate. A few of them are infeasible.
func Random(seed uint64, shape Shape) *model.Model {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0x6f7761)), Shape: shape}
	g.columns = 2 + g.IntN(6)
	columns := make([]model.Column, g.columns)
	inside := make([]float64, g.columns)
	for j := range columns {
		column := model.Column{Upper: 1, Integer: true}
		if j < 3 && g.IntN(3) == 0 {
			column.Lower = g.number(2)
			column.Upper = column.Lower + float64(g.IntN(4))
		}
		columns[j] = column
		inside[j] = column.Lower + float64(g.IntN(int(column.Upper-column.Lower)+1))
	}
	rows := make([]model.Row, 1+g.IntN(3))
	for i := range rows {
		rows[i] = g.row(inside)
	}
	objective := model.Objective{Maximize: !shape.Nonnegative && g.IntN(2) == 0}
	if g.IntN(3) == 0 {
		objective.Linear = g.linear()
	}
	objective.Terms = []*model.Term{g.term(objective.Maximize)}
	if shape.ManyTerms && g.IntN(3) == 0 {
		objective.Terms = append(objective.Terms, g.term(objective.Maximize))
	}
	return New(columns, rows, objective)
}

func (g generator) number(size int) float64 {
	if g.Nonnegative {
		return float64(g.IntN(size + 1))
	}
	return float64(g.IntN(2*size+1) - size)
}

func (g generator) linear() model.Linear {
	coefs := make([]float64, g.columns)
	for j := range coefs {
		coefs[j] = g.number(20) / 2
	}
	l := Linear(coefs...)
	if g.IntN(3) == 0 {
		l.Constant = g.number(9)
	}
	return l
}

// row returns a row that the point inside nearly always satisfies.
func (g generator) row(inside []float64) model.Row {
	row := model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	row.Linear = g.linear()
	row.Constant = 0
	atLeast := g.IntN(2) == 0
	if g.ManyTerms && g.IntN(2) == 0 {
		row.Terms = []*model.Term{g.term(atLeast)}
	}
	value, room := row.At(inside), float64(g.IntN(12)-1)
	if row.Terms != nil {
		room += 0.137 // keeps points off the edge, where tolerances would decide
	}
	switch {
	case row.Terms == nil && g.IntN(8) == 0:
		row.Lower, row.Upper = value, value+float64(g.IntN(2)*5)
	case atLeast:
		row.Lower = value - room
	default:
		row.Upper = value + room
	}
	return row
}

func (g generator) term(largerHelps bool) *model.Term {
	k := 1 + g.IntN(cmp.Or(g.MaxOutcomes, 7))
	term := &model.Term{Factor: 1, Scenarios: Family("S", k), Criterion: g.criterion(k)}
	if g.IntN(3) == 0 {
		term.Factor = float64(1+g.IntN(5)) / 2
		if !g.Nonnegative && g.IntN(2) == 0 {
			term.Factor *= -1
		}
	}
	term.SmallestIsWorst = largerHelps != (term.Factor < 0)
	for range k {
		term.Outcomes = append(term.Outcomes, g.linear())
	}
	return term
}

func (g generator) shares(k int) []float64 {
	counts := make([]float64, k)
	counts[g.IntN(k)] = 1
	total := 1.0
	for i := range counts {
		more := float64(g.IntN(4))
		counts[i] += more
		total += more
	}
	for i := range counts {
		counts[i] /= total
	}
	return counts
}

func (g generator) criterion(k int) *owa.Criterion {
	share := float64(1+g.IntN(9)) / 10
	falling := g.shares(k)
	slices.Sort(falling)
	slices.Reverse(falling)
	choices := []owa.Weights{
		must(owa.Named("worst")), must(owa.Named("mean")), must(owa.Named("gini")),
		must(owa.Named("centra", float64(1+g.IntN(k)))), must(owa.Named("tail", share)), must(owa.Named("cvar", share)),
		must(owa.Named("exponential", share*share*share)), must(owa.List(falling)),
	}
	var probabilities []float64
	if g.Probabilities && g.IntN(4) > 0 {
		probabilities = g.shares(k)
	}
	if g.NonConvex && g.IntN(4) > 0 {
		choices = []owa.Weights{
			must(owa.Named("best")), must(owa.Named("median")),
			must(owa.Named("hurwicz", share)), must(owa.Named("quantile", share)),
		}
		if probabilities == nil {
			choices = append(choices, must(owa.List(g.shares(k))), must(owa.List(g.shares(k))))
		}
	}
	return must(choices[g.IntN(len(choices))].Over(k, probabilities))
}

func must[T owa.Weights | *owa.Criterion](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
