package expand

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/model"
)

// Showable is a statement that was asked for, and the place where it was.
type Showable struct {
	*check.Statement
	Name string
	At   dsl.Range
}

// IsScalar reports whether the statement has one member, without an index.
func (s Showable) IsScalar() bool {
	if _, isConstraint := s.Syntax.(*dsl.Constraint); isConstraint && makesTwoRows(s.Value) {
		return false
	}
	return s.Domain == nil || s.Domain.Arity == 0
}

// makesTwoRows reports whether a constraint is two-sided, with a variable in a limit.
func makesTwoRows(x *check.Expr) bool {
	return !x.IsGraph() && len(x.Args) == 3 && (x.Args[0].Kind == check.Linear || x.Args[2].Kind == check.Linear)
}

// FindShown looks up the names that are to be shown. A repeated one counts once.
func FindShown(program *check.Program, names []string) ([]Showable, error) {
	var found []Showable
	var faults dsl.Diagnostics
	for _, name := range names {
		name = norm.NFC.String(strings.TrimSpace(name))
		at := dsl.Range{Source: &dsl.Source{Name: "--show", Text: name}, End: len(name)}
		i := slices.IndexFunc(program.Statements, func(s *check.Statement) bool { return name != "" && (declaredName(s) == name || s.RowsName() == name) })
		switch {
		case i < 0:
			faults = append(faults, unknownShown(program, name, at))
		case !hasNumbers(program.Statements[i]):
			faults = append(faults, dsl.Diagnostic{Code: "wrong-type", Range: at, Message: notNumbers(name)})
		case !slices.ContainsFunc(found, func(s Showable) bool { return s.Name == name }):
			found = append(found, Showable{program.Statements[i], name, at})
		}
	}
	if faults != nil {
		return nil, faults
	}
	return found, nil
}

func declaredName(s *check.Statement) string {
	switch syntax := s.Syntax.(type) {
	case *dsl.Constraint:
		return syntax.Name.Name
	case *dsl.Objective:
		return syntax.Name.Name
	}
	if s.Symbol == nil {
		return ""
	}
	return s.Symbol.Name
}

func hasNumbers(s *check.Statement) bool {
	return s.Symbol == nil || s.Symbol.Role != check.SetName && s.Symbol.Role != check.WeightsName && s.Symbol.Kind != check.Text
}

func notNumbers(name string) string {
	return "`" + name + "` cannot be shown: only numbers can, and not sets, weights or text"
}

func unknownShown(program *check.Program, name string, at dsl.Range) dsl.Diagnostic {
	var known []string
	for _, s := range program.Statements {
		if declaredName(s) != "" && hasNumbers(s) {
			known = append(known, declaredName(s))
		}
		if s.RowsName() != "" {
			known = append(known, s.RowsName())
		}
	}
	notes := suggest.Notes(name, known)
	if whole, _, indexed := strings.Cut(name, "["); indexed && slices.Contains(known, whole) {
		notes = []string{"give the name without an index: `" + whole + "`"}
	} else if notes == nil {
		notes = []string{"these can be shown: " + strings.Join(known[:min(20, len(known))], ", ")}
	}
	message := fmt.Sprintf("the model has no variable, let, parameter or constraint %q", suggest.Shorten(name))
	return dsl.Diagnostic{Code: "unknown-name", Range: at, Message: message, Notes: notes}
}

// addShown gives the finished model the values of a statement.
func (e *expander) addShown(s Showable) {
	if s.Name == s.RowsName() {
		e.showFileRows(s.Statement)
		return
	}
	var shown model.Shown
	switch syntax := s.Syntax.(type) {
	case *dsl.Constraint:
		e.showConstraint(&shown, s.Statement, syntax)
	case *dsl.Objective:
		for _, o := range e.model.Objectives() {
			if o.Name.Family.Name == s.Name {
				shown.Family, shown.Members = o.Name.Family, []model.Expression{o.Expression}
			}
		}
	default:
		e.showDeclaration(&shown, s)
		e.warnings = slices.DeleteFunc(e.warnings, func(w dsl.Diagnostic) bool { return w.Code == "unused" && w.Range == s.Symbol.Range })
	}
	shown.Family.Sets = setNames(s.Domain)
	e.model.Shown = append(e.model.Shown, shown)
}

func setNames(domain *check.Domain) (names []string) {
	if domain == nil {
		return nil
	}
	for _, binding := range domain.Bindings {
		name := ""
		if binding.Set.Symbol != nil {
			name = binding.Set.Symbol.Name
		}
		names = append(names, slices.Repeat([]string{name}, binding.Arity)...)
	}
	return names
}

func (e *expander) showDeclaration(shown *model.Shown, s Showable) {
	declared, index := e.entity(s.Symbol), make([]float64, s.Symbol.Arity)
	e.reserve(declared.shape.size() * float64(linearEntries+2+labelEntries*len(index)))
	shown.Members = make([]model.Expression, int(declared.shape.size()))
	shown.Family = newFamily(s.Name, s.Symbol.Range, len(index), len(shown.Members))
	one, used := []float64{1}, e.usedTerms()
	for i := range shown.Members {
		e.spend(1)
		declared.shape.load(i, index)
		for _, v := range index {
			shown.Family.Labels = append(shown.Family.Labels, e.label(v))
		}
		switch member := &shown.Members[i]; {
		case s.Symbol.Role == check.VarName:
			member.Cols, member.Coefs = []int32{declared.column + int32(i)}, one
		case declared.param == nil:
			member.Linear = declared.lets[i].Linear
			for _, t := range declared.lets[i].terms {
				member.Terms = append(member.Terms, e.asUsed(t, used, shown))
			}
		case isText(declared.param.at(i)) && !isMissing(declared.param.at(i)):
			e.fail("wrong-type", s.At, notNumbers(s.Name))
		default:
			member.Constant = declared.param.at(i)
		}
	}
	e.leaveOutUnshowable(shown, s)
}

