package tables

import (
	"fmt"
	"strings"
	"unicode/utf16"
)

// titles hands out names of sheets or files. No two differ only in case, which
// spreadsheets and many file systems ignore.
type titles struct {
	allowed func(title string) bool
	longest int // in UTF-16 units
	taken   map[string]bool
}

func newTitles(longest int, allowed func(string) bool) titles {
	return titles{allowed, longest, map[string]bool{}}
}

// claim returns name if it can, and otherwise name-2, name-3 and so on, cut to
// fit. No name of an .owa model holds a hyphen, so these take no other's title.
func (t titles) claim(name string) string {
	// The names of an MPS file may hold what no file or sheet can.
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?[]"'<>|.`, r) {
			return '_'
		}
		return r
	}, name)
	title := name
	for n := 2; length(title) > t.longest || !t.allowed(title) || t.taken[folded(title)]; n++ {
		suffix, stem := fmt.Sprint("-", n), []rune(name)
		for stem = stem[:min(len(stem), t.longest)]; length(string(stem))+len(suffix) > t.longest; {
			stem = stem[:len(stem)-1]
		}
		title = string(stem) + suffix
	}
	t.taken[folded(title)] = true
	return title
}

func length(text string) int { return len(utf16.Encode([]rune(text))) }

func folded(text string) string { return strings.ToLower(strings.ToUpper(text)) }
