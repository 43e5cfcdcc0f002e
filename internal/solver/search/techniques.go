package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/owac/owac/internal/solver/cut"
	"github.com/owac/owac/internal/solver/cut/graphcut"
	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/heuristic"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// treeOptions ties the tree to a stage, and picks the techniques that suit it.
func (r *run) treeOptions(s *stage, p *scaled.Problem, best tree.Solution, e effort) tree.Options {
	o := tree.Options{
		Gap: r.options.Gap, Threads: r.options.Threads, Engine: r.engine(), TreeMemory: r.options.TreeMemory,
		Incumbent: s.locate(p, best), Floor: math.Inf(-1), CheapNodes: r.isKnapsack(p), Hedges: r.core.isNetwork(), NewTechniques: r.techniques(s, p, e),
	}
	for _, t := range p.Terms {
		o.LazyWork += t.Work()
	}
	if e.inWorker {
		o.Threads = 1
	}
	if e.depth == 0 {
		o.NodeLimit, o.Progress = r.options.NodeLimit, r.options.Progress
	}
	if !o.CheapNodes {
		o.CutRounds = 100 >> (3 * e.depth)
	}
	if r.options.Relax {
		return o
	}
	bigMs := bigMRows(p.Model)
	if len(bigMs) > 0 {
		o.Engine = withSafeBounds(o.Engine, p)
	}
	o.Accept = func(x []float64) tree.Solution {
		if len(bigMs) > 0 {
			// Continuous columns get another chance, in SolveFixed.
			point, final := p.Point(x, false), !p.Continuous
			if slices.ContainsFunc(bigMs, func(row *model.Row) bool { return leaks(p.Model, row, point, final) }) {
				return noSolution()
			}
		}
		solution := r.check(s.restore(p.Point(x, true)))
		if solution.Point == nil && p.Continuous {
			solution = r.check(s.restore(p.Point(x, false)))
		}
		solution.X = slices.Clone(x)
		return solution
	}
	if p.Continuous {
		o.SolveFixed = func(_ context.Context, fixed tree.Restriction) (lp.Answer, tree.Solution) {
			result, err := r.solve(s.restricted(p, fixed), noSolution(), math.Inf(-1), effort{depth: e.depth + 1, inWorker: true})
			if err != nil {
				return lp.Answer{Status: lp.Failed}, noSolution()
			}
			return answerOf(result).Answer, s.locate(p, result.Best)
		}
	}
	return o
}

func (r *run) engine() lp.Factory {
	if r.options.Engine != nil {
		return r.options.Engine
	}
	return NewEngine
}

// maxDense is the most rows that can bind for which the dense engine is the faster.
const maxDense = 120

// NewEngine returns the built-in engine that suits the problem. The dense one
// costs the square of the binding rows for each pivot, and little else.
func NewEngine(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
	if min(len(p.Rows), len(p.Cost)) <= maxDense {
		return dense.New(ctx, p)
	}
	return sparse.New(ctx, p)
}

// isKnapsack reports whether the problem has only integer columns, few rows, and
// its terms in the objective. Its difficulty then lies in the outcomes, where
// general cuts do not help, and swaps nearly always keep a point feasible.
func (r *run) isKnapsack(p *scaled.Problem) bool {
	inRow := func(t *owacut.Term) bool { return p.Cost[t.Column] == 0 }
	return r.core.stated == nil && !p.Continuous && len(p.Terms) > 0 && !slices.ContainsFunc(p.Terms, inRow) && p.ModelRows <= 16 && len(p.Cost) <= 1000
}

// techniques returns the function that makes them for each worker.
func (r *run) techniques(s *stage, p *scaled.Problem, e effort) func() tree.Techniques {
	matrix := sync.OnceValue(func() *cut.Matrix { return cut.NewMatrix(&p.Problem, len(p.Scale)) })
	neighbourhoods := &heuristic.Neighbourhoods{Solve: func(within tree.Restriction, best tree.Solution, work int64) (tree.Solution, int64) {
		result, err := r.solve(s.restricted(p, within), best, math.Inf(-1), effort{depth: e.depth + 1, work: work})
		if err != nil {
			return best, 0
		}
		return s.locate(p, result.Best), result.Work
	}}
	hasArcs := !r.options.Relax && len(r.guarded(s)) > 0
	return func() (techniques tree.Techniques) {
		var terms *owacut.Set
		if len(p.Terms) > 0 {
			terms = owacut.NewSet(p.Terms, p.Cost)
			techniques.Lazy, techniques.Shortcut = terms, owacut.Ties{Problem: &p.Problem, Terms: p.Terms, Engine: r.engine()}
		}
		if r.core.stated != nil && !r.options.Relax {
			techniques.Constraints = graphcut.NewConstraints(r.core.stated, s.images, len(p.Cost))
		}
		if hasArcs {
			techniques.Shortcut = nil // its LP would lack the graphs' lazy rows
		}
		switch {
		case r.options.Relax || !slices.Contains(p.Integer, true):
			return techniques
		case r.isKnapsack(p):
			techniques.Heuristics = []tree.Heuristic{heuristic.NewSwapSearch(&p.Problem, terms)}
			return techniques
		}
		techniques.Heuristics = []tree.Heuristic{heuristic.Dive{}, heuristic.FeasibilityJump{}}
		if hasArcs {
			techniques.Heuristics = []tree.Heuristic{r.rounding(s, p), heuristic.Dive{}}
		}
		if e.depth < 1 {
			techniques.Heuristics = append(techniques.Heuristics, neighbourhoods)
		}
		if r.implied != nil {
			techniques.NodeSeparators = append(techniques.NodeSeparators, r.implied.NewSeparator(s.images, len(p.Cost)))
		}
		if paths := cut.NewFlowPath(matrix()); paths != nil {
			techniques.NodeSeparators = append(techniques.NodeSeparators, paths)
		}
		techniques.Separators = append(techniques.Separators, cut.NewMIR(matrix()))
		return techniques
	}
}
