package owac_test

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
)

// smallGraph is a graph constraint whose arcs are (tail, head, variable).
type smallGraph struct {
	kind         string
	arcs         [][3]int
	origin, goal int
}

// holds judges a set of variables, by trying to walk the graph.
func (g smallGraph) holds(x uint) bool {
	var nodes uint
	var chosen [][3]int
	for _, a := range g.arcs {
		nodes |= 1<<a[0] | 1<<a[1]
		if x>>a[2]&1 == 1 && (g.kind != "tree" || !slices.Contains(chosen, [3]int{a[1], a[0], a[2]})) {
			chosen = append(chosen, a)
		}
	}
	if nodes == 0 {
		return true
	}
	first := bits.TrailingZeros(nodes)
	if g.kind == "tree" {
		reached := uint(1) << first
		for range chosen {
			for _, a := range chosen {
				if ends := uint(1)<<a[0] | 1<<a[1]; reached&ends != 0 {
					reached |= ends
				}
			}
		}
		return reached == nodes && len(chosen) == bits.OnesCount(nodes)-1
	}
	at, entered := first, uint(0)
	if g.kind == "path" {
		at, entered = g.origin, 1<<g.origin
	}
	for range chosen {
		i := slices.IndexFunc(chosen, func(a [3]int) bool { return a[0] == at })
		if i < 0 || entered>>chosen[i][1]&1 == 1 {
			return false
		}
		at = chosen[i][1]
		entered |= 1 << at
	}
	if g.kind == "path" {
		return at == g.goal
	}
	return at == first && entered == nodes
}

// graphModel is a small model of binary variables under some graph constraints.
type graphModel struct {
	variables       int
	graphs          []smallGraph
	lower, upper    []int
	costs           [][]int // by scenario and variable
	sizes           []int   // of a side constraint
	capacity        int
	soft            bool // the capacity may be passed at a price
	maximize        bool
	weights         string
	byPlace         []float64
	regret, leximin bool
}

func randomGraphModel(seed uint64) *graphModel {
	const mostVariables, scenarios = 13, 4
	r := rand.New(rand.NewPCG(seed, 13))
	m := &graphModel{variables: 1 + r.IntN(2), maximize: r.IntN(2) == 0, capacity: 1000}
	count := 1 + r.IntN(4)/3
	for range count {
		g := smallGraph{kind: []string{"tree", "tour", "path"}[r.IntN(3)]}
		nodes := 4 + r.IntN(3) - count + 1
		if r.IntN(8) == 0 {
			nodes = r.IntN(3)
		}
		add := func(a, b int) {
			variable := m.variables
			if variable == mostVariables || r.IntN(25) == 0 {
				variable = r.IntN(variable)
			}
			reverse := slices.IndexFunc(g.arcs, func(other [3]int) bool { return other[0] == b && other[1] == a })
			if reverse >= 0 && g.kind == "tree" && r.IntN(2) == 0 {
				variable = g.arcs[reverse][2]
			}
			refused := reverse >= 0 && g.kind != "tree" && g.arcs[reverse][2] == variable
			if !refused && !slices.ContainsFunc(g.arcs, func(other [3]int) bool { return other[0] == a && other[1] == b }) {
				g.arcs, m.variables = append(g.arcs, [3]int{a, b, variable}), max(m.variables, variable+1)
			}
		}
		for v := 0; v < nodes && r.IntN(20) > 0; v++ {
			add(v, (v+1)%nodes)
		}
		for tries := 0; nodes > 0 && tries < 30 && len(g.arcs) < (mostVariables-1)/count; tries++ {
			if a, b := r.IntN(nodes), r.IntN(nodes); a != b || r.IntN(8) == 0 {
				add(a, b)
			}
		}
		if len(g.arcs) > 0 {
			g.origin, g.goal = g.arcs[r.IntN(len(g.arcs))][0], g.arcs[r.IntN(len(g.arcs))][1]
		}
		m.graphs = append(m.graphs, g)
	}
	draw := func(from, to int) (values []int) {
		for range m.variables {
			values = append(values, from+r.IntN(to-from+1))
		}
		return values
	}
	least, most := -10*r.IntN(3), 20
	if seed%5 == 0 { // many solutions tie
		least, most = 0, 2
	}
	for range scenarios {
		m.costs = append(m.costs, draw(least, most))
	}
	m.sizes, m.lower, m.upper = draw(-2, 9), draw(0, 0), draw(1, 1)
	if r.IntN(2) == 0 {
		m.capacity, m.soft = 10+r.IntN(15), r.IntN(2) == 0
	}
	for range r.IntN(3) {
		j, value := r.IntN(m.variables), r.IntN(2)
		m.lower[j], m.upper[j] = value, value
	}
	choices := []struct {
		name    string
		byPlace []float64
	}{
		{"worst", []float64{1, 0, 0, 0}}, {"mean", []float64{.25, .25, .25, .25}}, {"centra(2)", []float64{.5, .5, 0, 0}},
		{"[0.4, 0.3, 0.2, 0.1]", []float64{.4, .3, .2, .1}}, {"[0.1, 0.5, 0.1, 0.3]", []float64{.1, .5, .1, .3}},
		{"hurwicz(0.6)", []float64{.6, 0, 0, .4}}, {"leximin", []float64{1, 0, 0, 0}},
		{"[0, 1, 0, 0]", []float64{0, 1, 0, 0}}, {"[0, 0.5, 0.5, 0]", []float64{0, .5, .5, 0}}, {"[0, 0, 0.5, 0.5]", []float64{0, 0, .5, .5}},
	}
	choice := choices[r.IntN(len(choices))]
	m.weights, m.byPlace, m.leximin, m.regret = choice.name, choice.byPlace, choice.name == "leximin", !m.maximize && r.IntN(4) == 0
	return m
}

