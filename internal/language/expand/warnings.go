package expand

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
)

// warnOnce is warn for what holds of a place in the source, whatever the indices.
func (e *expander) warnOnce(code string, at dsl.Range, message string, notes ...string) {
	if e.warnedAt[at] {
		return
	}
	if e.warnedAt == nil {
		e.warnedAt = map[dsl.Range]bool{}
	}
	e.warnedAt[at] = true
	e.warnings = append(e.warnings, dsl.Diagnostic{Warning: true, Code: code, Range: at, Message: message, Notes: notes})
}

// digest puts warnings in the order of the source, and keeps the first few of
// each code. Thousands would bury the rest, and each takes a search for its line.
func digest(warnings dsl.Diagnostics) dsl.Diagnostics {
	slices.SortStableFunc(warnings, func(a, b dsl.Diagnostic) int { return cmp.Compare(a.Range.Start, b.Range.Start) })
	total, seen := map[string]int{}, map[string]int{}
	for _, w := range warnings {
		total[w.Code]++
	}
	var kept dsl.Diagnostics
	for _, w := range warnings {
		if seen[w.Code]++; seen[w.Code] > check.MaxErrors {
			continue
		}
		if rest := total[w.Code] - check.MaxErrors; seen[w.Code] == check.MaxErrors && rest > 0 {
			w.Notes = append(slices.Clip(w.Notes), fmt.Sprintf("further warnings of this kind are not shown: %d", rest))
		}
		kept = append(kept, w)
	}
	return kept
}
