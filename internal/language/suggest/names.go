package suggest

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Quote shows a name from a file in a message: short, and without control characters.
func Quote(name string) string { return fmt.Sprintf("%q", Shorten(name)) }

// List shows the first few of some names.
func List(names []string) string { return ListUpTo(names, 8) }

// ListUpTo shows so many names at most, and counts the rest.
func ListUpTo(names []string, most int) string {
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, Quote(name))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(names)-most)
	}
	return strings.Join(shown, ", ")
}

// Loose returns the form in which names are compared.
func Loose(name string) string { return strings.Join(foldedWords(name), "") }

// foldedWords splits a name at spaces and underscores, composed and in lower case.
func foldedWords(name string) []string {
	name = strings.ReplaceAll(strings.ToLower(strings.ToUpper(norm.NFC.String(name))), "ß", "ss")
	return strings.Fields(strings.ReplaceAll(name, "_", " "))
}

// Nearest returns the candidate that name is most likely a slip for.
func Nearest(name string, candidates []string) (string, bool) {
	if near := Closest(name, candidates); near != "" {
		return near, true
	}
	for _, candidate := range candidates {
		if words := foldedWords(candidate); len(words) > 1 && words[0] == Loose(name) { // "size" for "Size (kg)"
			return candidate, true
		}
	}
	return "", false
}
