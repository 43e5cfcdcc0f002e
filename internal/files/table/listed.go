package table

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// The clauses skip and keep list rows by their labels.

// opening returns the first words of a note, which are enough for skip and keep.
func opening(note string) string {
	words := strings.SplitAfterN(note, " ", 4)
	return trim(strings.Join(words[:min(len(words), 3)], ""))
}

// isListed reports whether a row has one of the labels: as its first filled cell,
// or as another before its first number. A sentence may also start with the label.
func isListed(row *scanner, labels []string) bool {
	first := true
	for column := 0; labels != nil && column < len(row.fields); column++ {
		cell := norm.NFC.String(row.cell(column))
		if cell == "" {
			continue
		}
		if !first && isNumeral(cell) {
			break
		}
		for _, label := range labels {
			if rest, found := strings.CutPrefix(cell, label); found && (rest == "" || first && rest[0] == ' ' && opensSentence(label, row)) {
				return true
			}
		}
		first = false
	}
	return false
}

// opensSentence tells the first words of a note from a label that only starts
// like another, as "Total Energies" starts like "Total".
func opensSentence(label string, row *scanner) bool {
	const shortestSentence = 5
	return (standsAlone(row) || isSpaced(row)) &&
		(strings.HasSuffix(label, ":") || strings.Count(label, " ") > 1 || len(strings.Fields(firstFilled(row))) >= shortestSentence)
}

// Keeps reports whether a statement that reads the file says that a label is data.
func (t *Table) Keeps(label string) bool { return slices.Contains(t.options.Keep, label) }
