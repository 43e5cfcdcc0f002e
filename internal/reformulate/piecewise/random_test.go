package piecewise_test

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// point holds x1, x2, x3, b1 and b2, then the scenario s and the index i.
type point [7]float64

const (
	scenario, index = 5, 6
	least, most     = -2, 3 // of each x
)

var names = [...]string{"x1", "x2", "x3", "b1", "b2", "s", "i"}

// points yields every whole point with each x from one number to another.
func points(from, to float64) iter.Seq[point] {
	return func(yield func(point) bool) {
		width := int(to-from) + 1
		for n := range 4 * width * width * width {
			x := func(step int) float64 { return from + float64(n/4/step%width) }
			if !yield(point{x(1), x(width), x(width * width), float64(n % 2), float64(n / 2 % 2)}) {
				return
			}
		}
	}
}

// formula is an expression as text, and its value computed directly.
type formula struct {
	text string
	at   func(point) float64
}

type constraint struct {
	text   string
	holds  func(point) bool
	regret bool
}

// instance is a random model that uses abs, max, min and ==>.
type instance struct {
	random      *rand.Rand
	text        string
	shared      formula // the let
	constraints []constraint
	costs       []func(point) float64 // of the objectives
	signs       []float64
	hasRegret   bool
}

func (g *instance) between(from, to int) float64 { return float64(from + g.random.IntN(to-from+1)) }

func (g *instance) factor() float64 { return []float64{1, -1, 2, -2, 0.5, -0.1}[g.random.IntN(6)] }

func variable(j int) formula { return formula{names[j], func(p point) float64 { return p[j] }} }

func scaledSum(a float64, f formula, b float64, h formula) formula {
	return formula{fmt.Sprintf("(%v * %s + %v * %s)", a, f.text, b, h.text), func(p point) float64 { return a*f.at(p) + b*h.at(p) }}
}

// formula may use the indices from the scenario up to, but not including, scope.
func (g *instance) formula(depth, scope int) formula {
	kind := g.random.IntN(7)
	if depth == 0 {
		f, c := variable(g.random.IntN(5)), g.between(-2, 2)
		if kind == 0 && g.shared.at != nil {
			return g.shared
		} else if j := scope - 1 - g.random.IntN(2); j >= scenario {
			return formula{fmt.Sprintf("((%s - 2) * %s + %v * %[1]s)", names[j], f.text, c), func(p point) float64 { return (p[j]-2)*f.at(p) + c*p[j] }}
		}
		return scaledSum(g.factor(), f, c, formula{"1", func(point) float64 { return 1 }})
	}
	word, pick := "max", slices.Max[[]float64]
	if g.random.IntN(2) == 0 {
		word, pick = "min", slices.Min[[]float64]
	}
	switch {
	case kind < 2:
		return scaledSum(g.factor(), g.formula(depth-1, scope), g.factor(), g.formula(g.random.IntN(depth), scope))
	case kind < 4:
		f := g.formula(depth-1, scope)
		return formula{"abs(" + f.text + ")", func(p point) float64 { return math.Abs(f.at(p)) }}
	case kind == 4 && scope == index:
		f := g.formula(depth-1, index+1)
		return formula{fmt.Sprintf("(%s(i in 1..3) %s)", word, f.text), func(p point) float64 { return pick(over(index, f, p)) }}
	}
	parts, constant := []formula{g.formula(depth-1, scope), g.formula(g.random.IntN(depth), scope)}, g.between(-1, 1)
	if kind == 5 {
		parts = append(parts, formula{fmt.Sprint(constant), func(point) float64 { return constant }})
	}
	var texts []string
	for _, part := range parts {
		texts = append(texts, part.text)
	}
	return formula{word + "(" + strings.Join(texts, ", ") + ")", func(p point) float64 {
		var values []float64
		for _, part := range parts {
			values = append(values, part.at(p))
		}
		return pick(values)
	}}
}

func over(slot int, f formula, p point) (values []float64) {
	for p[slot] = 1; p[slot] <= 3; p[slot]++ {
		values = append(values, f.at(p))
	}
	return values
}

