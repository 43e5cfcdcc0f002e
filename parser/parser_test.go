package parser

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/owac/owac/dsl"
)

// grouped prints an expression with parentheses around every operator.
func grouped(x dsl.Expr) string {
	switch x := x.(type) {
	case *dsl.Chain:
		text := grouped(x.First)
		for _, link := range x.Links {
			text += " " + link.Op + " " + grouped(link.X)
		}
		return "(" + text + ")"
	case *dsl.Unary:
		return "(" + x.Op + " " + grouped(x.X) + ")"
	case *dsl.Paren:
		return grouped(x.X)
	case *dsl.Interval:
		return "(" + grouped(x.First) + ".." + grouped(x.Last) + ")"
	case *dsl.If:
		return fmt.Sprintf("(if %s then %s else %s)", grouped(x.Condition), grouped(x.Then), grouped(x.Else))
	case *dsl.Iterated:
		return "(" + x.Op + typed(x.Domain) + " " + grouped(x.Term) + ")"
	case *dsl.OWA:
		return "(owa[" + grouped(x.Weights) + "]" + typed(x.Domain) + " " + grouped(x.Term) + ")"
	case *dsl.Number:
		return fmt.Sprint(x.Value)
	case *dsl.Text:
		return "<" + x.Value + ">"
	}
	return typed(x)
}

func typed(node dsl.Node) string {
	at := node.Span()
	return at.Source.Text[at.Start:at.End]
}

func TestPrecedence(t *testing.T) {
	for text, want := range map[string]string{
		"-2^2":                                      "(- (2 ^ 2))",
		"2^3^2":                                     "(2 ^ (3 ^ 2))",
		"2^-1 * 3":                                  "((2 ^ (- 1)) * 3)",
		"-7 mod 3":                                  "((- 7) mod 3)",
		"010 + .5 + 1e2 + 2.":                       "(10 + 0.5 + 100 + 2)",
		"a - b * c / d + e":                         "(a - (b * c / d) + e)",
		"1..n - 1":                                  "(1..(n - 1))",
		"A union B inter C diff 1..2":               "(A union (B inter C) diff (1..2))",
		"not a < b and c not in D or e == f":        "(((not (a < b)) and (c not in D)) or (e == f))",
		"1 <= x + y <= 4":                           "(1 <= (x + y) <= 4)",
		"sum(i in I) a * b / 3 + c":                 "((sum(i in I) (a * b / 3)) + c)",
		"2 * sum(i in I) -a * b - c":                "((2 * (sum(i in I) ((- a) * b))) - c)",
		"min(a, b) * min((i, j) in A) c":            "(min(a, b) * (min((i, j) in A) c))",
		"owa[w](s in S) sum(i in I) a * x + 1":      "((owa[w](s in S) (sum(i in I) (a * x))) + 1)",
		"if a then b + 1 else c + 1 <= d":           "((if a then (b + 1) else (c + 1)) <= d)",
		"sum(i in I) if a then b + 1 else c + d":    "((sum(i in I) (if a then (b + 1) else c)) + d)",
		"y = 1 ==> 2 <= x + z <= 3":                 "((y = 1) ==> (2 <= (x + z) <= 3))",
		"not exists(i in I) a < b and c":            "((not (exists(i in I) (a < b))) and c)",
		"forall(i in I) not exists(j in J) a or b":  "((forall(i in I) (not (exists(j in J) a))) or b)",
		"path[s, t]((a, b) in A) x[a, b]":           "(path((a, b) in A) x[a, b])",
		"tree((a, b) in A) tree[a, b]":              "(tree((a, b) in A) tree[a, b])",
		"path[a, b] + tour * (exists) <= forall[1]": "((path[a, b] + (tour * exists)) <= forall[1])",
		"diff diff diff":                            "(diff diff diff)",
		"mod mod min + sum":                         "((mod mod min) + sum)",
		"a\u00a0≤ 2 × −b":                           "(a <= (2 * (- b)))",
		`“a” == 'b\'' + "C:\new\\"`:                 `(<a> == (<b'> + <C:\new\>))`,
	} {
		x, err := ParseExpr("test", text, Options{})
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := grouped(x); got != want || typed(x) != text {
			t.Errorf("%s parses as %s and spans %q, want %s", text, got, typed(x), want)
		}
	}
}

const sample = `# heading
set I from "a.csv" columns except(size, "b c"); # beside
scenarios S = {(i, j) in A where i < j};
param cost[S, i in I] from data key(a) default -1 sheet("x") decimal(",");
var x[I] integer, >= 0 <= 2 + 1;
let weights = 1 # within
  + 2;
subject to c[i in I]: x[i] = 1;
weights w = [1, 0];
maximize owa: owa[w, p](s in S) x[s];
aggregate groups(2);
assert[i in I] i > 0, "no";
`

const constructs = `set Near[i in I] = {j in J where exists(k in K) km[i, k] <= 5 and forall(k in K) known(p[k])};
var x[J] from "plant.mps";
var from[J] from from;
subject to c[j in J]: open[j] = 1 ==> load[j] <= infinity;
subject to tree: tree((a, b) in Links) tree[a, b];
subject to tour: tour((a, b) in sorted(Arcs) where a != b) go[a, b];
subject to path: path[origin, goal]((a, b) in Arcs) path[a, b];
`

