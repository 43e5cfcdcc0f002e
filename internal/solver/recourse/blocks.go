package recourse

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// block is recourse that no row and no outcome connects with any other. That is
// one scenario's, unless constraints span several.
type block struct {
	rows []model.Row
	// costs are the parts of the objectives that the block can change: its outcomes,
	// and its share of each linear part. No objective rises unless one of them does.
	costs []cost
}

// cost is a linear expression times a factor, with the sign that makes less better.
type cost struct {
	model.Linear
	factor float64
}

func (c cost) at(x []float64) float64 { return c.factor * c.At(x) }

func (c cost) size(x []float64) float64 {
	return math.Abs(c.factor) * magnitude.At(model.Expression{Linear: c.Linear}, x)
}

// splitter sorts a model's rows and costs into blocks.
type splitter struct {
	free   []bool // the columns that may move
	groups unionfind.Sets
	blocks []*block
	byRoot map[int32]*block
}

// split returns the blocks that have a cost, and the columns that they may move.
func split(m *model.Model) ([]*block, []bool) {
	s := &splitter{free: columns(m), groups: unionfind.New(len(m.Columns)), byRoot: map[int32]*block{}}
	if !slices.Contains(s.free, true) {
		return nil, nil
	}
	outcomes := outcomeCosts(m)
	for _, outcome := range outcomes {
		s.groups.JoinAll(s.freeOf(model.Expression{Linear: outcome.Linear}))
	}
	for _, row := range m.Rows {
		s.groups.JoinAll(s.freeOf(row.Expression))
	}
	for _, outcome := range outcomes {
		if cols := s.freeOf(model.Expression{Linear: outcome.Linear}); len(cols) > 0 {
			b := s.blockOf(cols[0])
			b.costs = append(b.costs, outcome)
		}
	}
	for _, o := range m.Objectives() {
		s.shareOut(o.Linear, o.Sign())
	}
	for _, row := range m.Rows {
		if cols := s.freeOf(row.Expression); len(cols) > 0 {
			b := s.blockOf(cols[0])
			b.rows = append(b.rows, row)
		}
	}
	return slices.DeleteFunc(s.blocks, func(b *block) bool { return b.costs == nil }), s.free
}

func outcomeCosts(m *model.Model) (costs []cost) {
	for _, o := range m.Objectives() {
		for _, term := range o.Terms {
			for k := 0; term.Factor != 0 && k < len(term.Outcomes); k++ {
				costs = append(costs, cost{term.Outcomes[k], term.Sign() * math.Abs(term.Factor)})
			}
		}
	}
	return costs
}

func (s *splitter) freeOf(e model.Expression) []int32 {
	return slices.DeleteFunc(support(e), func(col int32) bool { return !s.free[col] })
}

func (s *splitter) blockOf(col int32) *block {
	root := s.groups.Find(col)
	if s.byRoot[root] == nil {
		s.byRoot[root] = &block{}
		s.blocks = append(s.blocks, s.byRoot[root])
	}
	return s.byRoot[root]
}

// shareOut gives each block its own part of l as a cost.
func (s *splitter) shareOut(l model.Linear, sign float64) {
	started := map[*block]bool{}
	for i, col := range l.Cols {
		if !s.free[col] {
			continue
		}
		b := s.blockOf(col)
		if !started[b] {
			started[b] = true
			b.costs = append(b.costs, cost{factor: sign})
		}
		share := &b.costs[len(b.costs)-1]
		share.Cols, share.Coefs = append(share.Cols, col), append(share.Coefs, l.Coefs[i])
	}
}

// subproblem returns the model that minimises the sum of the block's costs, with
// none above its value at x and the first stage fixed there. Cols gives the place in m of each of its columns.
func (b *block) subproblem(m *model.Model, free []bool, x []float64) (sub *model.Model, cols []int32) {
	rows := slices.Clone(b.rows)
	for _, c := range b.costs {
		cols = append(cols, c.Cols...)
		if len(b.costs) > 1 {
			rows = append(rows, c.noWorseThan(x, m.Objective.Name))
		}
	}
	for _, row := range b.rows {
		cols = append(cols, support(row.Expression)...)
	}
	slices.Sort(cols)
	cols = slices.Compact(cols)

	sub = &model.Model{Rows: rows, Objective: model.Objective{Name: m.Objective.Name}}
	for _, col := range cols {
		column := m.Columns[col]
		if !free[col] {
			column.Lower, column.Upper = x[col], x[col]
		}
		sub.Columns = append(sub.Columns, column)
	}
	for i := range rows {
		rows[i].Expression, rows[i].If = renumberAll(rows[i].Expression, cols), nil
	}
	sub.Objective.Linear = b.totalCost(cols, free)
	return sub, cols
}

func (c cost) noWorseThan(x []float64, name model.Name) model.Row {
	row := model.Row{Name: name, Lower: math.Inf(-1), Upper: math.Inf(1)}
	row.Cols, row.Coefs = c.Cols, c.Coefs
	row.Rounding = tol.LastDigits * magnitude.At(row.Expression, x)
	if c.factor > 0 {
		row.Upper = row.At(x)
	} else {
		row.Lower = row.At(x)
	}
	return row
}

// totalCost sums the block's costs over the free ones of cols, in units that keep it clear of the absolute gap.
func (b *block) totalCost(cols []int32, free []bool) (total model.Linear) {
	coefs, largest := make([]float64, len(cols)), 0.0
	for _, c := range b.costs {
		for i, at := range renumber(c.Linear, cols).Cols {
			if free[cols[at]] {
				coefs[at] += c.factor * c.Coefs[i]
				largest = max(largest, math.Abs(coefs[at]))
			}
		}
	}
	for at, coef := range coefs {
		if coef != 0 {
			total.Cols, total.Coefs = append(total.Cols, int32(at)), append(total.Coefs, coef/min(1, largest))
		}
	}
	return total
}

// renumber returns l with each column replaced by its place in cols.
func renumber(l model.Linear, cols []int32) model.Linear {
	l.Cols = slices.Clone(l.Cols)
	for i, col := range l.Cols {
		at, _ := slices.BinarySearch(cols, col)
		l.Cols[i] = int32(at)
	}
	return l
}

func renumberAll(e model.Expression, cols []int32) model.Expression {
	renumbered := model.Expression{Linear: renumber(e.Linear, cols)}
	for _, term := range e.Terms {
		own := *term
		own.Outcomes = nil
		for _, outcome := range term.Outcomes {
			own.Outcomes = append(own.Outcomes, renumber(outcome, cols))
		}
		renumbered.Terms = append(renumbered.Terms, &own)
	}
	return renumbered
}
