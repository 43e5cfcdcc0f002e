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

func (m *member) name() string { return strings.Join(labelWords(m.label), "") }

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
	parts, last, seen := sumOf(members), len(members)-1, map[string]bool{}
	foot := len(members) // where the named members at the end start
	for foot > 0 && members[foot-1].named {
		foot--
	}
	for i := 0; i <= last && last > 0; i++ {
		m, found := &members[i], false
		switch {
		case seen[m.label]:
		case m.named && namesStatistic(m.name()): // a scenario may be called so, but hardly below many others
			found = i >= foot && parts.count > 3 && m.matches(parts, float64(parts.count), false)
		case m.named:
			found = isNamedTotal(members, i, parts)
		case wholeKeys && m.label != "" && !t.Keeps(m.label) && (i == 0 || i == last):
			found = m.isExactSum(sumOf(slices.Delete(slices.Clone(members), i, i+1)))
		}
		if found {
			seen[m.label] = true
			labels = append(labels, m.label)
		}
	}
	if labels == nil && parts.count > 2 {
		t.suspectTotal(&members[0], parts, noun, false)
		label := members[last].label
		t.suspectTotal(&members[last], parts, noun, foot < last || label != "Max" && label != "Min") // alone, those are people
	}
	return labels
}

// suspectTotal notes a named member that is larger than all the parts or, if that counts, names a statistic.
func (t *Table) suspectTotal(m *member, parts sums, noun string, statistics bool) {
	if m.named && (m.exceeds(parts) || statistics && namesStatistic(m.name())) {
		t.suspect(false, DoubtTotal, t.Errorf(0, -1, "the %s %s is read as data, but may be a summary", noun, suggest.Quote(m.label)).
			note("keep(%s) says that it is data", suggest.Quote(m.label)))
	}
}

// isNamedTotal judges a named member by its place, by all the parts, and by the runs of them beside it.
func isNamedTotal(members []member, i int, parts sums) bool {
	m, words := &members[i], labelWords(members[i].label)
	atEnd := i == 0 || i == len(members)-1
	if namesSubtotal(m.name()) || atEnd && namesTotal(m.name()) {
		return true
	}
	telling := len(words) == 1 || namesTotal(words[len(words)-1]) || atEnd && namesTotal(words[0])
	if atEnd && len(words) == 2 && telling && m.exceeds(parts) {
		// "Total Energies" may be the largest of several firms.
		proper := letterCase(words[1]) > 0 && words[1] != strings.ToUpper(words[1]) && !namesTotal(words[1])
		if letterCase(words[1]) < 0 || parts.count > 2 && !proper {
			return true
		}
	}
	start, end := i, i+1
	for start > 0 && !members[start-1].named {
		start--
	}
	for end < len(members) && !members[end].named {
		end++
	}
	return m.matches(parts, 1, telling) ||
		m.matches(sumOf(members[start:i]), 1, telling) || m.matches(sumOf(members[i+1:end]), 1, telling)
}

// sums adds up some members. A unit is the greatest common divisor of the
// numbers, which is the step to which they were rounded.
type sums struct {
	count       int
	total, unit [compared]float64
}

// sumOf adds up the parts: the members that are not named.
func sumOf(members []member) (s sums) {
	const finest, largest = 1e-6, 1 << 62
	var divisors [compared]int64
	for _, m := range members {
		if m.named {
			continue
		}
		s.count++
		for i, n := range m.numbers {
			s.total[i] += n
			for rest := int64(min(math.Round(math.Abs(n)/finest), largest)); rest > 0; {
				divisors[i], rest = rest, divisors[i]%rest
			}
		}
	}
	for i, divisor := range divisors {
		s.unit[i] = float64(max(divisor, 1)) * finest
	}
	return s
}

// matches reports whether most numbers of m are about the sums of the parts,
// divided by divisor. Short numbers match by chance, so they need a telling name or to be several.
func (m *member) matches(parts sums, divisor float64, telling bool) bool {
	const slack, short = 0.005, 20
	lead, long := 0, false
	for i, own := range m.numbers {
		if own == 0 {
			continue
		}
		total, unit := parts.total[i], parts.unit[i]
		if size := math.Abs(own); math.Abs(own-total/divisor) <= slack*size+min(unit/divisor, 1, size/20)/2 {
			lead, long = lead+1, long || size > short*unit/divisor
		} else {
			lead--
		}
	}
	return parts.count > 1 && (lead > 1 || lead == 1 && telling || lead >= 0 && long)
}

// exceeds reports whether m is at least the sum of the parts, as the total of a longer list is.
func (m *member) exceeds(parts sums) bool {
	for i, own := range m.numbers {
		if total := parts.total[i]; own < total || total < 0 {
			return false
		}
	}
	return parts.count > 1 && m.numbers != [compared]float64{}
}

// isExactSum is the test for a label such as "EU-27", whose words say nothing. It
// asks for more sums, and longer ones, than chance would give.
func (m *member) isExactSum(parts sums) bool {
	const beyondChance = 1000
	exact, odds := 0, 1.0
	for i, own := range m.numbers {
		total, unit := parts.total[i], parts.unit[i]
		if math.Abs(own-total) > 1e-6*(1+math.Abs(own)) {
			return false
		}
		if own != 0 {
			exact, odds = exact+1, odds*math.Abs(own)/unit
		}
	}
	return parts.count > 2 && exact > 1 && odds >= beyondChance || parts.count == 2 && exact > 2 && odds >= 100*beyondChance
}
