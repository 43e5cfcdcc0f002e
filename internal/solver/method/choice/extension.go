package choice

import (
	"context"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/sparse"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

func (p *problem) solve(ctx context.Context, m *model.Model, e *search.Extension, o search.Options) (search.Answer, error) {
	o.Gap = max(o.Gap, tol.Settled) // an estimate allows for its own rounding, so it never quite reaches a cost
	answer, err := search.Extend(m, e).Solve(ctx, o)
	if answer.Point != nil {
		answer.Point = p.tidy(ctx, m, e, answer.Point)
	}
	return answer, err
}

func (p *problem) extension(ctx context.Context, m *model.Model, d definitions) *search.Extension {
	return &search.Extension{
		Core: p.coreModel(), Guarded: p.guarded(), Unmerged: true, Lattice: p.lattice,
		Complete: func(point []float64) bool {
			served := p.assign(point)
			d.fill(point, m)
			return served
		},
		Attach: func(core *analysis.Problem, engine lp.Factory) search.Attachment {
			if engine == nil {
				engine = sparse.New // however few the rows, as many sparse cuts bind
			}
			return newStage(p, core).attachment(ctx, search.SafeEngine(engine, core.Problem))
		},
	}
}

func (s *stage) attachment(ctx context.Context, engine lp.Factory) search.Attachment {
	return func(p *tree.Problem, t *tree.Techniques) error {
		r, err := newRelaxation(ctx, s, p, engine)
		if err != nil {
			return err
		}
		t.Relaxation = tree.Technique[tree.Relaxation]{Name: "LP over counts", Plugin: r, Use: tree.Always}
		if s.hasOnlySites() {
			for i := range t.Heuristics {
				t.Heuristics[i].Plugin = firstOnly{t.Heuristics[i].Plugin}
			}
		}
		local := tree.Technique[tree.Heuristic]{Name: "swaps and exchanges", Plugin: heuristic{r}}
		t.Heuristics = slices.Insert(t.Heuristics, 0, local)
		t.Rules = []tree.Technique[tree.BranchingRule]{
			{Name: "branching on counts", Plugin: countRule{r}},
			{Name: "branching on sites and options", Plugin: columnRule{s}},
		}
		return nil
	}
}

// coreModel returns the model without its objective, and without the columns and rows of projected outcomes.
func (c *choices) coreModel() *model.Model {
	core := &model.Model{Columns: slices.Clone(c.columns)}
	for j, removed := range c.removed {
		if removed {
			core.Columns[j].Lower, core.Columns[j].Upper = 0, 0
		}
	}
	dropped := make([]bool, len(c.model.Rows))
	for _, o := range c.outcomes {
		if o.projected {
			dropped[o.row] = true
		}
	}
	for i := range c.model.Rows {
		if row := &c.model.Rows[i]; !dropped[i] && !alwaysHolds(row, core.Columns) {
			core.Rows = append(core.Rows, *row)
		}
	}
	return core
}

func alwaysHolds(row *model.Row, columns []model.Column) bool {
	least, greatest := row.Constant, row.Constant
	for at, col := range row.Cols {
		low, high := row.Coefs[at]*columns[col].Lower, row.Coefs[at]*columns[col].Upper
		least += min(low, high)
		greatest += max(low, high)
	}
	return len(row.Terms) == 0 && row.Lower <= least && greatest <= row.Upper
}

// guarded lists the columns of the core on which the cost depends.
func (c *choices) guarded() (cols []int32) {
	decides := make([]bool, len(c.columns))
	for i := range c.outcomes {
		for _, p := range c.outcomes[i].options {
			if col := c.outcomes[i].decidedBy(p); col != none {
				decides[col] = true
			}
		}
	}
	for j, cost := range c.linear {
		if decides[j] || cost != 0 && !c.removed[j] {
			cols = append(cols, int32(j))
		}
	}
	return cols
}
