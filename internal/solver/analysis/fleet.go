package analysis

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/model"
)

// call is a stop of one vehicle.
type call struct{ vehicle, stop int }

// fleetOf joins the routes of several vehicles into one graph, in the direction that says more.
func (f *Facts) fleetOf(vehicles []readings, c *counts) *Routes {
	best := &Routes{}
	for direction := range 2 {
		var own []*reading
		for _, both := range vehicles {
			r := both[direction]
			if packed := f.packedLoads(r); tripsOf(packed) > tripsOf(r.loads) {
				r.loads = packed
			}
			own = append(own, r)
		}
		fleet := c.join(own)
		trips, bestTrips := tripsOf(fleet.Loads), tripsOf(best.Loads)
		if trips > bestTrips || trips == bestTrips && len(fleet.Stops) > len(best.Stops) {
			best = fleet
		}
	}
	return best
}

// join makes a stop of each row that asks for one of several vehicles' calls. The
// calls that no such row holds become stop 0, a source.
func (c *counts) join(vehicles []*reading) *Routes {
	owners := map[int32]call{}
	for k, r := range vehicles {
		for v, stop := range r.Stops {
			for _, col := range slices.Concat(stop.marks()...) {
				owners[col] = call{k, v}
			}
		}
	}
	fleet, numbers := &Routes{Stops: []Stop{{IsSource: true}}, Loads: []Load{{}}}, map[call]int32{}
	isTaken := func(at call) bool { return numbers[at] > 0 }
	for i := range c.rows {
		calls := callsIn(&c.rows[i], owners)
		if len(calls) < 2 || slices.ContainsFunc(calls, isTaken) {
			continue
		}
		for _, at := range calls {
			numbers[at] = int32(len(fleet.Stops))
		}
		fleet.Stops = append(fleet.Stops, c.joinStops(vehicles, calls))
		fleet.Loads = append(fleet.Loads, joinLoads(vehicles, calls))
	}
	if len(fleet.Stops) == 1 {
		return &Routes{}
	}
	for k, r := range vehicles {
		for _, a := range r.Arcs {
			tail, head := numbers[call{k, int(a.Tail)}], numbers[call{k, int(a.Head)}]
			fleet.Arcs = append(fleet.Arcs, graph.Arc{Tail: tail, Head: head, On: a.On})
		}
	}
	if !(tripsOf(fleet.Loads) > 1) {
		fleet.Loads = nil
	}
	return fleet
}

// callsIn returns the calls of which a row asks for at least one, or nil unless each is of another vehicle.
func callsIn(row *lp.Row, owners map[int32]call) (calls []call) {
	sign := row.Coefs[0]
	if min(sign*row.Lower, sign*row.Upper) < 1 {
		return nil
	}
	for at, col := range row.Cols {
		owner, isOwned := owners[col]
		place := slices.IndexFunc(calls, func(other call) bool { return other.vehicle == owner.vehicle })
		switch {
		case !isOwned || row.Coefs[at] != sign || place >= 0 && calls[place] != owner:
			return nil
		case place < 0:
			calls = append(calls, owner)
		}
	}
	return calls
}

func (c *counts) joinStops(vehicles []*reading, calls []call) Stop {
	var entries, shortest []int32
	for _, at := range calls {
		marks := vehicles[at.vehicle].Stops[at.stop].marks()
		entries, shortest = append(entries, marks[0]...), append(shortest, marks[len(marks)-1]...)
	}
	return Stop{Entries: sumOf(entries), Total: c.shortened(shortest), Visit: model.Linear{Constant: 1}}
}

// joinLoads returns a load that holds whichever vehicle calls.
func joinLoads(vehicles []*reading, calls []call) Load {
	load := Load{math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, at := range calls {
		loads := vehicles[at.vehicle].loads
		if loads == nil {
			return Load{Most: math.Inf(1)}
		}
		own := loads[at.stop]
		load = Load{min(load.Demand, own.Demand), max(load.Most, own.Most), max(load.Extra, own.Extra)}
	}
	return load
}
