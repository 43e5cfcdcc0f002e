// Package naming gives columns and rows the names that they have in exported
// files: a prefix, then ASCII letters, digits and underscores, which every
// solver reads as a name.
package naming

import (
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/model"
)

// The prefixes. None begins another, so names of different kinds never collide.
const (
	Variable        = "v_"
	Constraint      = "c_"
	AuxiliaryColumn = "aux_"
	AuxiliaryRow    = "def_"
)

// Lower and Upper go before a name to give the row that states one of its limits.
const Lower, Upper = "lo_", "hi_"

// longest leaves room for a further prefix within CBC's 100 characters.
const longest = 96

// List holds unique names.
type List struct {
	Names []string
	// Obscure lists the positions of the names that end in a checksum, because
	// their letters alone do not tell which member they stand for.
	Obscure []int
}

// Columns names the model's columns. The names of the modeller's columns do not
// depend on their order, nor on the auxiliary ones.
func Columns(m *model.Model) List {
	return unique(len(m.Columns), Variable, AuxiliaryColumn, func(j int) model.Name { return m.Columns[j].Name })
}

// Rows names the model's rows.
func Rows(m *model.Model) List {
	return unique(len(m.Rows), Constraint, AuxiliaryRow, func(i int) model.Name { return m.Rows[i].Name })
}

// Word returns text as a short name without a prefix.
func Word(text string) string {
	word, _ := appendPlain(nil, text)
	return string(word[:min(len(word), longest/2)])
}

// IsAuxiliary reports whether name is that of a column added by a transform or an export.
func IsAuxiliary(name string) bool {
	return strings.HasPrefix(name, AuxiliaryColumn) && !strings.ContainsFunc(name, func(r rune) bool { return !isPlain(r) })
}

// IsRow reports whether an exported name is that of a row.
func IsRow(name string) bool {
	return slices.ContainsFunc([]string{Constraint, AuxiliaryRow, Lower, Upper}, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

func unique(count int, own, auxiliary string, nameOf func(int) model.Name) List {
	list := List{Names: make([]string, count)}
	obscure := make([]bool, count)
	taken := make(map[string]int32, count)
	var text []byte
	for i := range count {
		name, prefix := nameOf(i), own
		if name.Family.Auxiliary {
			prefix = auxiliary
		}
		text, obscure[i] = appendName(append(text[:0], prefix...), name)
		list.Names[i] = string(text)
		if first, ok := taken[list.Names[i]]; ok {
			obscure[first], obscure[i] = true, true
		} else {
			taken[list.Names[i]] = int32(i)
		}
	}
	for i := range count {
		if obscure[i] {
			list.Names[i] = withChecksum(list.Names[i], nameOf(i), taken)
			list.Obscure = append(list.Obscure, i)
		}
	}
	return list
}

// withChecksum returns a name that is not taken, and takes it. A counter would
// make a solution file mean something else once the data is reordered.
func withChecksum(plain string, name model.Name, taken map[string]int32) string {
	const suffix = len("_01234567")
	sum := fnv.New32a()
	sum.Write([]byte(name.String()))
	for attempt := 0; ; attempt++ {
		if attempt > 0 { // the same name twice, or a chance in billions
			fmt.Fprint(sum, len(taken))
		}
		candidate := fmt.Sprintf("%s_%08x", plain[:min(len(plain), longest-suffix)], sum.Sum32())
		if _, ok := taken[candidate]; !ok {
			taken[candidate] = 0
			return candidate
		}
	}
}

func appendName(text []byte, name model.Name) (_ []byte, obscure bool) {
	text, obscure = appendPlain(text, name.Family.Name)
	for _, label := range name.Index() {
		var lost bool
		text, lost = appendPlain(append(text, '_'), label)
		obscure = obscure || lost
	}
	return text, obscure || len(text) > longest
}

// appendPlain drops accents and writes anything else unusual as an underscore.
// It reports whether a letter or digit was lost that way.
func appendPlain(text []byte, label string) (_ []byte, lost bool) {
	if strings.ContainsFunc(label, func(r rune) bool { return r >= utf8.RuneSelf }) {
		label = norm.NFD.String(label)
	}
	for _, r := range label {
		switch {
		case isPlain(r):
			text = append(text, byte(r))
		case !unicode.Is(unicode.Mn, r):
			text = append(text, '_')
			lost = lost || unicode.IsLetter(r) || unicode.IsDigit(r)
		}
	}
	return text, lost
}

func isPlain(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_'
}
