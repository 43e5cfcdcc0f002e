// Package render runs templates: text/template with a fixed list of functions,
// under a limit on what they write and do.
package render

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/template"
	"text/template/parse"

	"github.com/owac/owac/internal/system/limits"
)

//go:embed builtin/*.tmpl
var builtins embed.FS

// Builtin returns the text of a built-in template.
func Builtin(name string) (text string, found bool) {
	data, err := builtins.ReadFile("builtin/" + name + ".tmpl")
	return string(data), err == nil
}

// Template is a parsed template. It runs one Execute at a time.
type Template struct {
	parsed *template.Template
	limit  int64
	run    run
}

// Parse reads a template. Limit is that of limits.Template, or 0 for its default.
func Parse(name, text string, limit int64) (*Template, error) {
	t := &Template{limit: limits.Template.Or(limit)}
	if err := checkNesting(name, text); err != nil {
		return nil, err
	}
	// Functions are looked up after parsing, so that only those in use are built.
	tree, trees := parse.New(name), map[string]*parse.Tree{}
	tree.Mode = parse.SkipFuncCheck
	if _, err := tree.Parse(text, "", "", trees); err != nil {
		return nil, reword(err)
	}
	p := preparer{run: &t.run, functions: template.FuncMap{}}
	t.parsed = template.New(name).Option("missingkey=error")
	for _, tree := range trees {
		p.visit(tree.Root)
		if _, err := t.parsed.AddParseTree(tree.Name, tree); err != nil {
			return nil, reword(err)
		}
	}
	if p.unknown != nil {
		place, _ := tree.ErrorContext(p.unknown)
		return nil, fmt.Errorf("%s: templates have no function %q; docs/templates.md lists those that they have", place, p.unknown.Ident)
	}
	t.parsed.Funcs(p.functions)
	return t, nil
}

// Execute applies the template to data. It writes nothing unless that succeeds.
func (t *Template) Execute(ctx context.Context, w io.Writer, data any) error {
	t.run = run{ctx: ctx, left: t.limit}
	err := t.parsed.Execute(&t.run, data)
	switch {
	case errors.Is(err, errSpent):
		return limits.Template.Exceeded("what the template "+t.parsed.Name()+" writes and does", t.limit)
	case errors.Is(err, errTooDeep):
		return fmt.Errorf("%s: templates call one another more than %d deep", t.parsed.Name(), maxDepth)
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return reword(err)
	}
	for _, block := range append(t.run.full, t.run.output.Bytes()) {
		if _, err := w.Write(block); err != nil {
			return err
		}
	}
	return nil
}

// reword starts a message of text/template with its file and line, as ours do.
func reword(err error) error {
	return errors.New(Printable(strings.TrimPrefix(err.Error(), "template: ")))
}

// checkNesting refuses more than maxDepth open blocks before the parser recurses into them.
// Each takes at least 8 bytes, so a short text needs no look.
func checkNesting(name, text string) error {
	if len(text) < 8*maxDepth {
		return nil
	}
	var chains []int // for each open block, its depth with its "else if"s
	depth := 0
	for action := range strings.SplitSeq(text, "{{") {
		action = strings.TrimLeft(action, "- \t\r\n")
		word := action[:len(action)-len(strings.TrimLeft(action, "abcdefghijklmnopqrstuvwxyz"))]
		switch last := len(chains) - 1; {
		case word == "if" || word == "range" || word == "with" || word == "block":
			chains, depth = append(chains, 1), depth+1
		case word == "else" && last >= 0:
			chains[last], depth = chains[last]+1, depth+1
		case word == "end" && last >= 0:
			chains, depth = chains[:last], depth-chains[last]
		}
		if depth > maxDepth {
			return fmt.Errorf("%s: blocks are nested more than %d deep", name, maxDepth)
		}
	}
	return nil
}
