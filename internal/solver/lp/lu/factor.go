package lu

import (
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp/tol"
)

// eliminator is the working memory of Factor. Its columns are the structural ones.
type eliminator struct {
	basis                  *Basis
	byColumn               *Lines
	byRow, remainder       Lines
	stepOfColumn, columnAt []int32
	rowCount, columnCount  []int32 // of the entries that are still to be eliminated
	rows, queue            []int32
	// leastPivot is, for each row, the size below which a pivot is avoided.
	leastPivot []float64
	nucleus

	spareRows, sparePositions []int32
}

// Factor factors a basis. If it is singular or not square, Factor instead returns
// the positions to give up and the rows whose slacks would then complete it.
func (s *Solver) Factor(b *Basis) (sparePositions, spareRows []int32) {
	s.begin(b)
	dense := b.Dense
	s.rows = s.rows[:0]
	for row := range int32(len(b.Slacks)) {
		if len(dense) > 0 && dense[0].Row == row {
			dense = dense[1:]
		} else {
			s.rows = append(s.rows, row)
		}
	}
	s.slacks = s.eliminate(&b.Columns, len(b.Dense) > 0)
	s.sparse = len(s.inverse)
	if len(b.Dense) > 0 {
		s.rows = s.rows[:0]
		for _, row := range b.Dense {
			s.rows = append(s.rows, row.Row)
		}
		s.eliminate(s.eliminateBorder(b), false)
	}
	s.size = len(s.inverse)

	s.spareRows, s.sparePositions = s.spareRows[:0], s.sparePositions[:0]
	if s.size == len(b.Slacks) && !slices.Contains(s.stepOfColumn, None) {
		s.finish(b)
		return nil, nil
	}
	for row, step := range s.stepOfRow {
		if step == None {
			s.spareRows = append(s.spareRows, int32(row))
		}
	}
	for column, step := range s.stepOfColumn {
		if step == None {
			s.sparePositions = append(s.sparePositions, b.Positions[column])
		}
	}
	return s.sparePositions, s.spareRows
}

// begin takes empty factors that no checkpoint holds.
func (s *Solver) begin(b *Basis) {
	s.release(s.factors)
	if last := len(s.unused) - 1; last >= 0 {
		s.factors, s.unused = s.unused[last], s.unused[:last]
	} else {
		s.factors = new(factors)
	}
	s.holders, s.basis = 1, b
	rows, columns := len(b.Slacks), len(b.Positions)
	s.stepOfRow, s.stepOfColumn = filled(s.stepOfRow, rows, None), filled(s.stepOfColumn, columns, None)
	s.rowCount, s.columnCount = resized(s.rowCount, rows), resized(s.columnCount, columns)
	s.rowAt, s.positionAt, s.columnAt, s.inverse = s.rowAt[:0], s.positionAt[:0], s.columnAt[:0], s.inverse[:0]
	s.updates, s.denseSteps, s.block.Data = s.updates[:0], s.denseSteps[:0], s.block.Data[:0]
	s.lColumns.Reset()
	s.uRows.Reset()
	s.etas.Reset()
}

// finish numbers everything by steps, and stores each factor both ways.
func (s *Solver) finish(b *Basis) {
	s.lColumns.renumber(s.stepOfRow)
	s.uRows.renumber(s.stepOfColumn)
	s.lRows.Transpose(&s.lColumns, s.size)
	s.uColumns.Transpose(&s.uRows, s.size)
	s.hasLColumn, s.hasLRow = s.lColumns.occupied(s.hasLColumn), s.lRows.occupied(s.hasLRow)
	s.stepOfPosition = resized(s.stepOfPosition, s.size)
	for step, position := range s.positionAt {
		s.stepOfPosition[position] = int32(step)
	}
	for _, row := range b.Dense {
		s.denseSteps = append(s.denseSteps, s.stepOfRow[row.Row])
	}
	s.fit()
}

