package dsl_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/parser"
)

func parse(t *testing.T, text string) *dsl.File {
	t.Helper()
	file, err := parser.Parse("model.owa", []byte(text), parser.Options{})
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return file
}

// meaning prints a tree without its places and spellings.
func meaning(out *strings.Builder, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		meaning(out, v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			meaning(out, v.Index(i))
		}
		out.WriteString("; ")
	case reflect.Struct:
		out.WriteString(v.Type().Name() + "{")
		for field, value := range v.Fields() {
			if field.Type != reflect.TypeFor[dsl.Range]() && field.Name != "Literal" {
				meaning(out, value)
			}
		}
		out.WriteString("}")
	default:
		fmt.Fprintf(out, "%#v ", v)
	}
}

func content(file *dsl.File) string {
	var out strings.Builder
	meaning(&out, reflect.ValueOf(file.Statements))
	for _, comment := range file.Comments {
		out.WriteString("\n" + strings.TrimSpace(comment.Text))
	}
	return out.String()
}

// format formats text, and checks what holds for every model.
func format(t *testing.T, text string) string {
	t.Helper()
	before := parse(t, text)
	formatted := string(dsl.Format(before))
	after := parse(t, formatted)
	if content(before) != content(after) {
		t.Fatalf("the model or its comments changed from\n%s\nto\n%s", text, formatted)
	}
	if again := string(dsl.Format(after)); again != formatted {
		t.Fatalf("formatting\n%s\ngave\n%s\nand then\n%s", text, formatted, again)
	}
	if strings.Contains(formatted, " \n") || strings.Contains(formatted, "\n\n\n") || strings.HasPrefix(formatted, "\n") {
		t.Fatalf("stray space in\n%q", formatted)
	}
	return formatted
}

// layouts returns pairs of files: a model as typed, and its canonical form.
func layouts(t testing.TB) []txtar.File {
	archive, err := txtar.ParseFile("testdata/format.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

func TestFormatLayouts(t *testing.T) {
	for pair := range slices.Chunk(layouts(t), 2) {
		t.Run(pair[0].Name, func(t *testing.T) {
			if got := format(t, string(pair[0].Data)); got != string(pair[1].Data) {
				t.Errorf("got\n%s\nwant\n%s", got, pair[1].Data)
			}
		})
	}
}

func TestFormatFileEdges(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "",
		"\n\n;\n":                        "",
		"# only":                         "# only\n",
		"; # after nothing\nvar x;":      "# after nothing\nvar x;\n",
		"var x;# end  ":                  "var x;  # end\n",
		"\uFEFFvar x; # a\r\n\r\nvar y;": "var x;  # a\n\nvar y;\n",
		"var x;\r\r\rvar\u00a0y;\r":      "var x;\n\nvar y;\n",
	} {
		if got := format(t, text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestFormatTreeWithoutSource(t *testing.T) {
	file := &dsl.File{Statements: []dsl.Statement{
		&dsl.Param{Name: &dsl.Ident{Name: "file"}, Value: &dsl.Text{Value: `a"b`}},
		&dsl.Param{Name: &dsl.Ident{Name: "n"}, Value: &dsl.Number{Value: 2.5}},
	}}
	if got, want := string(dsl.Format(file)), "param file = \"a\\\"b\";\nparam n = 2.5;\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFormatLongSum(t *testing.T) {
	formatted := format(t, "minimize z: x"+strings.Repeat(" + 2*x[1]", 20_000)+";")
	for line := range strings.Lines(formatted) {
		if len(line) > 101 {
			t.Fatalf("the line is too long: %s", line)
		}
	}
}

func TestFormatKeepsTidyModels(t *testing.T) {
	paths, _ := filepath.Glob("../../shared/data/*/*.owa")
	if len(paths) == 0 {
		t.Skip("the public data is not beside the checkout")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		formatted := format(t, string(text))
		for line := range strings.Lines(string(text)) {
			if len(line) <= 101 && !strings.Contains(formatted, line) {
				t.Errorf("%s: this line changed: %s", path, line)
			}
		}
	}
}

var tokenPattern = regexp.MustCompile(`#.*|"(?:\\.|[^"])*"|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|[\pL_][\pL\d_]*|[<>=!]=|\.\.|\S`)

// statements returns the tokens of each statement in the canonical layouts.
func statements(t *testing.T) [][]string {
	var all [][]string
	var tokens []string
	for pair := range slices.Chunk(layouts(t), 2) {
		for _, token := range tokenPattern.FindAllString(string(pair[1].Data), -1) {
			if token[0] != '#' {
				tokens = append(tokens, token)
			}
			if token == ";" {
				all, tokens = append(all, tokens), nil
			}
		}
	}
	return all
}

func TestFormatIgnoresSpacing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, tokens := range statements(t) {
		var scattered strings.Builder
		for _, token := range tokens {
			scattered.WriteString(token + []string{" ", "\n", "\t", "\r\n\n  "}[random.IntN(4)])
		}
		if got, want := format(t, scattered.String()), format(t, strings.Join(tokens, " ")); got != want {
			t.Errorf("one statement has two layouts:\n%s%s", got, want)
		}
	}
}

// A comment stays behind its token, but for the punctuation that hugs that.
func TestFormatKeepsCommentsInPlace(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	places := func(text string) []string {
		return slices.DeleteFunc(tokenPattern.FindAllString(text, -1), func(token string) bool {
			return strings.Contains(",;:", token)
		})
	}
	for _, tokens := range statements(t) {
		for range 12 {
			var text strings.Builder
			rarity := 1 + random.IntN(len(tokens))
			for i, token := range tokens {
				text.WriteString(token + " ")
				for random.IntN(rarity+1) == 0 {
					fmt.Fprintf(&text, "%s# %d\n", strings.Repeat("\n", random.IntN(3)), i)
				}
			}
			if got := format(t, text.String()); !slices.Equal(places(got), places(text.String())) {
				t.Fatalf("a comment moved from\n%s\nto\n%s", &text, got)
			}
		}
	}
}

func FuzzFormat(f *testing.F) {
	for _, file := range layouts(f) {
		for paragraph := range strings.SplitSeq(string(file.Data), "\n\n") {
			f.Add(paragraph)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := parser.Parse("model.owa", []byte(text), parser.Options{}); err == nil {
			format(t, text)
		}
	})
}
