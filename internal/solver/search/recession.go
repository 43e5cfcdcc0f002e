package search

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/cut/owacut"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/relax"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/internal/solver/tree/cutpool"
	"github.com/owac/owac/model"
)

// solveUnbounded goes on from a first LP that is unbounded. Either cuts that
// are still missing stop every ray, or the model has one of its own.
func (r *run) solveUnbounded(p *scaled.Problem) (Answer, error) {
	failed := Answer{Answer: lp.Answer{Status: lp.Failed, Bound: math.Inf(-1)}}
	engine, err := r.engine()(r.ctx, recessionCone(p))
	if err != nil {
		return failed, err
	}
	defer engine.Close()
	ray, stoppers, status := findRay(p, engine)
	if status != lp.Optimal {
		if status == lp.Stopped {
			failed.Status = status
		}
		return failed, nil
	}
	if ray == nil {
		bounded := *p
		bounded.Rows = append(slices.Clip(p.Rows), stoppers...)
		result, err := r.solveAsWritten(&bounded, tree.Result{})
		if result.Status == lp.Unbounded {
			return failed, err
		}
		return answerOf(result), err
	}

	// With rational data, a ray makes the model unbounded if it has any solution.
	aimless, o := *r.model, r.options
	aimless.Objective.Expression = model.Expression{}
	o.Known, o.Monitor = nil, nil
	answer, err := Prepare(&aimless).Solve(r.ctx, o)
	if answer.Status == lp.Optimal {
		answer.Status, answer.Ray = lp.Unbounded, ray
	}
	if answer.Status != lp.Infeasible {
		answer.Bound = math.Inf(-1)
	}
	return answer, err
}

// recessionCone returns the directions of p, cut to a unit box.
func recessionCone(p *scaled.Problem) *lp.Problem {
	side := func(limit, open float64) float64 {
		if math.IsInf(limit, 0) {
			return math.Copysign(open, limit)
		}
		return 0
	}
	cone := &lp.Problem{Cost: p.Cost, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Rows: slices.Clone(p.Rows)}
	for j := range p.Model.Columns {
		cone.Lower[j], cone.Upper[j] = side(p.Lower[j], 1), side(p.Upper[j], 1)
	}
	for i := range cone.Rows {
		row := &cone.Rows[i]
		row.Lower, row.Upper, row.Rounding = side(row.Lower, math.Inf(1)), side(row.Upper, math.Inf(1)), 0
	}
	return cone
}

// findRay returns a direction in which the cost falls forever, in the model's
// units, or else the cuts that stop all such directions.
func findRay(p *scaled.Problem, cone lp.Engine) (ray []float64, stoppers []lp.Row, status lp.Status) {
	directions, withConstants := owacut.NewHomogeneousSet(p.Terms, p.Cost), map[uint64]lp.Row{}
	for range relax.MaxRounds(&p.Problem.Problem) {
		if status := cone.Solve(math.Inf(1), 0); status != lp.Optimal {
			return nil, nil, status
		}
		direction, added := slices.Clone(cone.Point()), false
		directions.Measure(direction, true)
		if lp.Dot(p.Cost, direction) < -tol.DualNoise/4 {
			directions.Cut(nil, func(cut lp.Row) {
				cut.Coefs = slices.Clone(cut.Coefs)
				withConstants[cutpool.Hash(&cut)] = cut
				added = true
				cone.AddCut(lp.Row{Cols: cut.Cols, Coefs: cut.Coefs, Upper: cut.Upper})
			})
		}
		directions.Lift(direction)
		if ray := checkedRay(p, direction); ray != nil {
			return ray, nil, lp.Optimal
		}
		if !added {
			cone.Save(0)
			for _, cut := range cone.Export(0).Cuts {
				stoppers = append(stoppers, withConstants[cutpool.Hash(&cut)].WithoutZeros())
			}
			return nil, stoppers, lp.Optimal
		}
	}
	return nil, nil, lp.Failed
}

// checkedRay returns the direction in the model's units, if the problem's own
// data show that it is a ray. The terms' columns must hold their true values.
func checkedRay(p *scaled.Problem, direction []float64) []float64 {
	ray := slices.Clone(direction[:len(p.Scale)])
	_, length := lp.SizeRange(ray)
	// Whether moving by change, out of terms as large as size, runs into a side.
	blocked := func(change, size, lower, upper float64) bool {
		noise := tol.RayNoise * (length + 100*size)
		return change < -noise && !math.IsInf(lower, 0) || change > noise && !math.IsInf(upper, 0)
	}
	if length < 1e-3 || lp.Dot(p.Cost, direction) > -length*tol.DualNoise/4 {
		return nil
	}
	for _, row := range p.Rows[:p.ModelRows] {
		var change, size float64
		for i, col := range row.Cols {
			term := row.Coefs[i] * direction[col]
			change += term
			size += math.Abs(term)
		}
		if blocked(change, size, row.Lower, row.Upper) {
			return nil
		}
	}
	for j := range ray {
		if blocked(ray[j], 0, p.Lower[j], p.Upper[j]) {
			return nil
		}
		if math.Abs(ray[j]) < tol.ValueNoise*length {
			ray[j] = 0
		}
		ray[j] *= p.Scale[j]
	}
	return ray
}
