package benders

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// flaw is a way in which a model departs from plain recourse.
type flaw int

const (
	none flaw = iota
	rowAcrossScenarios
	columnInTwoOutcomes
	otherLinearCost
	otherOutcomes
	risingWeights
	termInRow
	otherTermInRow
	rowOverAll
	manyValuedLinks
	flaws
)

// shape is the size of a two-stage model.
type shape struct {
	first, scenarios, columns, rows int // the most of each; the last two are per scenario
	// free is how often a column lacks an upper bound, and hard how often a row has no column that buys it off.
	free, hard float64
}

var (
	tiny   = shape{first: 3, scenarios: 4, columns: 2, rows: 2, free: 0.15, hard: 0.4}
	medium = shape{first: 8, scenarios: 14, columns: 6, rows: 4, free: 0.02, hard: 0.1}
)

// twoStage is a seeded model, and what its maker knows of it.
type twoStage struct {
	*model.Model
	scenario []int // of each column, or -1
	// losses holds each scenario's recourse cost.
	losses [][]float64
}

type maker struct {
	*rand.Rand
	shape
	twoStage
	columns []model.Column
	rows    []model.Row
}

func (g *maker) whole(least, most int) float64 { return float64(least + g.IntN(most-least+1)) }

func (g *maker) chance(p float64) bool { return g.Float64() < p }

// draw returns a coefficient for about the given share of a scenario's columns.
func (g *maker) draw(scenario int, share float64, least, most int) []float64 {
	coefs := make([]float64, len(g.columns))
	for j, own := range g.scenario {
		if own == scenario && g.chance(share) {
			coefs[j] = g.whole(least, most)
		}
	}
	return coefs
}

// plus returns a + factor · b, as long as the longer.
func plus(a []float64, factor float64, b []float64) []float64 {
	sum := make([]float64, max(len(a), len(b)))
	copy(sum, a)
	for j, value := range b {
		sum[j] += factor * value
	}
	return sum
}

func (g *maker) addColumn(scenario int, column model.Column) {
	g.columns, g.scenario = append(g.columns, column), append(g.scenario, scenario)
}

func (g *maker) continuous() model.Column {
	column := model.Column{Lower: g.whole(-1, 0), Upper: g.whole(0, 6)}
	if g.chance(g.free) {
		column.Upper = math.Inf(1)
	}
	if g.chance(g.free / 3) {
		column.Lower = math.Inf(-1)
	}
	return column
}

// addRow adds a row that holds near some point within the bounds, and returns it.
func (g *maker) addRow(coefs []float64) *model.Row {
	row, activity := model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}, 0.0
	row.Linear = testmodel.Linear(coefs...)
	for j, coef := range coefs {
		activity += coef * min(g.columns[j].Upper, g.whole(0, 1))
	}
	switch kind := g.IntN(8); {
	case kind == 0:
		row.Lower, row.Upper = activity, activity+g.whole(0, 1)
	case kind < 5:
		row.Lower = activity - g.whole(0, 2)/2
	default:
		row.Upper = activity + g.whole(0, 2)/2
	}
	g.rows = append(g.rows, row)
	return &g.rows[len(g.rows)-1]
}

func (g *maker) addScenario(k int, integers int) {
	for i := range 1 + g.IntN(g.shape.columns) {
		if i < integers {
			g.addColumn(k, model.Column{Upper: g.whole(1, 2), Integer: true})
		} else {
			g.addColumn(k, g.continuous())
		}
	}
	loss := g.draw(k, 0.85, -3, 9)
	for range g.IntN(g.shape.rows + 1) {
		coefs := plus(g.draw(k, 0.8, -3, 4), 1, g.draw(-1, 0.6, -4, 4))
		if row := g.addRow(coefs); !g.chance(g.hard) {
			sign := 1.0
			if math.IsInf(row.Lower, -1) {
				sign = -1
			}
			row.Cols, row.Coefs = append(row.Cols, int32(len(g.columns))), append(row.Coefs, sign)
			g.addColumn(k, model.Column{Upper: math.Inf(1)})
			loss = append(loss, g.whole(2, 20))
		}
	}
	if g.chance(0.08) {
		clear(loss)
	}
	g.losses = append(g.losses, loss)
}

func (g *maker) criterion(count int, probabilities []float64, convex bool) *owa.Criterion {
	named := func(name string, args ...float64) owa.Weights { return must(owa.Named(name, args...)) }
	list := make([]float64, count)
	for i := range list {
		list[i] = g.whole(0, 4)
	}
	slices.Sort(list)
	list[count-1]++
	choices := []owa.Weights{named("best"), named("median"), named("hurwicz", 0.4), must(owa.Normalize(list))}
	if convex {
		slices.Reverse(list)
		choices = []owa.Weights{
			named("mean"), named("mean"), named("worst"), named("gini"), named("centra", 2), named("tail", 0.4),
			named("cvar", 0.7), named("exponential", 0.1), must(owa.Normalize(list)),
		}
	}
	for {
		if criterion, err := choices[g.IntN(len(choices))].Over(count, probabilities); err == nil {
			return criterion
		}
	}
}

