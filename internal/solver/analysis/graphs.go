package analysis

import (
	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/model"
)

// Graphs is what the rows say of chosen arcs, by flows under big Ms or by potentials
// that rise along them. It is not changed once found.
type Graphs struct {
	Routes   []*Routes
	Spanning []*Spanning
}

// Graphs returns those that the rows spell out.
func (f *Facts) Graphs() *Graphs { return f.graphs() }

// HasGraphs reports whether they spell out any.
func (f *Facts) HasGraphs() bool { return len(f.graphs().Routes)+len(f.graphs().Spanning) > 0 }

func (f *Facts) findGraphs() *Graphs {
	g, counts := &Graphs{}, newCounts(f)
	for _, n := range f.findNetworks() {
		spanning := f.spanningOf(n)
		if spanning != nil {
			g.Spanning = append(g.Spanning, spanning)
		}
		if spanning == nil || !spanning.IsTree { // a tree's subtour rows imply its cut sets
			g.Routes = append(g.Routes, n.routes(counts()))
		}
	}
	if orderings := f.findOrderings(); len(orderings) > 0 {
		g.Routes = append(g.Routes, f.routesOf(orderings, counts())...)
	}
	return g
}

// Routes is a directed graph whose chosen arcs reach each visited stop from outside.
// A set of stops is entered as often as they are, less the arcs within the set.
type Routes struct {
	Stops []Stop
	Arcs  []graph.Arc
	// Subtours is set if it is worth asking that each set with a visited stop be entered.
	Subtours bool
	// Loads, if set, is by stop, and says how often a set must be entered.
	Loads []Load
	// Even is set if each set is entered an even number of times, as where links have no direction.
	Even bool
}

// Stop is a node of routes.
type Stop struct {
	// IsSource is set if the stop need not be reached. No set holds it.
	IsSource bool
	// Entries counts the chosen arcs into the stop, also those from outside the graph.
	// Total equals that in every solution, and may have fewer columns.
	Entries, Total model.Linear
	// Visit is at most 1, and is positive only if the stop must be reached.
	Visit model.Linear
	// Once is set if Entries is at most 1, and so may serve as the Visit.
	Once bool
}

// marks returns lists of columns that sum to the stop's entries: its arcs, and perhaps a visit variable.
func (s Stop) marks() (lists [][]int32) {
	if len(s.Entries.Cols) > 0 {
		lists = append(lists, s.Entries.Cols)
	}
	if len(s.Total.Cols) == 1 && s.Total.Coefs[0] == 1 && s.Total.Constant == 0 {
		lists = append(lists, s.Total.Cols)
	}
	return lists
}

// Load is what a stop takes of a vehicle's capacity. Each entry into a set serves at
// most the greatest Most and the greatest Extra of its stops.
type Load struct{ Demand, Most, Extra float64 }

// Spanning is links without a direction that must connect Terminals of the nodes.
// The other nodes have no links.
type Spanning struct {
	Nodes, Terminals int32
	Links            []graph.Arc
	// IsTree says that a row allows no more links than that takes.
	IsTree bool
}

// Always stands for the column of an arc that cannot be switched off.
const Always = -1

// sumOf returns the sum of the columns of some arcs.
func sumOf(cols []int32) (sum model.Linear) {
	for _, col := range cols {
		if col == Always {
			sum.Constant++
		} else {
			sum.Cols, sum.Coefs = append(sum.Cols, col), append(sum.Coefs, 1)
		}
	}
	return sum
}
