package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// writeRule writes a Make rule. Each input also gets an empty rule of its own,
// so that Make goes on when one is no longer used and has been deleted.
func writeRule(w io.Writer, targets, inputs []string) error {
	inputs = slices.DeleteFunc(slices.Clone(inputs), func(path string) bool { return path == stdPath })
	for _, path := range slices.Concat(targets, inputs) {
		if !makeCanName(filepath.ToSlash(path)) {
			return fmt.Errorf("a Make rule cannot name the file %q", path)
		}
	}
	// Only a prerequisite can start the order-only ones, and only a target is a pattern.
	rule := ruleHead(targets...) + " " + makeWords(inputs, "|") + "\n"
	for _, input := range inputs {
		rule += ruleHead(input) + "\n"
	}
	_, err := io.WriteString(w, rule)
	return err
}

// makeCanName is false where Make has no escape, or reads a(b) as a member of an archive.
func makeCanName(path string) bool {
	return !strings.ContainsAny(path, "\n\r\t\v\f;=") && !strings.HasSuffix(path, `\`) && !strings.HasSuffix(path, " ") &&
		!(strings.HasSuffix(path, ")") && strings.Index(path, "(") > 0)
}

func ruleHead(targets ...string) string {
	words := makeWords(targets, "%")
	if strings.HasSuffix(words, "&") { // &: would group the targets
		words += " "
	}
	return words + ":"
}

// makeWords escapes paths for a place in a rule where special has a meaning too.
func makeWords(paths []string, special string) string {
	var words []string
	for _, path := range paths {
		path = filepath.ToSlash(path)
		if strings.ContainsAny(path, "*?[") { // Make then matches the name as a wildcard
			path = strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(path)
		}
		if path == "define" || path == "undefine" {
			path = "./" + path
		}
		var word []byte
		backslashes := 0
		for _, c := range []byte(path) {
			if c == '$' {
				word = append(word, c)
			} else if strings.IndexByte(" #:"+special, c) >= 0 {
				word = append(word, strings.Repeat(`\`, backslashes+1)...)
			}
			if word, backslashes = append(word, c), backslashes+1; c != '\\' {
				backslashes = 0
			}
		}
		words = append(words, string(word))
	}
	return strings.Join(words, " ")
}
