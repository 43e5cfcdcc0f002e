package solution

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/files/naming"
	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/model"
)

// match returns the entry that gives each column its value, or nil.
func match(l *listing, m *model.Model, spare func(entry string) bool) ([]*entry, error) {
	exportedNames, ownNames := naming.Columns(m).Names, make([]string, len(m.Columns))
	exported, own := make(map[string]int, len(m.Columns)), make(map[string]int, len(m.Columns))
	for j := range m.Columns {
		if m.Columns[j].Name.IsHelper() { // helpers come last, and their values follow from the others
			exportedNames, ownNames = exportedNames[:j], ownNames[:j]
			break
		}
		ownNames[j] = m.Columns[j].Name.String()
		exported[exportedNames[j]], own[ownNames[j]] = j, j
	}
	// A model may have both x and v_x, so the file as a whole decides which v_x means.
	preferred, other := own, exported
	usesOnly := func(these, others map[string]int) bool {
		return slices.ContainsFunc(l.entries, func(e entry) bool {
			_, inThese := these[e.name]
			_, inOthers := others[e.name]
			return inThese && !inOthers && !naming.IsAuxiliary(e.name)
		})
	}
	// A solver gives the model's own names where the model is an MPS or LP file.
	fromExport := usesOnly(exported, own) || l.exported && !usesOnly(own, exported)
	if fromExport {
		preferred, other = exported, own
	}
	sources := make([]*entry, len(m.Columns))
	for i := range l.entries {
		e := &l.entries[i]
		j, found := preferred[e.name]
		if !found && fromExport && (naming.IsAuxiliary(e.name) || l.exported && naming.IsRow(e.name)) {
			continue
		}
		if !found {
			j, found = other[e.name]
		}
		if !found {
			j, found = own[respell(e.name)]
		}
		switch {
		case !found && (naming.IsAuxiliary(e.name) || spare(e.name)):
		case !found:
			advice := append(suggest.Notes(e.name, slices.Concat(ownNames, exportedNames)), "is the file for this model and its data?")
			return nil, faultf(e.line, "the model has no variable %s; %s", quote(e.name), advice[0])
		case sources[j] != nil && sources[j].value != e.value:
			return nil, faultf(e.line, "%s already has another value, from line %d", ownNames[j], sources[j].line)
		default:
			sources[j] = e
		}
	}
	return sources, nil
}

// respell returns a name as model.Name prints it, given one such as x["a", New York].
func respell(name string) string {
	family, rest, indexed := strings.Cut(norm.NFC.String(name), "[")
	rest, closed := strings.CutSuffix(rest, "]")
	if indexed && !closed {
		return name
	}
	f := &model.Family{Name: strings.TrimSpace(family)}
	for more := indexed; more; f.Arity++ {
		var label string
		rest = strings.TrimSpace(rest)
		if quoted, err := strconv.QuotedPrefix(rest); err == nil && quoted[0] == '"' {
			label, _ = strconv.Unquote(quoted)
			var stray string
			if stray, rest, more = strings.Cut(rest[len(quoted):], ","); strings.TrimSpace(stray) != "" {
				return name
			}
		} else {
			label, rest, more = strings.Cut(rest, ",")
			label = strings.TrimSpace(label)
		}
		f.Labels = append(f.Labels, label)
	}
	return model.Name{Family: f}.String()
}
