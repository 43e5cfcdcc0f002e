package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// merit ranks points: first by how far they miss the limits, and then by cost.
type merit struct{ broken, cost float64 }

func (m merit) beats(other merit) bool {
	if m.broken != other.broken {
		return m.broken == 0 || m.broken < other.broken*(1-tol.Precision)
	}
	return m.cost < other.cost-tol.Precision*math.Abs(other.cost)
}

// tally is a point with the values of its forms, kept up to date as arcs are exchanged.
type tally struct {
	*Layout
	x      []float64 // with a last entry for noArc
	values []float64 // by form
	merit
	// work counts the operations so far, and exchanges stop once it reaches budget.
	work, budget int64

	// tangent is that of the misses if there are any, and otherwise of the cost.
	// Both are convex, so an exchange can only help if its slopes sum to less than 0.
	tangent cut
	slopes  []float64 // by column, where known holds the present epoch
	known   []int32
	epoch   int32

	trial, places       []float64
	order               []int32
	tableau             []float64
	payoffs, oldPayoffs []float64 // by cut and choice
	labels              []int
}

func newTally(l *Layout) *tally {
	forms, columns := len(l.constants), len(l.columns)+1
	return &tally{
		Layout: l, x: make([]float64, columns), values: make([]float64, forms), trial: make([]float64, forms),
		tangent: l.newCut(), slopes: make([]float64, columns), known: make([]int32, columns),
	}
}

func (t *tally) point() []float64 { return t.x[:len(t.columns)] }

func (t *tally) spent() bool { return t.work >= t.budget }

// recount computes everything anew from x.
func (t *tally) recount() {
	copy(t.values, t.constants)
	for col, value := range t.x {
		if value != 0 {
			t.addColumn(t.values, int32(col), value)
		}
	}
	t.work += int64(len(t.x))
	t.refresh()
}

// refresh finds the merit and the tangent from the values.
func (t *tally) refresh() {
	t.epoch++
	clear(t.tangent.weights)
	t.broken = t.misses(t.values, &t.tangent, 1)
	if t.broken > 0 {
		t.cost = t.value(t.objective, t.values, nil, 0)
	} else {
		t.cost = t.value(t.objective, t.values, &t.tangent, 1)
	}
}

// value returns that of an expression, and adds a multiple of its tangent to p, unless that is nil.
func (t *tally) value(e expression, values []float64, p *cut, multiple float64) float64 {
	value := values[e.form]
	t.work++
	if p != nil {
		p.weights[e.form] += multiple
	}
	for _, term := range t.terms[e.firstTerm:e.endTerm] {
		losses := values[term.first:][:term.Len()]
		t.order, t.places = t.order[:0], slices.Grow(t.places[:0], len(losses))[:len(losses)]
		for k := range losses {
			t.order = append(t.order, int32(k))
		}
		graph.Sort(t.order, losses)
		slices.Reverse(t.order)
		term.Spread(t.order, t.places)
		t.work += 16 * int64(len(losses))
		for place, k := range t.order {
			value += term.factor * t.places[place] * losses[k]
			if p != nil {
				p.weights[term.first+k] += multiple * term.factor * t.places[place]
			}
		}
	}
	return value
}

// misses returns the sum of the limits' misses, and adds a multiple of its tangent to p, unless that is nil.
func (t *tally) misses(values []float64, p *cut, multiple float64) (sum float64) {
	for _, l := range t.limits {
		value := t.value(l.expression, values, nil, 0)
		side := max(l.lower, min(l.upper, value))
		if value == side {
			continue
		}
		rate := math.Copysign(1/l.unit, value-side)
		sum += rate * (value - side)
		if p != nil {
			t.value(l.expression, values, p, multiple*rate)
			p.constant -= multiple * rate * side
		}
	}
	return sum
}

func (t *tally) slope(col int32) float64 {
	t.work++
	if t.known[col] != t.epoch {
		t.slopes[col], t.known[col] = t.slopeOf(t.tangent, col), t.epoch
		t.work += int64(len(t.column(col)))
	}
	return t.slopes[col]
}

// try exchanges the columns off for those on, if that improves the merit.
func (t *tally) try(off, on []int32) bool {
	t.preview(off, on)
	broken := t.misses(t.trial, nil, 0)
	if broken > t.broken || !(merit{broken, t.value(t.objective, t.trial, nil, 0)}).beats(t.merit) {
		return false
	}
	t.commit(off, on)
	return true
}

// preview puts the values after an exchange in trial.
func (t *tally) preview(off, on []int32) {
	copy(t.trial, t.values)
	for _, col := range off {
		t.addColumn(t.trial, col, -1)
	}
	for _, col := range on {
		t.addColumn(t.trial, col, 1)
		t.work += 2 * int64(len(t.column(col)))
	}
}

// commit makes the exchange that was previewed last.
func (t *tally) commit(off, on []int32) {
	for _, col := range off {
		t.x[col]--
	}
	for _, col := range on {
		t.x[col]++
	}
	t.values, t.trial = t.trial, t.values
	t.refresh()
}
