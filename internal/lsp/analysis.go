package lsp

import (
	"context"
	"slices"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/draft"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/parser"
)

// analysis is what a text tells without its data. It does not change once it is made.
type analysis struct {
	*draft.Model // nil if the text could not be read at all
	text         string
	options      Options

	file        *dsl.File
	declared    map[string]*draft.Statement // the first of each name, without constraints and objectives
	sound       bool                        // it has no errors, so its data can be loaded
	warnings    dsl.Diagnostics
	diagnostics []diagnostic
}

func analyse(ctx context.Context, name, text string, o Options) *analysis {
	a := &analysis{text: text, options: o}
	var found dsl.Diagnostics
	if err := contain(func() { found = a.examine(ctx, name) }); err != nil {
		found = faultsOf(err)
	}
	a.diagnostics = a.convert(found)
	return a
}

func (a *analysis) examine(ctx context.Context, name string) dsl.Diagnostics {
	allowed := a.options.inForce()
	if most := allowed.Of(limits.Source); int64(len(a.text)) > most {
		return dsl.Diagnostics{{Code: "limit", Message: limits.Source.Exceeded(name, most).Error()}}
	}
	// The parser might take such a text for UTF-16, and its offsets would then not be ours.
	if strings.Contains(a.text, "\x00") {
		return dsl.Diagnostics{{Code: "encoding", Message: "the text holds a zero byte; if the file is in UTF-16, open it as that"}}
	}
	// The parser would drop a byte-order mark. A blank of the same length keeps the offsets.
	unmarked := strings.TrimLeft(a.text, "\ufeff")
	text := strings.Repeat("\u2060", (len(a.text)-len(unmarked))/len("\ufeff")) + unmarked
	m, err := parser.ParseDraft(ctx, name, []byte(text), parser.Options{MaxBytes: allowed.Of(limits.Source), MaxNesting: allowed.Of(limits.Nesting)})
	if err != nil {
		return faultsOf(err)
	}
	a.Model, a.file, a.declared = m, &dsl.File{Source: m.Source, Comments: m.Comments}, map[string]*draft.Statement{}
	for _, s := range m.Statements {
		declares := s.Name != nil && !s.NamesRow()
		if declares && a.declared[s.Name.Name] == nil {
			a.declared[s.Name.Name] = s
		}
		if s.Syntax != nil {
			a.file.Statements = append(a.file.Statements, s.Syntax)
		} else if declares {
			// The checker says nothing about the uses of a name whose definition is faulty.
			a.file.Statements = append(a.file.Statements, &dsl.Let{Range: s.Range, Name: s.Name, Value: &dsl.Ident{Range: s.Range}})
		}
	}
	return a.checkNames()
}

// checkNames returns the syntax errors, and what the checker finds in the other statements.
func (a *analysis) checkNames() dsl.Diagnostics {
	program, err := check.File(a.file, nil, nil)
	switch {
	case err == nil && a.Faults == nil:
		a.sound, a.warnings = true, program.Warnings
		return a.warnings
	case err == nil:
		return a.Faults
	}
	return slices.Concat(a.Faults, slices.DeleteFunc(faultsOf(err), func(d dsl.Diagnostic) bool {
		if d.Code == "objective-count" {
			return a.Faults != nil || a.Statements == nil
		}
		s := a.statementAt(d.Range.Start)
		return s != nil && s.Syntax == nil
	}))
}

// statementAt returns the statement that holds a byte, or nil.
func (a *analysis) statementAt(offset int) *draft.Statement {
	i, _ := slices.BinarySearchFunc(a.Statements, offset+1, func(s *draft.Statement, end int) int { return s.End - end })
	if i < len(a.Statements) && a.Statements[i].Start <= offset {
		return a.Statements[i]
	}
	return nil
}

// tokensBefore counts the tokens that start before a byte.
func (a *analysis) tokensBefore(offset int) int {
	i, _ := slices.BinarySearchFunc(a.Tokens, offset, func(t draft.Token, offset int) int { return int(t.Start) - offset })
	return i
}

func (a *analysis) spelling(t draft.Token) string { return a.text[t.Start:t.End] }

func (a *analysis) quote(n dsl.Node) string { return a.text[n.Span().Start:n.Span().End] }

func (a *analysis) place(n dsl.Node) span { return spanOf(a.text, n.Span().Start, n.Span().End) }

// query is a request about one place in a text.
type query struct {
	*analysis
	uri    string
	offset int
	sizes  sizes
}

// formatting replaces the whole text. Editors keep their own line ends and byte-order mark.
func (q query) formatting() []textEdit {
	if q.Faults != nil {
		return nil
	}
	formatted := string(dsl.Format(q.file))
	if formatted == strings.ReplaceAll(strings.TrimLeft(q.text, "\ufeff"), "\r\n", "\n") {
		return []textEdit{}
	}
	return []textEdit{{Range: spanOf(q.text, 0, len(q.text)), NewText: formatted}}
}
