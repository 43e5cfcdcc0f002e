package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// pull is how far the next cut is drawn toward the strongest so far.
const pull = 0.6

// master is the master problem of column generation. It mixes choices of arcs to lower
// the penalised cost, of which it knows some cuts. Its duals mix those cuts, and any
// mixture of cuts gives a bound, so nothing rests on its accuracy.
type master struct {
	choices []choice
	cuts    []masterCut
	// maxIdle is for how many solves in a row a choice or a cut may go unused.
	maxIdle int
	// missPrice is put on the misses of the limits, which leaves the cost convex and that
	// of a solution as it is. Penalty is what that added to the last mixture.
	missPrice, penalty float64
	// width counts the choices of the last solve, whose payoffs the tally still holds.
	width int
}

// choice is a pick of arcs, and its share in the last mixture.
type choice struct {
	values []float64 // by form
	// Below the root it also lists its open links, and the values of the other columns.
	links  []int32
	others []float64
	usage
}

type masterCut struct {
	cut
	usage
}

// usage is the part that a choice or a cut has in the master problem.
type usage struct {
	share float64
	idle  int // the solves in a row that have left it no share
	// place is 1 + its place in the last solve, or 0 if that had none.
	place int
}

// next takes in a choice. It returns the cut that is best against all the
// choices, and the penalised cost of their best mixture.
func (m *master) next(t *tally, c choice) (next cut, mixture float64) {
	m.choices = append(slices.DeleteFunc(m.choices, func(c choice) bool { return c.idle > m.maxIdle }), c)
	m.cuts = slices.DeleteFunc(m.cuts, func(p masterCut) bool { return p.idle > m.maxIdle })
	value := m.solve(t)
	clear(t.trial)
	for _, c := range m.choices {
		addMultiple(t.trial, c.share, c.values)
	}
	tangent := t.newCut()
	m.penalty = m.missPrice * t.misses(t.trial, &tangent, m.missPrice)
	mixture = m.penalty + t.value(t.objective, t.trial, &tangent, 1)
	if mixture > value+tol.Precision*math.Abs(value) {
		m.cuts = append(m.cuts, masterCut{cut: tangent})
	}
	next = t.newCut()
	for i := range m.cuts {
		p := &m.cuts[i]
		p.idle++
		if p.share > 0 {
			p.idle = 0
			next.add(p.share, p.cut)
		}
	}
	for k := range m.choices {
		m.choices[k].idle++
		if m.choices[k].share > 0 {
			m.choices[k].idle = 0
		}
	}
	return next, mixture
}

// solve sets the shares, and returns the master's value. With payoffs B from 1 to 2,
// that is the LP of the greatest Σq under Bq <= 1, here in a condensed tableau. A
// search solves millions of these, each of a few rows, so an engine's set-up would dominate.
func (m *master) solve(t *tally) float64 {
	rows, cols := len(m.cuts), len(m.choices)
	width := cols + 1
	t.tableau = slices.Grow(t.tableau[:0], (rows+1)*width)[:(rows+1)*width]
	line := func(i int) []float64 { return t.tableau[i*width:][:width] }
	least, most := m.setPayoffs(t)
	spread := max(most-least, tol.AbsoluteGap)
	for i := range rows {
		row := line(i)
		for k, payoff := range t.payoffs[i*cols:][:cols] {
			row[k] = 1 + (payoff-least)*(1/spread)
		}
	}
	// The first labels are those of the tableau's columns. One below cols is a choice.
	t.labels = t.labels[:0]
	gains := line(rows)
	for k := range cols + rows {
		t.labels = append(t.labels, k)
		if k < cols {
			gains[k] = -1
		} else {
			line(k - cols)[cols] = 1
		}
	}
	gains[cols] = 0
	for range 10 * (rows + cols) {
		entering, leaving, ratio := 0, -1, math.Inf(1)
		for k, gain := range gains[:cols] {
			if gain < gains[entering] {
				entering = k
			}
		}
		for i := range rows {
			if row := line(i); row[entering] > tol.Primal && row[cols] < ratio*row[entering] {
				leaving, ratio = i, row[cols]/row[entering]
			}
		}
		if gains[entering] > -tol.Settled || leaving < 0 {
			break
		}
		pivot, inverse := line(leaving), 1/line(leaving)[entering]
		pivot[entering] = 1
		for k := range pivot {
			pivot[k] *= inverse
		}
		for i := range rows + 1 {
			if row := line(i); i != leaving {
				factor := row[entering]
				row[entering] = 0
				addMultiple(row, -factor, pivot)
			}
		}
		t.labels[entering], t.labels[cols+leaving] = t.labels[cols+leaving], t.labels[entering]
		t.work += int64(len(t.tableau))
	}
	m.readShares(t.labels, gains, line)
	return least + spread*(1/gains[cols]-1)
}

// setPayoffs values each cut at each choice, unless the last solve did, and returns the range.
func (m *master) setPayoffs(t *tally) (least, most float64) {
	known := t.payoffs
	t.payoffs, t.oldPayoffs = t.oldPayoffs[:0], known
	least, most = math.Inf(1), math.Inf(-1)
	for i := range m.cuts {
		row := &m.cuts[i]
		for k := range m.choices {
			var payoff float64
			if c := &m.choices[k]; m.width > 0 && row.place > 0 && c.place > 0 {
				payoff = known[(row.place-1)*m.width+c.place-1]
			} else {
				payoff = row.at(c.values)
				t.work += int64(len(c.values))
			}
			t.payoffs = append(t.payoffs, payoff)
			if payoff < least {
				least = payoff
			}
			if payoff > most {
				most = payoff
			}
		}
		row.place = i + 1
	}
	for k := range m.choices {
		m.choices[k].place = k + 1
	}
	m.width = len(m.choices)
	return least, most
}

// readShares makes the cuts' shares sum to 1 whatever became of the tableau.
func (m *master) readShares(labels []int, gains []float64, line func(int) []float64) {
	cols, total := len(m.choices), 0.0
	for at, label := range labels {
		share := 0.0
		switch {
		case at < cols && label >= cols && gains[at] > 0 && !math.IsInf(gains[at], 1):
			share, total = gains[at], total+gains[at]
		case at >= cols && label < cols:
			share = line(at - cols)[cols] / gains[cols]
		}
		if label < cols {
			m.choices[label].share = share
		} else {
			m.cuts[label-cols].share = share
		}
	}
	if total == 0 {
		m.cuts[0].share, total = 1, 1
	}
	for i := range m.cuts {
		m.cuts[i].share /= total
	}
}

// cut is a linear function of the forms that nowhere exceeds the penalised cost.
type cut struct {
	weights  []float64
	constant float64
}

func (l *Layout) newCut() cut { return cut{weights: make([]float64, len(l.constants))} }

// between returns the cut to try, given the strongest so far and the master's best.
// Staying near the first damps the zigzag (Wentges).
func (l *Layout) between(strongest, best cut) cut {
	p := l.newCut()
	p.add(pull, strongest)
	p.add(1-pull, best)
	return p
}

func (p *cut) at(values []float64) float64 { return p.constant + lp.Dot(p.weights, values) }

func (p *cut) add(factor float64, other cut) {
	addMultiple(p.weights, factor, other.weights)
	p.constant += factor * other.constant
}

func addMultiple(sum []float64, factor float64, values []float64) {
	values = values[:len(sum)]
	if factor != 0 {
		for i := range sum {
			sum[i] += factor * values[i]
		}
	}
}
