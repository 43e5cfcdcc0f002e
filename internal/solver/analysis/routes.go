package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/model"
)

// reading is an ordering taken in one direction. If a stop is entered whenever it is
// left, then going back along the chosen arcs must lead out of any set, as there is no cycle.
type reading struct {
	*Routes
	entering, leaving [][]int32 // by stop: the binaries of its arcs
	// loads, if set, is what each stop takes if it is visited.
	loads []Load
	// strength counts the stops of which the rows say something, twice if they tie leaving to entering.
	strength int
	// revisits is set if a stop may be entered more than once. The other direction then adds to this one.
	revisits bool
}

// readings is an ordering taken forward and backward.
type readings [2]*reading

// routesOf returns the routes of the orderings, of each of their vehicles, and of all vehicles together.
func (f *Facts) routesOf(orderings []*ordering, c *counts) (all []*Routes) {
	var vehicles []readings
	known := map[int32]readings{} // by their first binary
	for _, o := range orderings {
		both := c.readBoth(o)
		both[0].loads, both[1].loads = f.risingLoads(o, both[0], c), f.risingLoads(o.reversed(), both[1], c)
		loaded := slices.MaxFunc(both[:], func(a, b *reading) int {
			return cmp.Compare(tripsOf(a.requiredLoads()), tripsOf(b.requiredLoads()))
		})
		if loads := loaded.requiredLoads(); tripsOf(loads) > 1 {
			loaded.Loads = loads
		}
		all = append(all, both[0].Routes, both[1].Routes)
		if earlier, isKnown := known[o.firstBinary()]; isKnown { // times and loads may order the same arcs
			if both.trips() > earlier.trips() && slices.Contains(vehicles, earlier) {
				vehicles[slices.Index(vehicles, earlier)], known[o.firstBinary()] = both, both
			}
			continue
		}
		known[o.firstBinary()] = both
		markSubtours(both[0], both[1])
		layers := c.layersOf(o)
		for _, layer := range layers {
			own := c.readBoth(layer)
			markSubtours(own[0], own[1])
			all, vehicles = append(all, own[0].Routes, own[1].Routes), append(vehicles, own)
		}
		if len(layers) == 0 {
			vehicles = append(vehicles, both)
		}
	}
	if len(vehicles) > 1 {
		fleet := f.fleetOf(vehicles, c)
		fleet.Subtours = fleet.Stops != nil && len(known) > 1 // else the one ordering has had them
		all = append(all, fleet)
	}
	return slices.DeleteFunc(all, func(r *Routes) bool { return !r.Subtours && r.Loads == nil })
}

func (c *counts) readBoth(o *ordering) readings { return readings{c.read(o), c.read(o.reversed())} }

func (r readings) trips() float64 { return max(tripsOf(r[0].loads), tripsOf(r[1].loads)) }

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
