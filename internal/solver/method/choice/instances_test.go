package choice

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// instance is a seeded model in which clients pick among sites or objects.
type instance struct {
	*rand.Rand
	columns   []model.Column
	rows      []model.Row
	objective model.Objective
	sites     []int32   // the binary columns that are no client's alone
	picks     [][]int32 // each client's column for each site, or none
	optional  bool      // a client may pick nothing
	integer   bool      // the picks are binary
	kind      int       // of costs
	// continuous is set if a column beside the picks is, which enumeration cannot handle.
	continuous bool
}

var infinity = math.Inf(1)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (g *instance) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *instance) column(upper float64, integer bool) int32 {
	g.columns = append(g.columns, model.Column{Upper: upper, Integer: integer})
	return int32(len(g.columns) - 1)
}

// sum returns the expression with the given coefficient for each listed column.
func (g *instance) sum(cols []int32, coef func(at int) float64) model.Linear {
	coefs := make([]float64, len(g.columns))
	for at, col := range cols {
		if col != none {
			coefs[col] += coef(at)
		}
	}
	return testmodel.Linear(coefs...)
}

func ones(int) float64 { return 1 }

// row adds a constraint, now and then in another multiple or with its sides swapped.
func (g *instance) row(lower, upper float64, cols []int32, coef func(at int) float64) {
	factor := []float64{1, 1, 1, -1, 3, -0.1}[g.IntN(6)]
	row := model.Row{Lower: min(factor*lower, factor*upper), Upper: max(factor*lower, factor*upper)}
	row.Linear = g.sum(cols, func(at int) float64 { return factor * coef(at) })
	g.rows = append(g.rows, row)
}

func (g *instance) cost() float64 {
	switch g.kind {
	case 0:
		return float64(g.IntN(5))
	case 1:
		return 100 * g.Float64()
	case 2:
		return float64(g.IntN(40) - 15)
	case 3:
		if g.oneIn(6) {
			return 1e6
		}
	}
	return float64(1 + g.IntN(100))
}

func (g *instance) criterion(k int, probabilities []float64) *owa.Criterion {
	list := make([]float64, k)
	for i := range list {
		list[i] = float64(g.IntN(4))
	}
	list[g.IntN(k)]++
	var weights owa.Weights
	switch kind := g.IntN(14); {
	case kind < 5:
		weights = must(owa.Named([]string{"worst", "mean", "gini", "median", "best"}[kind]))
	case kind < 9:
		weights = must(owa.Named([]string{"tail", "exponential", "hurwicz", "quantile"}[kind-5], float64(1+g.IntN(9))/10))
	case kind == 9:
		weights = must(owa.Named("centra", float64(1+g.IntN(k))))
	case kind == 10 || probabilities != nil:
		slices.Sort(list)
		slices.Reverse(list)
		weights = must(owa.Normalize(list))
	case kind == 11: // a trimmed mean
		clear(list)
		for i := k / 4; i < k-k/3; i++ {
			list[i] = 1
		}
		weights = must(owa.Normalize(list))
	default:
		weights = must(owa.Normalize(list))
	}
	return must(weights.Over(k, probabilities))
}

