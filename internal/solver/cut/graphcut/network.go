package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// network is a flow from sources to sinks, over arcs that binaries switch off.
type network struct {
	nodes          int32
	arcs           []arc
	sources, sinks []int32
	// links, if set, is the arcs without their directions. All nodes must then be
	// connected by them, since one is the source and every other a sink.
	links []arc
	// isTree says that a row allows no more links than that takes.
	isTree bool
}

// incidence is a column's entry in a conservation row.
type incidence struct {
	row  int32
	sign float64
}

func findNetworks(m *model.Model) (networks []*network) {
	switches := findSwitches(m)
	if len(switches) == 0 {
		return nil
	}
	incident, unseen := map[int32][]incidence{}, make([]bool, len(m.Rows))
	for i := range m.Rows {
		if row := &m.Rows[i]; conservesFlow(m, row) {
			for at, col := range row.Cols {
				incident[col] = append(incident[col], incidence{int32(i), math.Copysign(1, row.Coefs[at])})
			}
			unseen[i] = true
		}
	}
	for i := range m.Rows {
		if unseen[i] {
			if n := readNetwork(m, int32(i), incident, switches, unseen); n != nil {
				n.findLinks(m)
				networks = append(networks, n)
			}
		}
	}
	return networks
}

func conservesFlow(m *model.Model, row *model.Row) bool {
	if row.Lower != row.Upper || len(row.Cols) == 0 || row.Rounding > 0 {
		return false
	}
	for at, col := range row.Cols {
		if isBinary(&m.Columns[col]) || math.Abs(row.Coefs[at]) != math.Abs(row.Coefs[0]) {
			return false
		}
	}
	return true
}

// direction is a column's positive values, or its negative ones.
type direction struct {
	col      int32
	positive bool
}

// gate is a binary without which a direction carries nothing, and the most that it lets pass.
type gate struct {
	on       int32
	capacity float64
}

// findSwitches looks for rows flows <= capacity · binary.
func findSwitches(m *model.Model) map[direction]gate {
	switches := map[direction]gate{}
	for i := range m.Rows {
		row := &m.Rows[i]
		on := slices.IndexFunc(row.Cols, func(col int32) bool { return isBinary(&m.Columns[col]) })
		if on < 0 || len(row.Cols) > 3 {
			continue
		}
		sides(row, func(sign, limit float64) {
			if limit != 0 || sign*row.Coefs[on] > 0 {
				return
			}
			for at, col := range row.Cols {
				c := &m.Columns[col]
				if at != on && (isBinary(c) || len(row.Cols) > 2 && (c.Lower < 0 || sign*row.Coefs[at] < 0)) {
					return
				}
			}
			for at, col := range row.Cols {
				if at != on {
					switches[direction{col, sign*row.Coefs[at] > 0}] = gate{row.Cols[on], math.Abs(row.Coefs[on] / row.Coefs[at])}
				}
			}
		})
	}
	return switches
}

// readNetwork gathers the conservation rows connected to first, and signs them so
// that each column leaves one and enters another. Node 0 stands for the outside,
// where columns of only one row end. It returns nil unless cuts are likely to help.
func readNetwork(m *model.Model, first int32, incident map[int32][]incidence, switches map[direction]gate, unseen []bool) *network {
	type node struct {
		number int32
		sign   float64
	}
	nodes, rows, valid := map[int32]node{first: {1, 1}}, []int32{first}, true
	n, demands, widest := &network{}, []float64{0}, 0.0
	for at := 0; at < len(rows); at++ {
		row, here := &m.Rows[rows[at]], nodes[rows[at]]
		unseen[rows[at]] = false
		demands = append(demands, here.sign*row.Lower/math.Abs(row.Coefs[0]))
		for k, col := range row.Cols {
			entering, other := here.sign*row.Coefs[k] > 0, int32(0)
			for _, end := range incident[col] {
				if end.row == rows[at] {
					continue
				}
				sign := -end.sign * math.Copysign(1, here.sign*row.Coefs[k])
				if _, known := nodes[end.row]; !known {
					rows = append(rows, end.row)
					nodes[end.row] = node{int32(len(rows)), sign}
				}
				valid = valid && other == 0 && nodes[end.row].sign == sign
				other = nodes[end.row].number
			}
			if other != 0 && other < here.number {
				continue // the arc was listed from its other end
			}
			for _, positive := range [2]bool{true, false} {
				if c := &m.Columns[col]; positive && c.Upper <= 0 || !positive && c.Lower >= 0 {
					continue
				}
				a := arc{here.number, other, always}
				if entering == positive {
					a.tail, a.head = a.head, a.tail
				}
				if g, switched := switches[direction{col, positive}]; switched {
					a.on, widest = g.on, max(widest, g.capacity)
				}
				n.arcs = append(n.arcs, a)
			}
		}
	}
	if n.nodes = int32(len(demands)); !valid || !n.setDemands(demands, widest) {
		return nil
	}
	return n
}

// setDemands finds the sources and sinks, and turns the arcs around if that leaves
// fewer sources. It reports whether most arcs have switches, and wide ones.
func (n *network) setDemands(demands []float64, widest float64) bool {
	switched, total := 0, 0.0
	for _, a := range n.arcs {
		if a.on != always {
			switched++
		}
	}
	for _, demand := range demands {
		total += math.Abs(demand)
	}
	if slices.ContainsFunc(n.arcs, func(a arc) bool { return a.tail == 0 || a.head == 0 }) {
		for _, demand := range demands[1:] {
			demands[0] -= demand
		}
	}
	smallest := math.Inf(1)
	for v, demand := range demands {
		if demand != 0 {
			smallest = min(smallest, math.Abs(demand))
		}
		if demand < 0 {
			n.sources = append(n.sources, int32(v))
		} else if demand > 0 {
			n.sinks = append(n.sinks, int32(v))
		}
	}
	if len(n.sources) > len(n.sinks) {
		n.sources, n.sinks = n.sinks, n.sources
		for i, a := range n.arcs {
			n.arcs[i].tail, n.arcs[i].head = a.head, a.tail
		}
	}
	// A demand that the final check could miss proves nothing.
	return len(n.sources) > 0 && 4*switched >= 3*len(n.arcs) && widest > 1.5*smallest && smallest > tol.Check*total
}

func (n *network) findLinks(m *model.Model) {
	terminals := int32(len(n.sources) + len(n.sinks))
	outsideIsUsed := slices.ContainsFunc(n.arcs, func(a arc) bool { return a.tail == 0 || a.head == 0 })
	if len(n.sources) != 1 || terminals < n.nodes && (outsideIsUsed || terminals < n.nodes-1) {
		return
	}
	seen, binaries := map[arc]bool{}, map[int32]bool{}
	for _, a := range n.arcs {
		if link := (arc{min(a.tail, a.head), max(a.tail, a.head), a.on}); !seen[link] {
			n.links, seen[link], binaries[a.on] = append(n.links, link), true, true
		}
	}
	if len(n.links) == len(n.arcs) {
		n.links = nil // with a binary for each direction, cut sets are as strong
		return
	}
	for i := range m.Rows {
		row := &m.Rows[i]
		if len(row.Cols) != len(n.links) || slices.ContainsFunc(row.Cols, func(col int32) bool { return !binaries[col] }) {
			continue
		}
		sides(row, func(sign, limit float64) {
			least := slices.Min(row.Coefs)
			if sign < 0 {
				least = -slices.Max(row.Coefs)
			}
			n.isTree = n.isTree || least > 0 && limit < least*(float64(terminals)-0.5)
		})
	}
}
