package parser

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/memory"
)

const (
	// tokenBytes is what a token may take, in the tree and in the later stages
	// that keep pace with it.
	tokenBytes = 300
	// outlineBytes is what a token takes if participle reads it too.
	outlineBytes = 800
	// fewTokens always fit, and are not worth a look at the address space.
	fewTokens = 1 << 14
)

// fitsInMemory reports whether a cap on the address space leaves room for the text.
func fitsInMemory(text string) bool {
	if len(text) <= fewTokens || memory.Fits(float64(len(text))*tokenBytes) {
		return true
	}
	tokens := 0.0
	for t := scan(text, 0); t.kind != endOfText; t = scan(text, int(t.end)) {
		tokens++
	}
	return memory.Fits(tokens * tokenBytes)
}

// outlineFits is fitsInMemory for participle's share of the loaded statement.
func (c *cursor) outlineFits() bool {
	if len(c.tokens) <= fewTokens {
		return true
	}
	tokens := 0.0
	for o := (outline{cursor: c}); o.next < len(c.tokens)-1; tokens++ {
		_, _ = o.Next() // the outline never fails
	}
	return tokens <= fewTokens || memory.Fits(tokens*outlineBytes)
}

func shortage(name string) dsl.Diagnostics {
	return dsl.Diagnostics{{Code: "limit", Message: name + ": " + memory.Shortage,
		Notes: []string{"a table takes far less memory in a data file than in the model's text"}}}
}
