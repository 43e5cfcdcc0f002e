package mipfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/model"
)

type term struct {
	column int32
	value  float64
}

func (r *lpReader) readRow() {
	name := r.label()
	if r.is("S1") || r.is("S2") {
		if strings.HasPrefix(r.input[r.peek().at:], "::") {
			r.refuse(r.word, "special ordered sets (SOS)")
		}
	}
	row := r.addRow(name)
	limit := func(at word, relation byte, value float64) {
		value = asLimit(value)
		if !math.IsInf(value, 0) {
			value = asLimit(value - row.Constant)
		}
		if relation != '<' {
			row.lower = value
		}
		if relation != '>' {
			row.upper = value
		}
		r.checkLimits(at, row.lower, row.upper)
	}
	start := r.scanner
	value, first, leads := r.leadingLimit()
	if leads && r.isLoneNumber() { // a row without columns, such as 0 >= 1
		r.scanner, first, leads = start, 0, false
	}
	row.Linear = r.readSum()
	if leads {
		limit(start.word, first, value)
	}
	if r.kind != relationToken {
		r.unexpected("a sign, <=, >= or =")
	}
	second := r.secondRelation(first)
	at := r.word
	limit(at, second, r.limit())
	row.Constant = 0
	if !r.endsRow() {
		if r.kind == nameToken || r.kind == signToken {
			r.failf(r.word, "the right side must be one number; move %s to the left", r.word)
		}
		r.unexpected("the end of the row")
	}
}

// endsRow reports whether the token cannot belong to the row before it.
func (r *lpReader) endsRow() bool {
	return r.kind == endOfFile || r.startsLine && r.kind != otherToken && r.kind != relationToken || r.atLabel() || r.atHeading()
}

// isLoneNumber reports whether a number, and nothing else, is left of the row.
func (r *lpReader) isLoneNumber() bool {
	start := r.scanner
	_, found := r.tryLimit()
	found = found && r.endsRow()
	r.scanner = start
	return found
}

// readSum reads terms for as long as signs join them. Those of one column are added up.
func (r *lpReader) readSum() (sum model.Linear) {
	r.terms = r.terms[:0]
	at, sorted := r.word, true
	for first := true; r.kind == signToken || first && (r.kind == numberToken || r.kind == nameToken && !r.endsSum()); first = false {
		value := r.signs()
		if r.kind == numberToken {
			value *= r.finite(r.word, r.number(r.word))
			if r.next(); r.kind != nameToken || r.endsSum() {
				sum.Constant = r.finite(at, sum.Constant+value)
				continue
			}
		}
		r.reserve(r.word, 1)
		j := r.column()
		if r.section == objectiveSection {
			r.usage[j].inObjective = true
		} else {
			r.usage[j].inRows++
		}
		sorted = sorted && (len(r.terms) == 0 || r.terms[len(r.terms)-1].column < j)
		r.terms = append(r.terms, term{j, value})
	}
	if !sorted {
		slices.SortFunc(r.terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	}
	sum.Cols, sum.Coefs = make([]int32, 0, len(r.terms)), make([]float64, 0, len(r.terms))
	total := 0.0
	for i, t := range r.terms {
		if total += t.value; i+1 < len(r.terms) && r.terms[i+1].column == t.column {
			continue
		}
		if total != 0 {
			sum.Cols, sum.Coefs = append(sum.Cols, t.column), append(sum.Coefs, r.finite(at, total))
		}
		total = 0
	}
	return sum
}

// endsSum reports whether a name that could be a term begins a section instead.
func (r *lpReader) endsSum() bool { return (r.startsLine || r.is("subject")) && r.atHeading() }

// signs passes a run of signs, and returns their product.
func (r *lpReader) signs() float64 {
	sign := 1.0
	for ; r.kind == signToken; r.next() {
		if r.text == "-" {
			sign = -sign
		}
	}
	return sign
}

// tryLimit passes a number or an infinity with its sign, if there is one.
func (r *lpReader) tryLimit() (value float64, found bool) {
	sign := r.signs()
	if r.kind != numberToken && !r.atInfinity() {
		return 0, false
	}
	value = sign * r.number(r.word)
	r.next()
	return value, true
}

func (r *lpReader) atInfinity() bool { return r.is("inf") || r.is("infinity") }

func (r *lpReader) limit() float64 {
	value, found := r.tryLimit()
	if !found {
		r.unexpected("a number on the right side")
	}
	return value
}

// leadingLimit passes a beginning such as 2 <=, and returns the relation that what follows has to it.
func (r *lpReader) leadingLimit() (value float64, relation byte, found bool) {
	start := r.scanner
	if value, found = r.tryLimit(); !found || r.kind != relationToken {
		r.scanner = start
		return 0, 0, false
	}
	switch relation = r.relation(); relation {
	case '<':
		relation = '>'
	case '>':
		relation = '<'
	}
	return value, relation, true
}

// relation passes a comparison, and returns '<', '>' or '='. No comparison is strict in this format.
func (r *lpReader) relation() byte {
	relation := byte('=')
	if rest := strings.Trim(r.text, "="); rest != "" {
		relation = rest[0]
	}
	r.next()
	return relation
}

// secondRelation is relation after a leading limit, if first is not 0. It must then give the other side.
func (r *lpReader) secondRelation(first byte) byte {
	at := r.word
	second := r.relation()
	if first != 0 && (first == '=' || second == '=' || first == second) {
		r.failf(at, "two limits are written a <= x <= b or b >= x >= a")
	}
	return second
}
