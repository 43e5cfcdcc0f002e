package emit_test

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

func templateModel() *model.Model {
	inf := math.Inf(1)
	worst, _ := owa.Named("worst")
	criterion, _ := worst.Over(2, []float64{0.25, 0.75})
	term := &model.Term{Factor: 2, SmallestIsWorst: true, Criterion: criterion, Scenarios: testmodel.Family("S", 2),
		Outcomes: []model.Linear{testmodel.Linear(1, -2.5), {Constant: -3}}}
	m := testmodel.New(
		[]model.Column{{Upper: 1, Integer: true}, {Lower: -inf, Upper: inf}, {Lower: 2, Upper: inf, Integer: true}},
		[]model.Row{
			{Expression: model.Expression{Linear: testmodel.Linear(-1, 0, 1e-7)}, Lower: 1, Upper: 4},
			{Expression: model.Expression{Linear: testmodel.Linear(0, 3)}, Lower: 5, Upper: 5},
			{Lower: -1, Upper: inf},
		},
		model.Objective{Maximize: true, Expression: model.Expression{Linear: model.Linear{Constant: 7}, Terms: []*model.Term{term}}})
	m.Variables[0].Labels = []string{"a_b", "50%", `\x`}
	return m
}

func TestLatexTemplate(t *testing.T) {
	latex, _ := emit.BuiltinTemplate("latex")
	var out strings.Builder
	if err := emit.WriteTemplate(context.Background(), &out, templateModel(), latex); err != nil {
		t.Fatal(err)
	}
	got := strings.NewReplacer(`\text{\itshape x}`, "x", `\text{\itshape c}`, "c", `\text{`, "{").Replace(out.String())
	for _, want := range []string{
		"Maximise\n", `& 2\,\operatorname{OWA}_{1} + 7`,
		`c_{{1}}\colon\quad & 1 \le - x_{{a\_b}} + 1 \cdot 10^{-7}\,x_{{\textbackslash{}x}} \le 4 \\`,
		`& 3\,x_{{50\%}} = 5 \\`, `& 0 \ge -1`,
		`x_{{a\_b}} &\in \{0, 1\} & x_{{50\%}} &\in \mathbb{R} & x_{{\textbackslash{}x}} &\in [2, \infty) \cap \mathbb{Z}`,
		"The smallest outcome is the worst.", `(p = 0.25)\colon\quad & x_{{a\_b}} - 2.5\,x_{{50\%}}`, `(p = 0.75)\colon\quad & -3`,
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in\n%s", want, got)
		}
	}
}

func TestATemplateOfAResultIsRefused(t *testing.T) {
	for _, name := range []string{"text", "markdown"} {
		template, found := emit.BuiltinTemplate(name)
		var out strings.Builder
		err := emit.WriteTemplate(context.Background(), &out, templateModel(), template)
		if !found || out.Len() > 0 || err == nil || !strings.Contains(err.Error(), "owac solve") {
			t.Errorf("%s: got %q and %v", name, out.String(), err)
		}
	}
	if _, found := emit.BuiltinTemplate("../builtin/text"); found {
		t.Error("a path was taken for the name of a built-in template")
	}
}
