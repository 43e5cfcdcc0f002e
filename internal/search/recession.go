package search

import (
	"context"
	"math"
	"slices"

	"github.com/owac/owac/internal/lp"
	"github.com/owac/owac/internal/lp/tol"
	"github.com/owac/owac/model"
)

// solveUnboundedMaster goes on from a first LP that is unbounded. Either cuts
// that are still missing stop every ray, or the model has one of its own.
func solveUnboundedMaster(ctx context.Context, p *problem, o Options) (Answer, error) {
	failed := Answer{Answer: lp.Answer{Status: lp.Failed, Bound: math.Inf(-1)}}
	engine, err := o.Engine(ctx, recessionCone(p))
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
		answer, err := searchTree(ctx, &bounded, o)
		if answer.Status == lp.Unbounded {
			return failed, err
		}
		return Answer{Answer: answer}, err
	}

	// With rational data, a ray makes the model unbounded if it has any solution.
	aimless := *p.model
	aimless.Objective.Expression = model.Expression{}
	o.Known, o.Progress = nil, nil
	answer, err := Prepare(&aimless).Solve(ctx, o)
	if answer.Status == lp.Optimal {
		answer.Status, answer.Ray = lp.Unbounded, ray
	}
	if answer.Status != lp.Infeasible {
		answer.Bound = math.Inf(-1)
	}
	return answer, err
}

// recessionCone returns the directions of p, cut to a unit box.
func recessionCone(p *problem) *lp.Problem {
	side := func(limit, open float64) float64 {
		if math.IsInf(limit, 0) {
			return math.Copysign(open, limit)
		}
		return 0
	}
	cone := &lp.Problem{Cost: p.Cost, Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Rows: slices.Clone(p.Rows)}
	for j := range p.model.Columns {
		cone.Lower[j], cone.Upper[j] = side(p.Lower[j], 1), side(p.Upper[j], 1)
	}
	for i := range cone.Rows {
		row := &cone.Rows[i]
		row.Lower, row.Upper = side(row.Lower, math.Inf(1)), side(row.Upper, math.Inf(1))
	}
	return cone
}

// findRay returns a direction in which the cost falls forever, in the model's
// units, or else the cuts that stop all such directions.
func findRay(p *problem, cone lp.Engine) (ray []float64, stoppers []lp.Row, status lp.Status) {
	separators := p.separators()
	var tried []lp.Row
	for range maxRounds(p) {
		if status := cone.Solve(math.Inf(1), 0); status != lp.Optimal {
			return nil, nil, status
		}
		direction, before := slices.Clone(cone.Point()), len(tried)
		descends := lp.Dot(p.Cost, direction) < -tol.DualNoise/4
		for _, s := range separators {
			s.homogeneous = true
			value := s.evaluate(direction, true)
			if descends && value-direction[s.column] > cutTolerance {
				cut := s.lastCut()
				cone.AddCut(lp.Row{Cols: cut.Cols, Coefs: cut.Coefs, Upper: cut.Upper})
				tried = append(tried, lp.Row{Coefs: slices.Clone(cut.Coefs), Lower: cut.Lower})
			}
			direction[s.column] = value
		}
		if ray := p.checkedRay(direction); ray != nil {
			return ray, nil, lp.Optimal
		}
		if len(tried) == before {
			cone.Save(0)
			return nil, bindingRows(tried, cone.Export(0).Cuts), lp.Optimal
		}
	}
	return nil, nil, lp.Failed
}

// checkedRay returns the direction in the model's units, if the problem's own
// data show that it is a ray. The terms' columns must hold their true values.
func (p *problem) checkedRay(direction []float64) []float64 {
	ray := slices.Clone(direction[:len(p.scale)])
	_, length := sizeRange(ray)
	// Whether moving by change, out of terms as large as size, runs into a side.
	blocked := func(change, size, lower, upper float64) bool {
		noise := 1e-12*length + 1e-10*size
		return change < -noise && !math.IsInf(lower, 0) || change > noise && !math.IsInf(upper, 0)
	}
	if length < 1e-3 || lp.Dot(p.Cost, direction) > -length*tol.DualNoise/4 {
		return nil
	}
	for _, row := range p.Rows[:p.modelRows] {
		var change, size float64
		for i, col := range row.Cols {
			change, size = change+row.Coefs[i]*direction[col], size+math.Abs(row.Coefs[i]*direction[col])
		}
		if blocked(change, size, row.Lower, row.Upper) {
			return nil
		}
	}
	for j := range ray {
		if blocked(ray[j], 0, p.Lower[j], p.Upper[j]) {
			return nil
		}
		if math.Abs(ray[j]) < 1e-11*length {
			ray[j] = 0
		}
		ray[j] *= p.scale[j]
	}
	return ray
}

// bindingRows returns, as rows, the tried cuts whose coefficients are among the binding ones.
func bindingRows(tried, binding []lp.Row) []lp.Row {
	var rows []lp.Row
	for _, cut := range tried {
		if !slices.ContainsFunc(binding, func(b lp.Row) bool { return slices.Equal(b.Coefs, cut.Coefs) }) {
			continue
		}
		row := lp.Row{Lower: cut.Lower, Upper: math.Inf(1)}
		for col, coef := range cut.Coefs {
			if coef != 0 {
				row.Cols, row.Coefs = append(row.Cols, int32(col)), append(row.Coefs, coef)
			}
		}
		rows = append(rows, row)
	}
	return rows
}
