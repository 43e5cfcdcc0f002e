package render

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestArithmetic(t *testing.T) {
	for text, want := range map[string]string{
		`{{round -6.1 0}} {{round -6.5 0}} {{round -6.9 0}} {{round 6.5 0}} {{round -0.04 1}} {{round -1.234 2}}`: "-6 -7 -7 7 0 -1.23",
		`{{round 1.005 2}} {{round 1250 -2}} {{round 1e300 20}} {{round 0.1 9999}} {{round 5 -9999}}`:             "1.01 1300 1e+300 0.1 0",
		`{{round 2.3 0 0.3}} {{round -2.3 0 0.4}} {{round 2 0 0}}`:                                                "3 -2 2",
		`{{divf 1e-20 2}} {{divf 1 3e10}} {{divf 0.3 0.1}} {{divf 12 2 3}}`:                                       "5e-21 3.3333333333333335e-11 3 2",
		`{{add1 1.5}} {{add1 -0.5}} {{add1 "010"}} {{add1 "08"}} {{eq (add1 1) 2}} {{index (list 5 6) (add1 0)}}`: "2.5 0.5 11 9 true 6",
		`{{floor -6.1}} {{ceil -6.1}} {{ceil -0.5}} {{floor "2.5"}}`:                                              "-7 -6 0 2",
		`{{addf 0.1 0.2}} {{addf}} {{subf 0.3 0.1}} {{mulf 1e-20 1e-20}} {{addf (get (dict) "k") "2" true}}`:      "0.3 0 0.2 1e-40 3",
		`{{maxf -3 -2.5}} {{minf 3 "2.5"}}`:                                                                       "-2.5 2.5",
		`{{has (add1 0) (until 3)}} {{has 2 (list 2.0)}} {{has 3 (until 3)}} {{has "a" (list "a")}}`:              "true true false true",
	} {
		if got, err := execute(text, 0, nil); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestWhatIsNoNumberIsNotZero(t *testing.T) {
	for _, call := range []string{"add1 X", "addf 1 X", "subf X 1", "mulf 2 X", "divf X 2", "divf 2 X", "maxf 1 X", "minf X 1", "floor X", "ceil X", "round X 1"} {
		for _, operand := range []string{`"bolt"`, `"1,5"`, "(list 1)", "."} {
			text := "{{" + strings.Replace(call, "X", operand, 1) + "}}"
			if got, err := execute(text, 0, struct{ Value float64 }{3}); err == nil || !strings.Contains(err.Error(), "is not a number") {
				t.Errorf("%s: got %q, %v", text, got, err)
			}
		}
	}
}

// Each function gets each kind of list in each place. The lists have room to spare,
// in which an append would show.
func TestNoFunctionChangesItsArguments(t *testing.T) {
	type lists struct {
		Texts   []string
		Numbers []float64
		Mixed   []any
		Dict    map[string]any
	}
	fresh := func() lists {
		return lists{[]string{"c", "a", "b", "z"}, []float64{3, 1, 2, 9}, []any{"c", 1, "a", "z"}, map[string]any{"b": 1}}
	}
	for _, name := range slices.Concat(slices.Collect(maps.Keys(ownFunctions())), strings.Fields(fromSprig)) {
		for _, list := range []string{"(slice .Texts 0 3)", "(slice .Numbers 0 3)", "(slice .Mixed 0 3)", ".Dict"} {
			for _, arguments := range []string{"L", "L L", "L 2", "2 L", `L "k"`, `"k" L`, `L "k" 2`, "L L true"} {
				data, text := fresh(), "{{"+name+" "+strings.ReplaceAll(arguments, "L", list)+"}}"
				execute(text, 0, data) // most calls are faulty, which does no harm
				if !reflect.DeepEqual(data, fresh()) {
					t.Errorf("%s left %v", text, data)
				}
			}
		}
	}
	if got, err := execute("{{sortAlpha .Texts}} {{.Texts}}", 0, fresh()); got != "[a b c z] [c a b z]" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestInvisibleCharactersAreShown(t *testing.T) {
	for _, hidden := range "\u202a\u202e\u2066\u2069\u200e\u061c\u200b\u2060\ufeff\u00ad\u0085\u2028\u3164\u034f\U000e0041\x1b\x7f" {
		got, err := execute("{{plain .}} {{markdown .}} {{html .}}", 0, "a"+string(hidden)+"b")
		if err != nil || strings.ContainsRune(got, hidden) || strings.Count(got, `a\`) != 3 {
			t.Errorf("%U: got %q, %v", hidden, got, err)
		}
	}
	if got, _ := execute("{{html .}}", 0, "<שלום>\n\té"); got != "&lt;שלום&gt;\n\té" {
		t.Errorf("got %q", got)
	}
}
