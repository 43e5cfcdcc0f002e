package presolve

import (
	"math"

	"github.com/owac/owac/model"
)

// fixByLocks moves a column to a bound if no row, term or cost resists the move,
// and reports whether it did. Without that bound the column stays: whether the
// model is unbounded or infeasible is for the search to find.
func (p *problem) fixByLocks(j int32) bool {
	c := &p.columns[j]
	locked := [2]bool{lower: c.cost.value < 0, upper: c.cost.value > 0}
	for e := range c.all() {
		p.effort--
		r := &p.rows[e.row]
		for _, side := range ends {
			if r.has(side) {
				locked[side.times(e.coef)] = true
			}
		}
		if locked[lower] && locked[upper] {
			return false
		}
	}
	for _, at := range ends {
		locked[at] = locked[at] || p.terms.has(j, lockOn(at))
	}
	bounds := c.bounds[stated]
	var value number
	switch {
	case locked[lower] && locked[upper]:
		return false
	case locked[upper] || !locked[lower] && bounds[lower].value > 0:
		value = bounds[lower]
	case locked[lower] || bounds[upper].value < 0:
		value = bounds[upper]
	}
	if !value.finite() {
		return false
	}
	p.fix(j, value)
	p.counts.dualFixed++
	return true
}

// marks says how a column occurs in the terms.
type marks uint8

// present marks any occurrence, also in a term that is only reported.
const present marks = 4

// lockOn marks a column whose move towards the end may worsen a term.
func lockOn(at end) marks { return 1 << at }

// termLocks reads the outcomes only as far as a question needs, and at most once.
type termLocks struct {
	all     []signedTerm
	marks   []marks
	unread  []signedTerm
	outcome int // the next one of unread[0]
}

type signedTerm struct {
	*model.Term
	harm float64 // positive if a larger outcome is worse, and 0 if it does not matter
}

func signedTerms(m *model.Model) []signedTerm {
	var terms []signedTerm
	for _, term := range m.Objective.Terms {
		terms = append(terms, signedTerm{term, m.Objective.Sign() * term.Factor})
	}
	for i := range m.Rows {
		for _, term := range m.Rows[i].Terms {
			if math.IsInf(m.Rows[i].Upper, 1) {
				terms = append(terms, signedTerm{term, -term.Factor})
			} else {
				terms = append(terms, signedTerm{term, term.Factor})
			}
		}
	}
	return terms
}

func newTermLocks(m *model.Model) termLocks {
	terms := signedTerms(m)
	return termLocks{all: terms, marks: make([]marks, len(m.Columns)), unread: terms}
}

func (t *termLocks) has(j int32, mark marks) bool {
	for t.marks[j]&mark == 0 && len(t.unread) > 0 {
		t.read()
	}
	return t.marks[j]&mark != 0
}

func (t *termLocks) read() {
	term := t.unread[0]
	if t.outcome == len(term.Outcomes) {
		t.unread, t.outcome = t.unread[1:], 0
		return
	}
	bySignBit := [2]marks{present, present}
	if term.harm != 0 {
		bySignBit[0] |= lockOn(upper.times(term.harm))
		bySignBit[1] |= lockOn(lower.times(term.harm))
	}
	outcome := &term.Outcomes[t.outcome]
	for at, j := range outcome.Cols {
		t.marks[j] |= bySignBit[math.Float64bits(outcome.Coefs[at])>>63]
	}
	t.outcome++
}

// inherit gives column heir the marks of column j, which is ratio times it.
func (t *termLocks) inherit(heir, j int32, ratio float64) {
	for len(t.unread) > 0 {
		t.read()
	}
	t.marks[heir] |= t.marks[j] & present
	for _, at := range ends {
		if t.marks[j]&lockOn(at) != 0 {
			t.marks[heir] |= lockOn(at.times(ratio))
		}
	}
}