// excessPrice is what each unit beyond a soft capacity loses.
const excessPrice = 2

func list[T int | []int](values []T) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ", ") }

func (m *graphModel) text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "set V = 0..%d;\nscenarios S = 1..%d;\nparam cost[S, V] = %s;\n", m.variables-1, len(m.costs), list(m.costs))
	fmt.Fprintf(&b, "param size[V] = %s;\nparam least[V] = %s;\nparam most[V] = %s;\n", list(m.sizes), list(m.lower), list(m.upper))
	b.WriteString("var x[v in V] binary, >= least[v], <= most[v];\n")
	for k, g := range m.graphs {
		pairs, variables, word := []string{}, []int{}, g.kind
		for _, a := range g.arcs {
			pairs, variables = append(pairs, fmt.Sprintf("(%d, %d)", a[0], a[1])), append(variables, a[2])
		}
		if word == "path" {
			word = fmt.Sprintf("path[%d, %d]", g.origin, g.goal)
		}
		if len(pairs) == 0 {
			fmt.Fprintf(&b, "subject to g%d: %s(a in V, b in V where a < 0) x[a];\n", k, word)
			continue
		}
		fmt.Fprintf(&b, "set A%d = {%s};\nparam on%[1]d[A%[1]d] = %[3]s;\n", k, strings.Join(pairs, ", "), list(variables))
		fmt.Fprintf(&b, "subject to g%d: %s((a, b) in A%[1]d) x[on%[1]d[a, b]];\n", k, word)
	}
	sense, price, wrap, most := "minimize", excessPrice, "", 0
	if m.maximize {
		sense, price = "maximize", -price
	}
	if m.regret {
		wrap = "regret"
	}
	if m.soft {
		most = 1000
	}
	fmt.Fprintf(&b, "var excess >= 0, <= %d;\nsubject to fits: sum(v in V) size[v] * x[v] <= %d + excess;\n", most, m.capacity)
	fmt.Fprintf(&b, "%s z: owa[%s](s in S) %s(%d * excess + sum(v in V) cost[s, v] * x[v]);\n", sense, m.weights, wrap, price)
	return b.String()
}

func (m *graphModel) graphsHold(x uint) bool {
	return !slices.ContainsFunc(m.graphs, func(g smallGraph) bool { return !g.holds(x) })
}

// losses returns those of a solution, by scenario, or nil if x is none.
func (m *graphModel) losses(x uint) (losses []float64) {
	sum := func(values []int) (sum float64) {
		for j, value := range values {
			sum += float64(value * int(x>>j&1))
		}
		return sum
	}
	for j := range m.variables {
		if value := int(x >> j & 1); value < m.lower[j] || value > m.upper[j] {
			return nil
		}
	}
	excess := max(0, sum(m.sizes)-float64(m.capacity))
	if excess > 0 && !m.soft || !m.graphsHold(x) {
		return nil
	}
	for _, costs := range m.costs {
		losses = append(losses, excessPrice*excess+m.sign()*sum(costs))
	}
	return losses
}

func (m *graphModel) sign() float64 {
	if m.maximize {
		return -1
	}
	return 1
}

// enumerate returns the optimum, or NaN, and the losses, worst first, that leximin prefers.
func (m *graphModel) enumerate() (optimum float64, fairest []float64) {
	var solutions [][]float64
	least := slices.Repeat([]float64{math.Inf(1)}, len(m.costs))
	for x := range uint(1) << m.variables {
		if losses := m.losses(x); losses != nil {
			solutions = append(solutions, losses)
			for k, loss := range losses {
				least[k] = min(least[k], loss)
			}
		}
	}
	best := math.NaN()
	for _, losses := range solutions {
		for k := 0; m.regret && k < len(losses); k++ {
			losses[k] -= least[k]
		}
		slices.Sort(losses)
		slices.Reverse(losses)
		cost := 0.0
		for place, loss := range losses {
			cost += m.byPlace[place] * loss
		}
		if !(cost >= best) {
			best = cost
		}
		if fairest == nil || slices.Compare(losses, fairest) < 0 {
			fairest = losses
		}
	}
	return m.sign() * best, fairest
}
