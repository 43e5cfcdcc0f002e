package lu

import "github.com/owac/owac/internal/solver/lp/tol"

// Replace puts the column of the last SolveEntering at the position of the last
// SolveLeaving. The pivot is that column's solution at that position.
func (s *Solver) Replace(position int32, pivot float64) {
	old := s.stepOfPosition[position]
	inverse := s.inverse[old]
	s.addEta(-1 / inverse)
	for _, e := range s.spike {
		if e.Index != old {
			s.uColumns.Add(e.Index, e.Value)
		}
	}
	s.inverse[old] = 0
	s.stepOfPosition[position] = s.appendStep(None, position, inverse/pivot, update{retired: old, inverse: inverse})
}

// AppendRow adds a row to the basis, and its slack at a new last position. The
// row's entries are in v, by position.
func (s *Solver) AppendRow(v *Vector) {
	s.load(v, s.stepOfPosition)
	s.solveUTransposed()
	s.eta = s.collect(s.eta, tol.Drop)
	s.addEta(1)
	s.clearWork()
	row := int32(len(s.stepOfRow))
	step := s.appendStep(row, row, -1, update{retired: None})
	s.stepOfRow, s.stepOfPosition = append(s.stepOfRow, step), append(s.stepOfPosition, step)
}

// addEta gives the next step a multiple of eta.
func (s *Solver) addEta(factor float64) {
	for _, e := range s.eta {
		s.etas.Entries = append(s.etas.Entries, Entry{Index: e.Index, Line: int32(len(s.inverse)), Value: factor * e.Value})
	}
}

func (s *Solver) appendStep(row, position int32, inverse float64, u update) int32 {
	s.serial++
	u.serial = s.serial
	s.updates = append(s.updates, u)
	s.etas.End()
	s.uColumns.End()
	s.rowAt, s.positionAt, s.inverse = append(s.rowAt, row), append(s.positionAt, position), append(s.inverse, inverse)
	s.fit()
	return int32(len(s.inverse) - 1)
}

// Checkpoint names the factors of some earlier basis. Its zero value names none.
type Checkpoint struct {
	factors *factors
	updates int
	serial  uint64 // of the last update
}

// Hold returns a checkpoint of the present basis, which keeps its factors from
// being reused until it is released.
func (s *Solver) Hold() Checkpoint {
	s.holders++
	c := Checkpoint{factors: s.factors, updates: len(s.updates)}
	if c.updates > 0 {
		c.serial = s.updates[c.updates-1].serial
	}
	return c
}

// Release gives up a checkpoint.
func (s *Solver) Release(c *Checkpoint) {
	s.release(c.factors)
	*c = Checkpoint{}
}

func (s *Solver) release(f *factors) {
	if f != nil {
		if f.holders--; f.holders == 0 {
			s.unused = append(s.unused, f)
		}
	}
}

// Rewind returns to a checkpoint. It fails if a return to an earlier one has
// discarded the updates that lead there.
func (s *Solver) Rewind(c Checkpoint) bool {
	f := c.factors
	if f == nil || len(f.updates) < c.updates || c.updates > 0 && f.updates[c.updates-1].serial != c.serial {
		return false
	}
	f.holders++
	s.release(s.factors)
	s.factors = f
	for i := len(f.updates) - 1; i >= c.updates; i-- {
		if u := f.updates[i]; u.retired != None {
			f.inverse[u.retired], f.stepOfPosition[f.positionAt[u.retired]] = u.inverse, u.retired
		} else {
			rows := len(f.stepOfRow) - 1
			f.stepOfRow, f.stepOfPosition = f.stepOfRow[:rows], f.stepOfPosition[:rows]
		}
	}
	steps := f.size + c.updates
	f.updates, f.rowAt, f.positionAt, f.inverse = f.updates[:c.updates], f.rowAt[:steps], f.positionAt[:steps], f.inverse[:steps]
	f.etas.truncate(c.updates)
	f.uColumns.truncate(steps)
	return true
}
