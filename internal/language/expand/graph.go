package expand

import (
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/reformulate/interval"
	"github.com/owac/owac/model"
)

var graphKinds = map[string]graph.Kind{"tree": graph.Tree, "tour": graph.Tour, "path": graph.Path}

// graphEntries is what an arc takes, apart from its flow and rows.
const graphEntries = 4

// addGraphs expands a tree, tour or path constraint.
func (e *expander) addGraphs(s *check.Statement, syntax *dsl.Constraint) {
	name, at := syntax.Name.Name, syntax.Name.Range
	family, read := newFamily(name, at, s.Domain.Arity, 0), e.network(s.Value)
	w := flowWriter{expander: e, flows: helper.NewFamily(name, "flow", at), degrees: helper.NewFamily(name, "arcs", at), balances: helper.NewFamily(name, "reach", at), links: helper.NewFamily(name, "carry", at)}
	members := 0
	e.loop(s.Domain, nil, func() {
		e.reserve(float64(rowEntries + labelEntries*s.Domain.Arity))
		e.addMember(family, s.Domain)
		g := &model.Graph{Name: model.Name{Family: family, Member: members}, Network: graph.Stated[model.Row]{Graph: read()}}
		w.write(g)
		e.model.Constructs, members = append(e.model.Constructs, g), members+1
	})()
}

// network compiles the nodes and arcs of a graph.
func (e *expander) network(x *check.Expr) func() *graph.Graph {
	op, binary := x.Syntax.(*dsl.Iterated).Op, x.Args[len(x.Args)-1]
	var g *graph.Graph
	var arcs []graph.Arc
	var numbers map[uint64]int32
	var seen map[graph.Arc]bool
	node := func(v float64) int32 {
		number, known := numbers[identity(v)]
		if !known {
			number = int32(len(g.Nodes))
			numbers[identity(v)], g.Nodes = number, append(g.Nodes, e.show(v))
		}
		return number
	}
	column := e.binaryColumn(binary, op)
	run := e.loop(x.Domain, binary, func() {
		e.reserve(graphEntries)
		pair := e.index(x.Domain)
		a := graph.Arc{Tail: node(pair[0]), Head: node(pair[1]), On: column()}
		if !seen[graph.Arc{Tail: a.Head, Head: a.Tail, On: a.On}] {
			arcs, seen[a] = append(arcs, a), true
		} else if g.Kind != graph.Tree { // in a tree it is the same link again
			e.fail("bad-constraint", binary, "`"+op+"` is directed, but "+e.model.Columns[a.On].Name.String()+" stands for an arc and for its reverse",
				"give each direction a variable of its own")
		}
	})
	var ends []func() float64
	for _, end := range x.Args[:len(x.Args)-1] {
		ends = append(ends, e.scalar(end))
	}
	return func() *graph.Graph {
		g, arcs, numbers, seen = &graph.Graph{Kind: graphKinds[op]}, arcs[:0], map[uint64]int32{}, map[graph.Arc]bool{}
		if run(); ends != nil {
			origin, goal, known := ends[0](), ends[1](), int32(len(g.Nodes))
			g.Origin, g.Goal = node(origin), node(goal)
			// A path from a node to itself is empty, wherever that node is.
			if at := slices.IndexFunc([]int32{g.Origin, g.Goal}, func(v int32) bool { return v >= known }); at >= 0 && g.Origin != g.Goal {
				e.fail("bad-constraint", x.Args[at], "no arc of this path starts or ends at "+e.show(ends[at]()))
			}
		}
		for _, a := range arcs {
			g.Add(a)
		}
		return g
	}
}

// binaryColumn compiles a graph's term.
func (e *expander) binaryColumn(x *check.Expr, op string) func() int32 {
	add, message := e.linear(x), "the term of `"+op+"` must be a binary variable"
	return func() int32 {
		add(1)
		sum := e.finish()
		if len(sum.Cols) != 1 || sum.Coefs[0] != 1 || sum.Constant != 0 || e.model.Columns[sum.Cols[0]].Name.IsHelper() {
			e.fail("wrong-type", x, message, "declare one for each arc, and tie it to this by another constraint")
		}
		if column := &e.model.Columns[sum.Cols[0]]; !interval.IsBinary(column) {
			e.fail("wrong-type", x, message+", but "+column.Name.String()+" is not")
		}
		return sum.Cols[0]
	}
}

// showGraphs gives each member of a graph constraint the number of arcs chosen as its value.
func (e *expander) showGraphs(shown *model.Shown, s *check.Statement, syntax *dsl.Constraint) {
	shown.Family = newFamily(syntax.Name.Name, syntax.Name.Range, s.Domain.Arity, 0)
	shown.Note = "The value of " + syntax.Name.Name + " is the number of arcs chosen."
	for _, g := range e.model.Graphs() {
		if g.Name.Family.Range == syntax.Name.Range {
			for _, a := range g.Network.Written() {
				e.into.add(a.On, 1)
			}
			shown.Family, shown.Members = g.Name.Family, append(shown.Members, model.Expression{Linear: e.finish().Linear})
		}
	}
}
