package benders

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

// annealer improves a solution of a block that picks one column from each of many
// groups, as in giving clients to servers. Where such a block must fill its
// capacities exactly, its LP guides a tree no better than chance, while shifts
// and exchanges under simulated annealing soon do it.
type annealer struct {
	*block
	columns lp.Columns
	random  *rand.Rand
	x       []float64
	groups  [][]int32 // the columns that each may pick
	picked  []int32
	sides   []softRow // by row
	// cost is that of x without its slacks, and broken counts the rows that x violates and no slack can mend.
	cost, penalty, slackCost float64
	broken                   int
}

// softRow is a row that the annealer may violate.
type softRow struct {
	activity float64
	penalty  float64 // for each unit of violation; 0 for a group's own row
	// slack, or -1, is a column of this row alone, of which each unit of violation takes rate.
	slack int32
	rate  float64
}

// anneal returns a better point than the answer's, or nil. The LP must be solved at the point in hand.
func (b *block) anneal(ctx context.Context, moves int64) []float64 {
	a := &annealer{block: b, columns: lp.Transpose(b.Rows, len(b.Cost)), random: rand.New(rand.NewPCG(uint64(moves), 1))}
	for j, value := range b.answer.point {
		a.x = append(a.x, value/b.Scale[j])
	}
	scaled := func(cost float64) float64 { return (cost - b.Offset) / b.Unit }
	least, bound := scaled(b.answer.cost), scaled(b.answer.bound)
	if a.findGroups(least); len(a.groups) < 2 {
		return nil
	}
	typical := 0.0
	for _, col := range a.picked {
		typical += math.Abs(b.Cost[col]) / float64(len(a.picked))
	}
	// Each cycle cools from a quarter of a typical cost to a fiftieth.
	const cycle = 1 << 14
	var best []float64
	temperature, cooling, noise := 0.0, math.Pow(0.08, 1.0/cycle), tol.Stalled*(typical+math.Abs(least))
	for move := range moves {
		if move%cycle == 0 {
			if temperature = typical / 4; ctx.Err() != nil {
				break
			}
		}
		a.try(temperature)
		if temperature *= cooling; a.broken == 0 && a.cost+a.slackCost < least-noise {
			if best, least = a.solution(), a.cost+a.slackCost; least <= bound+noise {
				break
			}
		}
	}
	return best
}

// findGroups lays out the rows. It leaves out the columns whose reduced costs rule out a cost below least.
func (a *annealer) findGroups(least float64) {
	bound, reduced := a.engine.Bound()
	grouped := make([]bool, len(a.x))
	unfit := func(col int32) bool {
		return grouped[col] || int(col) < len(a.places) || !a.Integer[col] || a.Lower[col] != 0 || a.Upper[col] != 1
	}
	a.sides = slices.Repeat([]softRow{{slack: -1}}, len(a.Rows))
	for i := range a.Rows {
		row := &a.Rows[i]
		if row.Lower != row.Upper || slices.ContainsFunc(row.Cols, unfit) || slices.ContainsFunc(row.Coefs, func(coef float64) bool { return coef != row.Lower }) {
			a.soften(row, &a.sides[i])
			continue
		}
		var group []int32
		for _, col := range row.Cols {
			if grouped[col] = true; a.x[col] == 1 || bound+reduced[col] < least {
				group = append(group, col)
			}
		}
		if at := slices.IndexFunc(group, func(col int32) bool { return a.x[col] == 1 }); at >= 0 && len(group) > 1 {
			a.groups, a.picked = append(a.groups, group), append(a.picked, group[at])
		}
	}
	a.cost = lp.Dot(a.Cost, a.x)
	for i := range a.Rows {
		if a.sides[i].penalty > 0 {
			a.sides[i].activity = a.Rows[i].At(a.x)
			a.count(int32(i), 1)
		}
	}
}

// soften gives a row a penalty, of twice what its columns gain from a unit of it, and takes its slack out of x.
func (a *annealer) soften(row *lp.Row, side *softRow) {
	side.penalty = tol.DualNoise
	for at, col := range row.Cols {
		rate, overOnly, underOnly := 1/math.Abs(row.Coefs[at]), math.IsInf(row.Lower, -1), math.IsInf(row.Upper, 1)
		mends := row.Coefs[at] < 0 && overOnly || row.Coefs[at] > 0 && underOnly
		if a.Integer[col] {
			side.penalty = max(side.penalty, 2*math.Abs(a.Cost[col])*rate)
		} else if mends && side.slack < 0 && len(a.columns.Of(col)) == 1 && a.Cost[col] > 0 && math.IsInf(a.Upper[col], 1) && !math.IsInf(a.Lower[col], -1) {
			side.slack, side.rate, a.x[col] = col, rate, a.Lower[col]
		}
	}
	if side.slack >= 0 {
		side.penalty = min(side.penalty, side.rate*a.Cost[side.slack])
	}
}

func (a *annealer) violation(row int32) float64 {
	if activity := a.sides[row].activity; activity > a.Rows[row].Upper {
		return activity - a.Rows[row].Upper
	} else if activity < a.Rows[row].Lower {
		return a.Rows[row].Lower - activity
	}
	return 0
}

// count adds a row's violation to the totals, or with the sign -1 takes it out.
func (a *annealer) count(row int32, sign int) {
	if violation, side := a.violation(row), &a.sides[row]; violation > tol.Primal {
		if a.penalty += float64(sign) * side.penalty * violation; side.slack < 0 {
			a.broken += sign
		} else {
			a.slackCost += float64(sign) * side.rate * a.Cost[side.slack] * violation
		}
	}
}

func (a *annealer) change(col int32, by float64) {
	a.x[col], a.cost = a.x[col]+by, a.cost+by*a.Cost[col]
	for _, entry := range a.columns.Of(col) {
		if side := &a.sides[entry.Row]; side.penalty > 0 {
			a.count(entry.Row, -1)
			side.activity += by * entry.Coef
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
	for _, entry := range a.columns.Of(one) {
		if a.sides[entry.Row].penalty > 0 && slices.ContainsFunc(a.columns.Of(other), func(e lp.Entry) bool { return e.Row == entry.Row }) {
			return true
		}
	}
	return false
}

// try shifts one group. If that is not accepted, a second group makes room for
// it, and takes its place if it can.
func (a *annealer) try(temperature float64) {
	limit := a.cost + a.penalty + temperature*a.random.ExpFloat64()
	first := a.random.IntN(len(a.groups))
	taken := a.groups[first][a.random.IntN(len(a.groups[first]))]
	left := a.pick(first, taken)
	const draws = 12
	for draw := 0; draw < draws && a.cost+a.penalty > limit; draw++ {
		second := a.random.IntN(len(a.groups))
		if second == first || !a.shareRow(taken, a.picked[second]) {
			continue
		}
		at := slices.IndexFunc(a.groups[second], func(col int32) bool { return a.shareRow(left, col) })
		if at < 0 || draw%4 == 3 {
			at = a.random.IntN(len(a.groups[second]))
		}
		if before := a.pick(second, a.groups[second][at]); a.cost+a.penalty > limit {
			a.pick(second, before)
		}
	}
	if a.cost+a.penalty > limit {
		a.pick(first, left)
	}
}

// solution returns x with its slacks, in the block's own units.
func (a *annealer) solution() []float64 {
	x := slices.Clone(a.x)
	for i, side := range a.sides {
		if side.slack >= 0 {
			x[side.slack] += side.rate * a.violation(int32(i))
		}
	}
	return a.Point(x, true)
}