func (g *instance) probabilities(k int) []float64 {
	if !g.oneIn(3) {
		return nil
	}
	shares, whole, total := make([]float64, k), g.oneIn(2), 0.0
	for i := range shares {
		if shares[i] = 0.01 + g.Float64(); whole || g.oneIn(8) {
			shares[i] = float64(g.IntN(4))
		}
	}
	shares[g.IntN(k)]++
	for _, share := range shares {
		total += share
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// setObjective gives each client an outcome, and may add linear costs and a second term.
func (g *instance) setObjective(extra []int32) {
	g.objective.Maximize = g.oneIn(3)
	sign := g.objective.Sign()
	term := &model.Term{Factor: []float64{1, 1, 2.5, -1}[g.IntN(4)], Scenarios: testmodel.Family("s", len(g.picks))}
	term.SmallestIsWorst = sign*term.Factor < 0
	linear := make([]float64, len(g.columns))
	weighted, constants, alongside, across := g.oneIn(4), g.oneIn(3) || g.optional, g.oneIn(6), g.integer && g.oneIn(6)
	for _, picks := range g.picks {
		demand := 1.0
		if weighted {
			demand += float64(g.IntN(4))
		}
		outcome := g.sum(picks, func(int) float64 { return demand * g.cost() })
		if constants {
			outcome.Constant = g.cost()
		}
		for at, col := range outcome.Cols {
			if g.optional && g.kind != 2 {
				outcome.Coefs[at] = term.Sign() * (outcome.Coefs[at] - 60)
			}
			if across {
				linear[col] = float64(g.IntN(9) - 3)
			} else if alongside {
				linear[col] = sign * term.Sign() * outcome.Coefs[at] / 8
			}
		}
		term.Outcomes = append(term.Outcomes, outcome)
	}
	for _, col := range extra {
		linear[col] = sign * float64(g.IntN(12)-1)
	}
	probabilities := g.probabilities(len(g.picks))
	term.Criterion = g.criterion(len(g.picks), probabilities)
	g.objective.Linear, g.objective.Terms = testmodel.Linear(linear...), []*model.Term{term}
	if g.objective.Constant = float64(g.IntN(3) * 7); g.oneIn(6) {
		second := *term
		second.Factor, second.Criterion = term.Factor/2, g.criterion(len(g.picks), probabilities)
		g.objective.Terms = append(g.objective.Terms, &second)
	}
}

func newInstance(seed uint64) *instance {
	g := &instance{Rand: rand.New(rand.NewPCG(seed, 0x63686f))}
	g.kind, g.optional, g.integer = g.IntN(6), g.oneIn(5), g.oneIn(2)
	return g
}

// addPicks gives each client a column for most sites, and the row that makes it pick one.
func (g *instance) addPicks(clients, sites int, hosts bool) {
	sparse, upper := g.oneIn(3), []float64{1, 1, 3}[g.IntN(3)]
	if !g.integer && g.oneIn(3) {
		upper = infinity
	}
	for i := range clients {
		picks := make([]int32, sites)
		for j := range picks {
			switch {
			case hosts && i == j:
				picks[j] = g.sites[j]
			case sparse && j != i%sites && g.oneIn(3):
				picks[j] = none
			case sparse && g.oneIn(12):
				picks[j] = g.column(0, g.integer)
			default:
				picks[j] = g.column(upper, g.integer)
			}
		}
		if g.picks = append(g.picks, picks); g.optional {
			g.row(-infinity, 1, picks, ones)
		} else {
			g.row(1, 1, picks, ones)
		}
	}
}

func (g *instance) picksOf(site int) (cols []int32) {
	for _, picks := range g.picks {
		if picks[site] != none && !slices.Contains(g.sites, picks[site]) {
			cols = append(cols, picks[site])
		}
	}
	return cols
}

// location draws a facility location model of up to size clients and sites.
func location(seed uint64, size int) *instance {
	g := newInstance(seed)
	clients, sites := size-g.IntN(min(size, 4)), size-1-g.IntN(min(size-1, 3))
	for range sites {
		g.sites = append(g.sites, g.column(1, true))
	}
	if g.oneIn(8) {
		site := &g.columns[g.IntN(sites)]
		site.Lower = float64(g.IntN(2))
		site.Upper = site.Lower
	}
	g.addPicks(clients, sites, g.integer && g.oneIn(4))
	together, capacities := g.oneIn(4), g.integer && g.oneIn(3)
	for j, site := range g.sites {
		cols := g.picksOf(j)
		if together {
			g.row(-infinity, 0, append([]int32{site}, cols...), func(at int) float64 { return float64(min(at, 1)*(clients+1) - clients) })
		}
		for _, col := range cols {
			if !together && !g.oneIn(30) {
				g.row(-infinity, 0, []int32{site, col}, func(at int) float64 { return float64(2*at - 1) })
			}
		}
		if capacities && g.oneIn(2) {
			g.row(-infinity, float64(2+g.IntN(2*clients)), cols, func(int) float64 { return float64(1 + g.IntN(4)) })
		}
	}
	var priced []int32
	switch open := float64(1 + g.IntN(1+sites/3)); g.IntN(4) {
	case 0:
		g.row(open, open, g.sites, ones)
	case 1:
		g.row(-infinity, open, g.sites, ones)
	case 2:
		g.row(-infinity, 4*open+1, g.sites, func(int) float64 { return float64(1 + g.IntN(7)) })
	default:
		priced = g.sites
	}
	if g.oneIn(4) {
		g.row(-infinity, float64(g.IntN(2)), g.sites, func(int) float64 { return float64(g.IntN(3) - 1) })
	}
	if g.continuous = g.oneIn(10); g.continuous { // an overdraft, at a price
		overdraft := g.column(50, false)
		g.row(-infinity, 2, append([]int32{overdraft}, g.sites...), func(at int) float64 { return 2.5*float64(min(at, 1)) - 1 })
		priced = append(slices.Clip(priced), overdraft)
	}
	g.setObjective(priced)
	g.addLimits()
	return g
}

// allocation draws a model in which up to size agents pick objects that are in short supply.
func allocation(seed uint64, size int) *instance {
	g := newInstance(seed)
	g.integer = true
	agents := size - g.IntN(min(size, 3))
	objects, sized := max(1, agents-g.IntN(2)), g.oneIn(3)
	g.addPicks(agents, objects, false)
	for j := range objects {
		switch {
		case sized:
			g.row(-infinity, float64(3+g.IntN(6)), g.picksOf(j), func(int) float64 { return float64(1 + g.IntN(5)) })
		case objects == agents && g.oneIn(2):
			g.row(1, 1, g.picksOf(j), ones)
		default:
			g.row(-infinity, float64(1+agents-objects), g.picksOf(j), ones)
		}
	}
	if g.oneIn(4) {
		g.row(-infinity, float64(2*agents), slices.Concat(g.picks...), func(int) float64 { return float64(g.IntN(6)) })
	}
	if g.oneIn(8) { // two outcomes of one pick
		g.picks = append(g.picks, g.picks[0])
	}
	g.setObjective(nil)
	g.addLimits()
	return g
}

// addLimits now and then bounds some losses, a weighted sum of them, or another OWA of them.
func (g *instance) addLimits() {
	source := g.objective.Terms[0]
	for g.oneIn(3) {
		coefs, sign := make([]float64, len(g.columns)), []float64{1, -1}[g.IntN(2)]
		row := model.Row{Lower: -infinity, Upper: infinity}
		for _, outcome := range source.Outcomes {
			weight := float64(g.IntN(2) * g.IntN(3))
			for at, col := range outcome.Cols {
				coefs[col] += sign * weight * source.Sign() * outcome.Coefs[at]
			}
		}
		if g.oneIn(2) {
			clear(coefs)
			term := *source
			term.Factor = sign * source.Sign()
			term.Criterion = must(must(owa.Named("tail", float64(1+g.IntN(9))/10)).Over(len(term.Outcomes), nil))
			row.Terms = []*model.Term{&term}
		}
		if len(g.sites) > 0 && g.oneIn(3) {
			coefs[g.sites[g.IntN(len(g.sites))]] += float64(g.IntN(21) - 10)
		}
		row.Linear = testmodel.Linear(coefs...)
		// The least of a few random picks makes a side that often binds.
		side := infinity
		for range 1 + g.IntN(6) {
			x := make([]float64, len(g.columns))
			for _, picks := range g.picks {
				if col := picks[g.IntN(len(picks))]; col != none {
					x[col] = 1
				}
			}
			side = min(side, sign*row.At(x)+0.37)
		}
		if sign > 0 {
			row.Upper = side
		} else {
			row.Lower = -side
		}
		g.rows = append(g.rows, row)
	}
}

// selection draws a model whose outcomes are each one binary column.
func selection(seed uint64, size int) *instance {
	g := newInstance(seed)
	g.integer = true
	for range 2 * size {
		g.sites = append(g.sites, g.column(1, true))
		g.picks = append(g.picks, g.sites[len(g.sites)-1:])
	}
	g.row(float64(2*size), float64(2*size+2+g.IntN(size)), g.sites, func(int) float64 { return float64(1 + g.IntN(5)) })
	g.setObjective(nil)
	g.picks = nil
	return g
}

func (g *instance) model() *model.Model { return testmodel.New(g.columns, g.rows, g.objective) }

// enumerate returns the least cost over all sites and all picks of one column or none.
func (g *instance) enumerate(m *model.Model) float64 {
	best, x := infinity, make([]float64, len(g.columns))
	var pick func(client int)
	pick = func(client int) {
		if client == len(g.picks) {
			if cost := m.Objective.Cost(x); cost < best && m.Check(x, tol.Precision) == nil {
				best = cost
			}
			return
		}
		made := slices.ContainsFunc(g.picks[client], func(col int32) bool { return col != none && x[col] == 1 })
		if made || g.optional {
			pick(client + 1)
		}
		for _, col := range g.picks[client] {
			if !made && col != none && !slices.Contains(g.sites, col) {
				x[col] = 1
				pick(client + 1)
				x[col] = 0
			}
		}
	}
	for open := range 1 << len(g.sites) {
		for j, col := range g.sites {
			x[col] = float64(open >> j & 1)
		}
		pick(0)
	}
	return best
}
