// Package suggest finds what a misspelt word was meant to be.
package suggest

import (
	"strings"
	"unicode/utf8"

	"github.com/agext/levenshtein"
)

// longest is the most characters of a word that a message shows.
const longest = 60

// Closest returns the first of the candidates that are nearest to word, or ""
// if none is near. Letter case and spaces at the ends make no difference.
func Closest(word string, candidates []string) string {
	fold := func(text string) string { return strings.ToLower(strings.TrimSpace(text)) }
	word = fold(word)
	length := utf8.RuneCountInString(word)
	best, allowed := "", min(3, (length+1)/3)
	if length > longest {
		allowed = 0
	}
	for _, candidate := range candidates {
		folded := fold(candidate)
		if folded == word {
			return candidate
		}
		if allowed == 0 || max(length, utf8.RuneCountInString(folded))-min(length, utf8.RuneCountInString(folded)) > allowed {
			continue
		}
		if distance := distance(word, folded); distance <= allowed {
			best, allowed = candidate, distance-1
		}
	}
	return best
}

// distance counts edits, where swapping two neighbouring letters is one.
func distance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.Distance(a, b, nil)
}

// Notes returns a "did you mean" line if a candidate is near to word.
func Notes(word string, candidates []string) []string {
	if near := Closest(word, candidates); near != "" && near != word {
		return []string{"did you mean `" + near + "`?"}
	}
	return nil
}

// Shorten cuts a word that is too long to repeat in a message.
func Shorten(word string) string {
	count := 0
	for i := range word {
		if count++; count > longest {
			return word[:i] + "..."
		}
	}
	return word
}
