package owac_test

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// TestReleasedNamesRemain holds the exported names to the lists that the releases left.
func TestReleasedNamesRemain(t *testing.T) {
	today := exportedNames(t)
	lists, _ := filepath.Glob("testdata/released/v*.txt")
	if len(lists) == 0 {
		t.Fatal("there are no lists of released names")
	}
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			if !slices.Contains(today, strings.TrimSpace(line)) {
				t.Errorf("gone or changed since %s: %s", list, line)
			}
		}
	}
}

// exportedNames returns a line for each name that another module can use, with its type.
func exportedNames(t *testing.T) (lines []string) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes},
		".", "./dsl", "./emit", "./model", "./owa", "./parser", "./solve", "./transform")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the packages do not load: %v", err)
	}
	for _, p := range loaded {
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describe(p.Name+"."+name, object)...)
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func describe(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("%s const %s = %s", name, spell(object.Type()), object.Val())}
	case *types.TypeName:
		return describeType(name, object.Type())
	}
	return []string{name + " " + spell(object.Type())}
}

func describeType(name string, named types.Type) (lines []string) {
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, name+"."+method.Obj().Name()+" "+spell(method.Type()))
		}
	}
	fields, ok := named.Underlying().(*types.Struct)
	if !ok {
		return append(lines, name+" type "+spell(named.Underlying()))
	}
	for i := range fields.NumFields() {
		if field := fields.Field(i); field.Exported() {
			lines = append(lines, strings.TrimSpace(name+"."+field.Name()+" "+spell(field.Type())+" "+fields.Tag(i)))
		}
	}
	return append(lines, name+" type struct")
}

// spell writes a type without the names of a function's parameters, which may change.
func spell(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple) string {
		var parts []string
		for v := range tuple.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return strings.Join(parts, ", ")
	}
	parameters := list(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return "func(" + parameters + ") (" + list(signature.Results()) + ")"
}