// side is a formula, perhaps with an owa. Hurts is 1 where a larger value is worse, and else -1.
func (g *instance) side(hurts float64, mayRegret bool) (f formula, regret bool) {
	if f = g.formula(g.random.IntN(4), scenario); g.random.IntN(2) == 0 {
		return f, false
	}
	outcome, factor := g.formula(1+g.random.IntN(2), index), g.factor()
	weights := [][]float64{{1, 0, 0}, {0, 0, 1}, {0.5, 0.3, 0.2}, {0.25, 0.75, 0}}[g.random.IntN(4)]
	text, floors := outcome.text, func() []float64 { return make([]float64, 3) }
	if regret = mayRegret && g.random.IntN(3) == 0; regret {
		g.hasRegret, text, floors = true, "regret("+text+")", g.leastOf(outcome)
	}
	owa := formula{fmt.Sprintf("(owa[[%v, %v, %v]](s in 1..3) %s)", weights[0], weights[1], weights[2], text), func(p point) float64 {
		values := over(scenario, outcome, p)
		for k, floor := range floors() {
			values[k] -= floor
		}
		if slices.Sort(values); hurts*factor > 0 {
			slices.Reverse(values)
		}
		return weights[0]*values[0] + weights[1]*values[1] + weights[2]*values[2]
	}}
	return scaledSum(1, f, factor, owa), regret
}

// leastOf finds the least values of an outcome at its first call, when all constraints are known.
func (g *instance) leastOf(outcome formula) func() []float64 {
	var floors []float64
	return func() []float64 {
		if floors == nil {
			floors = slices.Repeat([]float64{math.Inf(1)}, 3)
			for p := range points(least, most) {
				if !slices.ContainsFunc(g.constraints, func(c constraint) bool { return !c.regret && !c.holds(p) }) {
					for k, value := range over(scenario, outcome, p) {
						floors[k] = min(floors[k], value)
					}
				}
			}
		}
		return floors
	}
}

func (g *instance) constraint() (c constraint) {
	near := point{g.between(least, most), g.between(least, most), g.between(least, most)}
	f, lower, upper := g.formula(1+g.random.IntN(3), scenario), math.Inf(-1), math.Inf(1)
	value := math.Round(f.at(near)*1e6) / 1e6
	switch g.random.IntN(6) {
	case 0:
		lower, upper, c.text = value, value, fmt.Sprintf("%s = %v", f.text, value)
	case 1:
		lower, upper, c.text = value, value+1, fmt.Sprintf("%v <= %s <= %v", value, f.text, value+1)
	case 2, 3:
		f, c.regret = g.side(1, true)
		upper = g.between(-1, 4)
		c.text = fmt.Sprintf("%s <= %v", f.text, upper)
	default:
		f, c.regret = g.side(-1, true)
		lower = g.between(-4, 1)
		c.text = fmt.Sprintf("%v <= %s", lower, f.text)
	}
	binary, on := 3+g.random.IntN(2), g.between(0, 3) // beyond 1, there is no premise
	if on <= 1 {
		c.text = fmt.Sprintf("%s = %v ==> %s", names[binary], on, c.text)
	}
	c.holds = func(p point) bool {
		return on <= 1 && p[binary] != on || lower-1e-7 <= f.at(p) && f.at(p) <= upper+1e-7
	}
	return c
}

// newInstance declares each x by a format that takes its name, and must keep it from least to most.
func newInstance(seed uint64, declaration string) *instance {
	g := &instance{random: rand.New(rand.NewPCG(seed, 13))}
	var text strings.Builder
	for _, name := range names[:3] {
		fmt.Fprintf(&text, declaration+"\n", name)
	}
	let := g.formula(2, scenario)
	g.shared = formula{"shared", let.at}
	fmt.Fprintf(&text, "var b1 binary;\nvar b2 binary;\nlet shared = %s;\n", let.text)
	for n := range 1 + g.random.IntN(3) {
		g.constraints = append(g.constraints, g.constraint())
		fmt.Fprintf(&text, "subject to c%d: %s;\n", n, g.constraints[n].text)
	}
	text.WriteString("var late = 0;\n")
	for n := range 1 + g.random.IntN(4)/3 {
		word, sign := "minimize", 1.0
		if g.random.IntN(2) == 0 {
			word, sign = "maximize", -1
		}
		f, _ := g.side(sign, true)
		g.costs, g.signs = append(g.costs, func(p point) float64 { return sign * f.at(p) }), append(g.signs, sign)
		fmt.Fprintf(&text, "%s z%d: late + %s;\n", word, n, f.text)
	}
	g.text = text.String()
	return g
}

func (g *instance) broken(p point) (names []string) {
	for n, c := range g.constraints {
		if !c.holds(p) {
			names = append(names, fmt.Sprint("c", n))
		}
	}
	return names
}

// optima returns the value of each objective in turn, or nil if there is no solution.
func (g *instance) optima() (values []float64) {
	left := slices.DeleteFunc(slices.Collect(points(least, most)), func(p point) bool { return g.broken(p) != nil })
	for n := 0; n < len(g.costs) && len(left) > 0; n++ {
		best := math.Inf(1)
		for _, p := range left {
			best = min(best, g.costs[n](p))
		}
		left = slices.DeleteFunc(left, func(p point) bool { return g.costs[n](p) > best+1e-9 })
		values = append(values, g.signs[n]*best)
	}
	return values
}
