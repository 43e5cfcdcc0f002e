package table

import (
	"math"
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

// A total is read like any member, but draws a doubt if its name or its numbers give it away.

// compared is how many numbers of each row, or column, are looked at.
const compared = 8

// member is a row, or a column of a matrix.
type member struct {
	label   string
	named   bool // its label holds a word such as "total" or "all"
	numbers [compared]float64
}

func (t *Table) newMember(label string) member {
	return member{label: label, named: MayNameTotal(label) && !t.Keeps(label)}
}

// MayNameTotal reports whether a label holds a word for a sum or a statistic.
func MayNameTotal(label string) bool {
	words := labelWords(label)
	joined := strings.Join(words, "")
	return namesWhole(joined) || namesStatistic(joined) || slices.ContainsFunc(words, namesWhole)
}

// labelWords drops signs, and what follows the words, as in "Total: 12" or "Total (EUR)".
func labelWords(label string) []string {
	name, _, _ := strings.Cut(label, "(")
	return strings.FieldsFunc(strings.TrimRight(name, "0123456789 "),
		func(r rune) bool { return strings.ContainsRune(" _:-–.,*/=", r) })
}

// IsSmall reports whether a further pass over the table takes no noticeable time.
func (t *Table) IsSmall() bool { return len(t.text) < sampleBytes }

// TotalRows returns the labels in the key columns that almost surely stand for totals.
func (t *Table) TotalRows(keys []int) []string {
	const mostRows = 1 << 16 // and then only the last
	var columns []int
	for column := len(t.Header) - 1; column >= 0 && len(columns) < compared; column-- {
		if t.usual.numeric[column] && !slices.Contains(keys, column) && t.Header[column] != "" {
			columns = append(columns, column)
		}
	}
	var members []member
	for rows := t.Rows(); rows.Next(); {
		var m member
		for i := 0; i < len(keys) && !m.named; i++ {
			m = t.newMember(rows.Text(keys[i]))
		}
		for i, column := range columns {
			m.numbers[i] = rows.s.likelyNumber(rows.unflagged(rows.Text(column)))
		}
		members = append(members[:min(len(members), mostRows)], m)
	}
	return t.totals(members, "row", len(keys) == 1)
}

// TotalColumns is TotalRows for the columns of a matrix.
func (t *Table) TotalColumns(headings []Heading) []string {
	rows := t.body.withRowsBelow()[1:]
	members := make([]member, len(headings))
	for j, heading := range headings {
		members[j] = t.newMember(heading.Key.Text)
		for i := range min(len(rows), compared) {
			members[j].numbers[i] = rows[i].likelyNumber(rows[i].cell(heading.Column))
		}
	}
	return t.totals(members, "column", true)
}

// totals judges each member. One without a telling name counts only if its label is a whole key.
func (t *Table) totals(members []member, noun string, wholeKeys bool) (labels []string) {
	parts := slices.DeleteFunc(slices.Clone(members), func(m member) bool { return m.named })
	last, seen := len(members)-1, map[string]bool{}
	for i := 0; i <= last && last > 0; i++ {
		m, found := &members[i], false
		switch {
		case seen[m.label]:
		case m.named:
			found = isNamedTotal(members, i, parts)
		case wholeKeys && m.label != "" && !t.Keeps(m.label) && (i == 0 || i == last):
			found = m.isExactSum(slices.Delete(slices.Clone(members), i, i+1))
		}
		if found {
			seen[m.label] = true
			labels = append(labels, m.label)
		}
	}
	// Alone, Max and Min are people.
	if labels == nil && len(parts) > 2 && members[last].named &&
		namesStatistic(strings.Join(labelWords(members[last].label), "")) &&
		(members[last-1].named || members[last].label != "Max" && members[last].label != "Min") {
		t.suspect(false, DoubtTotal, t.Errorf(0, -1, "the last %s, %s, is read as data, but may be a summary", noun,
			suggest.Quote(members[last].label)).
			note("keep(%s) says that it is data", suggest.Quote(members[last].label)))
	}
	return labels
}

// isNamedTotal judges a named member. The parts are all those that are not named.
func isNamedTotal(members []member, i int, parts []member) bool {
	const mostNamed = 1000 // beyond these, a look at all the parts for each would take too long
	m, last := &members[i], len(members)-1
	words := labelWords(m.label)
	name, atEnd := strings.Join(words, ""), i == 0 || i == last
	start, end := i, i+1 // of the runs of parts beside it
	for start > 0 && !members[start-1].named {
		start--
	}
	for end <= last && !members[end].named {
		end++
	}
	if len(members)-len(parts) > mostNamed && !atEnd {
		parts = nil
	}
	switch {
	case namesSubtotal(name), namesTotal(name) && atEnd:
		return true
	case namesStatistic(name): // a scenario may be called so, but hardly at the foot of many others
		atFoot := !slices.ContainsFunc(members[i:], func(other member) bool { return !other.named })
		return atFoot && len(parts) > 3 && m.matches(parts, float64(len(parts)), false)
	case atEnd && len(words) == 2 && slices.ContainsFunc(words, namesTotal) && len(parts) > 2 && m.exceeds(parts):
		return true
	}
	telling := len(words) == 1 || namesTotal(words[len(words)-1]) || atEnd && namesTotal(words[0])
	return m.matches(members[start:i], 1, telling) || m.matches(members[i+1:end], 1, telling) || m.matches(parts, 1, telling)
}

// sum adds the i-th numbers of the parts. It also returns their greatest common
// divisor, which is the step to which they were rounded.
func sum(parts []member, i int) (total, unit float64) {
	const finest = 1e-6
	for j := range parts {
		total += parts[j].numbers[i]
		for rest := math.Round(math.Abs(parts[j].numbers[i]) / finest); rest > 0 && !math.IsInf(rest, 0); {
			unit, rest = rest, math.Mod(unit, rest)
		}
	}
	return total, max(unit, 1) * finest
}

// matches reports whether most numbers of m are about the sums of the parts,
// divided by divisor. Short numbers match by chance, so they need a telling name or to be several.
func (m *member) matches(parts []member, divisor float64, telling bool) bool {
	const slack, short = 0.005, 20
	lead, long := 0, false
	for i, own := range m.numbers {
		if own == 0 {
			continue
		}
		total, unit := sum(parts, i)
		if size := math.Abs(own); math.Abs(own-total/divisor) <= slack*size+min(unit/divisor, 1, size/20)/2 {
			lead, long = lead+1, long || size > short*unit/divisor
		} else {
			lead--
		}
	}
	return len(parts) > 1 && (lead > 1 || lead == 1 && telling || lead >= 0 && long)
}

// exceeds reports whether m is at least the sum of the parts, as the total of a longer list is.
func (m *member) exceeds(parts []member) bool {
	for i, own := range m.numbers {
		if total, _ := sum(parts, i); own < total || total < 0 {
			return false
		}
	}
	return m.numbers != [compared]float64{}
}

// isExactSum is the test for a label such as "EU-27", whose words say nothing. It
// asks for more sums, and longer ones, than chance would give.
func (m *member) isExactSum(parts []member) bool {
	const beyondChance = 1000
	sums, odds := 0, 1.0
	for i, own := range m.numbers {
		total, unit := sum(parts, i)
		if math.Abs(own-total) > 1e-6*(1+math.Abs(own)) {
			return false
		}
		if own != 0 {
			sums, odds = sums+1, odds*math.Abs(own)/unit
		}
	}
	return len(parts) > 2 && sums > 1 && odds >= beyondChance
}
