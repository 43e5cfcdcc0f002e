package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/reformulate/graph"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/method/graphsearch"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// core is a model whose tree, tour and path constraints are left to lazy rows.
type core struct {
	// model has the columns of the whole, with the flows fixed at 0, and not their rows.
	model  *model.Model
	stated []*graph.Graph
	// sideRows counts the first rows, which belong to none of those constraints.
	sideRows int
	// guarded lists the columns that lazy rows, or a method, read.
	guarded []int32
}

// coreOf takes out the flows of each graph that m still holds as it was stated. A
// copy of a model may have lost rows or gained uses of the flows; it is then solved by them.
func coreOf(m *model.Model) core {
	var graphs []graph.Stated[model.Row]
	for _, g := range m.Graphs() {
		if len(g.Network.Degrees) > 0 {
			graphs = append(graphs, g.Network)
		}
	}
	if len(graphs) == 0 {
		return core{model: m}
	}
	uses, firstRow := usesOf(m), map[model.Name]int{}
	for _, g := range graphs {
		firstRow[g.Degrees[0].Name] = 0
	}
	for i := range m.Rows {
		if _, wanted := firstRow[m.Rows[i].Name]; wanted {
			firstRow[m.Rows[i].Name] = i
		}
	}
	reduced, taken := *m, make([]bool, len(m.Rows))
	reduced.Columns, reduced.Rows, reduced.Constructs = slices.Clone(m.Columns), nil, nil
	c, degrees := core{model: &reduced}, []model.Row(nil)
	for _, g := range graphs {
		first := firstRow[g.Degrees[0].Name]
		if !isIntact(m, g, first, uses) {
			continue
		}
		for i := range len(g.Degrees) + len(g.Flows) {
			taken[first+i] = true
		}
		for i := range g.Arcs {
			flow := &reduced.Columns[int(g.FirstFlow)+i]
			flow.Lower, flow.Upper = 0, 0
		}
		for _, a := range g.Arcs {
			c.guarded = append(c.guarded, a.On)
		}
		for _, a := range g.Barred {
			reduced.Columns[a.On].Upper = min(0, m.Columns[a.On].Upper)
		}
		c.stated = append(c.stated, g.Graph)
		degrees = append(degrees, g.Degrees...)
	}
	for i, row := range m.Rows {
		if !taken[i] {
			reduced.Rows = append(reduced.Rows, row)
		}
	}
	c.sideRows = len(reduced.Rows)
	reduced.Rows = append(reduced.Rows, degrees...)
	return c
}

func (c core) layout() *graphsearch.Layout {
	return graphsearch.NewLayout(c.model, c.stated, c.model.Rows[:c.sideRows])
}

// isNetwork reports whether the rows are nearly all those of paths.
func (c core) isNetwork() bool {
	const rowsPerSideRow = 10
	isNoPath := func(g *graph.Graph) bool { return g.Kind != graph.Path }
	return c.stated != nil && rowsPerSideRow*c.sideRows <= len(c.model.Rows) && !slices.ContainsFunc(c.stated, isNoPath)
}

// usesOf counts how often each column occurs.
func usesOf(m *model.Model) []int32 {
	uses := make([]int32, len(m.Columns))
	count := func(l model.Linear) {
		for _, col := range l.Cols {
			uses[col]++
		}
	}
	count(m.Objective.Linear)
	for i := range m.Rows {
		count(m.Rows[i].Linear)
	}
	for _, term := range m.Terms() {
		for _, outcome := range term.Outcomes {
			count(outcome)
		}
	}
	return uses
}

