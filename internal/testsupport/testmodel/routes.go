package testmodel

import (
	"maps"

	"github.com/owac/owac/model"
)

// routeSketch is arcs among a depot, which is stop 0, and a few customers.
type routeSketch struct {
	*sketch
	stops, vehicles int
	arcs            []routeArc
	needs           []float64 // by stop
	room            float64
	visits          []int          // by stop: a binary, or -1
	serves          map[[2]int]int // by vehicle and stop: a binary
}

// routeArc has a binary for each vehicle.
type routeArc struct {
	tail, head int
	driven     []int
}

// Routes returns a seeded model of vehicle routes, in one of many styles of degree rows and
// of rows against cycles. Here and there a row is missing, or too weak to mean what it seems to.
func Routes(seed uint64) *model.Model {
	s := &routeSketch{sketch: newSketch(seed, 21), serves: map[[2]int]int{}}
	s.vehicles = 1 + s.IntN(2)
	s.stops, s.room = 6-s.vehicles, s.draw(5, 14)
	for range s.stops {
		s.needs, s.visits = append(s.needs, s.draw(1, 5)), append(s.visits, -1)
	}
	undirected := s.vehicles == 1 && s.IntN(6) == 0
	s.addArcs(undirected)
	s.addDegrees(undirected)
	switch {
	case undirected || s.IntN(4) == 0:
		s.addFlows()
	case s.IntN(3) > 0:
		s.addPotentials(0, s.vehicles)
	default:
		for vehicle := range s.vehicles {
			s.addPotentials(vehicle, vehicle+1)
		}
	}
	if s.vehicles > 1 && s.IntN(2) == 0 {
		s.addCapacities()
	}
	return s.model()
}

func (s *routeSketch) slips() bool { return s.IntN(25) == 0 }

func (s *routeSketch) addArcs(undirected bool) {
	for a := range s.stops {
		for b := range s.stops {
			if a == b || undirected && a > b || !undirected && s.IntN(6) == 0 {
				continue
			}
			arc := routeArc{tail: a, head: b}
			for range s.vehicles {
				arc.driven = append(arc.driven, s.column(0, 1, true, s.draw(-4, 12)+float64(15*(1-min(1, a*b)))))
			}
			s.arcs = append(s.arcs, arc)
			if undirected {
				s.arcs = append(s.arcs, routeArc{b, a, arc.driven})
			}
		}
	}
}

// degree returns a sum of the arcs that enter a stop and of those that leave it, for some vehicles.
func (s *routeSketch) degree(stop, from, to int, entering, leaving float64) map[int]float64 {
	coefs := map[int]float64{}
	for _, arc := range s.arcs {
		for _, col := range arc.driven[from:to] {
			if arc.head == stop && entering != 0 {
				coefs[col] = entering
			} else if arc.tail == stop && leaving != 0 {
				coefs[col] = leaving
			}
		}
	}
	return coefs
}

// looseRow now and then lets a row pass one of its sides by 1.
func (s *routeSketch) looseRow(lower float64, coefs map[int]float64, upper float64) {
	if s.slips() {
		lower--
	} else if s.slips() {
		upper++
	}
	s.row(lower, maps.Clone(coefs), upper)
}

func (s *routeSketch) addDegrees(undirected bool) {
	style := s.IntN(7)
	if s.vehicles > 1 {
		style = 5 + s.IntN(2)
	}
	for v := 1; v < s.stops; v++ {
		in, out := s.degree(v, 0, s.vehicles, 1, 0), s.degree(v, 0, s.vehicles, 0, 1)
		switch {
		case undirected:
			s.looseRow(2, in, 2)
		case style < 3: // once, at least once, or at most once
			lower, upper := []float64{1, 1, 0}[style], []float64{1, 2, 1}[style]
			s.looseRow(lower, in, upper)
			s.looseRow(lower, out, upper)
		case style < 5: // unless skipped, or if visited
			side := float64(4 - style)
			col := s.column(0, 1, true, (2*side-1)*s.draw(5, 20))
			in[col], out[col], s.visits[v] = 2*side-1, 2*side-1, col
			s.looseRow(side, in, side)
			s.looseRow(side, out, side)
		default:
			s.addVehicleDegrees(v, style == 6)
		}
	}
}

