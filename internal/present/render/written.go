package render

import (
	"slices"
	"strconv"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/reformulate/piecewise"
	"github.com/owac/owac/model"
)

// Premise is the left part of an implication.
type Premise struct {
	Column *Column
	Value  float64
}

// Maximum is the largest of some pieces, or the absolute value of one.
type Maximum struct {
	Number   int // from 1
	Absolute bool
	Pieces   []Expression
}

// Graph is a tree, tour or path constraint.
type Graph struct {
	Member
	Kind         string
	Origin, Goal string // of a path
	Arcs         []Arc
}

// Arc is a pair of nodes, and the binary that chooses it.
type Arc struct {
	From, To string
	Column   *Column
}

// AsWritten returns the model with its constructs in place of their helper columns and rows.
func (m *Model) AsWritten() *Model {
	source := m.source
	if source == nil || len(source.Constructs) == 0 && !slices.ContainsFunc(source.Rows, func(row model.Row) bool { return row.If != nil }) {
		return m
	}
	v := newViewer(source)
	view := &Model{Name: m.Name, Objective: v.objective(source.Objective)}
	for j, column := range source.Columns {
		if !column.Name.IsHelper() {
			view.Columns = append(view.Columns, v.columns[j])
		}
	}
	for i := range source.Rows {
		switch row := &source.Rows[i]; {
		case row.Name.IsHelper():
		case row.If == nil:
			view.Rows = append(view.Rows, v.row(row.Name, row))
		default:
			then := v.row(row.Name, &row.If.Then)
			then.If = &Premise{v.columns[row.If.Column], row.If.Value}
			view.Rows = append(view.Rows, then)
		}
	}
	for _, construct := range source.Constructs {
		switch c := construct.(type) {
		case *model.Maximum:
			view.Maxima = append(view.Maxima, v.maximum(c, len(view.Maxima)+1))
		case *model.Graph:
			view.Graphs = append(view.Graphs, v.graph(c))
		}
	}
	return view
}

func (v *viewer) maximum(c *model.Maximum, number int) Maximum {
	v.columns[c.Column].Maximum = number
	pieces, view := c.Pieces, Maximum{Number: number}
	if view.Absolute = piecewise.IsAbs(c); view.Absolute {
		pieces = pieces[:1]
	}
	for _, piece := range pieces {
		view.Pieces = append(view.Pieces, v.expression(model.Expression{Linear: piece}))
	}
	return view
}

func (v *viewer) graph(c *model.Graph) Graph {
	g := c.Network
	view := Graph{Member: member(c.Name), Kind: [...]string{graph.Tree: "tree", graph.Tour: "tour", graph.Path: "path"}[g.Kind]}
	label := func(node int32) string {
		if text, err := strconv.Unquote(g.Nodes[node]); err == nil {
			return text
		}
		return g.Nodes[node]
	}
	if g.Kind == graph.Path {
		view.Origin, view.Goal = label(g.Origin), label(g.Goal)
	}
	for _, a := range g.Written() {
		view.Arcs = append(view.Arcs, Arc{label(a.Tail), label(a.Head), v.columns[a.On]})
	}
	return view
}
