package dsl

import "strings"

// Diagnostic is one error or warning about a model or its data.
type Diagnostic struct {
	Warning bool
	Code    string // a stable name for the kind of fault, such as "unknown-name"
	Range   Range  // the place in the model
	Message string
	Notes   []string // further lines: index values, "did you mean", advice
}

// Error returns the diagnostic on one line.
func (d Diagnostic) Error() string {
	text := strings.Join(append([]string{d.Message}, d.Notes...), "; ")
	if d.Range.Source == nil {
		return text
	}
	return d.Range.String() + ": " + text
}

// Diagnostics is the error that every stage returns for faults in its input.
type Diagnostics []Diagnostic

// Error returns a line for each diagnostic.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}
