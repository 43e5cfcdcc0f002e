package presolve

import (
	"slices"

	"github.com/owac/owac/model"
)

// fixDominatedColumns works on the binary columns that are in covering rows
// alone. It leaves one out if another covers all of its rows, and costs no more
// in the objective and in every outcome.
func (p *problem) fixDominatedColumns() {
	signatures := p.coverSignatures()
	for j, signature := range signatures {
		if c := &p.columns[j]; signature == 0 || c.cost.value < 0 || p.effort < 0 {
			continue
		}
		if p.isDominated(int32(j), signatures) {
			p.fix(int32(j), number{})
			signatures[j] = 0
			p.counts.dominated++
		}
	}
}

// coverSignatures gives each such column a bit for each of its rows, modulo 64,
// and any other 0. It returns nil if there is no covering row.
func (p *problem) coverSignatures() (signatures []uint64) {
	var covered []int32
	for i := range p.rows {
		r := &p.rows[i]
		if !p.isCover(r) {
			continue
		}
		if signatures == nil {
			signatures, covered = make([]uint64, len(p.columns)), make([]int32, len(p.columns))
		}
		for e := range r.all() {
			signatures[e.col] |= 1 << (i % 64)
			covered[e.col]++
		}
	}
	for j, count := range covered {
		if c := &p.columns[j]; count < c.length || c.inherited || c.guarded || c.bounds[stated][upper].value != 1 {
			signatures[j] = 0
		}
	}
	return signatures
}

// isCover reports whether the row asks for at least one of its columns.
func (p *problem) isCover(r *row) bool {
	if r.removed || !r.whole || r.sides[lower] != 1 || r.has(upper) {
		return false
	}
	p.effort -= len(r.entries)
	for e := range r.all() {
		if e.coef != 1 || p.columns[e.col].bounds[stated][lower].value != 0 {
			return false
		}
	}
	return true
}

func (p *problem) isDominated(j int32, signatures []uint64) bool {
	c := p.markRows(j)
	defer p.unmarkRows(c)
	var shortest *row
	for e := range c.all() {
		if r := &p.rows[e.row]; shortest == nil || r.length < shortest.length {
			shortest = r
		}
	}
	p.effort -= len(shortest.entries)
	for candidate := range shortest.all() {
		k := candidate.col
		if signatures[j]&^signatures[k] != 0 || k == j || p.columns[k].cost.value > c.cost.value {
			continue
		}
		shared := int32(0)
		for e := range p.columns[k].all() {
			if p.effort--; p.inRow[e.row] != nil {
				shared++
			}
		}
		if shared == c.length && p.isNoWorseInTerms(k, j) {
			return true
		}
	}
	return false
}

// isNoWorseInTerms reports whether every outcome gains, or stays, both where
// column k takes the place of j and where j is just dropped.
func (p *problem) isNoWorseInTerms(k, j int32) bool {
	for _, term := range p.terms.all {
		for at := range term.Outcomes {
			outcome := &term.Outcomes[at]
			harm := term.harm * coefficient(outcome, j)
			if p.effort--; harm < 0 || term.harm*coefficient(outcome, k) > harm || p.effort < 0 {
				return false
			}
		}
	}
	return true
}

func coefficient(l *model.Linear, j int32) float64 {
	if at, found := slices.BinarySearch(l.Cols, j); found {
		return l.Coefs[at]
	}
	return 0
}
