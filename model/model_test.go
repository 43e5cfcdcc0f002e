package model_test

import (
	"math"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func TestCheck(t *testing.T) {
	for _, test := range []struct {
		name  string
		coefs []float64 // of an integer and a continuous column, both from 0 to 10
		upper float64
		x     []float64
		want  string
	}{
		{"solver noise", []float64{1, 1}, 3, []float64{1.0000001, 2.0000001}, ""},
		{"a fraction", []float64{1, 1}, 3, []float64{1.5, 0}, "integrality"},
		{"beyond a bound", []float64{1, -1}, 3, []float64{1, 10.001}, "bound"},
		{"a leak through a big M", []float64{-1e9, 1}, 0, []float64{1e-9, 1}, "constraint"},
		{"one unit over a large capacity", []float64{1e10 + 1, 0}, 1e10, []float64{1, 0}, "constraint"},
		{"tiny coefficients", []float64{0, 1e-9}, 1e-9, []float64{0, 2}, "constraint"},
		{"not a number", []float64{1, 0}, 3, []float64{1, math.NaN()}, "bound"},
	} {
		row := model.Row{Expression: model.Expression{Linear: testmodel.Linear(test.coefs...)}, Lower: math.Inf(-1), Upper: test.upper}
		m := testmodel.New([]model.Column{{Upper: 10, Integer: true}, {Upper: 10}}, []model.Row{row}, model.Objective{})
		got := ""
		for _, violation := range m.Check(m.Round(test.x), 1e-9) {
			got += violation.Kind
		}
		if got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestNamesAreSafeToPrint(t *testing.T) {
	family := &model.Family{Name: "flow", Arity: 2, Labels: []string{"Łódź", "3", "New York", "\x1b[2J"}}
	for member, want := range []string{`flow[Łódź,3]`, `flow["New York","\x1b[2J"]`} {
		if got := (model.Name{Family: family, Member: member}).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
