package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/owac/owac/internal/system/kernel"
)

// plain is a basis written out in full, with a column at each position.
type plain struct {
	columns [][]float64
	dense   int // how many of the first rows are given as dense ones
}

func randomColumn(random *rand.Rand, rows, dense int) []float64 {
	column := make([]float64, rows)
	for range 1 + random.IntN(4) {
		column[random.IntN(rows)] = float64(1 + random.IntN(3))
	}
	for i := range dense {
		column[i] = random.NormFloat64()
	}
	return column
}

func slackColumn(rows, row int) []float64 {
	column := make([]float64, rows)
	column[row] = -1
	return column
}

func (p *plain) describe(rows int) *Basis {
	b := &Basis{Slacks: slices.Repeat([]int32{None}, rows)}
	b.Columns.Reset()
	for i := range p.dense {
		b.Dense = append(b.Dense, DenseRow{int32(i), kernel.Vector(len(p.columns))})
	}
	for position, column := range p.columns {
		if row := slices.Index(column, -1); row != None {
			b.Slacks[row] = int32(position)
			continue
		}
		b.Positions, b.Sources = append(b.Positions, int32(position)), append(b.Sources, int32(position))
		for i, value := range column {
			if i < p.dense {
				b.Dense[i].Coefs[position] = value
			} else if value != 0 {
				b.Columns.Add(int32(i), value)
			}
		}
		b.Columns.End()
	}
	return b
}

func vectorOf(values []float64) *Vector {
	v := &Vector{}
	v.Grow(len(values) + 1)
	for i, value := range values {
		if value != 0 {
			v.Add(int32(i), value)
		}
	}
	return v
}

// worstResidual solves both ways, and multiplies the solutions out.
func (p *plain) worstResidual(s *Solver, random *rand.Rand) (worst float64) {
	rows := len(p.columns)
	side := randomColumn(random, rows, rows*random.IntN(2))
	x, y := vectorOf(side), vectorOf(side)
	s.Solve(x)
	s.SolveTransposed(y)
	_, xSize := x.Norms()
	_, ySize := y.Norms()
	for i, want := range side {
		product, transposed := 0.0, 0.0
		for _, position := range x.Index {
			product += p.columns[position][i] * x.Values[position]
		}
		for _, row := range y.Index {
			transposed += p.columns[i][row] * y.Values[row]
		}
		worst = max(worst, math.Abs(product-want)/(1+xSize), math.Abs(transposed-want)/(1+ySize))
	}
	return worst
}

// change replaces a column or appends a row, in both forms. It alters no column in place.
func (p *plain) change(s *Solver, random *rand.Rand) {
	rows := len(p.columns)
	p.columns = slices.Clone(p.columns)
	if random.IntN(6) == 0 {
		row := randomColumn(random, rows, 0)
		s.AppendRow(vectorOf(row))
		for i, column := range p.columns {
			p.columns[i] = append(slices.Clip(column), row[i])
		}
		p.columns = append(p.columns, slackColumn(rows+1, rows))
		return
	}
	column := randomColumn(random, rows, p.dense)
	v := vectorOf(column)
	s.SolveEntering(v)
	_, size := v.Norms()
	if position := v.Index[random.IntN(len(v.Index))]; math.Abs(v.Values[position]) > size/10 {
		s.SolveLeaving(position, vectorOf(column))
		s.Replace(position, v.Values[position])
		p.columns[position] = column
	}
}

func TestSolvesSurviveRepairsUpdatesAndRewinds(t *testing.T) {
	var s Solver
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows := 5 + random.IntN(1+int(seed))
		p := plain{dense: random.IntN(3) * random.IntN(3)}
		for range random.IntN(rows + rows/2) {
			p.columns = append(p.columns, randomColumn(random, rows, p.dense))
		}
		spare, missing := s.Factor(p.describe(rows))
		for _, position := range slices.Backward(spare) {
			p.columns = slices.Delete(p.columns, int(position), int(position)+1)
		}
		for _, row := range missing {
			p.columns = append(p.columns, slackColumn(rows, int(row)))
		}
		if spare, missing := s.Factor(p.describe(rows)); len(spare)+len(missing) > 0 {
			t.Fatalf("seed %d: the repaired basis has the spare positions %v and rows %v", seed, spare, missing)
		}
		var first, second Checkpoint
		var kept plain
		for step := range 30 {
			switch p.change(&s, random); step {
			case 5:
				first, kept = s.Hold(), p
			case 19:
				second = s.Hold()
			case 20:
				if p = kept; !s.Rewind(first) {
					t.Fatalf("seed %d: there is no way back", seed)
				}
			}
			if residual := p.worstResidual(&s, random); !(residual < 1e-9) {
				t.Fatalf("seed %d, step %d: the residual is %v", seed, step, residual)
			}
		}
		if second.updates > first.updates && s.Rewind(second) {
			t.Fatalf("seed %d: discarded updates came back", seed)
		}
		s.Release(&first)
		s.Release(&second)
	}
}
