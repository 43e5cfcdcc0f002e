package transform

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

var inf = math.Inf(1)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func weights(name string, args ...float64) owa.Weights { return must(owa.Named(name, args...)) }

func list(values ...float64) owa.Weights { return must(owa.List(values)) }

// choose returns the model that picks count binaries at the least criterion of the costs.
func choose(count float64, w owa.Weights, probabilities []float64, costs ...[]float64) *model.Model {
	term := &model.Term{Factor: 1, Scenarios: testmodel.Family("S", len(costs)), Criterion: must(w.Over(len(costs), probabilities))}
	for _, cost := range costs {
		term.Outcomes = append(term.Outcomes, testmodel.Linear(cost...))
	}
	columns, ones := make([]model.Column, len(costs[0])), make([]float64, len(costs[0]))
	for j := range columns {
		columns[j], ones[j] = model.Column{Upper: 1, Integer: true}, 1
	}
	row := model.Row{Expression: model.Expression{Linear: testmodel.Linear(ones...)}, Lower: count, Upper: count}
	return testmodel.New(columns, []model.Row{row}, model.Objective{Expression: model.Expression{Terms: []*model.Term{term}}})
}

// counting returns k scenarios over two columns.
func counting(k int) [][]float64 {
	costs := make([][]float64, k)
	for i := range costs {
		costs[i] = []float64{float64(i + 1), float64(k - i)}
	}
	return costs
}

// text prints the objective, the rows and the added columns of a model.
func text(m *model.Model) string {
	var out strings.Builder
	linear := func(l model.Linear) {
		for i, col := range l.Cols {
			fmt.Fprintf(&out, " %+.6g %v", l.Coefs[i], m.Columns[col].Name)
		}
		if l.Constant != 0 {
			fmt.Fprintf(&out, " %+.6g", l.Constant)
		}
	}
	out.WriteString("\ngoal:")
	linear(m.Objective.Linear)
	for _, term := range m.Objective.Terms {
		fmt.Fprintf(&out, " %+.6g owa %v of", term.Factor, term.Criterion)
		for _, outcome := range term.Outcomes {
			out.WriteString("\n ")
			linear(outcome)
		}
	}
	for _, row := range m.Rows {
		fmt.Fprintf(&out, "\n%v:", row.Name)
		linear(row.Linear)
		fmt.Fprintf(&out, " in [%.6g, %.6g]", row.Lower, row.Upper)
	}
	for _, column := range m.Columns {
		if column.Name.Family.Auxiliary && column.Lower > -inf {
			fmt.Fprintf(&out, "\n%v in [%.6g, %.6g]", column.Name, column.Lower, column.Upper)
		}
	}
	return out.String()
}

func wantText(t *testing.T, m *model.Model, want string) {
	t.Helper()
	if got := text(m); got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}

func wantFault(t *testing.T, err error, code string, phrases ...string) {
	t.Helper()
	var faults dsl.Diagnostics
	if !errors.As(err, &faults) || faults[0].Code != code {
		t.Fatalf("got %v, want a diagnostic with code %s", err, code)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q lacks %q", err, phrase)
		}
	}
}

// eachPoint visits the feasible points of a model of bounded integers.
func eachPoint(m *model.Model, visit func(x []float64)) {
	x := make([]float64, len(m.Columns))
	var try func(col int)
	try = func(col int) {
		if col == len(x) {
			if len(m.Check(x, 0)) == 0 {
				visit(x)
			}
			return
		}
		for x[col] = m.Columns[col].Lower; x[col] <= m.Columns[col].Upper; x[col]++ {
			try(col + 1)
		}
	}
	try(0)
}
