package relax

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/tree"
)

// rationed is an engine that ends the search once it has solved too many LPs.
type rationed struct {
	lp.Engine
	left *int
	stop func()
}

func (r rationed) Solve(cutoff float64, iterations int) lp.Status {
	if *r.left--; *r.left < 0 {
		r.stop()
	}
	return r.Engine.Solve(cutoff, iterations)
}

// The rows 2x - 2y = 1 have no whole solution, and one child of every split is empty.
func TestANodeLimitEndsAnEndlessDive(t *testing.T) {
	p := &tree.Problem{Integer: slices.Repeat([]bool{true}, 4), ModelRows: 2, Unit: 1}
	p.Cost, p.Lower, p.Upper = []float64{1, 1, 1, 1}, make([]float64, 4), slices.Repeat([]float64{math.Inf(1)}, 4)
	for _, cols := range [][]int32{{0, 1}, {2, 3}} {
		p.Rows = append(p.Rows, lp.Row{Cols: cols, Coefs: []float64{2, -2}, Lower: 1, Upper: 1})
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	left, none := 100_000, tree.NoSolution()
	factory := func(ctx context.Context, p *lp.Problem) (lp.Engine, error) {
		engine, err := dense.New(ctx, p)
		return rationed{engine, &left, stop}, err
	}
	got, err := tree.Solve(ctx, p, tree.Options{
		Incumbent: none, Floor: math.Inf(-1), NodeLimit: 10, Accept: func([]float64) tree.Solution { return none },
		NewTechniques: func(p *tree.Problem) (tree.Techniques, error) {
			relaxation, err := New(ctx, p, factory, Options{})
			return tree.Techniques{Relaxation: relaxation.Technique()}, err
		},
	})
	if err != nil || got.Status != lp.Stopped || left < 0 {
		t.Errorf("got %+v and %v, with %d solves left", got, err, left)
	}
}
