package editors

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/owac/owac/owa"
	"github.com/owac/owac/parser"
)

type rule struct {
	Name, Match string
	Captures    map[int]struct{ Name string }
	pattern     *regexp.Regexp
}

type grammar struct {
	ScopeName string
	Patterns  []*rule
}

func readJSON[T any](t *testing.T, path string) (value T) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("vscode", path))
	if err == nil {
		err = json.Unmarshal(data, &value)
	}
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// load finds the grammar as an editor does, through the extension's manifest.
// Its patterns keep to what Go and Oniguruma both understand.
func load(t *testing.T) grammar {
	contributes := readJSON[struct {
		Contributes struct {
			Languages []struct{ ID, Configuration string }
			Grammars  []struct{ Language, ScopeName, Path string }
		}
	}](t, "package.json").Contributes
	language, entry := contributes.Languages[0], contributes.Grammars[0]
	g := readJSON[grammar](t, entry.Path)
	comments := readJSON[struct{ Comments struct{ LineComment string } }](t, language.Configuration).Comments
	if entry.Language != language.ID || entry.ScopeName != g.ScopeName || comments.LineComment != "#" {
		t.Fatalf("the files disagree: %+v, %s, %+v", contributes, g.ScopeName, comments)
	}
	for _, r := range g.Patterns {
		r.pattern = regexp.MustCompile(r.Match)
	}
	return g
}

// scopes returns the scope of each piece of a line. As in TextMate, the
// leftmost match wins, and among those the first rule.
func (g grammar) scopes(line string) map[string]string {
	found := map[string]string{}
	for rest := line; ; {
		var winner *rule
		var at []int
		for _, r := range g.Patterns {
			if m := r.pattern.FindStringSubmatchIndex(rest); m != nil && (at == nil || m[0] < at[0]) {
				winner, at = r, m
			}
		}
		if winner == nil {
			return found
		}
		found[rest[at[0]:at[1]]] = winner.Name
		for group, capture := range winner.Captures {
			if at[2*group] >= 0 {
				found[rest[at[2*group]:at[2*group+1]]] = capture.Name
			}
		}
		rest = "\x00" + rest[at[1]:] // no longer the start of the line
	}
}

func TestGrammarKnowsTheLanguage(t *testing.T) {
	g := load(t)
	for _, c := range []struct{ line, scope, pieces string }{
		{`set A = B union C inter D diff 1..9 by 2; scenarios S = A;`, "keyword.operator", "union|inter|diff|..|by"},
		{`set A = B; scenarios S = A; param p = 1; var x; let l = x; weights w = p;`, "storage.type", "set|scenarios|param|var|let|weights"},
		{`param größe[I] from f key(a) value(b) sheet("s") decimal(",") default 0;`, "keyword.other", "from|key|value|sheet|decimal|default"},
		{`param größe = 1;`, "entity.name", "größe"},
		{`set I from "a#b.csv" columns except(a);`, "keyword.other", "columns|except"},
		{`set I = {"a#\"b", 'c', “d”};`, "string", `"a#\"b"|'c'|“d”`},
		{`var x binary; var y integer; # "no" set`, "storage.modifier", "binary|integer"},
		{`var x; # "no" set`, "comment", `# "no" set`},
		{`subject to c: x <= 1; minimize a: x; maximize b: x; assert[i in I] i; aggregate none;`, "keyword.control", "subject to|minimize|maximize|assert|aggregate"},
		{`let l[i in I where a and not b or c] = if a then 1 mod 2 else sum(j in I) owa[w](s in S) x;`, "keyword", "in|where|and|not|or|if|then|mod|else|sum|owa"},
		{`subject to c: path[a, to[1]]((a, b) in A) x; subject to d: tree((a, b) in A) x; subject to e: tour((a, b) in A) x;`, "keyword.other", "path|tree|tour"},
		{`subject to c: path["a", "b"]((a, b) in A) x; assert exists(i in I) forall(j in J) i; var x[J] from "a.mps";`, "keyword.other", "path|exists|forall|from"},
		{`subject to c: y = 1 ==> x <= infinity;`, "keyword.operator", "==>"},
		{`var x <= infinity;`, "constant.language", "infinity"},
		{`let l = path[a, b] + tree * tour[1] + exists + sorted + known[i];`, "variable", "path|tree|tour|exists|sorted|known"},
		{`param p = [12, 1.5e-3, .5, 7..8];`, "constant.numeric", "12|1.5e-3|.5|7|8"},
		{`let l = value[i] + mean * first + from[a] + index + x1 + weights + min;`, "variable", "value|mean|first|from|index|x1|weights|min"},
	} {
		if _, err := parser.Parse("line", []byte(c.line), parser.Options{}); err != nil {
			t.Error(err)
		}
		scopes := g.scopes(c.line)
		for piece := range strings.SplitSeq(c.pieces, "|") {
			if !strings.HasPrefix(scopes[piece], c.scope) {
				t.Errorf("%s\n%s has the scope %q, want %s", c.line, piece, scopes[piece], c.scope)
			}
		}
	}
}

func TestGrammarKnowsTheBuiltIns(t *testing.T) {
	g := load(t)
	for form, names := range map[string][]string{
		"weights w = NAME(1);": owa.Names(),
		"owa[NAME(1)](s in S)": append(owa.Names(), "normalize"),
		"aggregate NAME(2);":   strings.Fields("none elementwise groups similar ratio epsilon kmeans clusters"),
		"param p = NAME(1);":   strings.Fields("abs floor ceil round sqrt exp log min max card first last prev next ord uniform normal randint sorted known"),
	} {
		for _, name := range names {
			line := strings.Replace(form, "NAME", name, 1)
			if scope := g.scopes(line)[name]; !strings.HasPrefix(scope, "support.") {
				t.Errorf("%s: %s has the scope %q", line, name, scope)
			}
		}
	}
}