// isIntact reports whether m has the rows of g from first on, its arcs as binaries,
// and its flows in nothing else. It takes the graph's own uses of them off the counts.
func isIntact(m *model.Model, g graph.Stated[model.Row], first int, uses []int32) bool {
	same := func(a, b model.Row) bool {
		sameSides := a.Lower == b.Lower && a.Upper == b.Upper
		return sameSides && b.Terms == nil && slices.Equal(a.Cols, b.Cols) && slices.Equal(a.Coefs, b.Coefs)
	}
	rows := m.Rows[first:]
	if len(rows) < len(g.Degrees)+len(g.Flows) || int(g.FirstFlow)+len(g.Arcs) > len(m.Columns) ||
		!slices.EqualFunc(g.Degrees, rows[:len(g.Degrees)], same) ||
		!slices.EqualFunc(g.Flows, rows[len(g.Degrees):][:len(g.Flows)], same) {
		return false
	}
	for i := range g.Flows {
		for _, col := range g.Flows[i].Cols {
			uses[col]--
		}
	}
	lower, upper := g.FlowBounds()
	for i := range g.Arcs {
		if flow := int(g.FirstFlow) + i; uses[flow] > 0 || m.Columns[flow].Lower != lower || m.Columns[flow].Upper != upper {
			return false
		}
	}
	isGeneral := func(a graph.Arc) bool { c := &m.Columns[a.On]; return !c.Integer || c.Lower < 0 || c.Upper > 1 }
	return !slices.ContainsFunc(g.Arcs, isGeneral) && !slices.ContainsFunc(g.Barred, isGeneral)
}

// solveWhole searches the caller's model, after the graphs' own algorithms have
// given a solution and a bound, and have fixed the arcs that these decide.
func (r *run) solveWhole(e effort) (tree.Result, error) {
	s, best := r.whole(), r.first()
	if r.core.stated == nil || r.extension != nil {
		return r.solve(s, best, math.Inf(-1), e)
	}
	offer := func(x []float64) float64 {
		best = r.completeArcs(x, best)
		return best.Cost
	}
	narrowing := r.layout().Narrow(r.ctx, best.Cost, e.work > 0, offer)
	result := tree.Result{Status: lp.Optimal}
	result.Best, result.Bound, result.Work = best, min(narrowing.Bound, best.Cost), narrowing.Work
	r.options.Report(result.Progress)
	hasSolution := !math.IsInf(best.Cost, 1)
	if hasSolution && best.Cost-result.Bound <= tol.Gap(best.Cost, r.options.Gap) {
		return result, nil
	}
	narrowed := *s.model
	narrowed.Columns, s.model = narrowing.Columns, &narrowed
	links := graphsearch.NewLinks(s.model, r.core.stated, s.model.Rows[:r.core.sideRows], r.check)
	if links != nil && hasSolution {
		var err error
		result, err = r.searchLinks(links, s, result.Progress, e)
		if err != nil || result.Status == lp.Optimal || r.ctx.Err() != nil {
			return result, err
		}
	}
	return r.resume(s, result.Progress, e)
}

// resume searches a stage, and counts on from the progress that other means have made.
func (r *run) resume(s *stage, from tree.Progress, e effort) (tree.Result, error) {
	e.work = remaining(e.work, from.Work)
	result, err := r.after(from).solve(s, from.Best, from.Bound, e)
	result.Nodes, result.Work = result.Nodes+from.Nodes, result.Work+from.Work
	return result, err
}

// completionWork caps the search for the other columns of a choice of arcs.
const completionWork = 2_000_000

// completeArcs returns a solution with the arcs of x, or best if it finds none better.
func (r *run) completeArcs(x []float64, best tree.Solution) tree.Solution {
	if r.layout().OnlyArcs {
		if found := r.check(x); found.Cost < best.Cost {
			return found
		}
		return best
	}
	s, held := r.whole(), *r.core.model
	s.model, held.Columns = &held, slices.Clone(held.Columns)
	for _, g := range r.core.stated {
		for _, a := range g.Arcs {
			column := &held.Columns[a.On]
			column.Lower, column.Upper = max(column.Lower, x[a.On]), min(column.Upper, x[a.On])
		}
	}
	result, err := r.solve(s, best, math.Inf(-1), effort{depth: 2, work: completionWork, inWorker: true})
	if err != nil {
		return best
	}
	return result.Best
}

// newRounding returns the heuristic of the stated graphs, or nil if no arc is open, as in completeArcs.
func newRounding(s setting) tree.Heuristic {
	if s.run.extension != nil || len(s.run.guarded(s.stage)) == 0 {
		return nil
	}
	complete := func(x []float64, best tree.Solution) tree.Solution {
		return s.stage.locate(s.Problem.Problem, s.run.completeArcs(x, best))
	}
	return &graphsearch.Rounding{Layout: s.run.layout(), Images: s.Images(), Complete: complete}
}
