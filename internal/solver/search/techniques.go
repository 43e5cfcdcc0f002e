package search

import (
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/branch"
	"github.com/owac/owac/internal/solver/cut"
	"github.com/owac/owac/internal/solver/cut/graphcut"
	"github.com/owac/owac/internal/solver/heuristic"
	"github.com/owac/owac/internal/solver/propagate"
	"github.com/owac/owac/internal/solver/tree"
)

// catalogue lists all that the search can do. A technique is a file and a line here.
// Its function makes it for one worker, and returns nil if no row has its form.
func catalogue() (all listings) {
	all.propagators = []listing[tree.Propagator]{
		{"reduced-cost fixing", tree.Always, general(propagate.NewReducedCostFixing)},
		{"the cutoff on the outcomes", tree.Rationed, general(propagate.NewOutcomeCutoff)},
		{"orbital fixing", tree.Always, newOrbitalFixing},
	}
	all.separators = []listing[tree.Separator]{
		{"connectivity cuts", tree.Rationed, general(graphcut.New)},
		{"flow path cuts", tree.Rationed, general(cut.NewFlowPath)},
		{"clique cuts", tree.Rationed, general(cut.NewCliques)},
		{"implied bound cuts", tree.Rationed, general(cut.NewImpliedBounds)},
		{"lifted cover cuts", tree.RootOnly, general(cut.NewCovers)},
		{"mixing cuts", tree.Rationed, general(cut.NewMixing)},
		{"mixed-integer rounding cuts", tree.RootOnly, general(cut.NewMIR)},
	}
	all.heuristics = []listing[tree.Heuristic]{
		{"rounding of graphs", tree.Rationed, newRounding},
		{"swap search", tree.Rationed, general(heuristic.NewSwapSearch)},
		{"diving", tree.Rationed, general(heuristic.NewDive)},
		{"local search", tree.Rationed, general(heuristic.NewLocalSearch)},
		{"simulated annealing", tree.Rationed, general(heuristic.NewAnnealing)},
		{"neighbourhood search", tree.Rationed, general(heuristic.NewNeighbourhoods)},
		{"neighbourhoods of index sets", tree.Rationed, general(heuristic.NewIndexNeighbourhoods)},
	}
	// The first rule that applies makes the split.
	all.rules = []listing[tree.BranchingRule]{
		{"branching on switches", tree.Always, general(branch.NewSwitches)},
		{"branching by variance", tree.Always, general(branch.NewVariance)},
		{"reliability branching", tree.Always, general(branch.NewReliability)},
	}
	return all
}

type listings struct {
	propagators []listing[tree.Propagator]
	separators  []listing[tree.Separator]
	heuristics  []listing[tree.Heuristic]
	rules       []listing[tree.BranchingRule]
}

type listing[T comparable] struct {
	name string
	use  tree.Use
	make func(setting) T
}

// setting is a problem, and the search that it is a stage of.
type setting struct {
	*analysis.Problem
	run   *run
	stage *stage
}

// general is for a technique that needs nothing but the problem.
func general[T comparable](make func(*analysis.Problem) T) func(setting) T {
	return func(s setting) T { return make(s.Problem) }
}

func instantiate[T comparable](list []listing[T], s setting) (techniques []tree.Technique[T]) {
	var none T
	for _, l := range list {
		if plugin := l.make(s); plugin != none {
			techniques = append(techniques, tree.Technique[T]{Name: l.name, Plugin: plugin, Use: l.use})
		}
	}
	return techniques
}

// techniques returns all but the relaxation. A plain search has no cuts or heuristics.
func (s setting) techniques(plain bool) tree.Techniques {
	all := catalogue()
	techniques := tree.Techniques{Propagators: instantiate(all.propagators, s), Rules: instantiate(all.rules, s)}
	if !plain {
		techniques.Separators = instantiate(all.separators, s)
		techniques.Heuristics = instantiate(all.heuristics, s)
	}
	return techniques
}

// TechniquesFor returns all but the relaxation, for a method that runs the tree itself.
func TechniquesFor(p *analysis.Problem) tree.Techniques {
	return setting{Problem: p, run: &run{}}.techniques(false)
}
