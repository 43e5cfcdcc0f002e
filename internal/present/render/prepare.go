package render

import (
	"text/template"
	"text/template/parse"
)

// preparer binds the functions that a tree calls, and puts a mark before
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
			p.mark(node)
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

func (p *preparer) mark(list *parse.ListNode) {
	text := func(mark []byte) parse.Node { return &parse.TextNode{NodeType: parse.NodeText, Text: mark} }
	step := text(stepMark)
	nodes := make([]parse.Node, 0, 2*len(list.Nodes)+1)
	for _, node := range list.Nodes {
		switch p.visit(node); {
		case node.Type() == parse.NodeTemplate:
			nodes = append(nodes, text(callMark), node, text(returnMark))
		case node.Type() != parse.NodeText || len(nodes) == 0:
			nodes = append(nodes, step, node)
		default:
			nodes = append(nodes, node)
		}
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
