package render

import (
	"context"
	"errors"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func execute(text string, limit int64, data any) (string, error) {
	parsed, err := Parse("t.tmpl", text, limit)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = parsed.Execute(context.Background(), &out, data)
	return out.String(), err
}

// Templates depend on each of these, and a new one must not break repeatability.
func TestTheListOfFunctionsIsPinned(t *testing.T) {
	want := strings.Fields(`add1 addf and append bar beyond bound cat ceil chunks coalesce concat contains default dict divf
		empty eq fail first floor gap ge get gt guarantee has hasKey hasPrefix hasSuffix head html indent index initial join js
		last latex latexFactor latexNumber le len list lower lt markdown maxf minf mulf ne nindent not number or
		padLeft padRight percent plain plural prepend print printf println quote repeat replace rest reverse round rounded
		slice sortAlpha splitList squote subf ternary title toJson toPrettyJson toString trim trimAll trimPrefix trimSuffix
		until upper urlquery widest wrapped`)
	got := slices.Concat(strings.Fields(predefined), slices.Collect(maps.Keys(ownFunctions())), slices.Collect(maps.Keys(sprigFunctions())))
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	manual, err := os.ReadFile("../../../docs/templates.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range want {
		if _, err := Parse("t", "{{"+name+"}}", 0); err != nil {
			t.Error(err)
		}
		if !strings.Contains(string(manual), "`"+name+"`") && !strings.Contains(string(manual), "`"+name+" ") {
			t.Errorf("docs/templates.md lacks %s", name)
		}
	}
}

func TestOtherFunctionsAreRefusedWhereverTheyStand(t *testing.T) {
	for _, name := range strings.Fields("env expandenv getHostByName now ago toDate randInt shuffle uuidv4 keys values osBase seq set call add") {
		for _, form := range []string{"{{F}}", "{{if false}}{{else}}{{len (F).X}}{{end}}", `{{define "a"}}{{range F}}{{end}}{{end}}`, `{{template "a" 1 | F}}`} {
			_, err := Parse("t.tmpl", "\n"+strings.Replace(form, "F", name, 1), 0)
			if err == nil || !strings.HasPrefix(err.Error(), "t.tmpl:2:") || !strings.Contains(err.Error(), name) {
				t.Errorf("%s in %s: got %v", name, form, err)
			}
		}
	}
}

func TestFunctions(t *testing.T) {
	for text, want := range map[string]string{
		``: "",
		`{{number 72.441234567}} {{number 1234567890.4}} {{number 0.30000000000000004}} {{number 1e-9}} {{number -0.0}}`: "72.441235 1234567890 0.3 1e-09 0",
		`{{rounded 3 999.7}} {{rounded 3 2.0}} {{percent 0.12345}} {{percent 1.0}}`:                                      "1000 2 12.3% 100%",
		`{{latexNumber 2.5e-7}} {{latexNumber .}}|{{latexFactor true 1.0}}|{{latexFactor false -2.0}}`:                   `2.5 \cdot 10^{-7} -\infty||- 2\,`,
		`{{head 2 (until 5)}} {{beyond 2 (until 5)}} {{head 9 (until 1)}} {{chunks 2 (until 3)}}`:                        "[0 1] 3 [0] [[0 1] [2]]",
		`{{range wrapped 7 (list "ab" "cd" "東京" "e")}}{{.}}|{{end}}`:                                                     "ab, cd,|東京, e|",
		`{{padLeft (widest 0 (list "東京" "a")) "é"}}|{{padRight 3 1}}|{{bar 4 0.5}}|{{bar 4 0.001}}|{{bar 4 0.0}}`:        "   é|1  |██|█|",
		`{{dict "b" 1 "a" (list "x") | toJson}} {{mulf 1.5 3}} {{upper "a" | repeat 2}} {{printf "%.1f" 2.0}}`:           `{"a":["x"],"b":1} 4.5 AA 2.0`,
	} {
		if got, err := execute(text, 0, math.Inf(-1)); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	for _, c := range []struct{ label, plain, markdown, latex string }{
		{"Zürich 2.5", "Zürich 2.5", "Zürich 2.5", "Zürich 2.5"},
		{"a\x1b[2J\n\u202e", `a\x1b[2J\n\u202e`, `a\\x1b\[2J\\n\\u202e`, `a\textbackslash{}x1b[2J\textbackslash{}n\textbackslash{}u202e`},
		{"<b>|*x_1*", "<b>|*x_1*", `\<b\>\|\*x\_1\*`, `\textless{}b\textgreater{}\textbar{}*x\_1*`},
		{"- 5% & $#{}", "- 5% & $#{}", `\- 5% \& \$\#{}`, `- 5\% \& \$\#\{\}`},
		{"1. www.a--b :x:\xff", "1. www.a--b :x:\ufffd", "1\\. www\\.a--b \\:x\\:\ufffd", "1. www.a-{}-b :x:\ufffd"},
	} {
		want := c.plain + "\n" + c.markdown + "\n" + c.latex
		if got, err := execute("{{plain .}}\n{{markdown .}}\n{{latex .}}", 0, c.label); got != want || err != nil {
			t.Errorf("got %v\n%s\nwant\n%s", err, got, want)
		}
	}
}

func TestRunawayTemplatesAreStopped(t *testing.T) {
	for _, text := range []string{
		`{{range 1000000000000}}{{end}}`,
		`{{range 1000000000000}}some text{{end}}`,
		`{{range 100000}}{{range 100000}}{{continue}}{{end}}{{end}}`,
		`{{define "a"}}{{with .}}{{template "a" rest .}}{{template "a" rest .}}{{end}}{{end}}{{template "a" until 60}}`,
		`{{repeat 1000000000000 "x"}}`,
		`{{until 1000000000000}}`,
		`{{until -1000000000000}}`,
		`{{indent 1000000000000 "x"}}`,
		`{{padLeft 1000000000000 "x"}}`,
		`{{$s := repeat 9000 "x"}}{{$_ := replace "x" $s $s}}`,
		`{{$s := "x"}}{{range 60}}{{$s = print $s $s}}{{end}}`,
		`{{$l := list 1}}{{range 60}}{{$l = list $l $l}}{{end}}{{$l}}`,
		`{{$l := dict}}{{range 60}}{{$l = dict "a" $l "b" $l}}{{end}}{{$l}}`,
	} {
		if got, err := execute(text, 100_000, nil); got != "" || err == nil || !strings.Contains(err.Error(), "--limit template=N") {
			t.Errorf("%s: got %d bytes and %v", text, len(got), err)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for _, text := range []string{
		"{{if}}", "{{.Missing}}", `{{fail "no"}}`, `{{repeat -1 "x"}}`, `{{divf 1 0}}`, `{{head 1 5}}`, `{{chunks 0 (list)}}`, `{{template "none"}}`,
	} {
		if got, err := execute("text\n"+text, 0, struct{}{}); got != "" || err == nil || !strings.HasPrefix(err.Error(), "t.tmpl:2") {
			t.Errorf("%s: got %q and %v", text, got, err)
		}
	}
}

func TestDepthIsCapped(t *testing.T) {
	for _, text := range []string{strings.Repeat("{{if 1}}", 1_000_000), `{{define "a"}}{{range 1}}{{template "a"}}{{end}}{{end}}{{template "a"}}`} {
		if _, err := execute(text, 0, nil); err == nil || !strings.Contains(err.Error(), "500 deep") {
			t.Errorf("got %v", err)
		}
	}
}

func TestLongOutputArrivesWhole(t *testing.T) {
	if got, err := execute(`{{range 300000}}0123456789{{end}}`, 0, nil); got != strings.Repeat("0123456789", 300000) || err != nil {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
}

func TestCancellingStopsALoop(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	parsed, _ := Parse("t", `{{range 1000000000000}}{{end}}`, math.MaxInt64)
	if err := parsed.Execute(ctx, nil, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
