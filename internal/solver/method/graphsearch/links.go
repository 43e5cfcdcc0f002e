package graphsearch

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Links is a search over the links of one spanning tree that needs no LP: a
// relaxation and a branching rule. It is shared by all workers and not changed.
type Links struct {
	*Layout
	root     *contraction
	others   []int32   // the open columns that are not links
	variance []float64 // by column, over the outcomes
	// columnWork is the operations that it takes to price a link and sort it in.
	columnWork int64
	check      func(x []float64) tree.Solution
}

// NewLinks takes a model with one tree and the side rows given, and the check of its
// points. It returns nil if links share a column, or another column has no bound.
func NewLinks(m *model.Model, graphs []*graph.Graph, rows []model.Row, check func([]float64) tree.Solution) *Links {
	if len(graphs) != 1 || graphs[0].Kind != graph.Tree {
		return nil
	}
	l := &Links{Layout: newLayout(m, graphs, rows, true), variance: make([]float64, len(m.Columns)), check: check}
	if len(l.graphs) == 0 {
		return nil
	}
	first := l.meanCut()
	l.root = &contraction{*l.graphs[0], slices.Clone(l.constants), first, master{cuts: []masterCut{{cut: first}}}}
	l.root.master.missPrice = firstPriceShare * l.missPrice
	entries := 0
	for _, a := range l.root.Arcs {
		if l.variance[a.On] > 0 {
			return nil
		}
		l.variance[a.On] = l.varianceOf(a.On)
		entries += len(l.column(a.On))
	}
	l.columnWork = int64(16 + 2*entries/len(l.root.Arcs))
	for j, column := range m.Columns {
		switch col := int32(j); {
		case l.variance[j] > 0:
		case !l.isOpen(col):
			l.addColumn(l.root.base, col, column.Lower)
		case column.Upper-column.Lower < tol.HugeBound:
			l.others = append(l.others, col)
		default:
			return nil
		}
	}
	return l
}

// varianceOf is positive, so that it ranks also links that no outcome holds.
func (l *Links) varianceOf(link int32) float64 {
	forms := make([]float64, len(l.constants))
	l.addColumn(forms, link, 1)
	variance := tol.Primal
	for _, t := range l.terms {
		outcomes, mean := forms[t.first:][:t.Len()], 0.0
		for _, value := range outcomes {
			mean += value / float64(len(outcomes))
		}
		for _, value := range outcomes {
			variance += t.factor * t.factor * (value - mean) * (value - mean)
		}
	}
	return variance
}

// Techniques returns the plug-ins of one worker, for a problem that presolve has made of the model.
func (l *Links) Techniques(p *analysis.Problem) tree.Techniques {
	r := &relaxation{Links: l, tally: newTally(l.Layout), images: p.Images(), integer: p.Integer}
	r.arcs, r.cost = make([]graph.Arc, len(l.root.Arcs)), make([]float64, len(l.root.Arcs))
	r.mixture = make([]float64, len(l.columns))
	return tree.Techniques{
		Relaxation: tree.Technique[tree.Relaxation]{Name: "spanning tree relaxation", Plugin: r, Use: tree.Always},
		Rules:      []tree.Technique[tree.BranchingRule]{{Name: "branching on links", Plugin: r, Use: tree.Always}},
	}
}

// Branch takes another integer column that is fractional in the master's mixture, and
// otherwise a link. A mixture hedges most with the links whose outcomes differ most.
func (r *relaxation) Branch(n tree.Node) (tree.Split, bool) {
	r.mix()
	chosen, best := int32(graph.None), tol.Integer
	for _, col := range r.others {
		distance := math.Abs(r.mixture[col] - math.Round(r.mixture[col]))
		if distance > best && r.columns[col].Integer && r.isSplittable(n, col) {
			chosen, best = col, distance
		}
	}
	if chosen == graph.None {
		best = math.Inf(-1)
		for _, a := range r.node.Arcs {
			share := r.mixture[a.On]
			score := r.variance[a.On] * r.variance[a.On] * share * (1 - share)
			if score > best && r.isSplittable(n, a.On) {
				chosen, best = a.On, score
			}
		}
	}
	if chosen == graph.None {
		return tree.Split{}, false
	}
	image := &r.images[chosen]
	value := (r.mixture[chosen] - image.Offset) / image.Ratio
	lower, upper := n.Bounds(image.Col)
	floor := max(lower, min(upper-1, math.Floor(value)))
	split := n.SplitAfter(image.Col, floor)
	if value-floor >= 0.5 {
		return split.Swapped(), true
	}
	return split, true
}

func (r *relaxation) isSplittable(n tree.Node, col int32) bool {
	lower, upper := r.bounds(n, col)
	return lower < upper && r.isBranchable(col)
}

// mix sets the mixture's values of the columns that the node leaves open.
func (r *relaxation) mix() {
	for _, a := range r.node.Arcs {
		r.mixture[a.On] = 0
	}
	for _, col := range r.others {
		r.mixture[col] = 0
	}
	for _, c := range r.node.master.choices {
		for _, link := range c.links {
			r.mixture[link] += c.share
		}
		for k, col := range r.others {
			r.mixture[col] += c.share * c.others[k]
		}
	}
}
