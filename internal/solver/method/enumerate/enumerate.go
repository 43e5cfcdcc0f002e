// Package enumerate solves models whose weights rise and whose variables are few
// and integer, by branching on those variables alone.
//
// An OWA never falls when an outcome rises. So whatever the weights, the OWA of
// each outcome's own lower bound is a bound on a node, and is exact at a leaf.
// That needs none of the K binaries and big Ms of the general formulation. The
// LP of the rest of the model runs beside it, for as long as that pays.
package enumerate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/method"
	"github.com/owac/owac/internal/solver/scaled"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree"
	"github.com/owac/owac/model"
)

// maxEntries caps the outcomes times the columns, which are held as dense matrices.
const maxEntries = 20_000_000

// maxWidth caps the range of a column.
const maxWidth = 1e6

// Find applies to a model whose columns are all bounded integers, and which has
// weights that rise. It pays where those outnumber the columns' binary digits.
func Find(m *model.Model) (*method.Found, string) {
	if inspect.AllConvex(m) {
		return nil, "no weights rise"
	}
	open, digits := 0, 0.0
	for _, column := range m.Columns {
		switch width := column.Upper - column.Lower; {
		case width == 0:
		case !column.Integer:
			return nil, fmt.Sprintf("%s is continuous", column.Name)
		case !(width > 0 && width <= maxWidth):
			return nil, fmt.Sprintf("%s has no narrow range", column.Name)
		default:
			open++
			digits += math.Log2(1 + width)
		}
	}
	rising, size := 0, m.Size()
	for _, term := range m.Terms() {
		if inspect.Rises(term) {
			rising += len(term.Outcomes)
		}
	}
	if size.Outcomes*size.Columns > maxEntries {
		return nil, "the outcomes and variables are too many"
	}
	variables := "variables"
	if open == 1 {
		variables = "variable"
	}
	return &method.Found{
		Description:  fmt.Sprintf("%d integer %s under %d outcomes whose weights rise", open, variables, rising),
		Unprofitable: 2*digits > float64(rising),
		Solve: func(ctx context.Context, o search.Options) (search.Answer, error) {
			extension, err := extend(ctx, m, o.Engine)
			if err != nil {
				return search.Answer{}, err
			}
			return search.Extend(m, extension).Solve(ctx, o)
		},
	}, ""
}

func extend(ctx context.Context, m *model.Model, engine lp.Factory) (*search.Extension, error) {
	l, err := newLayout(ctx, m, engine)
	if err != nil {
		return nil, err
	}
	hasRisingTerm := func(row model.Row) bool { return slices.ContainsFunc(row.Terms, inspect.Rises) }
	core := &model.Model{Columns: m.Columns, Objective: m.Objective}
	core.Rows = slices.DeleteFunc(slices.Clone(m.Rows), hasRisingTerm)
	if slices.ContainsFunc(m.Objective.Terms, inspect.Rises) {
		core.Objective = model.Objective{}
		core.Objective.Constant = newOutcomeBounds(l, nil).leastCost()
	}
	attach := func(p *analysis.Problem, _ lp.Factory) search.Attachment {
		return func(_ *tree.Problem, t *tree.Techniques) error {
			t.Relaxation.Use = tree.Rationed
			bounds := tree.Technique[tree.Propagator]{Name: "bounds on outcomes", Use: tree.Always}
			bounds.Plugin = newOutcomeBounds(l, p.Images())
			t.Propagators = append(t.Propagators, bounds)
			t.Rules = []tree.Technique[tree.BranchingRule]{{Name: "branching by outcomes", Plugin: newRule(l, p)}}
			return nil
		}
	}
	return &search.Extension{Core: core, Guarded: l.open, Lattice: scaled.LatticeOf(m), Attach: attach}, nil
}

// linearPart returns the model without its objective and its rows with terms.
func linearPart(m *model.Model) *model.Model {
	rows := slices.DeleteFunc(slices.Clone(m.Rows), func(row model.Row) bool { return len(row.Terms) > 0 })
	return &model.Model{Columns: m.Columns, Rows: rows}
}
