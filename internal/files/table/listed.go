package table

import (
	"maps"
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

// listedAs returns the cell of a row that is one of the labels, or "": its first filled
// cell, or another before its first number. A sentence may also start with the label.
func listedAs(row *scanner, labels []string) string {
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
			if rest, found := strings.CutPrefix(cell, label); found &&
				(rest == "" || first && rest[0] == ' ' && opensSentence(label, row)) {
				return cell
			}
		}
		first = false
	}
	return ""
}

// opensSentence tells the first words of a note from a label that only starts
// like another, as "Total Energies" starts like "Total".
func opensSentence(label string, row *scanner) bool {
	const shortestSentence = 5
	return (standsAlone(row) || isSpaced(row)) &&
		(strings.HasSuffix(label, ":") || strings.Count(label, " ") > 1 ||
			len(strings.Fields(firstFilled(row))) >= shortestSentence)
}

// Keeps reports whether a statement that reads the file says that a label is data.
func (t *Table) Keeps(label string) bool { return slices.Contains(t.options.Keep, label) }

func (t *Table) keeps(row *scanner) bool { return listedAs(row, t.options.Keep) != "" }

// skip records a row that the model skips, for the note at the end of the pass.
func (r *Rows) skip(label string) {
	if r.skipped == nil {
		r.skipped, r.skipLine = map[string]bool{}, r.s.line
	}
	r.skipped[label] = true
}

func (r *Rows) noteSkipped() {
	if r.skipped != nil {
		r.t.addNote(r.t.Errorf(r.skipLine, -1, "%s left out by skip(...)", subject("row", slices.Sorted(maps.Keys(r.skipped)))))
	}
}
