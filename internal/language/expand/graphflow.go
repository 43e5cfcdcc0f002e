package expand

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/model"
)

// flowWriter gives graphs their compact form. Some rows count the arcs chosen. A
// flow from the origin, which only those arcs carry, leaves a unit at each node
// that is visited, so that no cycle can stand apart.
type flowWriter struct {
	*expander
	flows, degrees, balances, links *model.Family

	owner             model.Name
	network           *graph.Graph
	leaving, entering graph.Incidence
}

func (w *flowWriter) write(g *model.Graph) {
	w.owner, w.network = g.Name, g.Network.Graph
	all := w.network.All()
	w.leaving.Index(w.network, all, graph.Tails)
	w.entering.Index(w.network, all, graph.Heads)
	// Room is made at once, as a large graph's rows would be copied many times.
	first, rows := len(w.helperRows), len(all)+3*len(w.network.Nodes)+2
	if w.network.Kind == graph.Tree {
		rows += len(all)
	}
	w.foreseeEntries(float64(len(all) * (columnEntries + rowEntries)))
	w.helperRows, w.model.Columns = slices.Grow(w.helperRows, rows), slices.Grow(w.model.Columns, len(all))
	w.countArcs(all)
	second := len(w.helperRows)
	w.sendFlow()
	g.Network.Degrees, g.Network.Flows = slices.Clip(w.helperRows[first:second]), slices.Clip(w.helperRows[second:])
}

// endRow makes a row of the current sum.
func (w *flowWriter) endRow(family *model.Family, lower, upper float64) {
	w.reserve(rowEntries) // for the graph's own copy
	w.addHelperRow(family, w.owner, model.Row{Expression: model.Expression{Linear: w.finish().Linear}, Lower: lower, Upper: upper})
}

func (w *flowWriter) addArcs(arcs []int32, coef float64) {
	for _, i := range arcs {
		w.into.add(w.network.Arcs[i].On, coef)
	}
}

func (w *flowWriter) countArcs(all []int32) {
	g := w.network
	if len(g.Barred) > 0 {
		for _, a := range g.Barred {
			w.into.add(a.On, 1)
		}
		w.endRow(w.degrees, 0, 0)
	}
	if g.Kind == graph.Tree && len(g.Nodes) > 0 {
		w.addArcs(all, 1)
		w.endRow(w.degrees, float64(len(g.Nodes)-1), float64(len(g.Nodes)-1))
		return
	}
	for v := range int32(len(g.Nodes)) {
		leaving, entering := w.leaving.At(v), w.entering.At(v)
		if g.Kind == graph.Tour {
			for _, arcs := range [2][]int32{leaving, entering} {
				w.addArcs(arcs, 1)
				w.endRow(w.degrees, 1, 1)
			}
			continue
		}
		surplus := 0.0
		if v == g.Origin {
			surplus++
		}
		if v == g.Goal {
			surplus--
		}
		w.addArcs(leaving, 1)
		w.addArcs(entering, -1)
		if w.endRow(w.degrees, surplus, surplus); len(leaving) > 1 && len(entering) > 1 {
			w.addArcs(entering, 1)
			w.endRow(w.degrees, math.Inf(-1), 1)
		}
	}
}

func (w *flowWriter) sendFlow() {
	g := w.network
	lower, upper := g.FlowBounds()
	g.FirstFlow = int32(len(w.model.Columns))
	for _, a := range g.Arcs {
		flow := w.addHelperColumn(w.flows, model.Column{Lower: lower, Upper: upper})
		w.into.add(a.On, -upper)
		w.into.add(flow, 1)
		if w.endRow(w.links, math.Inf(-1), 0); lower < 0 {
			w.into.add(a.On, -lower)
			w.into.add(flow, 1)
			w.endRow(w.links, 0, math.Inf(1))
		}
	}
	for v := range int32(len(g.Nodes)) {
		if v == g.Origin {
			continue
		}
		for _, i := range w.entering.At(v) {
			w.into.add(g.FirstFlow+i, 1)
		}
		for _, i := range w.leaving.At(v) {
			w.into.add(g.FirstFlow+i, -1)
		}
		if g.Kind == graph.Path {
			w.addArcs(w.entering.At(v), -1)
			w.endRow(w.balances, 0, 0)
		} else {
			w.endRow(w.balances, 1, 1)
		}
	}
}
