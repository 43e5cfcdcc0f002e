// Package graphcut separates subtour, capacity and partition rows. They are the lazy
// rows of tree, tour and path constraints, and the cuts of the graphs that package
// analysis finds in a model's rows.
//
// Both stand in the model as written. Presolve may then fix or merge its binaries,
// so the separators see them through their images.
package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// separator is some graphs, with one worker's scratch space.
type separator struct {
	routes   []*routes
	spanning []*analysis.Spanning
	images   []presolve.Image

	x    []float64
	add  func(lp.Row)
	work int64
	// impossible is set once fixed columns alone break a row.
	impossible bool

	flow     flowGraph
	used     []float64 // by node: the value of its arcs
	exits    []int32   // by node: the arcs in use that leave it, or 0 once it needs no search
	inside   []bool    // by node: it is in the set being grown
	attached []float64 // by node: the value of the arcs between it and that set
	order    []int32

	// The cut being written is sum >= lower.
	sum   *lp.Sum
	lower float64
	lost  bool
}

// New returns the separator of the graphs that the rows spell out, or nil if there are none.
func New(p *analysis.Problem) tree.Separator {
	if !p.SourceFacts().HasGraphs() {
		return nil
	}
	graphs := p.SourceFacts().Graphs()
	s := &separator{spanning: graphs.Spanning, images: p.Images(), sum: lp.NewSum(len(p.Cost))}
	for _, r := range graphs.Routes {
		s.routes = append(s.routes, s.newRoutes(r))
	}
	return s
}

func (s *separator) Separate(x []float64, add func(lp.Row)) (work int64) {
	s.x, s.add, s.work = x, add, int64(4*len(x))
	for _, r := range s.routes {
		s.separateRoutes(r)
	}
	for _, n := range s.spanning {
		s.separateCycles(n)
		if !n.IsTree {
			s.separatePartition(n)
		}
	}
	return s.work
}

// minViolation is the least by which a row of unit coefficients is worth adding.
const minViolation = 0.01

// value returns that of one of the model's binaries.
func (s *separator) value(on int32) float64 {
	if on == analysis.Always {
		return 1
	}
	return s.images[on].At(s.x)
}

func (s *separator) isZero(on int32) bool { return on != analysis.Always && s.images[on].IsZero() }

func (s *separator) valueOf(sum model.Linear) float64 {
	value := sum.Constant
	for at, col := range sum.Cols {
		value += sum.Coefs[at] * s.value(col)
	}
	return value
}

// addSum adds a multiple of a sum of the model's columns to the cut.
func (s *separator) addSum(sum model.Linear, multiple float64) {
	s.lower -= multiple * sum.Constant
	for at, col := range sum.Cols {
		s.term(col, multiple*sum.Coefs[at])
	}
}

// term adds coef times one of the model's binaries to the cut.
func (s *separator) term(on int32, coef float64) {
	if on == analysis.Always {
		s.lower -= coef
		return
	}
	image := &s.images[on]
	s.lower, s.lost = s.lower-coef*image.Offset, s.lost || image.Lost
	if image.Ratio != 0 {
		s.sum.Add(image.Col, coef*image.Ratio)
	}
}

// atLeast ends the cut, and adds it if it is violated.
func (s *separator) atLeast(side float64) {
	cut := s.sum.Take()
	cut.Lower, cut.Upper = s.lower+side, math.Inf(1)
	if violated := !s.lost && cut.Lower-cut.At(s.x) > minViolation-tol.Integer; violated && len(cut.Cols) > 0 {
		s.add(cut)
	} else if violated {
		s.impossible = true
	}
	s.lower, s.lost = 0, false
}

// zeroed returns n zeros, in the memory of list if that suffices.
func zeroed[T bool | int32 | float64](list []T, n int32) []T {
	list = slices.Grow(list[:0], int(n))[:n]
	clear(list)
	return list
}
