package analysis

import (
	"math"
	"sync"

	"github.com/owac/owac/internal/solver/analysis/symmetry"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Problem is what every technique is made from: the problem that a tree searches,
// and the facts of its rows.
type Problem struct {
	*scaled.Problem
	*Facts
	// Source is the model before presolve, where structure stands as the user wrote it.
	Source *model.Model
	// SourceFacts is what the rows of the source say.
	SourceFacts func() *Facts
	// Images places the source's columns in the problem.
	Images func() []presolve.Image
	// Orbits lists the members of sets that the problem treats alike.
	Orbits func() []symmetry.Orbit
	// IsNetwork is set if nearly all rows are those of paths, which alone leave no point fractional.
	IsNetwork bool
	// Original is nil in a search that only serves another.
	Original *Original
}

// Original is the model to be solved, with its terms even where the search has rows in their
// place. The points of the search's solutions begin with its columns.
type Original struct {
	Model *model.Model
	// Accept checks a point of the model, and makes a solution of the search of it.
	Accept func(point []float64) tree.Solution
}

// Of analyses a problem that is its own source.
func Of(p *scaled.Problem) *Problem {
	facts := OfRows(p.Rows[:p.ModelRows], p.Lower, p.Upper, p.Integer)
	images := sync.OnceValue(func() []presolve.Image { return presolve.Identity(p.Model) })
	sourceFacts := sync.OnceValue(func() *Facts { return OfModel(p.Model) })
	orbits := sync.OnceValue(func() []symmetry.Orbit { return symmetry.Find(p.Model) })
	return &Problem{Problem: p, Facts: facts, Source: p.Model, SourceFacts: sourceFacts, Images: images, Orbits: orbits}
}

// Hedges reports whether a point of the LP takes a little of many columns to spread
// its risk: most of its columns between their bounds are there for the OWA cuts,
// since the rows that bind cannot explain them. General cuts then gain little.
func (p *Problem) Hedges(x []float64) bool {
	if len(p.Terms) == 0 {
		return false
	}
	between := 0
	for j := range p.Scale {
		if x[j] > p.Lower[j]+tol.Integer && x[j] < p.Upper[j]-tol.Integer {
			between++
		}
	}
	return between >= 2*p.BindingRows(x)
}

// BindingRows counts the model's rows that hold with equality at a point.
func (p *Problem) BindingRows(x []float64) (binding int) {
	for i := range p.ModelRows {
		row := &p.Rows[i]
		activity := row.At(x)
		if min(activity-row.Lower, row.Upper-activity) <= tol.Integer*(1+math.Abs(activity)) {
			binding++
		}
	}
	return binding
}

// MeanCosts returns what a unit of each column adds to the true cost, with the mean in place of each term.
func (p *Problem) MeanCosts() []float64 {
	costs := make([]float64, len(p.Cost))
	for j, cost := range p.Cost {
		costs[j] = p.Unit * cost
	}
	for i, term := range p.Terms {
		mean := &p.Rows[p.ModelRows+i]
		for at, col := range mean.Cols {
			costs[col] -= p.Unit * p.Cost[term.Column] * mean.Coefs[at]
		}
	}
	return costs
}
