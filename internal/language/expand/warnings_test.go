package expand

import (
	"fmt"
	"slices"
	"testing"

	"github.com/owac/owac/parser"
)

func TestManyWarningsOfAKindAreCounted(t *testing.T) {
	text := "minimize z: 0;"
	for i := range 50 {
		text += fmt.Sprintf("var v%d;", i)
	}
	file, err := parser.Parse("unused.owa", []byte(text), parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := Expand(t.Context(), file, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if w := result.Warnings; len(w) != 20 || !slices.Contains(w[19].Notes, "further warnings of this kind are not shown: 30") {
		t.Errorf("got %v", w)
	}
}
