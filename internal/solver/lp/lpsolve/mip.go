package lpsolve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/model"
)

// SolveMIP gives a model without OWA terms to lp_solve's own branch-and-bound,
// which uses one thread and takes no start. Progress may be nil.
func SolveMIP(ctx context.Context, m *model.Model, r lp.Request, progress lp.Progress) (lp.Answer, error) {
	lib, err := loaded()
	if err != nil {
		return lp.Answer{}, err
	}
	if len(m.Terms()) > 0 {
		return lp.Answer{}, errors.New("a model must be linearised before lp_solve is given it")
	}
	switch {
	case slices.ContainsFunc(m.Columns, func(c model.Column) bool { return c.Lower > c.Upper }),
		slices.ContainsFunc(m.Rows, func(row model.Row) bool { return impossible(plainRow(&row)) }):
		return lp.Answer{Status: lp.Infeasible, Bound: math.Inf(-1)}, nil
	case len(m.Columns) == 0:
		return lp.Answer{Status: lp.Optimal, Point: []float64{}, Bound: m.Objective.Sign() * m.Objective.Constant}, nil
	}
	return branchOnFree(ctx, lib, m, r.Gap, math.Inf(1), progress)
}

// branchOnFree handles integer columns that have no near bound. lp_solve makes
// each a difference of two integers, on which it may branch forever. So they
// are left continuous until a solution has one fractional, and the branch on it
// gives it a bound. Only solutions that cost less than known are sought.
func branchOnFree(ctx context.Context, lib *library, m *model.Model, gap, known float64, progress lp.Progress) (lp.Answer, error) {
	relaxed := *m
	relaxed.Columns = slices.Clone(m.Columns)
	for j, c := range m.Columns {
		relaxed.Columns[j].Integer = c.Integer && (c.Lower > splitBelow || c.Upper < -splitBelow)
		if relaxed.Columns[j].Integer != c.Integer {
			progress = nil // the library's solutions need not be the model's
		}
	}
	answer, err := confirmedSearch(ctx, lib, &relaxed, gap, progress)
	if err != nil || answer.Point == nil {
		return answer, err
	}
	x, col := m.Round(answer.Point), -1
	for j, c := range m.Columns {
		if c.Integer && x[j] != math.Round(x[j]) {
			col = j
		}
	}
	if col < 0 {
		return answer, nil
	}
	if answer.Point = nil; answer.Status != lp.Optimal || answer.Bound >= known {
		return answer, nil
	}
	parentBound := answer.Bound
	answer.Status, answer.Bound = lp.Infeasible, math.Inf(1)
	for _, side := range []limits{{m.Columns[col].Lower, math.Floor(x[col])}, {math.Ceil(x[col]), m.Columns[col].Upper}} {
		child := *m
		child.Columns = slices.Clone(m.Columns)
		child.Columns[col].Lower, child.Columns[col].Upper = side.lower, side.upper
		part, err := branchOnFree(ctx, lib, &child, gap, known, nil)
		if err != nil {
			return part, err
		}
		if answer.Nodes += part.Nodes + 1; part.Status == lp.Infeasible {
			continue
		}
		if part.Point != nil && m.Objective.Cost(part.Point) < known {
			answer.Point, known = part.Point, m.Objective.Cost(part.Point)
		}
		if answer.Status == lp.Infeasible || answer.Status == lp.Optimal {
			answer.Status = part.Status
		}
		answer.Bound = min(answer.Bound, max(part.Bound, parentBound))
	}
	return answer, nil
}

// confirmedSearch wants a verdict of infeasible or unbounded twice, under
// different scalings, as lp_solve also gives those when its arithmetic fails.
func confirmedSearch(ctx context.Context, lib *library, m *model.Model, gap float64, progress lp.Progress) (answer lp.Answer, err error) {
	var verdicts []lp.Status
	for _, scaling := range []int32{scaleGeometric | scaleEquilibrate | scaleIntegers, scaleNone, scaleGeometric} {
		if answer, err = branchAndBound(ctx, lib, m, gap, scaling, progress); err != nil || answer.Status == lp.Optimal ||
			answer.Status == lp.Stopped || slices.Contains(verdicts, answer.Status) && answer.Status != lp.Failed {
			return answer, err
		}
		verdicts = append(verdicts, answer.Status)
	}
	answer.Status = lp.Failed
	return answer, nil
}

func plainRow(row *model.Row) lp.Row {
	return lp.Row{Cols: row.Cols, Coefs: row.Coefs, Lower: row.Lower, Upper: row.Upper}
}