// eliminate pivots on as many of s.rows as it can, and returns how many of those
// pivots are slacks. If more rows are to follow, it avoids pivots that are small
// for their row.
func (s *Solver) eliminate(byColumn *Lines, moreRows bool) (slacks int) {
	s.byColumn = byColumn
	s.byRow.Transpose(byColumn, len(s.stepOfRow))
	for column := range s.columnCount {
		s.columnCount[column] = int32(len(byColumn.Line(column)))
	}
	s.leastPivot = filled(s.leastPivot, len(s.stepOfRow), 0)
	open := s.rows[:0]
	for _, row := range s.rows {
		line := s.byRow.Line(int(row))
		if position := s.basis.Slacks[row]; position != None {
			for _, e := range line {
				s.columnCount[e.Index]--
			}
			s.uRows.AddAll(line)
			s.endStep(row, None, position, -1)
			slacks++
			continue
		}
		open, s.rowCount[row] = append(open, row), int32(len(line))
		if moreRows {
			s.leastPivot[row] = tol.BorderThreshold * largest(line)
		}
	}
	s.rows = open
	s.eliminateColumnSingletons()
	s.eliminateRowSingletons()
	s.eliminateNucleus()
	return slacks
}

// endStep records a pivot, whose row of U and column of L have been appended.
func (s *Solver) endStep(row, column, position int32, pivot float64) {
	step := int32(len(s.inverse))
	if s.stepOfRow[row] = step; column != None {
		s.stepOfColumn[column] = step
	}
	s.rowAt, s.columnAt = append(s.rowAt, row), append(s.columnAt, column)
	s.positionAt, s.inverse = append(s.positionAt, position), append(s.inverse, 1/pivot)
	s.uRows.End()
	s.lColumns.End()
}

func (s *Solver) eliminateColumnSingletons() {
	queue := s.queue[:0]
	for column, count := range s.columnCount {
		if count == 1 {
			queue = append(queue, int32(column))
		}
	}
	for next := 0; next < len(queue); next++ {
		column := queue[next]
		pivot := firstOpen(s.byColumn.Line(int(column)), s.stepOfRow)
		if size := math.Abs(pivot.Value); size < tol.Singular || size < s.leastPivot[pivot.Index] {
			continue
		}
		for _, e := range s.byRow.Line(int(pivot.Index)) {
			if e.Index != column {
				s.uRows.Add(e.Index, e.Value)
				if s.columnCount[e.Index]--; s.columnCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
		s.endStep(pivot.Index, column, s.basis.Positions[column], pivot.Value)
	}
	s.queue = queue
}

func (s *Solver) eliminateRowSingletons() {
	queue := s.queue[:0]
	for _, row := range s.rows {
		if s.rowCount[row] == 1 && s.stepOfRow[row] == None {
			queue = append(queue, row)
		}
	}
	for next := 0; next < len(queue); next++ {
		row := queue[next]
		pivot := firstOpen(s.byRow.Line(int(row)), s.stepOfColumn)
		if math.Abs(pivot.Value) < tol.Singular {
			continue
		}
		for _, e := range s.byColumn.Line(int(pivot.Index)) {
			if e.Index != row && s.stepOfRow[e.Index] == None {
				s.lColumns.Add(e.Index, e.Value/pivot.Value)
				if s.rowCount[e.Index]--; s.rowCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
		s.endStep(row, pivot.Index, s.basis.Positions[pivot.Index], pivot.Value)
	}
	s.queue = queue
}

// firstOpen returns the first entry that has no step yet, or else an entry of 0.
func firstOpen(line []Entry, steps []int32) Entry {
	for _, e := range line {
		if steps[e.Index] == None {
			return e
		}
	}
	return Entry{}
}

func largest(line []Entry) (size float64) {
	for _, e := range line {
		if math.Abs(e.Value) > size {
			size = math.Abs(e.Value)
		}
	}
	return size
}
