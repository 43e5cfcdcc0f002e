package heuristic

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
)

type annealing struct {
	*analysis.Problem
	pickOne []int32 // rows without a column in common, whose picks have costs
}

// NewAnnealing improves a solution that picks one column from each of many groups, as
// in giving clients to servers. Where capacities must be filled exactly, the LP guides a
// tree no better than chance, while shifts and exchanges under simulated annealing soon
// do it. Other columns keep their values, but for slacks.
func NewAnnealing(p *analysis.Problem) tree.Heuristic {
	if len(p.Cost) > len(p.Scale) { // lazy cuts hold a part of the cost, which a move cannot price
		return nil
	}
	h, grouped := &annealing{Problem: p}, make([]bool, len(p.Cost))
	for i, row := range p.Rows[:p.ModelRows] {
		picksOne := row.Lower == row.Upper
		for at, col := range row.Cols {
			picksOne = picksOne && p.IsBinary(col) && !grouped[col] && row.Coefs[at] == row.Lower
		}
		if picksOne && slices.ContainsFunc(row.Cols, func(col int32) bool { return p.Cost[col] != 0 }) {
			h.pickOne = append(h.pickOne, int32(i))
			for _, col := range row.Cols {
				grouped[col] = true
			}
		}
	}
	if len(h.pickOne) < 2 || !slices.ContainsFunc(p.Rows[:p.ModelRows], func(row lp.Row) bool { return weighs(row, grouped) }) {
		return nil
	}
	return h
}

// weighs reports whether a row gives the marked columns different sizes, as a capacity does.
func weighs(row lp.Row, marked []bool) bool {
	size := 0.0
	for at, col := range row.Cols {
		if marked[col] && size != 0 && math.Abs(row.Coefs[at]) != size {
			return true
		} else if marked[col] {
			size = math.Abs(row.Coefs[at])
		}
	}
	return false
}

// Run cools once from the incumbent, in at most a quarter of the search's work so far.
func (h *annealing) Run(n tree.Node, occasion tree.Occasion) {
	// Temperatures are shares of a typical cost, and the work is for each group.
	const hottest, coolest, leastWork, mostWork = 0.25, 0.02, 5_000, 50_000
	groups := int64(len(h.pickOne))
	budget := min(n.Work()/4, mostWork*groups)
	if occasion != tree.BetweenRounds || n.Incumbent().X == nil || budget < leastWork*groups {
		return
	}
	a := newAnnealer(h, n)
	n.Charge(h.PivotWork())
	typical := 0.0
	for _, col := range a.picked {
		typical += math.Abs(h.Cost[col]) / float64(len(a.picked))
	}
	least := math.Inf(1)
	for len(a.groups) > 1 && a.work < budget && n.Bound() < n.Cutoff() && !n.MustStop() {
		before := a.work
		temperature := typical * hottest * math.Pow(coolest/hottest, float64(a.work)/float64(budget))
		for range 64 {
			a.try(temperature)
			cost := h.TrueCost(a.cost + a.slackCost)
			if a.broken == 0 && cost < min(least, n.Cutoff()) {
				least = cost - tol.Gap(cost, tol.Stalled)
				n.Offer(a.solution())
			}
		}
		n.Charge(a.work - before)
	}
}

type annealer struct {
	*analysis.Problem
	random *rand.Rand
	x      []float64
	groups [][]int32 // the columns that each may pick
	picked []int32
	rows   []softRow
	// cost is that of x without its slacks, and broken counts the rows that x violates and no slack can mend.
	cost, penalty, slackCost float64
	broken                   int
	work                     int64
}

// softRow is a row that the annealer may violate.
type softRow struct {
	activity float64
	penalty  float64 // for each unit of violation; 0 for a group's own row
	// slack, or -1, is a column of this row alone. A unit of violation takes rate of it, for slackCost.
	slack           int32
	rate, slackCost float64
}

// newAnnealer starts at the incumbent, and leaves out the columns that cannot improve on it.
func newAnnealer(h *annealing, n tree.Node) *annealer {
	a := &annealer{Problem: h.Problem, random: rand.New(rand.NewPCG(uint64(n.Work()), 1))}
	a.x = slices.Clone(n.Incumbent().X)
	for _, col := range n.Integers() {
		a.x[col] = math.Round(a.x[col])
	}
	a.rows = slices.Repeat([]softRow{{slack: -1, penalty: tol.DualNoise}}, h.ModelRows)
	upper := n.Restriction(n.Cutoff()).Upper
	for _, i := range h.pickOne {
		a.rows[i].penalty = 0
		group := slices.DeleteFunc(slices.Clone(h.Rows[i].Cols), func(col int32) bool { return a.x[col] != 1 && upper[col] == 0 })
		if at := slices.IndexFunc(group, func(col int32) bool { return a.x[col] == 1 }); at >= 0 && len(group) > 1 {
			a.groups = append(a.groups, group)
			a.picked = append(a.picked, group[at])
		}
	}
	for i := range a.rows {
		if a.rows[i].penalty > 0 {
			a.soften(&h.Rows[i], &a.rows[i])
			a.count(int32(i), 1)
		}
	}
	a.cost = lp.Dot(a.Cost, a.x)
	return a
}