func TestConstructsFormatAsWritten(t *testing.T) {
	file, err := Parse("test", []byte(strings.ReplaceAll(constructs, " ==> ", "==>")), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := string(dsl.Format(file)); got != constructs {
		t.Errorf("formatted as\n%s", got)
	}
}

func TestRanges(t *testing.T) {
	file, err := Parse("test", []byte(sample), Options{})
	if err != nil {
		t.Fatal(err)
	}
	set, param, variable := file.Statements[0].(*dsl.Set), file.Statements[2].(*dsl.Param), file.Statements[3].(*dsl.Var)
	for want, node := range map[string]dsl.Node{
		"# heading": file.Comments[0], "# beside": file.Comments[1], "# within": file.Comments[2],
		`from "a.csv" columns except(size, "b c")`: set.From,
		`columns`:                     set.From.Clauses[0],
		`except(size, "b c")`:         set.From.Clauses[1],
		`"b c"`:                       set.From.Clauses[1].Args[1],
		`[S, i in I]`:                 param.Domain,
		`i in I`:                      param.Domain.Bindings[1],
		`data`:                        param.From.File,
		`default -1`:                  param.From.Clauses[1],
		`decimal(",")`:                param.From.Clauses[3],
		`integer`:                     variable.Attributes[0],
		`<= 2 + 1`:                    variable.Attributes[2],
		`aggregate groups(2);`:        file.Statements[8],
		`assert[i in I] i > 0, "no";`: file.Statements[9],
	} {
		if got := typed(node); got != want {
			t.Errorf("a node spans %q, want %q", got, want)
		}
	}
	if !file.Statements[1].(*dsl.Set).Scenarios || set.Scenarios || !file.Statements[7].(*dsl.Objective).Maximize {
		t.Error("a statement's keyword was lost")
	}
}

func TestWaysOfSaving(t *testing.T) {
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(sample)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"BOM":          "\ufeff" + sample,
		"CRLF":         strings.ReplaceAll(sample, "\n", "\r\n"),
		"CR":           strings.ReplaceAll(sample, "\n", "\r"),
		"UTF-16":       string(wide),
		"no-break":     strings.ReplaceAll(sample, " in ", "\u00a0in\u00a0"),
		"Windows-1252": strings.ReplaceAll(sample, `"no"`, "\x93no\x94"),
	} {
		file, err := Parse(name, []byte(text), Options{})
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		message := file.Statements[len(file.Statements)-1].(*dsl.Assert).Message
		if line, column := message.Position(); line != 12 || column != 23 || message.Value != "no" || file.Comments[1].Text != "# beside" {
			t.Errorf("%s: found %q at %d:%d, and the comment %q", name, message.Value, line, column, file.Comments[1].Text)
		}
	}
}

func TestMixedEncoding(t *testing.T) {
	_, err := Parse("test", []byte("# é\n# \xe9\n"), Options{})
	if faults, _ := err.(dsl.Diagnostics); len(faults) != 1 || faults[0].Code != "encoding" || !strings.HasPrefix(err.Error(), "test:2: ") {
		t.Errorf("got %v", err)
	}
}

func TestLimits(t *testing.T) {
	for _, opening := range []string{"(", "[", "{", "-", "not ", "2^", "f(", "a[", "sum(i in I) ", "if a then 1 else ", "if ", "{i in "} {
		_, err := Parse("test", []byte("param p = "+strings.Repeat(opening, 30_000)+"1;"), Options{})
		if err == nil || !strings.Contains(err.Error(), "--limit nesting=N") {
			t.Errorf("%q repeated: %v", opening, err)
		}
	}
	if _, err := Parse("test", []byte("var x["+strings.Repeat("I, ", 1000)+"I];"), Options{}); err == nil {
		t.Error("a thousand nested loops were accepted")
	}
	if _, err := Parse("test", []byte("param p = "+strings.Repeat("-", 600)+"1;"), Options{MaxNesting: 700}); err != nil {
		t.Error(err)
	}
	if _, err := Parse("test", []byte(sample), Options{MaxBytes: 10}); err == nil || !strings.Contains(err.Error(), "--limit source=N") {
		t.Errorf("a long source: %v", err)
	}
	if _, err := Parse("test", []byte("minimize z: x"+strings.Repeat(" + 2 * x", 100_000)+";"), Options{}); err != nil {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	for line := range strings.Lines(sample + constructs) {
		f.Add([]byte(line))
		f.Add([]byte(line[:len(line)/2]))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		file, err := Parse("fuzz", text, Options{})
		if err != nil {
			if faults := err.(dsl.Diagnostics); len(faults) == 0 || faults[0].Code == "" || faults.Error() == "" {
				t.Fatalf("an empty error: %#v", err)
			}
			return
		}
		for _, statement := range file.Statements {
			if _, err := Parse("again", []byte(typed(statement)), Options{}); err != nil {
				t.Fatalf("%q does not parse by itself: %v", typed(statement), err)
			}
		}
	})
}
