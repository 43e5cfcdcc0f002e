package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// printable spells out the characters that a terminal would obey or hide.
func printable(text string) string {
	return replaceRunes(text,
		func(r rune) bool { return !unicode.IsGraphic(r) || r == utf8.RuneError },
		func(r rune) string {
			if r == utf8.RuneError {
				return string(r)
			}
			return strings.Trim(strconv.QuoteRune(r), "'")
		})
}

func replaceRunes(text string, matches func(rune) bool, replacement func(rune) string) string {
	if !strings.ContainsFunc(text, matches) {
		return text
	}
	var replaced strings.Builder
	for _, r := range text {
		if matches(r) {
			replaced.WriteString(replacement(r))
		} else {
			replaced.WriteRune(r)
		}
	}
	return replaced.String()
}

// displayWidth returns how many columns of a terminal printable text takes.
func displayWidth(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// counted returns a phrase such as "1 row" or "3 rows".
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
