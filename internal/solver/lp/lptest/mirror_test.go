package lptest

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/dense"
	"github.com/owac/owac/internal/solver/lp/lpsolve"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

var inf = math.Inf(1)

func forEachEngine(t *testing.T, test func(t *testing.T, factory lp.Factory)) {
	t.Run("dense", func(t *testing.T) { test(t, dense.New) })
	t.Run("sparse", func(t *testing.T) { test(t, sparse.New) })
	t.Run("lpsolve", func(t *testing.T) {
		_, err := lpsolve.Version()
		testmodel.RequireFound(t, err)
		test(t, lpsolve.NewEngine)
	})
}

// mirror passes changes on to an engine, and keeps its own account of them.
type mirror struct {
	lp.Engine
	original *lp.Problem
	now      lp.Problem
	cuts     []lp.Row // all since the last Reset
	met      int      // how many of them an earlier solve had to meet
}

func newMirror(ctx context.Context, t testing.TB, factory lp.Factory, p *lp.Problem) *mirror {
	engine, err := factory(ctx, p)
	if err != nil {
		t.Fatal(err)
	}
	m := &mirror{Engine: engine, original: p}
	m.forget()
	return m
}

func (m *mirror) forget() {
	p := m.original
	m.now = lp.Problem{Cost: slices.Clone(p.Cost), Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper), Rows: p.Rows}
	m.cuts, m.met = nil, 0
}

func (m *mirror) SetBounds(col int, lower, upper float64) {
	m.now.Lower[col], m.now.Upper[col] = lower, upper
	m.Engine.SetBounds(col, lower, upper)
}

func (m *mirror) SetCost(col int, cost float64) {
	m.now.Cost[col] = cost
	m.Engine.SetCost(col, cost)
}

func (m *mirror) AddCut(cut lp.Row) {
	m.cuts = append(m.cuts, cut)
	cut.Cols, cut.Coefs = slices.Clone(cut.Cols), slices.Clone(cut.Coefs)
	m.Engine.AddCut(cut)
	clear(cut.Cols) // the engine must have made its own copy
	clear(cut.Coefs)
}

func (m *mirror) Reset(start *lp.Start) {
	if m.forget(); start != nil {
		m.cuts, m.met = slices.Clone(start.Cuts), len(start.Cuts)
	}
	m.Engine.Reset(start)
}

// required returns the problem with the cuts that the next solve must meet.
func (m *mirror) required() *lp.Problem {
	p := m.now
	p.Rows = slices.Concat(p.Rows, m.cuts[m.met:])
	return &p
}

// solve solves, and checks the verdict by its certificate.
func (m *mirror) solve(cutoff float64, iterations int) (lp.Status, error) {
	before := m.Iterations()
	status := m.Solve(cutoff, iterations)
	if used := m.Iterations() - before; used < 0 || iterations > 0 && used > int64(iterations) {
		return status, fmt.Errorf("%d pivots under a limit of %d", used, iterations)
	}
	err := m.checkVerdict(status, cutoff)
	if status != lp.IterationLimit {
		m.met = len(m.cuts)
	} else if iterations == 0 {
		err = fmt.Errorf("there is no limit")
	}
	if err != nil {
		err = fmt.Errorf("%v: %w", status, err)
	}
	return status, err
}

func (m *mirror) checkVerdict(status lp.Status, cutoff float64) error {
	switch status {
	case lp.Optimal:
		if err := m.checkBound(); err != nil {
			return err
		}
		return m.checkPoint()
	case lp.CutOff:
		if bound, _ := m.Bound(); bound < cutoff {
			return fmt.Errorf("the bound %v is below %v", bound, cutoff)
		}
		return m.checkBound()
	case lp.IterationLimit:
		return m.checkBound()
	case lp.Infeasible:
		return m.checkRay()
	case lp.Unbounded:
		if p := m.required(); len(p.Cost) <= oracleSize {
			if want, _ := exact(p); want == lp.Optimal {
				return fmt.Errorf("there is an optimum")
			}
		}
		return nil
	}
	return fmt.Errorf("there is no verdict")
}

// oracleSize is the number of columns up to which rational arithmetic is quick.
const oracleSize = 12

func exact(p *lp.Problem) (lp.Status, float64) {
	columns, rows := make([]model.Column, len(p.Cost)), make([]model.Row, len(p.Rows))
	for j := range columns {
		columns[j] = model.Column{Lower: p.Lower[j], Upper: p.Upper[j]}
	}
	for i, row := range p.Rows {
		rows[i].Cols, rows[i].Coefs, rows[i].Lower, rows[i].Upper = row.Cols, row.Coefs, row.Lower, row.Upper
	}
	return testmodel.Exact(testmodel.New(columns, rows, model.Objective{Expression: model.Expression{Linear: testmodel.Linear(p.Cost...)}}))
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+min(math.Abs(a), math.Abs(b))) }
