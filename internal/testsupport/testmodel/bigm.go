package testmodel

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// BigM returns a seeded model with big Ms of about the given size, as people
// write them: switched rows, columns that a binary turns on, a maximum selected
// by binaries, and bounds far wider than the rows allow. Its values are small
// and its numbers exact. The twin has the same solutions, and suits Exact.
// From a size of 1e3, the optimum depends on the seed alone.
func BigM(seed uint64, size float64) (m, twin *model.Model) {
	w := &bigMWriter{generator: generator{Rand: rand.New(rand.NewPCG(seed, 0x6269674d))}, size: size}
	for j := range 2 + w.IntN(2) {
		w.addDecision(j == 0 && w.IntN(3) > 0)
	}
	w.generator.columns = len(w.columns)
	objective := w.small()
	selects := w.IntN(3) > 0
	if selects {
		if w.IntN(2) == 0 {
			clear(objective)
		}
		objective[w.addMaximum()] = []float64{1, 1, 1, -1}[w.IntN(4)]
	}
	for i := w.IntN(2); i < 1 || i < 3 && !selects; i++ {
		objective[w.addSwitch()] = float64(w.IntN(2)) * w.number(8) / 4
	}
	for range w.IntN(3) {
		w.addSideRow()
	}
	m = New(w.columns, w.rows, model.Objective{Expression: model.Expression{Linear: objective.linear()}})
	narrow := *m
	narrow.Columns = slices.Clone(m.Columns)
	for j := range w.generator.columns {
		narrow.Columns[j].Lower, narrow.Columns[j].Upper = max(m.Columns[j].Lower, -decisionRange), min(m.Columns[j].Upper, decisionRange)
	}
	return m, &narrow
}

// decisionRange is how far from 0 the rows or the bounds let a decision go.
const decisionRange = 2

type bigMWriter struct {
	generator // its columns are the decisions, which come first
	size      float64
	columns   []model.Column
	rows      []model.Row
}

// sum holds a coefficient for each of some columns.
type sum map[int]float64

func (s sum) linear() model.Linear {
	var coefs [16]float64
	for col, coef := range s {
		coefs[col] = coef
	}
	return Linear(coefs[:]...)
}

func (w *bigMWriter) bigM() float64 { return w.size * (1 + float64(w.IntN(2)*w.IntN(12))/8) }

func (w *bigMWriter) addColumn(lower, upper float64, integer bool) int {
	w.columns = append(w.columns, model.Column{Lower: lower, Upper: upper, Integer: integer})
	return len(w.columns) - 1
}

func (w *bigMWriter) addRow(lower float64, s sum, upper float64, terms ...*model.Term) {
	w.rows = append(w.rows, model.Row{Expression: model.Expression{Linear: s.linear(), Terms: terms}, Lower: lower, Upper: upper})
}

// small returns a sum of decisions.
func (w *bigMWriter) small() sum {
	s := sum{}
	for range 2 {
		s[w.IntN(w.generator.columns)] = w.number(4) / []float64{1, 2, 8, 64}[w.IntN(4)]
	}
	return s
}

// Worst returns a term that is the greatest of the outcomes.
func Worst(outcomes ...model.Linear) *model.Term {
	k := len(outcomes)
	return &model.Term{Factor: 1, Scenarios: Family("S", k), Criterion: must(must(owa.Named("worst")).Over(k, nil)), Outcomes: outcomes}
}

// addDecision keeps a column in range by its bounds, by a row, or by a term,
// which presolve does not see through.
func (w *bigMWriter) addDecision(integer bool) {
	wide := []float64{w.size / 2, math.Inf(1)}[w.IntN(2)]
	switch w.IntN(4) {
	case 0:
		w.addColumn(-decisionRange, decisionRange, integer)
	case 1:
		w.addRow(-decisionRange, sum{w.addColumn(-wide, wide, integer): 1}, decisionRange)
	default:
		x := w.addColumn(-wide, wide, integer)
		w.addRow(math.Inf(-1), nil, decisionRange, Worst(sum{x: 1}.linear(), sum{x: -1}.linear()))
	}
}

// addMaximum returns a column that equals the greatest of a few pieces.
func (w *bigMWriter) addMaximum() int {
	z, one := w.addColumn([]float64{-20, -w.size, math.Inf(-1)}[w.IntN(3)], []float64{w.size, math.Inf(1)}[w.IntN(2)], false), sum{}
	for range 2 + w.IntN(2) {
		piece, constant := w.small(), w.number(8)/4
		piece[z] = 1
		if w.IntN(4) == 0 {
			piece = sum{z: 1}
		}
		w.addRow(constant, piece, math.Inf(1))
		selected, m := w.addColumn(0, 1, true), w.bigM()
		piece[selected], one[selected] = m, 1
		w.addRow(math.Inf(-1), piece, constant+m)
	}
	w.addRow(1, one, 1)
	return z
}

// addSwitch returns a binary that decides which of two rows holds.
func (w *bigMWriter) addSwitch() int {
	b := w.addColumn(0, 1, true)
	off, on, m := w.small(), w.small(), w.bigM()
	side := w.number(8) / 4
	if w.IntN(3) == 0 {
		off, side = sum{w.IntN(w.generator.columns): 1}, 0
	}
	off[b], on[b] = -m, m
	w.addRow(math.Inf(-1), off, side)
	if w.IntN(3) > 0 {
		w.addRow(math.Inf(-1), on, m+w.number(8)/4)
	}
	return b
}

func (w *bigMWriter) addSideRow() {
	var terms []*model.Term
	if w.IntN(2) == 0 {
		terms = append(terms, Worst(w.small().linear(), w.small().linear()))
	}
	w.addRow(math.Inf(-1), w.small(), float64(w.IntN(12)-2)/4, terms...)
}
