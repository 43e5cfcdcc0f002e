// Package graphcut separates cut-set and subtour rows. They are the lazy rows of
// tree, tour and path constraints. They also strengthen the two textbook ways to
// write that chosen links must form a connected or an acyclic graph, which it
// recognises: flows under big Ms, and orderings after Miller, Tucker and Zemlin.
//
// The structure is found once, in the model as written. Presolve may then fix or
// merge its binaries, so the separators see them through their images.
package graphcut

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/presolve"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// Graphs is the structure of a model. It is not changed once found.
type Graphs struct {
	networks  []*network
	orderings []*ordering
}

// arc leads from tail to head if the binary column on is 1.
type arc struct{ tail, head, on int32 }

// always stands for the binary of an arc that has none.
const always = -1

// Find returns the model's graphs, or nil if it has none.
func Find(m *model.Model) *Graphs {
	g := &Graphs{findNetworks(m), findOrderings(m)}
	if g.networks == nil && g.orderings == nil {
		return nil
	}
	return g
}

func isBinary(c *model.Column) bool { return c.Integer && c.Lower >= 0 && c.Upper <= 1 }

// sides calls visit with each sign for which sign · row <= limit is a constraint.
func sides(row *model.Row, visit func(sign, limit float64)) {
	if len(row.Terms) > 0 {
		return
	}
	if !math.IsInf(row.Upper, 0) {
		visit(1, row.Upper+row.Rounding)
	}
	if !math.IsInf(row.Lower, 0) {
		visit(-1, row.Rounding-row.Lower)
	}
}

// separator is the graphs, with one worker's scratch space.
type separator struct {
	*Graphs
	images []presolve.Image
	x      []float64
	add    func(lp.Row)
	flow   flowGraph
	used   []float64 // by node: the value of its arcs
	exits  []int32   // by node: the arcs in use that leave it, or 0 once it needs no search
	// impossible is set once fixed columns alone break a row.
	impossible bool

	// The cut being written is sum >= lower.
	sum   *lp.Sum
	lower float64
	lost  bool
}

// NewSeparator returns a separator for a problem of so many columns, in which
// the model's columns have the given images.
func (g *Graphs) NewSeparator(images []presolve.Image, columns int) tree.Separator {
	return &separator{Graphs: g, images: images, sum: lp.NewSum(columns)}
}

func (s *separator) Separate(x []float64, add func(lp.Row)) (work int64) {
	s.x, s.add = x, add
	for _, n := range s.networks {
		s.separateNetwork(n)
	}
	for _, o := range s.orderings {
		s.separateSubtours(o)
	}
	return int64(4 * len(x))
}

// minViolation is the least by which a row of unit coefficients is worth adding.
const minViolation = 0.01

// value returns that of one of the model's binaries.
func (s *separator) value(on int32) float64 {
	if on == always {
		return 1
	}
	return s.images[on].At(s.x)
}

// term adds coef times one of the model's binaries to the cut.
func (s *separator) term(on int32, coef float64) {
	if on == always {
		s.lower -= coef
		return
	}
	image := &s.images[on]
	if s.lower, s.lost = s.lower-coef*image.Offset, s.lost || image.Lost; image.Ratio != 0 {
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
