// Package render runs templates: text/template with a fixed list of functions,
// under a limit on what they write and do.
package render

import (
	"bytes"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/template"
	"text/template/parse"

	"github.com/owac/owac/internal/limits"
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

// checkNesting refuses more open blocks than the parser's stack is sure to hold.
// Each takes at least 8 bytes, so a short text needs no look.
func checkNesting(name, text string) error {
	const most = 10_000
	if len(text) < 8*most {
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
		if depth > most {
			return fmt.Errorf("%s: blocks are nested more than %d deep", name, most)
		}
	}
	return nil
}

// stepCost is what an action or a turn of a loop counts for, in bytes.
const stepCost = 16

var errSpent = errors.New("the limit is spent")

// run collects the output of one execution, and charges its work to the limit.
type run struct {
	ctx    context.Context
	left   int64
	full   [][]byte // blocks of output, kept apart so that growing copies little
	output bytes.Buffer
}

// Write takes output. An empty write is a step, placed by preparer.
func (r *run) Write(text []byte) (int, error) {
	cost := int64(len(text))
	if cost == 0 {
		cost = stepCost
	}
	if err := r.charge(cost); err != nil {
		return 0, err
	}
	if r.output.Len() >= 1<<20 {
		r.full = append(r.full, bytes.Clone(r.output.Bytes()))
		r.output.Reset()
	}
	return r.output.Write(text)
}

func (r *run) charge(cost int64) error {
	if r.left -= cost; r.left < 0 {
		return errSpent
	}
	return r.ctx.Err()
}

// preparer binds the functions that a tree calls, and puts an empty text before
// each action and in each body, so that no loop can run without being counted.
type preparer struct {
	run       *run
	functions template.FuncMap
	unknown   *parse.IdentifierNode // the first in the text
}

func (p *preparer) visit(node parse.Node) {
	switch node := node.(type) {
	case *parse.ListNode:
		if node != nil {
			p.count(node)
		}
	case *parse.IfNode:
		p.branch(&node.BranchNode)
	case *parse.RangeNode:
		p.branch(&node.BranchNode)
	case *parse.WithNode:
		p.branch(&node.BranchNode)
	case *parse.ActionNode:
		p.visit(node.Pipe)
	case *parse.TemplateNode:
		if node.Pipe != nil {
			p.visit(node.Pipe)
		}
	case *parse.ChainNode:
		p.visit(node.Node)
	case *parse.PipeNode:
		for _, command := range node.Cmds {
			for _, argument := range command.Args {
				p.visit(argument)
			}
		}
	case *parse.IdentifierNode:
		p.bind(node)
	}
}

func (p *preparer) branch(node *parse.BranchNode) {
	p.visit(node.Pipe)
	p.visit(node.List)
	p.visit(node.ElseList)
}

func (p *preparer) count(list *parse.ListNode) {
	step := &parse.TextNode{NodeType: parse.NodeText}
	nodes := make([]parse.Node, 0, 2*len(list.Nodes)+1)
	for _, node := range list.Nodes {
		if p.visit(node); node.Type() != parse.NodeText || len(nodes) == 0 {
			nodes = append(nodes, step)
		}
		nodes = append(nodes, node)
	}
	if list.Nodes = nodes; len(nodes) == 0 {
		list.Nodes = append(nodes, step)
	}
}

func (p *preparer) bind(call *parse.IdentifierNode) {
	if _, bound := p.functions[call.Ident]; bound || isPredefined(call.Ident) {
		return
	}
	if function := lookUp(call.Ident); function != nil {
		p.functions[call.Ident] = p.run.metered(call.Ident, function)
	} else if p.unknown == nil || call.Pos < p.unknown.Pos {
		p.unknown = call
	}
}
