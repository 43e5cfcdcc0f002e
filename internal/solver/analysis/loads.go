package analysis

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// tripsOf returns how many vehicles some loads fill, or 0 if they say nothing.
func tripsOf(loads []Load) float64 {
	total, most, extra := 0.0, math.Inf(-1), math.Inf(-1)
	for _, load := range loads {
		if load != (Load{}) {
			total, most, extra = total+load.Demand, max(most, load.Most), max(extra, load.Extra)
		}
	}
	if !(most+extra > 0) {
		return 0
	}
	return total / (most + extra)
}

// requiredLoads returns the loads with no demand for a stop that need not be visited.
func (r *reading) requiredLoads() []Load {
	loads := slices.Clone(r.loads)
	for v := range loads {
		loads[v].Demand *= r.Stops[v].Visit.Constant
	}
	return loads
}

// risingLoads reads the potentials as loads, or returns nil. The stops that one entry
// into a set serves must form a path, so none may have two exits.
func (f *Facts) risingLoads(o *ordering, r *reading, c *counts) []Load {
	rises := slices.Repeat([]float64{math.Inf(1)}, len(r.Stops))
	for _, a := range o.arcs {
		rises[a.Head] = min(rises[a.Head], a.rise)
	}
	loads := make([]Load, len(r.Stops))
	for v, stop := range r.Stops {
		if stop.IsSource {
			continue
		}
		load := &loads[v]
		if !math.IsInf(rises[v], 1) {
			load.Demand = rises[v]
		}
		load.Most = -f.leastValue(o.potentials[v], -o.sign, nil)
		load.Extra = load.Demand - f.leastValue(o.potentials[v], o.sign, stop.Entries.Cols)
		load.Extra += tol.Precision * (math.Abs(load.Most) + math.Abs(load.Extra))
	}
	forks := func(exits []int32) bool { return !c.atMostOne(exits) }
	if !(tripsOf(loads) > 1) || slices.ContainsFunc(r.leaving, forks) {
		return nil
	}
	return loads
}

// packedLoads returns the loads of the tightest row that weighs the stops which one vehicle enters, or nil.
func (f *Facts) packedLoads(r *reading) (best []Load) {
	owners := map[int32]int{}
	var rows []int32
	for v, stop := range r.Stops {
		for _, marks := range stop.marks() {
			for _, col := range marks {
				owners[col] = v
			}
			for _, entry := range f.Column(marks[0]) {
				rows = append(rows, entry.Row)
			}
		}
	}
	slices.Sort(rows)
	for _, index := range slices.Compact(rows) {
		row := &f.rows[index]
		for _, side := range [2]Side{{row, index, 1, row.Upper}, {row, index, -1, -row.Lower}} {
			if math.IsInf(side.Limit, 1) || 2*len(row.Cols) < len(r.Stops) {
				continue
			}
			if loads := f.weigh(side, r.Stops, owners); tripsOf(loads) > max(1, tripsOf(best)) {
				best = loads
			}
		}
	}
	return best
}

// weigh returns what entering each stop takes at least of a side. A column counts only for its owner.
func (f *Facts) weigh(side Side, stops []Stop, owners map[int32]int) []Load {
	room, weights := side.Limit+side.Rounding, map[int32]float64{}
	for at, col := range side.Cols {
		if coef := side.Sign * side.Coefs[at]; coef != 0 {
			room -= min(0, coef*f.lower[col], coef*f.upper[col])
			weights[col] = max(0, coef)
		}
	}
	loads := make([]Load, len(stops))
	for v, stop := range stops {
		loads[v].Most = room
		for _, marks := range stop.marks() {
			least := math.Inf(1)
			for _, col := range marks {
				least = min(least, weights[col])
				if owners[col] != v {
					least = 0
				}
			}
			loads[v].Demand = max(loads[v].Demand, least)
		}
	}
	return loads
}

// leastValue bounds sign times a column from below, by its bound and by each row alone.
// If columns are listed, it may assume that one of them is positive.
func (f *Facts) leastValue(col int32, sign float64, anyOf []int32) float64 {
	least, given := min(sign*f.lower[col], sign*f.upper[col]), map[int32]float64{}
	for _, on := range anyOf {
		given[on] = math.Inf(-1)
	}
	for _, entry := range f.Column(col) {
		row, unit := &f.rows[entry.Row], math.Abs(entry.Coef)
		side := Side{row, entry.Row, 1, row.Upper}
		if sign*entry.Coef > 0 {
			side.Sign, side.Limit = -1, -row.Lower
		}
		if math.IsInf(side.Limit, 1) || unit == 0 {
			continue
		}
		place := slices.Index(row.Cols, col)
		excess := f.leastExcess(side, place, place)
		least = max(least, excess/unit)
		for at, on := range row.Cols {
			if known, isListed := given[on]; isListed && f.IsBinary(on) {
				given[on] = max(known, (excess+f.gainAtOne(side, at))/unit)
			}
		}
	}
	if len(anyOf) == 0 {
		return least
	}
	weakest := math.Inf(1)
	for _, bound := range given {
		weakest = min(weakest, bound)
	}
	return max(least, weakest)
}