func (g *maker) probabilities(count int) []float64 {
	if g.chance(0.6) {
		return nil
	}
	shares := make([]float64, count)
	for range 16 {
		shares[g.IntN(1+g.IntN(count))] += 1.0 / 16
	}
	if g.chance(0.5) {
		shares[0], shares[count-1] = shares[0]+shares[count-1], 0
	}
	return shares
}

// term returns one that costs an OWA of the losses, where the objective has the given sign.
func (g *maker) term(sign float64, losses [][]float64, criterion *owa.Criterion) *model.Term {
	term := &model.Term{Factor: []float64{1, 1, 0.5, 3, -1, -2}[g.IntN(6)], Criterion: criterion, Scenarios: testmodel.Family("S", len(losses))}
	term.SmallestIsWorst = sign*term.Factor < 0
	share := []float64{0, 0, 0.7}[g.IntN(3)]
	for _, loss := range losses {
		outcome := testmodel.Linear(plus(nil, term.Sign(), plus(g.draw(-1, share, -3, 3), 1, loss))...)
		outcome.Constant = g.whole(-1, 1) * g.whole(0, 9)
		term.Outcomes = append(term.Outcomes, outcome)
	}
	return term
}

// newTwoStage returns a seeded model with the given flaw. Its first stage is binary,
// continuous or mixed, and a binary one may have integer blocks.
func newTwoStage(seed uint64, size shape, flaw flaw) twoStage {
	g := &maker{Rand: rand.New(rand.NewPCG(seed, 11)), shape: size}
	kind, count, integers := g.IntN(4), 2+g.IntN(size.scenarios-1), 0
	if flaw == manyValuedLinks {
		kind = 3
	}
	for range g.IntN(size.first) + min(1, g.IntN(20)) {
		switch {
		case kind < 2:
			lower := g.whole(-1, 5) / 5
			g.addColumn(-1, model.Column{Lower: math.Trunc(lower), Upper: math.Trunc(lower) + 1, Integer: true})
		case kind == 2 || g.chance(0.5):
			g.addColumn(-1, g.continuous())
		default:
			g.addColumn(-1, model.Column{Upper: g.whole(1, 3), Integer: true})
		}
	}
	for range g.IntN(1 + size.rows/2) {
		g.addRow(g.draw(-1, 0.8, -2, 4))
	}
	if kind == 0 || flaw == manyValuedLinks {
		integers = size.columns / 2
	}
	for k := range count {
		g.addScenario(k, integers)
	}

	objective, probabilities := model.Objective{Maximize: g.chance(0.5)}, g.probabilities(count)
	linear, losses := g.draw(-1, 0.8, -2, 6), slices.Clone(g.losses)
	if g.chance(0.2) {
		for _, loss := range losses {
			linear = plus(linear, g.whole(0, 2)/4, loss)
		}
	}
	switch flaw {
	case rowAcrossScenarios:
		g.addRow(plus(g.draw(0, 0.7, 1, 3), 1, g.draw(count-1, 0.7, 1, 3)))
	case columnInTwoOutcomes:
		losses[0] = plus(losses[0], 1, g.draw(1, 0.5, -3, 3))
	case otherLinearCost:
		linear = plus(linear, 1, g.draw(0, 0.7, -9, 3))
	case rowOverAll:
		all := g.draw(-1, 0.3, -2, 2)
		for k := range count {
			all = plus(all, 1, g.draw(k, 0.9, -1, 3))
		}
		g.addRow(all)
	case termInRow, otherTermInRow:
		limited, sign := slices.Clone(losses), []float64{1, -1}[g.IntN(2)]
		for k := 0; flaw == otherTermInRow && k < count; k++ {
			limited[k] = g.draw(k, 0.6, -2, 4)
		}
		limit := model.Row{Lower: math.Inf(-1), Upper: g.whole(0, 40)}
		if sign < 0 {
			limit.Lower, limit.Upper = -limit.Upper, math.Inf(1)
		}
		limit.Linear = testmodel.Linear(g.draw(-1, 0.3, -2, 2)...)
		limit.Terms = append(limit.Terms, g.term(sign, limited, g.criterion(count, probabilities, true)))
		g.rows = append(g.rows, limit)
	}
	objective.Linear = testmodel.Linear(plus(nil, objective.Sign(), linear)...)
	objective.Constant = g.whole(-5, 5)
	objective.Terms = append(objective.Terms, g.term(objective.Sign(), losses, g.criterion(count, probabilities, flaw != risingWeights)))
	if flaw == otherOutcomes {
		losses[0] = plus(g.draw(0, 0.5, -3, 3), g.whole(-1, 1), losses[0])
	}
	if flaw == otherOutcomes || g.chance(0.25) {
		g.Shuffle(count, func(a, b int) { losses[a], losses[b] = losses[b], losses[a] })
		objective.Terms = append(objective.Terms, g.term(objective.Sign(), losses, g.criterion(count, probabilities, true)))
	}
	g.Model = testmodel.New(g.columns, g.rows, objective)
	return g.twoStage
}

func find(m *model.Model) *method.Found {
	found, _ := Find(m)
	return found
}

func decomposed(m *model.Model) *decomposition {
	d, _ := decompose(m)
	return d
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
