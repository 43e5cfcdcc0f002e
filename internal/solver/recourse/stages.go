// Package recourse tells a model's first stage from the variables that belong to
// its scenarios, and gives each scenario its best recourse under a first stage.
package recourse

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/reformulate/helper"
	"github.com/owac/owac/internal/solver/goal/inspect"
	"github.com/owac/owac/internal/solver/magnitude"
	"github.com/owac/owac/internal/unionfind"
	"github.com/owac/owac/model"
)

// belongsToScenarios reports whether a variable is declared over the set of the scenarios.
// Sets without a name, such as 1..5, are the same if they have the same members.
func belongsToScenarios(variable, scenarios *model.Family) bool {
	arity := scenarios.Arity
	if arity == 0 || len(scenarios.Sets) < arity {
		return false
	}
	for at := 0; at+arity <= min(variable.Arity, len(variable.Sets)); at++ {
		if !slices.Equal(variable.Sets[at:at+arity], scenarios.Sets[:arity]) {
			continue
		}
		if !slices.Contains(scenarios.Sets, "") || slices.Equal(members(variable, at, arity), members(scenarios, 0, arity)) {
			return true
		}
	}
	return false
}

// members lists, in order, the distinct values of some adjacent places of a family's index.
func members(f *model.Family, at, places int) (keys []string) {
	for index := range slices.Chunk(f.Labels, f.Arity) {
		keys = append(keys, strings.Join(index[at:at+places], "\x00"))
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// variables returns those that belong to the scenarios of the objective's owa.
func variables(m *model.Model) map[*model.Family]bool {
	own := map[*model.Family]bool{}
	term := inspect.LeadingTerm(m)
	for _, family := range m.Variables {
		if term != nil && term.Scenarios != nil && belongsToScenarios(family, term.Scenarios) {
			own[family] = true
		}
	}
	return own
}

// FirstStage names the variables that belong to no scenario. It is nil unless the model has both kinds.
func FirstStage(m *model.Model) (names []string) {
	own := variables(m)
	if len(own) == 0 {
		return nil
	}
	for _, family := range m.Variables {
		if !own[family] {
			names = append(names, family.Name)
		}
	}
	return names
}

// columns marks the columns that belong to scenarios, and the helpers that are defined by them.
func columns(m *model.Model) []bool {
	own := variables(m)
	isRecourse := func(col int32) bool { return own[m.Columns[col].Name.Family] }
	groups := unionfind.New(len(m.Columns))
	for i := range m.Rows {
		if m.Rows[i].Name.IsHelper() {
			groups.JoinAll(slices.DeleteFunc(support(m.Rows[i].Expression), func(col int32) bool {
				return !isRecourse(col) && !m.Columns[col].Name.IsHelper()
			}))
		}
	}
	marked := make([]bool, len(m.Columns))
	for col := range int32(len(marked)) {
		if isRecourse(col) {
			marked[groups.Find(col)] = true
		}
	}
	for col := range int32(len(marked)) {
		marked[col] = marked[groups.Find(col)]
	}
	return marked
}

// CouldMend reports whether everything that is broken involves recourse, so that
// the first stage is not shown to be at fault.
func CouldMend(m *model.Model, broken []model.Violation) bool {
	marked := columns(m)
	involved := map[model.Name]bool{}
	for j, column := range m.Columns {
		involved[column.Name] = marked[j]
	}
	for _, row := range m.Rows {
		if slices.ContainsFunc(support(row.Expression), func(col int32) bool { return marked[col] }) {
			involved[row.Name] = true
			involved[helper.Owner(row.Name)] = true
		}
	}
	return !slices.ContainsFunc(broken, func(v model.Violation) bool { return !involved[v.Name] })
}

// support lists the columns of e, some perhaps more than once.
func support(e model.Expression) (cols []int32) {
	for _, l := range magnitude.Parts(e) {
		cols = append(cols, l.Cols...)
	}
	return cols
}
