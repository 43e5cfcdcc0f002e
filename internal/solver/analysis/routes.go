package analysis

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// reading is an ordering taken in one direction. If a stop is entered whenever it is
// left, then going back along the chosen arcs must lead out of any set, as there is no cycle.
type reading struct {
	*Routes
	entering, leaving [][]int32 // by stop: the binaries of its arcs
	// strength counts the stops of which the rows say something, twice if they tie leaving to entering.
	strength int
	// revisits is set if a stop may be entered more than once. The other direction then adds to this one.
	revisits bool
}

// routesOf returns the routes of an ordering, and those of each of its vehicles. Unless it
// is new, an earlier ordering has had the same arcs, and only its loads are of use.
func (f *Facts) routesOf(o *ordering, c *counts, isNew bool) (all []*Routes) {
	back := o.reversed()
	forward, backward := c.read(o), c.read(back)
	if isNew {
		markSubtours(forward, backward)
	}
	forwardLoads, forwardTrips := f.loadsOf(o, forward, c)
	backwardLoads, backwardTrips := f.loadsOf(back, backward, c)
	switch {
	case forwardTrips > 1 && forwardTrips >= backwardTrips:
		forward.Loads = forwardLoads
	case backwardTrips > 1:
		backward.Loads = backwardLoads
	}
	all = append(all, forward.Routes, backward.Routes)
	for _, layer := range c.layersOf(o) {
		if isNew {
			forward, backward = c.read(layer), c.read(layer.reversed())
			markSubtours(forward, backward)
			all = append(all, forward.Routes, backward.Routes)
		}
	}
	return slices.DeleteFunc(all, func(r *Routes) bool { return !r.Subtours && r.Loads == nil })
}

func markSubtours(forward, backward *reading) {
	if backward.strength > forward.strength {
		forward, backward = backward, forward
	}
	forward.Subtours = forward.strength > 1
	backward.Subtours = backward.strength > 1 && forward.revisits
}

// layersOf splits an ordering by vehicle, if it has several.
func (c *counts) layersOf(o *ordering) (layers []*ordering) {
	byLayer := map[int32]*ordering{}
	for _, a := range o.arcs {
		layer := byLayer[c.layers.Find(a.On)]
		if layer == nil {
			layer = &ordering{potentials: o.potentials, sign: o.sign}
			byLayer[c.layers.Find(a.On)], layers = layer, append(layers, layer)
		}
		layer.arcs = append(layer.arcs, a)
	}
	return slices.DeleteFunc(layers, func(l *ordering) bool { return !l.hasChoice() || len(l.arcs) == len(o.arcs) })
}

func (c *counts) read(o *ordering) *reading {
	nodes := len(o.potentials)
	r := &reading{Routes: &Routes{}, entering: make([][]int32, nodes), leaving: make([][]int32, nodes)}
	heads, layers := make(map[int32]int32, len(o.arcs)), map[int32]bool{}
	for _, a := range o.arcs {
		r.Arcs = append(r.Arcs, a.Arc)
		r.entering[a.Head] = append(r.entering[a.Head], a.On)
		r.leaving[a.Tail] = append(r.leaving[a.Tail], a.On)
		heads[a.On], layers[c.layers.Find(a.On)] = a.Head, true
	}
	for v := range nodes {
		outside := c.otherEntries(r, int32(v), heads)
		own := slices.DeleteFunc(slices.Clone(outside), func(col int32) bool { return !layers[c.layers.Find(col)] })
		r.Stops = append(r.Stops, c.readStop(r, int32(v), own, outside))
	}
	return r
}

// otherEntries guesses the columns by which a stop is entered from outside the graph: those
// that can stand in for its arcs in a row. One that also stands in for its exits skips it.
func (c *counts) otherEntries(r *reading, stop int32, heads map[int32]int32) (others []int32) {
	for _, t := range c.talliesOf(r.entering[stop]) {
		if math.IsInf(t.lower, -1) {
			continue
		}
		known := len(others)
		for col := range t.alike {
			head, isArc := heads[col]
			if isArc && head != stop {
				others = others[:known]
				break
			}
			if !isArc {
				others = append(others, col)
			}
		}
	}
	for _, t := range c.talliesOf(r.leaving[stop]) {
		if t.held == len(r.leaving[stop]) && t.held > 1 {
			skips := slices.Collect(t.alike)
			others = slices.DeleteFunc(others, func(col int32) bool { return slices.Contains(skips, col) })
		}
	}
	slices.Sort(others)
	return slices.Compact(others)
}

// readStop takes the first guess at the other entries for which the rows prove that the stop is entered if it is left.
func (c *counts) readStop(r *reading, v int32, guesses ...[]int32) Stop {
	one := model.Linear{Constant: 1}
	for _, others := range guesses {
		entries := slices.Concat(r.entering[v], others)
		required, tied := c.without(entries, r.leaving[v])
		if !tied {
			continue
		}
		stop := Stop{Entries: sumOf(entries), Total: c.shortened(entries), Once: c.atMostOne(entries)}
		if required {
			stop.Visit = one
		}
		if required && stop.Once {
			stop.Total = one
		}
		if required || stop.Once {
			r.strength += 2
		}
		r.revisits = r.revisits || !stop.Once
		return stop
	}
	if !c.atMostOne(r.entering[v]) {
		return Stop{IsSource: true}
	}
	// What its arcs lack of 1 counts as an entry from outside.
	r.strength++
	return Stop{Entries: one, Total: one, Visit: one, Once: true}
}

// loadsOf reads the potentials as loads, and returns how many vehicles they would fill. The
// stops that one entry into a set serves must form a path, so none may have two exits.
func (f *Facts) loadsOf(o *ordering, r *reading, c *counts) (loads []Load, trips float64) {
	rises := slices.Repeat([]float64{math.Inf(1)}, len(r.Stops))
	for _, a := range o.arcs {
		rises[a.Head] = min(rises[a.Head], a.rise)
	}
	loads = make([]Load, len(r.Stops))
	total, most, extra := 0.0, math.Inf(-1), math.Inf(-1)
	for v, stop := range r.Stops {
		if stop.IsSource {
			continue
		}
		load := &loads[v]
		if stop.Visit.Constant == 1 && !math.IsInf(rises[v], 1) {
			load.Demand = rises[v]
		}
		load.Most = -f.leastValue(o.potentials[v], -o.sign, nil)
		load.Extra = load.Demand - f.leastValue(o.potentials[v], o.sign, stop.Entries.Cols)
		load.Extra += tol.Precision * (math.Abs(load.Most) + math.Abs(load.Extra))
		total, most, extra = total+load.Demand, max(most, load.Most), max(extra, load.Extra)
	}
	forks := func(exits []int32) bool { return !c.atMostOne(exits) }
	if !(total > most+extra && most+extra > 0) || slices.ContainsFunc(r.leaving, forks) {
		return nil, 0
	}
	return loads, total / (most + extra)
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
