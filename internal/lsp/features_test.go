package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/check"
	"github.com/owac/owac/owa"
	"github.com/owac/owac/parser"
)

const sample = `# Not about the days.

# The days,
# in order.
scenarios Days = 1..4; # beside
set Größen = {"é", "𝑥"};
set Near[d in Days] = {e in Days where e < d};
param n = 2 * 20;
param cost[d in Days, Größen] = if d == 1 then n else d;
param mean[Days] = [4, 3, 2, 1];
weights careful = cvar(0.5);
var 𝑥[g in Größen] integer, >= 0, <= n;
let load[d in Days] = sum(g in Größen) cost[d, g] * 𝑥[g];
subject to load[d in Days where d > 1]: load[d] >= card(Near[d]);
subject to safe: owa[normalize(mean)](d in Days) load[d] <= infinity;
minimize cost: owa[careful](d in Days) load[d] + owa[mean](d in Days) cost[d, "é"] * 𝑥["é"];
`

func TestMarks(t *testing.T) {
	c := start(t, Options{})
	c.open("")
	if found := c.published(); len(found) > 0 {
		t.Errorf("an empty buffer has %+v", found)
	}
	for text, want := range map[string]string{
		"var é; minimize m: é + ü;":                    "unknown-name ü",
		"var 𝑥;\r\n\tminimize m: 𝑥 + 𝑦𝑦;\r\n":          "unknown-name 𝑦𝑦",
		"var x;\rminimize m: x + y;\r":                 "unknown-name y",
		"var é; minimize m: e\u0301 + e\u0301e\u0301;": "unknown-name e\u0301e\u0301",
		"\ufeffvar x; minimize m: x −\u00a0y;\x1a":     "unknown-name y",
		"var x;":                                          "objective-count ",
		"v\x00a\x00r\x00 \x00x\x00":                       "encoding ",
		"param p = ;\nvar x <= p[1] + q;":                 "syntax ;, unknown-name q",
		"parm p = 1;\nvar x <= p;":                        "syntax parm",
		"let a = 1 +\nparam p = 1;\nvar x <= p + a + b;":  "syntax p, unknown-name b",
		"var x\nsubject to c: x <= y;\nminimize m: x + ;": "syntax x, syntax ;, unknown-name y",
	} {
		c.retype(text)
		if got := c.describe(c.published()); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestHover(t *testing.T) {
	c := start(t, Options{})
	c.load(sample)
	text := func(at string) string {
		before, after, _ := strings.Cut(at, "|")
		h := request[*hover](c, "hover", endOf(c.text[:strings.Index(c.text, before+after)]+before))
		if h == nil {
			return ""
		}
		return strings.NewReplacer("```owa\n", "", "\n```\n", " => ", "\n```", "").Replace(h.Contents.Value)
	}
	for at, want := range map[string]string{
		"e in |Days":      "# The days,\n# in order.\nscenarios Days = 1..4; # beside => 4 members.",
		"set Größen|":     `set Größen = {"é", "𝑥"}; => 2 members.`,
		"(|Near":          "set Near[d in Days] = {e in Days where e < d}; => 4 sets.",
		"<= |n":           "param n = 2 * 20; => The value is `40`.",
		"c|ost[d, g]":     "param cost[d in Days, Größen] = if d == 1 then n else d; => 8 values (4 × 2).",
		"* |𝑥[g]":         "var 𝑥[g in Größen] integer, >= 0, <= n; => 2 variables.",
		"𝑥[|g]":           "g in Größen => An index over 2 members.",
		": |load[d]":      "let load[d in Days] = sum(g in Größen) cost[d, g] * 𝑥[g]; => 4 expressions.",
		"to |load":        "subject to load[d in Days where d > 1]: load[d] >= card(Near[d]); => 3 constraints.",
		"[|careful]":      "weights careful = cvar(0.5);",
		"normalize(|mean": "param mean[Days] = [4, 3, 2, 1]; => 4 values.",
		"[|mean]":         "mean => Weights: the mean, or the expected value if there are probabilities.",
		"|card":           "card(S) => The number of members of S.",
		"Not ab|out":      "",
		"{\"|é":           "",
	} {
		if got := text(at); got != want {
			t.Errorf("%s: got %q, want %q", at, got, want)
		}
	}
	c.retype(strings.Replace(sample, "2 * 20", "3", 1))
	if got := text("<= |n") + text("set |Größen"); got != `param n = 3;set Größen = {"é", "𝑥"}; => 2 members, before the latest edits.` {
		t.Errorf("after an edit: %s", got)
	}
}

func TestEveryBuiltInHasHelp(t *testing.T) {
	words := slices.Concat(check.Functions(), check.Methods(), owa.Names(), operators, graphs, []string{"normalize"})
	for _, word := range words {
		if form, _ := help(word); form == "" {
			t.Errorf("%s has no help", word)
		}
	}
	if len(words) != len(helpTexts) {
		t.Errorf("%d texts for %d words", len(helpTexts), len(words))
	}
}

func TestDefinition(t *testing.T) {
	c := start(t, Options{})
	c.open("")
	// The cursor is at |, and must go to ^, if there is one.
	for _, text := range []string{
		"param ^c = 1; minimize c: |c;",
		"param c = 1; minimize ^|c: c;",
		"subject to c: 1 <= 2; let a = |c;",
		"let a = |b; param ^b = 1;",
		"param i = 1; let a = sum(^i in I) |i + i;",
		"param ^i = 1; let a = sum(i in I) i + |i;",
		"param ^i = 1; let a = sum(i in 1..|i) i;",
		"let a = sum(i in I) i + sum((^i, j) in A, k in 1..|i) i;",
		"param ^i = 1; param p[i in I] from f default |i;",
		"param size = 1; param p[I] from f value(|size);",
		"param card = 1; let a = |card(I);",
		"subject to c[^k in K]: sum(i in I) unknown(x[i, k|",
		"var ^e\u0301;\r\nlet 𝑥 = 2 * * |é",
		"param ^p[I] = [1,\nlet a = |p[1];",
	} {
		at := c.cursorIn(strings.Replace(text, "^", "", 1))
		before, _, defined := strings.Cut(strings.Replace(text, "|", "", 1), "^")
		if got := request[*location](c, "definition", at); (got != nil) != defined || defined && (got.Range.Start != endOf(before) || got.URI != c.uri) {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}

func TestNamesMeanWhatTheCheckerSays(t *testing.T) {
	texts := []string{sample}
	examples, _ := filepath.Glob("../../examples/*.owa")
	field, _ := filepath.Glob("../../bench/field/*.owa")
	for _, path := range append(examples, field...) {
		text, _ := os.ReadFile(path)
		texts = append(texts, string(text))
	}
	compared := 0
	for _, text := range texts {
		a := analyse(t.Context(), "model", text, Options{})
		program, err := check.File(a.file, nil, nil)
		if err != nil || !a.sound {
			t.Fatal(err, a.diagnostics)
		}
		var visit func(*check.Domain, ...*check.Expr)
		visit = func(domain *check.Domain, xs ...*check.Expr) {
			if domain != nil {
				for _, b := range domain.Bindings {
					visit(nil, b.Set, b.Where)
				}
			}
			for _, x := range xs {
				if x == nil {
					continue
				}
				if _, isCall := x.Syntax.(*dsl.Call); x.Symbol != nil && !isCall {
					compared++
					if got := (query{analysis: a, offset: x.Span().Start}).definition(); got == nil || got.Range != a.place(x.Symbol.Range) {
						t.Errorf("%s at %v leads to %+v", a.quote(x), x.Span(), got)
					}
				}
				visit(x.Domain, x.Args...)
			}
		}
		for _, s := range program.Statements {
			visit(s.Domain, append(s.Bounds, s.Value, s.If)...)
		}
	}
	if compared < 500 {
		t.Errorf("only %d names were compared", compared)
	}
}

func TestCompletion(t *testing.T) {
	c := start(t, Options{})
	c.open("")
	const head, tail = "set I = 1..3; param p[I] = 1; weights w = mean; var x[I]; subject to row: x[1] <= 1;\n", "\nparam later = 1;"
	for _, test := range []struct{ text, offered, withheld string }{
		{"|", "set,subject to,minimize", "x,sum"},
		{"mini|", "minimize", "x"},
		{"var y\n|", "param,binary", ""},
		{"subject |", "to", "x"},
		{"param |", "", "x,set,sum"},
		{"param q[I] |", "from", "x"},
		{"param q[|", "I", "q"},
		{"param q[i in I] = |", "q,i,uniform", ""},
		{"var y[I] |", "binary,integer", "sum"},
		{"var y[j in I] >= |", "j,p,infinity", "binary,y"},
		{"var y >= sum(j in I) |", "j,p", ""},
		{"var y >= 0 |", "integer", ""},
		{"let a = |", "x,p,I,sum,card,if,owa", "a,row,later,w,cvar,param,tree"},
		{"let a = |;", "x", "a"},
		{"let a = sum(i in I) |", "i,x", ""},
		{"let a = sum(i in I) x[i] * p|;", "i,p", ""},
		{"let a = sum(i in I) x[i] + |", "x", "i"},
		{"let a = sum(i in I) (x[|]) + 1;", "i", ""},
		{"let a = sum(i in I, j in |", "i,I", "j"},
		{"let a = sum(i in I) x[] + sum(j in I) x[|", "j", ""},
		{"set S = {(u, v) in A where |};", "u,v", ""},
		{"subject to c[k in I]: # why\n  |", "k,x,tree", ""},
		{"minimize m: owa[|", "w,cvar,worst,normalize,p", "x,sum"},
		{"minimize m: owa[cv|](s in I) x[s];", "cvar", "s"},
		{"minimize m: owa[cvar(|", "p,card", "worst"},
		{"minimize m: owa[cvar(0.9), |", "p,normalize", "worst"},
		{"minimize m: owa[worst](s in I) x[|", "s", "worst"},
		{"weights v = |", "gini,w", "x,v"},
		{"aggregate |", "groups,none", "x"},
		{"param q[i in I] from \"f\" |", "key,default", "i,x"},
		{"param q[I] from \"f\" key(|", "", "p,key"},
		{"# a |", "", "set,x"},
		{"let a = \"b |", "", "x"},
		{"set S = 1|", "", "x"},
	} {
		var labels []string
		for _, item := range request[completionList](c, "completion", c.cursorIn(head+test.text+tail)).Items {
			labels = append(labels, item.Label)
		}
		for words, want := range map[string]bool{test.offered: true, test.withheld: false} {
			for word := range strings.SplitSeq(words, ",") {
				if word != "" && slices.Contains(labels, word) != want {
					t.Errorf("%q: %s should be offered: %v, in %v", test.text, word, want, labels)
				}
			}
		}
	}
}

func TestFormatting(t *testing.T) {
	c := start(t, Options{})
	c.open("")
	for text, want := range map[string]string{
		"\ufeffvar  𝑥 ≥ .5 ;# é\r\nlet a=b;# 𝑥": "var 𝑥 >= 0.5;  # é\nlet a = b;     # 𝑥\n",
		"\ufeffvar x;\r\n":  "",
		"var  x; let a = ;": "",
	} {
		c.retype(text)
		edits := request[[]textEdit](c, "formatting", position{})
		if want == "" && len(edits) > 0 || want != "" && !slices.Equal(edits, []textEdit{{span{End: endOf(text)}, want}}) {
			t.Errorf("%q: got %+v", text, edits)
		}
	}
}

func TestEveryPrefix(t *testing.T) {
	c := start(t, Options{})
	c.open("")
	c.published()
	for _, r := range sample {
		end := endOf(c.text)
		c.text += string(r)
		c.change(change{Range: &span{end, end}, Text: string(r)})
		found := c.published()
		_, err := parser.Parse("model.owa", []byte(c.text), parser.Options{})
		// Only the statement being typed can be at fault, and just as the parser says.
		if err != nil && (len(found) != 1 || !strings.HasPrefix(found[0].Message, faultsOf(err)[0].Message)) {
			t.Fatalf("%q: got %+v, want %v", c.text, found, err)
		}
		if err == nil && slices.ContainsFunc(found, func(d diagnostic) bool { return d.Severity == severityError && d.Code != "objective-count" }) {
			t.Fatalf("%q: got %+v", c.text, found)
		}
		for _, method := range []string{"hover", "definition", "completion"} {
			request[object](c, method, endOf(c.text))
		}
	}
}

// FuzzQueries asks everything at every byte. Its seeds lack one word each.
func FuzzQueries(f *testing.F) {
	words := strings.SplitAfter(sample, " ")
	for i := 0; i < len(words); i += 10 {
		f.Add(strings.Join(slices.Delete(slices.Clone(words), i, i+1), ""))
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "\ufffd") // as JSON leaves it
		a := &analysis{text: text}
		if a.convert(a.examine(t.Context(), "model")); a.Model == nil {
			return
		}
		query{analysis: a}.formatting()
		for offset := range text + " " {
			q := query{analysis: a, offset: offset}
			q.completion()
			if h := q.hover(); h == nil && q.definition() != nil {
				t.Errorf("a definition without a hover at %d", offset)
			}
		}
	})
}

func TestTextWithoutSemicolonsIsNotReadAgainAndAgain(t *testing.T) {
	a := analyse(t.Context(), "model", strings.Repeat("let a = (\n", 50_000), Options{})
	if len(a.diagnostics) == 0 || len(a.Statements) > 10 {
		t.Errorf("%d diagnostics after %d passes", len(a.diagnostics), len(a.Statements))
	}
}