// soften gives a row a penalty, of twice what its columns gain from a unit of it, and takes its slack out of x.
func (a *annealer) soften(row *lp.Row, soft *softRow) {
	gain := 0.0
	for at, col := range row.Cols {
		rate := 1 / math.Abs(row.Coefs[at])
		mends := row.Coefs[at] < 0 && math.IsInf(row.Lower, -1) || row.Coefs[at] > 0 && math.IsInf(row.Upper, 1)
		isSlack := mends && len(a.Column(col)) == 1 && a.Cost[col] > 0 && !math.IsInf(a.Lower[col], -1)
		if isSlack && soft.slack < 0 {
			soft.slack, soft.rate, soft.slackCost = col, rate, rate*a.Cost[col]
			a.x[col] = a.Lower[col]
		} else if a.Integer[col] {
			gain = max(gain, math.Abs(a.Cost[col])*rate)
		}
	}
	soft.penalty = max(soft.penalty, 2*gain)
	if soft.slack >= 0 && (gain == 0 || soft.slackCost < soft.penalty) {
		soft.penalty = soft.slackCost
	}
	soft.activity = row.At(a.x)
}

func (a *annealer) violation(row int32) float64 {
	switch activity := a.rows[row].activity; {
	case activity > a.Rows[row].Upper:
		return activity - a.Rows[row].Upper
	case activity < a.Rows[row].Lower:
		return a.Rows[row].Lower - activity
	}
	return 0
}

// count adds a row's violation to the totals, or with the sign -1 takes it out.
func (a *annealer) count(row int32, sign int) {
	violation, soft := a.violation(row), &a.rows[row]
	if violation <= tol.Primal {
		return
	}
	a.penalty += float64(sign) * soft.penalty * violation
	a.slackCost += float64(sign) * soft.slackCost * violation
	if soft.slack < 0 {
		a.broken += sign
	}
}

func (a *annealer) change(col int32, by float64) {
	a.x[col] += by
	a.cost += by * a.Cost[col]
	entries := a.Column(col)
	a.work += int64(1 + len(entries))
	for _, entry := range entries {
		if soft := &a.rows[entry.Row]; soft.penalty > 0 {
			a.count(entry.Row, -1)
			soft.activity += by * entry.Coef
			a.count(entry.Row, 1)
		}
	}
}

// pick makes a group pick col, and returns what it had picked.
func (a *annealer) pick(group int, col int32) int32 {
	before := a.picked[group]
	a.change(before, -1)
	a.change(col, 1)
	a.picked[group] = col
	return before
}

// shareRow reports whether two columns stand in one soft row.
func (a *annealer) shareRow(one, other int32) bool {
	others := a.Column(other)
	for _, entry := range a.Column(one) {
		a.work++
		for len(others) > 0 && others[0].Row < entry.Row {
			others = others[1:]
		}
		if len(others) > 0 && others[0].Row == entry.Row && a.rows[entry.Row].penalty > 0 {
			return true
		}
	}
	return false
}

// try shifts one group. If that is not accepted, a second group makes room for
// it, and takes its place if it can.
func (a *annealer) try(temperature float64) {
	const draws = 12
	limit := a.cost + a.penalty + temperature*a.random.ExpFloat64()
	first := a.random.IntN(len(a.groups))
	taken := a.groups[first][a.random.IntN(len(a.groups[first]))]
	left := a.pick(first, taken)
	for draw := 0; draw < draws && a.cost+a.penalty > limit; draw++ {
		second := a.random.IntN(len(a.groups))
		if second == first || !a.shareRow(taken, a.picked[second]) {
			continue
		}
		at := slices.IndexFunc(a.groups[second], func(col int32) bool { return a.shareRow(left, col) })
		if at < 0 || draw%4 == 3 {
			at = a.random.IntN(len(a.groups[second]))
		}
		before := a.pick(second, a.groups[second][at])
		if a.cost+a.penalty > limit {
			a.pick(second, before)
		}
	}
	if a.cost+a.penalty > limit {
		a.pick(first, left)
	}
}

// solution returns x with its slacks.
func (a *annealer) solution() []float64 {
	x := slices.Clone(a.x)
	for i, soft := range a.rows {
		if soft.slack < 0 {
			continue
		}
		x[soft.slack] += soft.rate * a.violation(int32(i))
		if a.Integer[soft.slack] {
			x[soft.slack] = math.Ceil(x[soft.slack] - tol.Integer)
		}
	}
	return x
}
