package lsp

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/draft"
	"github.com/owac/owac/owa"
)

const (
	maxNames  = 1000 // past so many, only those that begin as the typed word does are offered
	maxDetail = 80   // bytes
)

// The words of expressions that are not functions.
var (
	operators = []string{"owa", "exists", "forall", "infinity"}
	graphs    = []string{"tree", "tour", "path"}
	joiners   = []string{"in", "where", "if", "then", "else", "and", "or", "not", "mod", "by", "union", "inter", "diff"}
)

// completion offers what may stand at the cursor. The editor picks what matches the typed letters.
func (q query) completion() *completionList {
	list := &completionList{Items: []completionItem{}}
	before, typed := q.tokensBefore(q.offset), ""
	if before > 0 && q.offset <= int(q.Tokens[before-1].End) {
		switch t := q.Tokens[before-1]; t.Kind {
		case draft.Comment, draft.Text, draft.Number:
			return list
		case draft.Word:
			before, typed = before-1, norm.NFC.String(q.text[t.Start:q.offset])
		}
	}
	for before > 0 && q.Tokens[before-1].Kind == draft.Comment {
		before--
	}
	if before == 0 || q.spelling(q.Tokens[before-1]) == ";" {
		list.addStatements()
		return list
	}
	previous := q.Tokens[before-1]
	s := q.statementAt(int(previous.Start))
	if s == nil {
		return list
	}
	q.offerWithin(list, s, q.Tokens[q.tokensBefore(s.Start):before], typed)
	if s.Syntax == nil && q.offset > int(previous.End) && strings.ContainsAny(q.text[previous.End:q.offset], "\r\n") {
		list.addStatements() // the line above may only lack its semicolon
	}
	return list
}

// offerWithin adds what may follow the first tokens of a statement.
func (q query) offerWithin(list *completionList, s *draft.Statement, tokens []draft.Token, typed string) {
	previous := tokens[len(tokens)-1]
	names := func(keywords ...string) { q.offerNames(list, s, typed, keywords) }
	bracket, argument := q.innermost(tokens)
	inClauses := s.From > 0 && int(previous.Start) >= s.From
	switch {
	case s.Keyword == "aggregate" && bracket == "":
		list.add(itemFunction, check.Methods()...)
	case s.Keyword == "subject" && len(tokens) == 1:
		list.add(itemKeyword, "to")
	case s.Keyword == "subject" && len(tokens) == 2, s.Keyword != "assert" && len(tokens) == 1: // a new name
	case inClauses && draft.TakesLabels(strings.TrimSuffix(bracket, "(")):
	case inClauses:
		if names("param"); bracket == "" && int(previous.Start) > s.From {
			list.add(itemKeyword, draft.Clauses[1:]...)
		}
	case bracket == "owa[" && argument > 0:
		names("param")
		list.add(itemFunction, "normalize")
	case bracket == "owa[", bracket == "" && s.Keyword == "weights":
		names("weights")
		list.add(itemFunction, append(owa.Names(), "normalize")...)
		names("param")
		list.add(itemKeyword, "if", "then", "else")
	case bracket == "" && s.Keyword == "var" && (endsHead(s, previous) || slices.Contains([]string{",", "binary", "integer"}, q.spelling(previous))):
		list.add(itemKeyword, draft.Attributes...)
	case bracket == "" && endsHead(s, previous) && slices.Contains([]string{"set", "scenarios", "param"}, s.Keyword):
		list.add(itemKeyword, "from")
	default:
		indices := look(s, int(previous.Start)).indices
		for _, i := range slices.Backward(indices[max(0, len(indices)-maxNames):]) {
			list.addItem(completionItem{Label: i.name.Name, Kind: itemVariable, Detail: oneLine(q.quote(i.binding))})
		}
		names("set", "scenarios", "param", "var", "let")
		list.add(itemFunction, slices.Concat(check.Functions(), operators)...)
		if s.Keyword == "subject" {
			list.add(itemFunction, graphs...)
		} else if s.Keyword == "var" && bracket == "" && previous.Kind != draft.Other {
			list.add(itemKeyword, draft.Attributes...)
		}
		list.add(itemKeyword, joiners...)
	}
}

// endsHead reports whether a token is the last of the statement's name and domain.
func endsHead(s *draft.Statement, t draft.Token) bool {
	if s.Domain != nil {
		return int(t.End) == s.Domain.End
	}
	return s.Name != nil && int(t.End) == s.Name.End
}

// innermost returns the last bracket that the tokens leave open, with the token
// before it, as in "owa[", and the number of commas that follow at its level.
func (a *analysis) innermost(tokens []draft.Token) (bracket string, commas int) {
	closed := 0
	for i := len(tokens) - 1; i > 0; i-- {
		switch text := a.spelling(tokens[i]); text {
		case ")", "]", "}":
			closed++
		case "(", "[", "{":
			if closed--; closed < 0 {
				return a.spelling(tokens[i-1]) + text, commas
			}
		case ",":
			if closed == 0 {
				commas++
			}
		}
	}
	return "", 0
}

// offerNames adds the names that statements with the given keywords have declared for use in s.
func (q query) offerNames(list *completionList, s *draft.Statement, typed string, keywords []string) {
	list.IsIncomplete = len(q.declared) > maxNames
	for _, d := range q.Statements {
		// An indexed parameter may use its own earlier values.
		if d.Start > s.Start || d == s && (s.Keyword != "param" || s.Domain == nil || s.From > 0 || q.offset <= s.Domain.End) || len(list.Items) >= maxNames {
			return
		}
		if d.Name == nil || !slices.Contains(keywords, d.Keyword) || list.IsIncomplete && !strings.HasPrefix(d.Name.Name, typed) {
			continue
		}
		kind := itemConstant
		switch d.Keyword {
		case "set", "scenarios":
			kind = itemEnum
		case "var", "let":
			kind = itemVariable
		}
		list.addItem(completionItem{Label: d.Name.Name, Kind: kind, Detail: oneLine(q.quote(d)), Documentation: q.size(d)})
	}
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(shorten(text, maxDetail)), " ")
}

func (l *completionList) addStatements() {
	for _, keyword := range draft.Keywords {
		if keyword == "subject" {
			keyword = "subject to"
		}
		l.add(itemKeyword, keyword)
	}
}

func (l *completionList) add(kind itemKind, words ...string) {
	for _, word := range words {
		form, meaning := help(word)
		l.addItem(completionItem{Label: word, Kind: kind, Detail: form, Documentation: meaning})
	}
}

// addItem keeps the items in the order of adding, and leaves out a name that an earlier one hides.
func (l *completionList) addItem(item completionItem) {
	isWord := item.Kind == itemFunction || item.Kind == itemKeyword
	if isWord || !slices.ContainsFunc(l.Items, func(other completionItem) bool { return other.Label == item.Label }) {
		item.SortText = fmt.Sprintf("%04d", len(l.Items))
		l.Items = append(l.Items, item)
	}
}
