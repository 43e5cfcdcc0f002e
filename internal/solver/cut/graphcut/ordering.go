package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// ordering is arcs each of which, if chosen, puts its head's potential above its
// tail's, so that the chosen ones hold no cycle. At most one leaves any node.
// So a set S holds at most |S| - 1 of them: with one more, they would close a cycle.
type ordering struct {
	nodes int32
	arcs  []arc
	// isTour says that exactly one arc leaves each node and one enters it, and that
	// the cycle through all of them is allowed. A set is then as good as its complement.
	isTour bool
}

// findOrderings returns the arcs that the rows order, taken forward and backward,
// as far as other rows let only one leave each node.
func findOrderings(m *model.Model) (orderings []*ordering) {
	arcs, nodes := findPrecedences(m)
	if len(arcs) <= int(nodes) {
		return nil
	}
	cliques := findCliques(m)
	forward := singleExits(arcs, nodes, cliques)
	for i, a := range arcs {
		arcs[i].tail, arcs[i].head = a.head, a.tail
	}
	if backward := singleExits(arcs, nodes, cliques); len(backward) > len(forward) {
		forward = backward
	}
	if len(forward) <= int(nodes) {
		return nil
	}
	return []*ordering{{nodes: nodes, arcs: forward}}
}

// findPrecedences looks for rows a·u - a·v + binaries <= limit in which one
// binary at 1 forces v above u. It numbers the potentials from 0.
func findPrecedences(m *model.Model) (arcs []arc, nodes int32) {
	numbers := map[int32]int32{}
	number := func(col int32) int32 {
		if _, known := numbers[col]; !known {
			numbers[col] = int32(len(numbers))
		}
		return numbers[col]
	}
	seen := map[arc]bool{}
	for i := range m.Rows {
		row := &m.Rows[i]
		if len(row.Cols) < 3 || len(row.Cols) > 4 {
			continue
		}
		var potentials, binaries []int
		for at, col := range row.Cols {
			if isBinary(&m.Columns[col]) {
				binaries = append(binaries, at)
			} else {
				potentials = append(potentials, at)
			}
		}
		if len(potentials) != 2 || row.Coefs[potentials[0]] != -row.Coefs[potentials[1]] {
			continue
		}
		sides(row, func(sign, limit float64) {
			u, v := row.Cols[potentials[0]], row.Cols[potentials[1]]
			if sign*row.Coefs[potentials[0]] < 0 {
				u, v = v, u
			}
			for _, at := range binaries {
				limit -= min(0, sign*row.Coefs[at])
			}
			for _, at := range binaries {
				// The rise must be more than the final check would forgive.
				if coef := sign * row.Coefs[at]; coef > 0 && coef-limit > 10*tol.Check*max(coef, math.Abs(limit)) {
					if a := (arc{number(u), number(v), row.Cols[at]}); !seen[a] {
						arcs, seen[a] = append(arcs, a), true
					}
				}
			}
		})
	}
	return arcs, int32(len(numbers))
}

// findCliques lists for each binary the rows that let at most one of theirs be 1.
func findCliques(m *model.Model) map[int32][]int {
	cliques := map[int32][]int{}
	for i := range m.Rows {
		row := &m.Rows[i]
		sides(row, func(sign, limit float64) {
			for at, col := range row.Cols {
				if !isBinary(&m.Columns[col]) || !(sign*row.Coefs[at] > max(0, 0.51*limit)) {
					return
				}
			}
			for _, col := range row.Cols {
				cliques[col] = append(cliques[col], i)
			}
		})
	}
	return cliques
}

// singleExits keeps the arcs of those tails whose arcs have distinct binaries of one clique.
func singleExits(arcs []arc, nodes int32, cliques map[int32][]int) (kept []arc) {
	leaving := make([][]arc, nodes)
	for _, a := range arcs {
		leaving[a.tail] = append(leaving[a.tail], a)
	}
	for _, exits := range leaving {
		if len(exits) == 0 {
			continue
		}
		shared, binaries := slices.Clone(cliques[exits[0].on]), map[int32]bool{}
		for _, a := range exits {
			shared = slices.DeleteFunc(shared, func(row int) bool { return !slices.Contains(cliques[a.on], row) })
			binaries[a.on] = true
		}
		if len(exits) == 1 || len(shared) > 0 && len(binaries) == len(exits) {
			kept = append(kept, exits...)
		}
	}
	return kept
}

// separateSubtours sends what each node's arcs lack of 1 to a sink. A set is
// violated if less than 1 can leave it.
func (s *separator) separateSubtours(o *ordering) {
	g, sink := &s.flow, o.nodes
	g.reset(o.nodes + 1)
	s.used, s.exits = zeroed(s.used, o.nodes), zeroed(s.exits, o.nodes)
	for _, a := range o.arcs {
		if value := s.value(a.on); value > tol.Integer && !(o.isTour && a.tail == 0) {
			g.link(a.tail, a.head, value, 0)
			s.used[a.tail] += value
			s.exits[a.tail]++
		}
	}
	for v, sum := range s.used {
		if sum < 1-tol.Integer {
			g.link(int32(v), sink, 1-sum, 0)
		}
	}
	for v := range o.nodes {
		if s.exits[v] == 0 {
			continue
		} else if !g.cutBelow(v, sink, 1-minViolation) {
			g.link(v, sink, 1, 0) // no violated set holds it, so later searches may end here
			continue
		}
		size, side := len(g.queue), true
		if o.isTour && 2*size > int(o.nodes) {
			size, side = int(o.nodes)-size, false
		}
		for _, a := range o.arcs {
			if g.reached[a.tail] == side && g.reached[a.head] == side {
				s.term(a.on, -1)
			}
		}
		for _, member := range g.queue {
			s.exits[member] = 0
		}
		s.atLeast(1 - float64(size))
	}
}
