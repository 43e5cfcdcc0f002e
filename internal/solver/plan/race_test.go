package plan

import (
	"context"
	"math"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

type solver func(context.Context, search.Options) search.Answer

// runRace races solvers of a model whose cost is its one column. The first stands for Cuts, and the second for MIP.
func runRace(t *testing.T, ctx context.Context, first, second solver) (search.Answer, Plan) {
	objective := model.Objective{Expression: model.Expression{Linear: testmodel.Linear(1)}}
	r := &race{model: testmodel.New([]model.Column{{Upper: 100}}, nil, objective)}
	r.rivals = func(Plan, *model.Model) []Plan { return []Plan{Builtin(MIP)} }
	r.solve = func(ctx context.Context, p Plan, o search.Options) (search.Answer, error) {
		if p.Method == Cuts {
			return first(ctx, o), nil
		}
		return second(ctx, o), nil
	}
	p := Builtin(Cuts)
	p.Open = true
	answer, winner, err := r.run(ctx, p)
	if err != nil {
		t.Fatal(err)
	}
	return answer, winner
}

func at(cost float64) tree.Solution { return tree.Solution{Cost: cost, Point: []float64{cost}} }

func optimal(point []float64, bound float64) search.Answer {
	return search.Answer{Answer: lp.Answer{Status: lp.Optimal, Point: point, Bound: bound}}
}

// stall reports a solution of 50 and a bound of 10 for as long as it runs.
func stall(ctx context.Context, o search.Options) search.Answer {
	for work := int64(0); ctx.Err() == nil; work += headStart / 8 {
		o.Report(tree.Progress{Best: at(50), Bound: 10, Work: work})
	}
	return search.Answer{Answer: lp.Answer{Status: lp.Stopped, Point: at(50).Point, Bound: 10}}
}

func TestAStalledMethodHandsOverItsSolution(t *testing.T) {
	answer, winner := runRace(t, t.Context(), stall, func(_ context.Context, o search.Options) search.Answer {
		if len(o.Start) != 1 || o.Start[0] != 50 {
			t.Errorf("the rival starts from %v", o.Start)
		}
		return optimal(nil, 50)
	})
	if answer.Status != lp.Optimal || answer.Point[0] != 50 || answer.Bound != 50 || winner.Method != MIP {
		t.Errorf("got %+v from %v", answer, winner)
	}
}

func TestAMethodThatMakesProgressRunsAlone(t *testing.T) {
	steady := func(_ context.Context, o search.Options) search.Answer {
		for work := int64(1); work < 1000*headStart; work += 1 + work/10 {
			o.Report(tree.Progress{Best: at(50), Bound: 50 - 1/float64(work), Work: work})
		}
		return optimal(at(50).Point, 50)
	}
	runRace(t, t.Context(), steady, func(context.Context, search.Options) search.Answer {
		t.Error("the rival was started")
		return search.Answer{}
	})
}

func TestTheFirstMethodGetsARivalsSolutionButNotItsWrongBound(t *testing.T) {
	patient := func(_ context.Context, o search.Options) search.Answer {
		for work := int64(0); work < 1000*headStart; work += headStart / 8 {
			if other := o.Report(tree.Progress{Best: at(50), Bound: 10, Work: work}); other.Cost == 20 {
				return search.Answer{Answer: lp.Answer{Status: lp.Stopped, Bound: 10}}
			}
		}
		return search.Answer{}
	}
	answer, _ := runRace(t, t.Context(), patient, func(_ context.Context, o search.Options) search.Answer {
		o.Report(tree.Progress{Best: at(20), Bound: 19})
		return search.Answer{Answer: lp.Answer{Status: lp.Failed}}
	})
	if answer.Status != lp.Stopped || answer.Point[0] != 20 || answer.Bound != 10 {
		t.Errorf("got %+v", answer)
	}
}

func TestASolverThatIgnoresTheLimitIsLeftBehind(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	answer, _ := runRace(t, ctx, func(_ context.Context, o search.Options) search.Answer {
		o.Report(tree.Progress{Best: at(50), Bound: 10, Nodes: 3})
		stop()
		<-release
		return optimal(nil, math.Inf(1))
	}, nil)
	if answer.Status != lp.Stopped || answer.Point[0] != 50 || answer.Bound != 10 || answer.Nodes != 3 {
		t.Errorf("got %+v", answer)
	}
}

func TestABoundThatAMethodTakesBackIsNotReported(t *testing.T) {
	answer, _ := runRace(t, t.Context(), func(_ context.Context, o search.Options) search.Answer {
		o.Report(tree.Progress{Best: at(50), Bound: 40})
		return search.Answer{Answer: lp.Answer{Status: lp.Stopped, Point: at(50).Point, Bound: 10}}
	}, nil)
	if answer.Bound != 10 {
		t.Errorf("got %+v", answer)
	}
}
