package analysis

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// network is a flow over arcs that integer columns switch off. Node 0 stands for the
// outside, where the columns of only one conservation row end.
type network struct {
	arcs []graph.Arc
	// demands is by node, and negative at a source. Each holds only if the node's visit is 1.
	demands []float64
	visits  []int32
	// widest is the most that a unit of a switch lets pass.
	widest float64
}

// balance is a conservation row: the flows, with coefficients of 1 or -1, sum to the demand times the visit.
type balance struct {
	flows  []flowTerm
	demand float64
	visit  int32
	// node and sign place it in a network, once it has been met.
	node int32
	sign float64
}

type flowTerm struct {
	col  int32
	coef float64
}

// flowEnd is a column's entry in a balance.
type flowEnd struct {
	*balance
	coef float64
}

func (f *Facts) findNetworks() (networks []*network) {
	var balances []*balance
	ends := make([][]flowEnd, len(f.lower))
	for i := range f.rows {
		if b := f.asBalance(&f.rows[i]); b != nil {
			balances = append(balances, b)
			for _, flow := range b.flows {
				ends[flow.col] = append(ends[flow.col], flowEnd{b, flow.coef})
			}
		}
	}
	for _, b := range balances {
		if b.node != 0 {
			continue
		}
		if n := f.readNetwork(b, ends); n != nil && n.orient() {
			networks = append(networks, n)
		}
	}
	return networks
}

func (f *Facts) asBalance(row *lp.Row) *balance {
	if row.Lower != row.Upper || row.Rounding > 0 {
		return nil
	}
	b, unit := balance{demand: row.Lower, visit: Always}, 0.0
	for at, col := range row.Cols {
		switch coef := row.Coefs[at]; {
		case f.IsBinary(col) && b.visit == Always && row.Lower == 0:
			b.visit, b.demand = col, -coef
		case f.IsBinary(col) || coef == 0 || unit != 0 && math.Abs(coef) != unit:
			return nil
		default:
			unit = math.Abs(coef)
			b.flows = append(b.flows, flowTerm{col, coef / unit})
		}
	}
	passesOn := slices.ContainsFunc(b.flows, func(flow flowTerm) bool { return flow.coef != b.flows[0].coef })
	if unit == 0 || b.visit != Always && !passesOn { // such a row is a switch
		return nil
	}
	b.demand /= unit
	return &b
}

// readNetwork gathers the balances connected to first, and signs them so that each
// column leaves one and enters another. It returns nil if that cannot be done.
func (f *Facts) readNetwork(first *balance, ends [][]flowEnd) *network {
	first.node, first.sign = 1, 1
	n, queue, valid := &network{demands: []float64{0}, visits: []int32{Always}}, []*balance{first}, true
	for at := 0; at < len(queue); at++ {
		here := queue[at]
		n.demands, n.visits = append(n.demands, here.sign*here.demand), append(n.visits, here.visit)
		for _, flow := range here.flows {
			entering, other := here.sign*flow.coef, int32(0)
			for _, end := range ends[flow.col] {
				if end.balance == here {
					continue
				}
				if end.node == 0 {
					queue = append(queue, end.balance)
					end.node, end.sign = int32(len(queue)), -end.coef*entering
				}
				valid = valid && other == 0 && end.sign == -end.coef*entering
				other = end.node
			}
			if valid && (other == 0 || other > here.node) { // else the arc was listed from its other end
				f.addArcs(n, flow.col, entering, other, here.node)
				f.addArcs(n, flow.col, -entering, here.node, other)
			}
		}
	}
	if !valid {
		return nil
	}
	return n
}

// addArcs adds those that carry the values of a column that have a sign.
func (f *Facts) addArcs(n *network, col int32, sign float64, tail, head int32) {
	if max(sign*f.lower[col], sign*f.upper[col]) <= 0 {
		return
	}
	gates, reach := f.gatesOf(col, sign)
	n.widest = max(n.widest, reach)
	for _, on := range gates {
		n.arcs = append(n.arcs, graph.Arc{Tail: tail, Head: head, On: on})
	}
}

// gatesOf returns the fewest columns without which a flow has no values of a sign, and the most that one lets pass.
func (f *Facts) gatesOf(col int32, sign float64) (gates []int32, reach float64) {
	const directions = 2 // a row that switches more flows is no link's
	reach = math.Inf(1)
	consider := func(on []int32, most float64) {
		if gates == nil || len(on) < len(gates) || len(on) == len(gates) && most < reach {
			gates, reach = on, most
		}
	}
	for _, s := range f.Switches(col) {
		if len(f.rows[s.Row].Cols) <= len(s.On)+directions {
			consider(s.On, s.Reach)
		}
	}
	below, bounds := f.VariableBounds(col)
	if sign < 0 {
		bounds = below
	}
	for _, bound := range bounds {
		if bound.Constant == 0 && sign*bound.Coef > 0 && f.lower[bound.Col] >= 0 {
			consider([]int32{bound.Col}, sign*bound.Coef)
		}
	}
	if gates == nil {
		return []int32{Always}, reach
	}
	return gates, reach
}