// usedTerms returns the first use of each owa, by its scenarios, which no other shares.
func (e *expander) usedTerms() map[*model.Family]*model.Term {
	used := map[*model.Family]*model.Term{}
	for _, term := range slices.Backward(e.model.AllTerms()) {
		used[term.Scenarios] = term
	}
	return used
}

// asUsed returns an owa of a let. Only a use says which of its outcomes are the
// worst, so one that has none follows an owa of the same outcomes, or else the objective.
func (e *expander) asUsed(t scaledTerm, used map[*model.Family]*model.Term, shown *model.Shown) *model.Term {
	if use := used[t.scenarios]; use != nil {
		term := *use
		term.Factor = t.factor
		return &term
	}
	if t.regret { // the largest regret is the worst, whatever the objective
		return e.direct([]scaledTerm{t}, !math.Signbit(t.factor))[0]
	}
	term := e.direct([]scaledTerm{t}, !e.model.Objective.Maximize)[0]
	for _, other := range e.model.AllTerms() {
		e.spend(1)
		for _, sign := range [2]float64{1, -1} {
			if areMultiples(term.Outcomes, sign, other.Outcomes) {
				term.SmallestIsWorst = other.SmallestIsWorst == (sign > 0)
				return term
			}
		}
	}
	if term.Criterion.String() != "mean" {
		worst := "largest"
		if term.SmallestIsWorst {
			worst = "smallest"
		}
		shown.Note = fmt.Sprintf("No constraint or objective uses the owa in %s, so its %s outcomes count as the worst, as they would in the objective.", shown.Family.Name, worst)
	}
	return term
}

func areMultiples(outcomes []model.Linear, factor float64, others []model.Linear) bool {
	return slices.EqualFunc(outcomes, others, func(a, b model.Linear) bool {
		return a.Constant == factor*b.Constant && slices.Equal(a.Cols, b.Cols) &&
			slices.EqualFunc(a.Coefs, b.Coefs, func(x, y float64) bool { return x == factor*y })
	})
}

func (e *expander) showConstraint(shown *model.Shown, s *check.Statement, syntax *dsl.Constraint) {
	if s.Value.IsGraph() {
		e.showGraphs(shown, s, syntax)
		return
	}
	first := slices.IndexFunc(e.model.Rows, func(row model.Row) bool { return row.Name.Family.Range == syntax.Name.Range })
	shown.Family, shown.Rows = newFamily(syntax.Name.Name, syntax.Name.Range, s.Domain.Arity, 0), []model.ShownRow{}
	if first < 0 {
		return
	}
	shown.Family = e.model.Rows[first].Name.Family
	args := s.Value.Args
	side, shifts := args[0], []float64{1} // a shift for each row that addConstraint gives a member
	switch {
	case len(args) == 2 && swapsSides(args[0], args[1]):
		side, shifts = args[1], []float64{-1}
	case len(args) == 3 && !makesTwoRows(s.Value):
		side = args[1]
	case len(args) == 3:
		side, shifts = args[1], []float64{-shiftOfRight(args[0], args[1]), shiftOfRight(args[1], args[2])}
	}
	add := e.linear(side)
	e.loop(s.Domain, side, func() {
		add(1)
		value := e.finish()
		for _, shift := range shifts {
			e.reserve(linearEntries + 4)
			row := first + len(shown.Rows)
			terms := sameAsIn(&e.model.Rows[row], withoutZeroTerms(slices.Clone(value.terms)))
			if hasNoLimit(&e.model.Rows[row]) { // it keeps no terms
				terms = e.direct(value.terms, (relationOf(s.Value.Operator(1).Op)&less != 0) == (shift > 0))
			}
			shown.Members = append(shown.Members, model.Expression{Linear: value.Linear, Terms: terms})
			shown.Rows = append(shown.Rows, model.ShownRow{Row: row, Shift: shift})
		}
	})()
}

// sameAsIn returns the row's own term for each owa of one of its sides, with the side's factor.
func sameAsIn(row *model.Row, side []scaledTerm) (terms []*model.Term) {
	for _, t := range side {
		for _, own := range row.Terms {
			if own.Scenarios.Range == t.scenarios.Range && math.Abs(own.Factor) == math.Abs(t.factor) && own.Let == t.let && areMultiples(own.Outcomes, 1, t.outcomes) {
				term := *own
				term.Factor = t.factor
				terms = append(terms, &term)
				break
			}
		}
	}
	return terms
}

// swapsSides reports whether the row of a comparison is its right side less its left.
func swapsSides(left, right *check.Expr) bool {
	return left.Kind != check.Linear && right.Kind == check.Linear
}

func shiftOfRight(left, right *check.Expr) float64 {
	if swapsSides(left, right) {
		return -1
	}
	return 1
}

// nameTerms gives the current member of a let's name to each owa that it declares.
func (e *expander) nameTerms(s *check.Statement, terms []scaledTerm) {
	for _, t := range terms {
		if t.let == "" {
			family := newFamily(s.Symbol.Name, s.Symbol.Range, s.Domain.Arity, 1)
			e.addMember(family, s.Domain)
			t.let = model.Name{Family: family}.String()
		}
	}
}
