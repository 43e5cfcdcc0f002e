package backend

import (
	"context"
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

func TestLateSolverWithoutASolutionIsLeftBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release, ended, reports := make(chan struct{}), make(chan struct{}), 0
	o := search.Options{Monitor: func(tree.Progress) tree.Solution { reports++; return tree.NoSolution() }}
	answer, err := punctually(ctx, &model.Model{Rows: make([]model.Row, manyRows)}, o, func(o search.Options) (search.Answer, error) {
		defer close(ended)
		o.Progress()(math.Inf(1), 3, 1)
		cancel()
		<-release
		o.Progress()(5, 4, 2)
		return search.Answer{}, nil
	})
	close(release)
	if <-ended; err != nil || answer.Status != lp.Stopped || answer.Bound != 3 || reports != 1 {
		t.Errorf("got %+v, %v, after %d reports", answer, err, reports)
	}
}