func branchAndBound(ctx context.Context, lib *library, m *model.Model, gap float64, scaling int32, progress lp.Progress) (lp.Answer, error) {
	answer := lp.Answer{Status: lp.Stopped, Bound: math.Inf(-1)}
	p, err := state(ctx, lib, m)
	if err != nil && ctx.Err() != nil {
		return answer, nil
	} else if err != nil {
		return answer, err
	}
	defer p.close()
	w, integers := p.watch, m.Size().Integers
	w.gap, w.constant, w.progress = min(gap, 1), m.Objective.Sign()*m.Objective.Constant, progress
	w.maxDepth = int32(100_000 + 2*integers) // unbounded integers can be branched on until memory runs out
	p.configureSearch(scaling)

	result := lib.solve(p.h)
	answer.Nodes, answer.Bound = lib.nodes(p.h), w.relaxed
	x := make([]float64, len(m.Columns))
	solved := (result == resultOptimal || result == resultSuboptimal && w.found) && lib.getVariables(p.h, &x[0])
	if solved && m.Check(m.Round(x), tol.Precision) == nil {
		answer.Point = x
	}
	switch {
	case result == resultUnbounded || solved && slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v) >= infinity }):
		answer.Status, answer.Point = lp.Unbounded, nil
	case w.stopped.Load():
	case w.gaveUp:
		answer.Status = lp.Failed
	case result == resultInfeasible:
		answer.Status = lp.Infeasible
	case result == resultOptimal && answer.Point != nil:
		cost := m.Objective.Cost(x)
		answer.Status, answer.Bound = lp.Optimal, cost
		if integers > 0 {
			answer.Bound = min(cost, max(w.relaxed, cost-w.tolerance(cost)))
		}
	default:
		answer.Status = lp.Failed
	}
	return answer, nil
}

// state gives the library the model, as a minimisation without its constant.
func state(ctx context.Context, lib *library, m *model.Model) (*problem, error) {
	cost := make([]float64, len(m.Columns))
	for i, col := range m.Objective.Cols {
		cost[col] = m.Objective.Sign() * m.Objective.Coefs[i]
	}
	var rows []lp.Row
	for i := range m.Rows {
		if row := plainRow(&m.Rows[i]); binds(row) {
			rows = append(rows, row)
		}
	}
	p, err := newProblem(ctx, lib, cost, rows, nil)
	if err != nil {
		return nil, err
	}
	for j, c := range m.Columns {
		if !p.setBounds(int32(j), c.Lower, c.Upper) || c.Integer && !lib.setInteger(p.h, int32(j+1), true) {
			p.close()
			return nil, errRefused
		}
	}
	return p, nil
}

func (p *problem) configureSearch(scaling int32) {
	lib, h := p.lib, p.h
	lib.setScaling(h, scaling)
	lib.setDepthLimit(h, 0) // by default deep nodes are dropped without a word
	// With a limit of 1, lp_solve guesses by how much the next solution must be
	// better, and guesses too much when a continuous column has a cost.
	lib.setSolutionLimit(h, 2)
	lib.setEpsInt(h, 1e-9)     // it is relative, and the default takes 1e7 + 0.5 for whole
	lib.setGap(h, true, 1e-11) // this one also acts as a relative gap, so noteProgress sets the other
	lib.setGap(h, false, 0)
	lib.setBranchRule(h, branchByPseudocost)
	lib.setFloorFirst(h, branchToNearest)
	lib.putMessage(h, lib.onMessage, p.watch, messageRelaxed|messageFirst|messageBetter)
}

// tolerance is how much better than cost a solution may be that the search skips.
// It leaves some of the gap for the rounding of the point.
func (w *watch) tolerance(cost float64) float64 {
	return 0.99 * max(tol.AbsoluteGap, w.gap*math.Abs(cost))
}

// noteProgress is called after the first relaxation and at each better solution.
// It restates the gap, which lp_solve divides by 1 plus a cost without the constant.
func (lib *library) noteProgress(h handle, w *watch, message int32) uintptr {
	own := lib.workingObjective(h)
	cost, incumbent := own+w.constant, math.Inf(1)
	if message == messageRelaxed {
		w.relaxed = cost
	} else {
		w.found, incumbent = true, cost
		lib.setGap(h, false, w.tolerance(cost)/(1+math.Abs(own)))
	}
	if w.progress != nil {
		w.progress(incumbent, w.relaxed, lib.nodes(h))
	}
	return 0
}