// addVehicleDegrees lets each vehicle leave a stop as often as it enters, directly or through a binary.
func (s *routeSketch) addVehicleDegrees(stop int, throughBinary bool) {
	total := map[int]float64{}
	for k := range s.vehicles {
		in, out := s.degree(stop, k, k+1, 1, 0), s.degree(stop, k, k+1, 0, 1)
		if !throughBinary {
			maps.Copy(total, in)
			s.looseRow(0, s.degree(stop, k, k+1, 1, -1), 0)
			continue
		}
		serves := s.column(0, 1, true, 0)
		s.serves[[2]int{k, stop}] = serves
		in[serves], out[serves], total[serves] = -1, -1, 1
		s.looseRow(0, in, 0)
		s.looseRow(0, out, 0)
	}
	s.looseRow(min(1, s.draw(0, 5)), total, 1)
}

// addPotentials gives some vehicles a load, or a time with waits, that rises along their arcs.
func (s *routeSketch) addPotentials(from, to int) {
	big := []float64{s.room, 2 * s.room, 1e3, 1e5}[s.IntN(4)]
	byTail, lifted, waits, fromDepot := s.IntN(3) == 0, s.IntN(4) == 0, s.IntN(4) == 0, s.IntN(3) == 0
	var loads []int
	for _, need := range s.needs {
		lower, upper := need, s.room+s.draw(0, 3)*s.draw(0, 1)*s.draw(0, 1)
		if byTail || fromDepot {
			lower = 0
		}
		loads = append(loads, s.column(lower, upper, false, 0))
	}
	for _, arc := range s.arcs {
		if arc.head == 0 || arc.tail == 0 && !fromDepot || s.slips() {
			continue
		}
		rise := s.needs[arc.head]
		if byTail {
			rise = s.needs[arc.tail]
		}
		if s.slips() {
			rise = s.draw(-2, 1)
		}
		coefs := map[int]float64{loads[arc.tail]: 1, loads[arc.head]: -1}
		for _, col := range arc.driven[from:to] {
			coefs[col] = big
		}
		for _, back := range s.arcs {
			if lifted && back.tail == arc.head && back.head == arc.tail {
				coefs[back.driven[from]] = big - rise - s.needs[arc.tail]
			}
		}
		if waits {
			coefs[s.column(-s.draw(0, 3)*s.draw(0, 1)*s.draw(0, 1), 3, false, 0)] = 1
		}
		s.row(-inf, coefs, big-rise)
	}
}

// addCapacities limits the needs of the stops that each vehicle enters.
func (s *routeSketch) addCapacities() {
	for k := range s.vehicles {
		coefs := map[int]float64{}
		for v := 1; v < s.stops; v++ {
			need := s.needs[v] + s.draw(0, 2)
			if s.slips() {
				need = -need
			}
			if col, exists := s.serves[[2]int{k, v}]; exists {
				coefs[col] = need
			} else {
				maps.Copy(coefs, s.degree(v, k, k+1, need, 0))
			}
		}
		s.row(-inf, coefs, s.draw(5, 10))
	}
}

// addFlows sends each customer's need from the depot, times its binary if it has one.
func (s *routeSketch) addFlows() {
	balances := make([]map[int]float64, s.stops)
	for v := range balances {
		balances[v] = map[int]float64{}
	}
	for _, arc := range s.arcs {
		flow := s.column(0, inf, false, 0)
		balances[arc.tail][flow], balances[arc.head][flow] = -1, 1
		coefs := map[int]float64{flow: 1}
		for _, col := range arc.driven {
			coefs[col] = -s.room - s.draw(0, 1)*s.draw(0, 1)
		}
		s.looseRow(-inf, coefs, 0)
	}
	for v := 1; v < s.stops; v++ {
		need := s.needs[v]
		if s.slips() {
			need = s.draw(-3, 0)
		}
		if s.visits[v] >= 0 {
			balances[v][s.visits[v]], need = -need, 0
		}
		s.row(need, balances[v], need)
	}
}