func (n *network) usesOutside() bool {
	return slices.ContainsFunc(n.arcs, func(a graph.Arc) bool { return a.Tail == 0 || a.Head == 0 })
}

func (n *network) hasOptionalDemands() bool {
	return slices.ContainsFunc(n.visits, func(visit int32) bool { return visit != Always })
}

func (n *network) terminals() (sources, sinks int32) {
	for _, demand := range n.demands {
		if demand < 0 {
			sources++
		} else if demand > 0 {
			sinks++
		}
	}
	return sources, sinks
}

// orient gives the outside its demand, and turns the arcs around if that leaves fewer
// sources. It reports whether cuts are likely to help: most arcs have switches, and wide ones.
func (n *network) orient() bool {
	total, smallest, net := 0.0, math.Inf(1), 0.0
	for _, demand := range n.demands {
		total, net = total+math.Abs(demand), net+demand
		if demand != 0 {
			smallest = min(smallest, math.Abs(demand))
		}
	}
	if n.usesOutside() && math.Abs(net) > tol.Check*total {
		n.demands[0] = -net
	}
	if sources, sinks := n.terminals(); sources > sinks {
		for v := range n.demands {
			n.demands[v] = -n.demands[v]
		}
		for i, a := range n.arcs {
			n.arcs[i].Tail, n.arcs[i].Head = a.Head, a.Tail
		}
	}
	if n.usesOutside() && (n.hasOptionalDemands() || n.demands[0] == 0 && net != 0) {
		n.demands[0] = -total // it may have to supply some
	}
	switched := 0
	for _, a := range n.arcs {
		if a.On != Always {
			switched++
		}
	}
	// A demand that the final check could miss proves nothing.
	sources, _ := n.terminals()
	return sources > 0 && 4*switched >= 3*len(n.arcs) && n.widest > 1.5*smallest && smallest > tol.Check*total
}

// routes returns what the flow asks of its switches.
func (n *network) routes(c *counts) *Routes {
	r := &Routes{Stops: make([]Stop, len(n.demands)), Arcs: n.arcs, Subtours: true, Even: n.isUndirected()}
	entering, loads, total := make([][]int32, len(n.demands)), make([]Load, len(n.demands)), 0.0
	for _, a := range n.arcs {
		entering[a.Head] = append(entering[a.Head], a.On)
	}
	for v, demand := range n.demands {
		stop := &r.Stops[v]
		if demand < 0 {
			stop.IsSource = true
			continue
		}
		stop.Entries, stop.Total = sumOf(entering[v]), c.shortened(entering[v])
		r.Even = r.Even && isEven(stop.Total)
		if demand > 0 {
			stop.Visit = sumOf(n.visits[v : v+1])
		}
		loads[v] = Load{Demand: demand * stop.Visit.Constant, Most: n.widest}
		total += loads[v].Demand
	}
	if total > n.widest {
		r.Loads = loads
	}
	return r
}

func isEven(sum model.Linear) bool {
	isOdd := func(value float64) bool { return math.Mod(value, 2) != 0 }
	return !isOdd(sum.Constant) && !slices.ContainsFunc(sum.Coefs, isOdd)
}

// isUndirected reports whether the arcs that no source ends come in pairs, one each way under one switch.
func (n *network) isUndirected() bool {
	surplus := map[graph.Arc]int{}
	for _, a := range n.arcs {
		if n.demands[a.Tail] >= 0 && n.demands[a.Head] >= 0 {
			surplus[linkOf(a)] += cmp.Compare(a.Tail, a.Head)
		}
	}
	maps.DeleteFunc(surplus, func(_ graph.Arc, count int) bool { return count == 0 })
	return len(surplus) == 0
}

func linkOf(a graph.Arc) graph.Arc {
	return graph.Arc{Tail: min(a.Tail, a.Head), Head: max(a.Tail, a.Head), On: a.On}
}

// spanningOf returns the links of a network in which one node supplies all others, or nil.
func (f *Facts) spanningOf(n *network) *Spanning {
	sources, sinks := n.terminals()
	s := &Spanning{Nodes: int32(len(n.demands)), Terminals: sources + sinks}
	if sources != 1 || n.hasOptionalDemands() || slices.Contains(n.demands[1:], 0) || n.demands[0] == 0 && n.usesOutside() {
		return nil
	}
	seen, switches := map[graph.Arc]bool{}, map[int32]bool{}
	for _, a := range n.arcs {
		if link := linkOf(a); !seen[link] {
			s.Links, seen[link], switches[a.On] = append(s.Links, link), true, true
		}
	}
	if len(s.Links) == len(n.arcs) {
		return nil // with a switch for each direction, cut sets are as strong
	}
	for side := range f.Sides {
		if len(side.Cols) != len(s.Links) || slices.ContainsFunc(side.Cols, func(col int32) bool { return !switches[col] }) {
			continue
		}
		least := min(side.Sign*slices.Min(side.Coefs), side.Sign*slices.Max(side.Coefs))
		s.IsTree = s.IsTree || least > 0 && side.Limit+side.Rounding < least*(float64(s.Terminals)-0.5)
	}
	return s
}
