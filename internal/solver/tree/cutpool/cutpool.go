// Package cutpool keeps the cutting planes of a search, apart from any LP, and
// picks those that are worth adding to one.
package cutpool

import (
	"cmp"
	"math"
	"slices"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/lp/tol"
)

const (
	// maxAge is for how many rounds a cut stays that is neither picked nor tight.
	maxAge = 6
	// maxCosine is how nearly parallel two cuts of one round may be.
	maxCosine = 0.9
)

// Pool holds rows of the form activity >= Lower. Violated may be called by many
// goroutines at once; the other methods need the pool to themselves.
type Pool struct {
	cuts    []*cut
	known   map[uint64]*cut
	scatter []float64
}

type cut struct {
	lp.Row
	hash     uint64
	norm     float64
	age      int
	efficacy float64
}

// New returns an empty pool for a problem with so many columns.
func New(columns int) *Pool {
	return &Pool{known: map[uint64]*cut{}, scatter: make([]float64, columns)}
}

// Add copies a cut in, unless the pool has one with the same coefficients that is as strong.
func (p *Pool) Add(row lp.Row) {
	hash := Hash(&row)
	if twin := p.known[hash]; twin != nil && twin.Lower >= row.Lower {
		return
	}
	row.Cols, row.Coefs = slices.Clone(row.Cols), slices.Clone(row.Coefs)
	c := &cut{Row: row, hash: hash, norm: math.Sqrt(lp.Dot(row.Coefs, row.Coefs))}
	p.cuts, p.known[hash] = append(p.cuts, c), c
}

// Hash sums up a row's nonzero entries, in whatever order they stand.
func Hash(row *lp.Row) (hash uint64) {
	for at, col := range row.Cols {
		if row.Coefs[at] != 0 {
			mixed := (math.Float64bits(row.Coefs[at]) ^ uint64(col+1)*0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9
			hash += (mixed ^ mixed>>31) * 0x94d049bb133111eb
		}
	}
	return hash
}

// Select returns at most limit cuts that x violates, by falling efficacy, which
// is a cut's distance from x. It ages the others.
func (p *Pool) Select(x []float64, limit int) []lp.Row {
	var violated, chosen []*cut
	for _, c := range p.cuts {
		c.efficacy = (c.Lower - c.At(x)) / c.norm
		if c.efficacy > tol.Efficacy {
			violated = append(violated, c)
		}
		c.age++
		if math.Abs(c.efficacy) <= tol.Efficacy {
			c.age = 0
		}
	}
	slices.SortStableFunc(violated, func(a, b *cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	var rows []lp.Row
	for _, c := range violated[:min(len(violated), 4*limit)] {
		if len(chosen) < limit && !p.parallel(c, chosen) {
			c.age = 0
			chosen = append(chosen, c)
			rows = append(rows, c.Row)
		}
	}
	p.cuts = slices.DeleteFunc(p.cuts, func(c *cut) bool {
		if c.age > maxAge && p.known[c.hash] == c {
			delete(p.known, c.hash)
		}
		return c.age > maxAge
	})
	return rows
}

func (p *Pool) parallel(c *cut, others []*cut) bool {
	for at, col := range c.Cols {
		p.scatter[col] = c.Coefs[at]
	}
	found := slices.ContainsFunc(others, func(other *cut) bool { return other.At(p.scatter) > maxCosine*c.norm*other.norm })
	for _, col := range c.Cols {
		p.scatter[col] = 0
	}
	return found
}

// Keep drops all but the youngest cuts, which have at most so many entries in all.
func (p *Pool) Keep(entries int) {
	slices.SortStableFunc(p.cuts, func(a, b *cut) int { return cmp.Compare(a.age, b.age) })
	p.cuts = slices.DeleteFunc(p.cuts, func(c *cut) bool {
		entries -= len(c.Cols)
		if entries < 0 && p.known[c.hash] == c {
			delete(p.known, c.hash)
		}
		return entries < 0
	})
}

// Take removes the cut with the same coefficients as row, and reports whether there was one.
func (p *Pool) Take(row *lp.Row) bool {
	c := p.known[Hash(row)]
	if c != nil {
		delete(p.known, c.hash)
		p.cuts = slices.DeleteFunc(p.cuts, func(other *cut) bool { return other == c })
	}
	return c != nil
}

// Violated hands add the cuts that x violates by at least the given efficacy.
func (p *Pool) Violated(x []float64, efficacy float64, add func(lp.Row)) {
	for _, c := range p.cuts {
		if c.Lower-c.At(x) > efficacy*c.norm {
			add(c.Row)
		}
	}
}
