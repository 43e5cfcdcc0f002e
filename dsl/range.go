// Package dsl holds the .owa language as data: the syntax tree, source ranges,
// diagnostics and the canonical printed form.
package dsl

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Source is one decoded text, with the name that messages give it.
type Source struct {
	Name string
	Text string
}

// Range is the half-open span of bytes [Start, End) in a source. The zero
// Range stands for no place.
type Range struct {
	Source     *Source
	Start, End int
}

// Position returns the line and column of the range's start. Both count from
// 1, and the column counts characters. They are 0 for the zero Range.
func (r Range) Position() (line, column int) {
	if r.Source == nil {
		return 0, 0
	}
	before := r.Source.Text[:r.Start]
	lineStart := strings.LastIndexByte(before, '\n') + 1
	return strings.Count(before, "\n") + 1, utf8.RuneCountInString(before[lineStart:]) + 1
}

// Line returns the source line on which the range starts, without its line end.
func (r Range) Line() string {
	if r.Source == nil {
		return ""
	}
	text := r.Source.Text
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:r.Start], '\n')+1:], "\n")
	return strings.TrimSuffix(line, "\r")
}

// String returns "file:line:column", or "" for the zero Range.
func (r Range) String() string {
	if r.Source == nil {
		return ""
	}
	line, column := r.Position()
	return fmt.Sprintf("%s:%d:%d", r.Source.Name, line, column)
}
