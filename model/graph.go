package model

import (
	"github.com/owac/owac/internal/reformulate/graph"
)

// Graph is a tree, tour or path constraint. Its helpers are a flow from one node
// to the others along the arcs chosen, and the rows that count those arcs.
type Graph struct {
	Name Name
	// Network is for owac's own solver. Its type is internal, and may change between releases.
	Network graph.Stated[Row]
}

func (g *Graph) complete(x []float64) { g.Network.Complete(x) }

func (g *Graph) check(x []float64) []Violation {
	if fault := g.Network.Fault(x); fault != "" {
		return []Violation{{Name: g.Name, Kind: "constraint", Limit: 1, Reason: fault}}
	}
	return nil
}

// Graphs lists the constructs that are graphs.
func (m *Model) Graphs() (graphs []*Graph) {
	for _, construct := range m.Constructs {
		if g, isGraph := construct.(*Graph); isGraph {
			graphs = append(graphs, g)
		}
	}
	return graphs
}
