package expand

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/model"
)

// ScenarioAdvice tells how a model from another tool gets what only the language has.
const ScenarioAdvice = "to give it parameters, scenarios and weights, read it in an .owa model with `set J from FILE columns;` and `var x[J] from FILE;`"

// ModelFile is Expand for an MPS or LP file that is the whole model.
func ModelFile(ctx context.Context, name string, data []byte, o Options) (*Result, error) {
	var faults dsl.Diagnostics
	refuse := func(code, flag, text, lacking string) {
		faults = append(faults, dsl.Diagnostic{Code: code, Range: wholeFlag(flag, text), Message: "an MPS or LP file has no " + lacking, Notes: []string{ScenarioAdvice}})
	}
	for _, setting := range slices.Sorted(maps.Keys(o.Set)) {
		refuse("bad-setting", "--set", setting+"="+o.Set[setting], "parameters to set")
	}
	if o.Weights != "" {
		refuse("bad-weights", "--weights", o.Weights, "`owa` to weigh")
	}
	if o.Aggregate != "" && strings.TrimSpace(o.Aggregate) != "none" {
		refuse("bad-aggregate", "--aggregate", o.Aggregate, "scenarios to aggregate")
	}
	if faults != nil {
		return nil, faults
	}
	file, err := mipfile.Read(ctx, name, data, o.Limits)
	if err != nil {
		return nil, err
	}
	m := file.Model
	for _, asked := range o.Show {
		asked = norm.NFC.String(strings.TrimSpace(asked))
		if shown, known := findInFile(m, asked); shown.Family == nil {
			faults = append(faults, dsl.Diagnostic{Code: "unknown-name", Range: wholeFlag("--show", asked),
				Message: fmt.Sprintf("the file has no column or row %q", suggest.Shorten(asked)), Notes: suggest.Notes(asked, known)})
		} else if !slices.ContainsFunc(m.Shown, func(s model.Shown) bool { return s.Family == shown.Family }) {
			m.Shown = append(m.Shown, shown)
		}
	}
	if faults != nil {
		return nil, faults
	}
	return &Result{Model: m, Warnings: digest(file.Warnings)}, nil
}

func wholeFlag(flag, text string) dsl.Range {
	return dsl.Range{Source: &dsl.Source{Name: flag, Text: text}, End: len(text)}
}

// findInFile returns the row, objective or column of that name, or else all the
// names. A row comes first, as results give every column anyway.
func findInFile(m *model.Model, name string) (shown model.Shown, known []string) {
	is := func(n model.Name) bool {
		known = append(known, n.Family.Name)
		return n.Family.Name == name
	}
	for i := range m.Rows {
		if is(m.Rows[i].Name) {
			return shownRows(m, m.Rows[i].Name.Family, i, 1), nil
		}
	}
	if is(m.Objective.Name) {
		return model.Shown{Family: m.Objective.Name.Family, Members: []model.Expression{m.Objective.Expression}}, nil
	}
	for j := range m.Columns {
		if is(m.Columns[j].Name) {
			value := model.Linear{Cols: []int32{int32(j)}, Coefs: []float64{1}}
			return model.Shown{Family: m.Columns[j].Name.Family, Members: []model.Expression{{Linear: value}}}, nil
		}
	}
	return model.Shown{}, known
}
