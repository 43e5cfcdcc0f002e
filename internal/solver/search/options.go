package search

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/cut/graphcut"
	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/relax"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// treeOptions ties the tree to a stage.
func (r *run) treeOptions(s *stage, p *scaled.Problem, best tree.Solution, e effort) tree.Options {
	o := tree.Options{
		Gap: r.options.Gap, Threads: r.options.Threads, TreeMemory: r.options.TreeMemory,
		Incumbent: s.locate(p, best), Floor: math.Inf(-1), Root: e.root,
	}
	if r.extension != nil {
		p.Lattice = r.extension.Lattice
	}
	if e.inWorker {
		o.Threads = 1
	}
	if e.depth == 0 {
		o.NodeLimit, o.Monitor, o.Ledger = r.options.NodeLimit, r.monitor(s, p), r.options.Ledger
	}
	if !e.plain {
		o.CutRounds = 100 >> (3 * e.depth)
	}
	if r.options.Relax {
		o.NewTechniques = r.newTechniques(s, p, r.engine(), e)
		return o
	}
	bigMs := bigMRows(p.Model)
	o.NewTechniques = r.newTechniques(s, p, SafeEngine(r.engine(), p), e)
	o.Accept = func(x []float64) tree.Solution { return r.accept(s, p, bigMs, x) }
	if p.Continuous {
		o.SolveFixed = func(fixed tree.Restriction) (lp.Answer, tree.Solution) {
			inner := effort{depth: e.depth + 1, inWorker: true}
			result, err := r.solve(s.restricted(p, fixed), tree.NoSolution(), math.Inf(-1), inner)
			if err != nil {
				return lp.Answer{Status: lp.Failed}, tree.NoSolution()
			}
			return answerOf(result).Answer, s.locate(p, result.Best)
		}
	}
	if e.depth == 0 && !r.options.NoSubSearches {
		o.SolveWithin = func(within tree.Restriction, best tree.Solution, work int64) (tree.Solution, int64) {
			inner := effort{depth: 1, work: work, root: carried(within.Root)}
			result, err := r.solve(s.restricted(p, within), best, math.Inf(-1), inner)
			if err != nil {
				return best, 0
			}
			return s.locate(p, result.Best), result.Work
		}
	}
	return o
}

// monitor returns the caller's, with the solutions that it hands in placed in the stage.
func (r *run) monitor(s *stage, p *scaled.Problem) tree.Monitor {
	if r.options.Monitor == nil {
		return nil
	}
	return func(progress tree.Progress) tree.Solution {
		other := r.options.Monitor(progress)
		if other.Cost >= progress.Best.Cost {
			return progress.Best
		}
		if len(other.Point) != len(r.model.Columns) {
			return tree.Solution{Cost: other.Cost, X: progress.Best.X}
		}
		return s.locate(p, other)
	}
}

// accept rounds a point of the stage, and checks it against the caller's model.
func (r *run) accept(s *stage, p *scaled.Problem, bigMs []*model.Row, x []float64) tree.Solution {
	final := !p.Continuous // continuous columns get another chance, in SolveFixed
	if len(bigMs) > 0 && anyLeaks(p.Model, bigMs, p.Point(x, false), final) {
		return tree.NoSolution()
	}
	solution := r.check(s.restore(p.Point(x, true)))
	if solution.Point == nil && p.Continuous {
		solution = r.check(s.restore(p.Point(x, false)))
	}
	solution.X = slices.Clone(x)
	return solution
}

// original returns the model for heuristics that work on it as it was written.
func (r *run) original(s *stage, p *scaled.Problem) *analysis.Original {
	origin := r.options.Origin
	if origin == nil {
		origin = &Origin{Model: r.model, Extend: slices.Clone[[]float64]}
	}
	accept := func(point []float64) tree.Solution {
		point = origin.Extend(point)
		if len(point) != len(r.model.Columns) || anyLeaks(r.model, bigMRows(r.model), point, true) {
			return tree.NoSolution()
		}
		return s.locate(p, r.check(point))
	}
	return &analysis.Original{Model: origin.Model, Accept: accept}
}

// newTechniques returns the function that makes them for each worker.
func (r *run) newTechniques(
	s *stage, p *scaled.Problem, engine lp.Factory, e effort,
) func(*tree.Problem) (tree.Techniques, error) {
	here := setting{r.analyse(s, p), r, s}
	if e.depth == 0 {
		here.Original = r.original(s, p)
	}
	var attach Attachment
	if r.extension != nil {
		attach = r.extension.Attach(here.Problem, r.options.Engine)
	}
	branches := !r.options.Relax && slices.Contains(p.Integer, true)
	return func(problem *tree.Problem) (tree.Techniques, error) {
		var techniques tree.Techniques
		if branches {
			techniques = here.techniques(e.plain)
		}
		techniques.Relaxation.Use = tree.Always
		if attach != nil {
			if err := attach(problem, &techniques); err != nil || techniques.Relaxation.Plugin != nil {
				return techniques, err
			}
		}
		relaxation, err := relax.New(r.ctx, problem, engine, here.lazyParts())
		use := techniques.Relaxation.Use
		techniques.Relaxation = relaxation.Technique()
		techniques.Relaxation.Use = use
		return techniques, err
	}
}

// lazyParts returns what a worker's LP holds besides the rows.
func (s setting) lazyParts() relax.Options {
	r := s.run
	parts := termsAsCuts(s.Problem.Problem, r.engine())
	parts.Hedges = s.Hedges
	if r.core.stated != nil && !r.options.Relax {
		parts.Constraints = graphcut.NewConstraints(r.core.stated, s.Images(), len(s.Cost))
		if len(r.guarded(s.stage)) > 0 {
			parts.Shortcut = nil // its LP would lack the graphs' lazy rows
		}
	}
	return parts
}

func termsAsCuts(p *scaled.Problem, engine lp.Factory) relax.Options {
	if len(p.Terms) == 0 {
		return relax.Options{}
	}
	ties := owacut.Ties{Problem: &p.Problem, Terms: p.Terms, Engine: engine}
	return relax.Options{Lazy: owacut.NewSet(p.Terms, p.Cost), Shortcut: ties}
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
