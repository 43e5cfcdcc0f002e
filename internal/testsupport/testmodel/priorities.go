package testmodel

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

// ExactPriorities returns a point that is optimal for each of m's objectives in
// turn, or nil if there is none. It tries every value of the integer columns and
// every order of each term's outcomes, which leaves LPs for the rational simplex.
//
// The columns must be bounded, the rows linear and the terms without probabilities.
// The result is exact if the products of weights and coefficients are.
func ExactPriorities(m *model.Model) []float64 {
	var best []float64
	var least []*big.Rat
	eachOrder(m.Objectives(), m.Rows, nil, func(rows []model.Row, costs []model.Linear) {
		eachIntegerPoint(slices.Clone(m.Columns), func(columns []model.Column) {
			status, optima, x := exactInTurn(&model.Model{Columns: columns, Rows: rows}, costs)
			if status == lp.Optimal && (best == nil || slices.CompareFunc(optima, least, (*big.Rat).Cmp) < 0) {
				best, least = x, optima
			}
		})
	})
	return best
}

func eachIntegerPoint(columns []model.Column, visit func([]model.Column)) {
	j := slices.IndexFunc(columns, func(c model.Column) bool { return c.Integer && c.Lower < c.Upper })
	if j < 0 {
		visit(columns)
		return
	}
	open := columns[j]
	for value := open.Lower; value <= open.Upper; value++ {
		columns[j].Lower, columns[j].Upper = value, value
		eachIntegerPoint(columns, visit)
	}
	columns[j] = open
}

// eachOrder visits each way to order the outcomes of the objectives, as the rows
// that keep that order and the linear costs that the objectives then have.
func eachOrder(objectives []model.Objective, rows []model.Row, costs []model.Linear,
	visit func([]model.Row, []model.Linear)) {
	if len(objectives) == 0 {
		visit(rows, costs)
		return
	}
	o, later := objectives[0], objectives[1:]
	if len(o.Terms) == 0 {
		eachOrder(later, rows, append(slices.Clip(costs), addMultiple(model.Linear{}, o.Sign(), o.Linear)), visit)
		return
	}
	term := o.Terms[0]
	for _, outcomes := range permutations(term.Outcomes) {
		ordered := append(slices.Clip(rows), worstFirst(outcomes, term.Sign())...)
		if o.Leximin() {
			ranked := slices.Clip(costs)
			for _, outcome := range outcomes {
				ranked = append(ranked, addMultiple(model.Linear{}, term.Sign(), outcome))
			}
			eachOrder(later, ordered, ranked, visit)
			continue
		}
		rest := o
		rest.Terms = o.Terms[1:]
		for place, weight := range term.Criterion.ByPlace() {
			rest.Linear = addMultiple(rest.Linear, term.Factor*weight, outcomes[place])
		}
		eachOrder(append([]model.Objective{rest}, later...), ordered, costs, visit)
	}
}

// worstFirst returns the rows that keep each outcome's loss at least that of the next.
func worstFirst(outcomes []model.Linear, sign float64) (rows []model.Row) {
	for k := 1; k < len(outcomes); k++ {
		lead := addMultiple(addMultiple(model.Linear{}, sign, outcomes[k-1]), -sign, outcomes[k])
		rows = append(rows, model.Row{Expression: model.Expression{Linear: lead}, Lower: -lead.Constant, Upper: math.Inf(1)})
	}
	return rows
}

func permutations(outcomes []model.Linear) (all [][]model.Linear) {
	if len(outcomes) == 1 {
		return [][]model.Linear{outcomes}
	}
	for k, first := range outcomes {
		for _, rest := range permutations(slices.Concat(outcomes[:k], outcomes[k+1:])) {
			all = append(all, append([]model.Linear{first}, rest...))
		}
	}
	return all
}

// addMultiple returns a + factor · b.
func addMultiple(a model.Linear, factor float64, b model.Linear) model.Linear {
	coefs := map[int32]float64{}
	for i, col := range a.Cols {
		coefs[col] = a.Coefs[i]
	}
	for i, col := range b.Cols {
		coefs[col] += factor * b.Coefs[i]
	}
	sum := model.Linear{Cols: slices.Sorted(maps.Keys(coefs)), Constant: a.Constant + factor*b.Constant}
	for _, col := range sum.Cols {
		sum.Coefs = append(sum.Coefs, coefs[col])
	}
	return sum
}
