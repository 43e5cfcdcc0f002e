package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// pull is how far the next plane is drawn toward the strongest so far.
const pull = 0.6

// game is the master problem of column generation. One side mixes choices of arcs
// to lower the penalised cost, and the other mixes planes below that cost to raise
// it. Any mixture of planes gives a bound, so nothing rests on the game's accuracy.
type game struct {
	choices []choice
	planes  []gamePlane
	// life is for how many solves in a row a choice or a plane may go unused.
	life int
}

// choice is a pick of arcs, and its share in the last mixture.
type choice struct {
	values []float64 // by form
	arcs   []int32
	share  float64
	idle   int
}

type gamePlane struct {
	plane
	share float64
	idle  int
}

// next takes in a choice. It returns the plane that is best against all the
// choices, and the penalised cost of their best mixture.
func (g *game) next(t *tally, c choice) (next plane, mixture float64) {
	g.choices = append(slices.DeleteFunc(g.choices, func(c choice) bool { return c.idle > g.life }), c)
	g.planes = slices.DeleteFunc(g.planes, func(p gamePlane) bool { return p.idle > g.life })
	value := g.solve(t)
	clear(t.trial)
	for _, c := range g.choices {
		addMultiple(t.trial, c.share, c.values)
	}
	tangent := t.newPlane()
	if mixture = t.penalised(t.trial, &tangent); mixture > value+tol.Precision*math.Abs(value) {
		g.planes = append(g.planes, gamePlane{plane: tangent})
	}
	next = t.newPlane()
	for i := range g.planes {
		p := &g.planes[i]
		if p.idle++; p.share > 0 {
			p.idle = 0
			next.add(p.share, p.plane)
		}
	}
	for k := range g.choices {
		if g.choices[k].idle++; g.choices[k].share > 0 {
			g.choices[k].idle = 0
		}
	}
	return next, mixture
}

// solve sets the shares, and returns the game's value. With payoffs B from 1 to 2,
// that is the LP of the greatest Σq under Bq <= 1, here in a condensed tableau. A
// search solves millions of these, each of a few rows, so an engine's set-up would dominate.
func (g *game) solve(t *tally) float64 {
	rows, cols := len(g.planes), len(g.choices)
	width := cols + 1
	t.tableau = slices.Grow(t.tableau[:0], (rows+1)*width)[:(rows+1)*width]
	line := func(i int) []float64 { return t.tableau[i*width:][:width] }
	least, most := math.Inf(1), math.Inf(-1)
	for i := range g.planes {
		for k, row := 0, line(i); k < cols; k++ {
			if row[k] = g.planes[i].at(g.choices[k].values); row[k] < least {
				least = row[k]
			}
			if row[k] > most {
				most = row[k]
			}
		}
	}
	spread := max(most-least, tol.AbsoluteGap)
	for at, payoff := range t.tableau[:rows*width] {
		t.tableau[at] = 1 + (payoff-least)*(1/spread)
	}
	// The first labels are those of the tableau's columns. One below cols is a choice.
	t.labels = t.labels[:0]
	gains := line(rows)
	for k := range cols + rows {
		if t.labels = append(t.labels, k); k < cols {
			gains[k] = -1
		} else {
			line(k - cols)[cols] = 1
		}
	}
	gains[cols] = 0
	t.work += int64(rows * cols * len(t.constants))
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
	g.readShares(t.labels, gains, line)
	return least + spread*(1/gains[cols]-1)
}

// readShares makes the planes' shares sum to 1 whatever became of the tableau.
func (g *game) readShares(labels []int, gains []float64, line func(int) []float64) {
	cols, total := len(g.choices), 0.0
	for at, label := range labels {
		share := 0.0
		switch {
		case at < cols && label >= cols && gains[at] > 0 && !math.IsInf(gains[at], 1):
			share, total = gains[at], total+gains[at]
		case at >= cols && label < cols:
			share = line(at - cols)[cols] / gains[cols]
		}
		if label < cols {
			g.choices[label].share = share
		} else {
			g.planes[label-cols].share = share
		}
	}
	if total == 0 {
		g.planes[0].share, total = 1, 1
	}
	for i := range g.planes {
		g.planes[i].share /= total
	}
}

// plane is a linear function of the forms.
type plane struct {
	weights  []float64
	constant float64
}

func (l *Layout) newPlane() plane { return plane{weights: make([]float64, len(l.constants))} }

// between returns the plane to try, given the strongest so far and the game's best.
// Staying near the first damps the zigzag (Wentges).
func (l *Layout) between(strongest, best plane) plane {
	p := l.newPlane()
	p.add(pull, strongest)
	p.add(1-pull, best)
	return p
}

func (p *plane) at(values []float64) float64 { return p.constant + lp.Dot(p.weights, values) }

func (p *plane) add(factor float64, other plane) {
	addMultiple(p.weights, factor, other.weights)
	p.constant += factor * other.constant
}

func addMultiple(sum []float64, factor float64, values []float64) {
	if values = values[:len(sum)]; factor != 0 {
		for i := range sum {
			sum[i] += factor * values[i]
		}
	}
}
