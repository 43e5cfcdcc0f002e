package parser

// The functions in this file translate the habits of other modelling languages.
// Each returns "" if it has no advice.

// foreignStatement advises on the word that opens the statement.
func (c *cursor) foreignStatement() string {
	switch word := c.peek(); {
	case word == "s" && c.text(1) == "." && c.text(2) == "t", word == "st", word == "subj", word == "subto":
		return "a constraint is written " + statementForm("subject")
	case word == "printf" || word == "print" || word == "display":
		return "a model prints nothing: `--show NAME` adds values to the result, and `--template FILE` lays it out"
	}
	return ""
}

// foreignOperator advises on the tokens up to the one that does not fit.
func (c *cursor) foreignOperator() string {
	if c.fault != nil {
		return ""
	}
	if c.at > 0 && c.peek() == "cross" {
		return "the pairs of two sets are written `{i in I, j in J}`, and an index over both is `[I, J]`"
	}
	if c.at > 0 && c.text(c.at-1) == "-" && c.peek() == ">" {
		return "an implication is written `==>`"
	}
	if c.at > 0 && c.peek() == "(" && c.text(c.at-1) == ")" && c.startsBinding(c.at+1) {
		return "a risk measure over scenarios is written `owa[cvar(0.95)](s in S) term`"
	}
	for i := c.at - 1; i > 0; i-- {
		word, bracket := c.text(i), c.text(i+1)
		switch {
		case word == "setof" && (bracket == "{" || bracket == "("):
			return "a set is built as `{i in I where condition}`; for the first parts of pairs, write `{i in I where exists((u, v) in A) u == i}`"
		case bracket != "{" && (bracket != "(" || c.startsBinding(i+2)):
		case isQuantifier(word):
			return "it is written `" + word + "(i in I) condition`"
		case word == "path":
			return "it is written `path[origin, goal]((a, b) in Arcs) use[a, b]`"
		case isGraph(word):
			return "it is written `" + word + "((a, b) in Links) use[a, b]`"
		}
	}
	return ""
}
