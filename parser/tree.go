package parser

import "github.com/owac/owac/dsl"

// statement turns what participle captured into a node of the tree.
func (c *cursor) statement(rule *statementRule) dsl.Statement {
	whole := c.span(0, len(c.tokens)-1)
	switch {
	case rule.Set != nil:
		r := rule.Set
		return &dsl.Set{Range: whole, Scenarios: r.Scenarios, Name: ident(r.Name), Domain: domain(r.Domain), Value: r.Value, From: c.from(r.From)}
	case rule.Param != nil:
		r := rule.Param
		return &dsl.Param{Range: whole, Name: ident(r.Name), Domain: domain(r.Domain), Value: r.Value, From: c.from(r.From)}
	case rule.Var != nil:
		r := rule.Var
		return &dsl.Var{Range: whole, Name: ident(r.Name), Domain: domain(r.Domain), Attributes: c.attributes(r.Attributes), From: c.from(r.From)}
	case rule.Let != nil:
		r := rule.Let
		return &dsl.Let{Range: whole, Name: ident(r.Name), Domain: domain(r.Domain), Value: r.Value}
	case rule.Constraint != nil:
		r := rule.Constraint
		return &dsl.Constraint{Range: whole, Name: ident(r.Name), Domain: domain(r.Domain), Body: r.Body}
	case rule.Weights != nil:
		return &dsl.Weights{Range: whole, Name: ident(rule.Weights.Name), Value: rule.Weights.Value}
	case rule.Objective != nil:
		r := rule.Objective
		return &dsl.Objective{Range: whole, Maximize: r.Maximize, Name: ident(r.Name), Value: r.Value}
	case rule.Assert != nil:
		r := rule.Assert
		message, _ := r.Message.(*dsl.Text)
		return &dsl.Assert{Range: whole, Domain: domain(r.Domain), Condition: r.Condition, Message: message}
	}
	return &dsl.Aggregate{Range: whole, Method: rule.Aggregate}
}

func ident(node nameNode) *dsl.Ident { return node.(*dsl.Ident) }

func domain(node domainNode) *dsl.Domain {
	d, _ := node.(*dsl.Domain)
	return d
}

func (c *cursor) attributes(rules []*attributeRule) []*dsl.Attribute {
	var attributes []*dsl.Attribute
	for _, rule := range rules {
		first := rule.Pos.Offset
		attribute := &dsl.Attribute{Range: c.span(first, first), Word: c.text(first), Value: rule.Value}
		if rule.Value != nil {
			attribute.End = rule.Value.Span().End
		}
		attributes = append(attributes, attribute)
	}
	return attributes
}

func (c *cursor) from(rule *fromRule) *dsl.From {
	if rule == nil {
		return nil
	}
	from := &dsl.From{Range: c.span(rule.Pos.Offset, len(c.tokens)-2)}
	if rule.Path != nil {
		from.File = rule.Path.(*dsl.Text)
	} else {
		from.File = ident(rule.Param)
	}
	for _, r := range rule.Clauses {
		first := r.Pos.Offset
		clause := &dsl.Clause{Range: c.span(first, first), Word: c.text(first)}
		if r.Default != nil {
			clause.Args, clause.End = []dsl.Expr{r.Default}, r.Default.Span().End
		} else if arguments, ok := r.Arguments.(*dsl.Tuple); ok {
			clause.Args, clause.End = arguments.Items, arguments.End
		}
		from.Clauses = append(from.Clauses, clause)
	}
	return from
}
