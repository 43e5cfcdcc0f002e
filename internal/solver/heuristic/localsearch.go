package heuristic

import (
	"math"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/heuristic/local"
	"github.com/owac/owac/internal/solver/tree"
)

// localSearch runs only where no other worker does, so it may remember its calls.
type localSearch struct {
	*analysis.Problem
	search *local.Search
	size   int64 // the model's nonzeros, once counted
	runs   int
	effort effort
}

// NewLocalSearch looks for a first solution without an LP, and anneals the incumbent.
func NewLocalSearch(p *analysis.Problem) tree.Heuristic {
	if p.Original == nil || p.Original.Model.Graphs() != nil {
		return nil
	}
	return &localSearch{Problem: p}
}

// largeLP is the number of rows from which the first LP may be slow to come.
const largeLP = 2000

func (h *localSearch) Run(n tree.Node, occasion tree.Occasion) {
	lacksSolution := math.IsInf(n.Cutoff(), 1)
	switch occasion {
	case tree.BeforeLP:
		if lacksSolution && h.ModelRows >= largeLP {
			h.findFirst(n)
		}
	case tree.AfterCuts, tree.BetweenRounds:
		if lacksSolution {
			h.mend(n, n.Work()/4)
		}
		h.effort.spend(h.Problem, n, func(work int64) { h.anneal(n, work) })
	}
}

// findFirst also anneals, as a first solution is arbitrary. Where the LP may not end at
// all, it goes on with longer runs while they gain much.
func (h *localSearch) findFirst(n tree.Node) {
	const hugeLP, greatGain, mostRuns = 10 * largeLP, 0.03, 5
	h.mend(n, 0)
	for run := range mostRuns {
		cost := n.Incumbent().Cost
		h.anneal(n, 100*h.size<<run)
		if h.ModelRows < hugeLP || !(cost-n.Incumbent().Cost > greatGain*math.Abs(cost)) {
			return
		}
	}
}

// prepare reports whether the model has anything to move.
func (h *localSearch) prepare(n tree.Node) bool {
	const workPerNonzero = 10
	if h.size == 0 {
		h.size = 1 + int64(h.Original.Model.Size().Nonzeros)
		h.search = local.New(h.Original.Model, uint64(n.Work()))
		n.Charge(workPerNonzero * h.size)
	}
	return h.search != nil
}

func (h *localSearch) mend(n tree.Node, work int64) {
	if h.prepare(n) {
		h.offer(n, h.search.Mend(h.rootPoint(n), budgetOf(n, max(work, 100_000+100*h.size))))
	}
}

// annealingRun starts from the incumbent, or from the root's point, rounded and mended.
type annealingRun struct {
	local.Style
	fromLP bool
}

// No one style suits all models, so they take turns. Paths and routes need the lax ones.
var annealingRuns = []annealingRun{
	{local.Style{UphillShare: 0.01, Laxity: 0.2}, true},
	{local.Style{UphillShare: 0.02, Laxity: 8}, false},
	{local.Style{UphillShare: 0.003, Laxity: 0.1}, false},
	{local.Style{UphillShare: 0.05, Laxity: 0.5}, false},
	{local.Style{UphillShare: 0.005, Laxity: 12}, false},
}

func (h *localSearch) anneal(n tree.Node, work int64) {
	if n.Incumbent().Point == nil || !h.prepare(n) {
		return
	}
	run, start := annealingRuns[0], n.Incumbent().Point[:len(h.Original.Model.Columns)]
	if n.RootPoint() != nil {
		run = annealingRuns[h.runs%len(annealingRuns)]
		h.runs++
		h.noteReducedCosts(n)
	}
	if run.fromLP && n.RootPoint() != nil {
		if rounded := h.search.Mend(h.rootPoint(n), budgetOf(n, work/4)); rounded != nil {
			start = rounded
			h.offer(n, rounded)
		}
	}
	h.offer(n, h.search.Anneal(start, run.Style, budgetOf(n, work)))
}

// rootPoint returns the root's point in the original model, or nil. A column that presolve has lost is 0.
func (h *localSearch) rootPoint(n tree.Node) []float64 {
	if n.RootPoint() == nil {
		return nil
	}
	point, reduced := make([]float64, len(h.Original.Model.Columns)), h.Point(n.RootPoint(), false)
	for j, image := range h.Images()[:len(point)] {
		point[j] = image.At(reduced)
	}
	return point
}

// noteReducedCosts hands on those of the root, for the columns that it prefers low.
func (h *localSearch) noteReducedCosts(n tree.Node) {
	root := n.RootPoint()
	if math.IsInf(n.RootBound(), 0) {
		return
	}
	for j, image := range h.Images()[:len(h.search.ReducedCosts)] {
		reduced := 0.0
		switch col := image.Col; {
		case image.IsZero():
			reduced = n.Cutoff() - n.RootBound()
		case image.Ratio > 0 && h.Integer[col] && root[col] < h.Upper[col]:
			reduced = min(n.Penalty(col), n.Cutoff()) - n.RootBound()
		}
		h.search.ReducedCosts[j] = max(0, reduced)
	}
}

func (h *localSearch) offer(n tree.Node, point []float64) {
	if point != nil && h.Original.Model.Objective.Cost(point) < n.Incumbent().Cost {
		n.Adopt(h.Original.Accept(point))
	}
}

func budgetOf(n tree.Node, allowance int64) local.Budget {
	began := n.Work()
	return func(work int64) float64 {
		n.Charge(work)
		if n.MustStop() {
			return 1
		}
		return float64(n.Work()-began) / float64(allowance)
	}
}
