package parser

import (
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/memory"
)

const (
	// tokenBytes is what a token may take, in the tree and in the later stages
	// that keep pace with it.
	tokenBytes = 300
	// statementBytes is what a statement takes beyond its tokens.
	statementBytes = 1500
	// outlineBytes is what a token takes if participle reads it too.
	outlineBytes = 800
	// fewTokens always fit, and are not worth a look at the address space.
	fewTokens = 1 << 13
)

// fitsInMemory reports whether a cap on the address space leaves room for the text.
func fitsInMemory(text string) bool {
	if len(text) <= fewTokens || memory.Fits(float64(len(text))*(tokenBytes+statementBytes)) {
		return true
	}
	bytes := 0.0
	for t := scan(text, 0); t.kind != endOfText; t = scan(text, int(t.end)) {
		if bytes += tokenBytes; text[t.start] == ';' {
			bytes += statementBytes
		}
	}
	return memory.Fits(bytes)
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
