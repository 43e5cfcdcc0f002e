package propagate

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/domain"
	"github.com/owac/owac/model"
)

// outcomeCutoff limits each outcome to what the cutoff leaves it, with the others at their
// least. The weights in the order that the outcomes would then have give a row that
// every better solution meets, and the domain draws the consequences.
type outcomeCutoff struct {
	linear   lp.Row // the true cost outside the terms
	constant float64
	terms    []rankedTerm
	entries  int64
	sum      *lp.Sum
}

// rankedTerm is a convex term of the objective, with the outcomes as true costs.
type rankedTerm struct {
	weights   []float64
	outcomes  []lp.Row
	constants []float64

	// Within the node's bounds, an outcome is at least least, and no one column can add more than reach to that.
	least, reach []float64
	order        []int // worst first
}

// NewOutcomeCutoff returns the propagator, or nil unless the outcomes have mostly
// columns of their own. A bound on a sum of shared columns tells little about any.
func NewOutcomeCutoff(p *analysis.Problem) tree.Propagator {
	const maxOutcomes, maxSharing = 200, 3
	objective := &p.Model.Objective
	entries := 0
	for _, term := range objective.Terms {
		if term.Criterion.ByPlace() == nil || len(term.Outcomes) > maxOutcomes {
			return nil
		}
		for _, outcome := range term.Outcomes {
			entries += len(outcome.Cols)
		}
	}
	if entries == 0 || entries > maxSharing*len(p.Scale) {
		return nil
	}
	scaled := func(l model.Linear, factor float64) lp.Row {
		row := lp.Row{Cols: l.Cols}
		for at, col := range l.Cols {
			row.Coefs = append(row.Coefs, factor*l.Coefs[at]*p.Scale[col])
		}
		return row
	}
	sign := objective.Sign()
	c := &outcomeCutoff{linear: scaled(objective.Linear, sign), constant: sign * objective.Constant}
	c.sum = lp.NewSum(len(p.Cost))
	c.entries = int64(entries + len(c.linear.Cols))
	for _, term := range objective.Terms {
		k := len(term.Outcomes)
		t := rankedTerm{weights: term.Criterion.ByPlace(), least: make([]float64, k), reach: make([]float64, k)}
		for i, outcome := range term.Outcomes {
			t.outcomes = append(t.outcomes, scaled(outcome, sign*term.Factor))
			t.constants = append(t.constants, sign*term.Factor*outcome.Constant)
			t.order = append(t.order, i)
		}
		if term.Factor != 0 {
			c.terms = append(c.terms, t)
		}
	}
	return c
}

// span returns a row's least activity within the bounds, and the most that one column can add.
func span(row *lp.Row, d *domain.Domain) (least, reach float64) {
	for at, col := range row.Cols {
		low, high := row.Coefs[at]*d.Lower[col], row.Coefs[at]*d.Upper[col]
		if low > high {
			low, high = high, low
		}
		least += low
		if high-low > reach {
			reach = high - low
		}
	}
	return least, reach
}

func (c *outcomeCutoff) Propagate(n tree.Node) bool {
	d, target := n.Domain(), n.Target()
	if math.IsInf(target, 1) || n.HasPoint() {
		return true
	}
	n.Charge(4 + c.entries/4)
	least, _ := span(&c.linear, d)
	room := target - c.constant - least
	for i := range c.terms {
		room -= c.terms[i].rank(d)
	}
	if !(room < math.Inf(1)) {
		return true
	}
	if room < 0 {
		return d.Enforce(c.row(target))
	}
	for i := range c.terms {
		t := &c.terms[i]
		for place, k := range t.order {
			// The domain ignores a smaller gain.
			rise, reached := t.greatestRise(place, room)
			if !(rise < 0.98*t.reach[k]) {
				continue
			}
			rotate(t.order[reached : place+1])
			row := c.row(target)
			copy(t.order[reached:place], t.order[reached+1:])
			t.order[place] = k
			n.Charge(4 + c.entries/2)
			if !d.Enforce(row) {
				return false
			}
		}
	}
	return true
}

// rotate moves the last member to the front.
func rotate(order []int) {
	last := order[len(order)-1]
	copy(order[1:], order)
	order[0] = last
}

// rank sorts the outcomes by their least values, and returns the term's value there.
func (t *rankedTerm) rank(d *domain.Domain) (value float64) {
	for k := range t.outcomes {
		t.least[k], t.reach[k] = span(&t.outcomes[k], d)
		t.least[k] += t.constants[k]
	}
	slices.SortFunc(t.order, func(j, k int) int { return cmp.Or(cmp.Compare(t.least[k], t.least[j]), cmp.Compare(j, k)) })
	for place, k := range t.order {
		if t.weights[place] > 0 {
			value += t.weights[place] * t.least[k]
		}
	}
	return value
}

// greatestRise returns how far the outcome at a place may rise before the term has
// gained room, and the place that it has then reached.
func (t *rankedTerm) greatestRise(place int, room float64) (rise float64, reached int) {
	for reached = place; reached > 0; reached-- {
		step := t.least[t.order[reached-1]] - t.least[t.order[reached]]
		if !(t.weights[reached]*step < room) {
			break
		}
		room -= t.weights[reached] * step
		rise += step
	}
	return rise + room/t.weights[reached], reached
}

// row returns the constraint that the cost under the present orders is at most target.
func (c *outcomeCutoff) row(target float64) *lp.Row {
	constant, size := c.constant, math.Abs(c.constant)+math.Abs(target)
	c.sum.AddRow(&c.linear, 1)
	for i := range c.terms {
		t := &c.terms[i]
		for place, k := range t.order {
			if weight := t.weights[place]; weight > 0 {
				c.sum.AddRow(&t.outcomes[k], weight)
				constant += weight * t.constants[k]
				size += math.Abs(weight * t.constants[k])
			}
		}
	}
	row := c.sum.Take()
	row.Cols, row.Coefs = slices.Clone(row.Cols), slices.Clone(row.Coefs)
	row.Lower, row.Upper, row.Rounding = math.Inf(-1), target-constant, tol.Roundoff*size
	return &row
}
