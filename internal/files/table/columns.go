package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/language/suggest"
)

// Column returns the column that has a name. An exact match comes first; failing
// that, letter case and spaces are forgiven. The name "" is the first column, if
// that has none.
func (t *Table) Column(name string) (int, error) {
	column, err := t.find(name)
	if err != nil && t.rival != nil {
		// The name may show that the first row was a title.
		lower := *t
		lower.setHeader(*t.rival)
		if column, lowerErr := lower.find(name); lowerErr == nil {
			*t = lower
			t.rival = nil
			return column, nil
		}
	}
	t.rival = nil
	return column, err
}

func (t *Table) find(name string) (int, error) {
	name = norm.NFC.String(trim(name))
	if name == "" && t.Header[0] == "" {
		return 0, nil
	}
	for _, form := range []func(string) string{trim, loose} {
		found, wanted := -1, form(name)
		for column, header := range t.Header {
			if header == "" || form(header) != wanted {
				continue
			}
			if found >= 0 {
				return 0, t.Errorf(t.HeaderLine, -1, "columns %d and %d both answer to the name %s", found+1, column+1, quote(name)).
					note("rename one of them")
			}
			found = column
		}
		if found >= 0 {
			return found, nil
		}
	}
	return 0, t.noSuchColumn(name)
}

func (t *Table) noSuchColumn(name string) error {
	e := t.Errorf(t.HeaderLine, -1, "there is no column %s", quote(name))
	if near, ok := Nearest(name, t.Header); ok {
		e.note("did you mean %s?", quote(near))
	}
	return e.note("the header has %s", list(t.Header))
}

// list shows the first few of some names.
func list(names []string) string {
	const most = 8
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, quote(name))
	}
	if len(names) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

// loose returns the form in which names are compared.
func loose(name string) string { return strings.Join(foldedWords(name), "") }

// foldedWords splits a name at spaces and underscores, composed and in lower case.
func foldedWords(name string) []string {
	name = strings.ReplaceAll(strings.ToLower(strings.ToUpper(norm.NFC.String(name))), "ß", "ss")
	return strings.Fields(strings.ReplaceAll(name, "_", " "))
}

// IsTotal reports whether a key is what spreadsheets call a row or column of sums.
func IsTotal(key string) bool {
	switch strings.TrimSuffix(loose(key), ":") {
	case "total", "totals", "grandtotal", "sum", "summe", "gesamt", "gesamtergebnis", "totalgénéral", "totalgeneral", "totale", "totaal":
		return true
	}
	return false
}

// Nearest returns the candidate that name is most likely a slip for.
func Nearest(name string, candidates []string) (string, bool) {
	if near := suggest.Closest(name, candidates); near != "" {
		return near, true
	}
	for _, candidate := range candidates {
		if words := foldedWords(candidate); len(words) > 1 && words[0] == loose(name) { // "size" for "Size (kg)"
			return candidate, true
		}
	}
	return "", false
}

// Leading returns the n columns that hold the keys where a statement names
// none: the first ones, after any that are empty or only number the rows.
func (t *Table) Leading(n int) ([]int, error) {
	if t.rival != nil && t.doubtful {
		return nil, t.Errorf(t.HeaderLine, -1, "%s may be the header, or a title above the header %s", quote(t.Header[0]), quote(t.rival.cell(0))).
			note("name the header with key(%s) or key(%s)", quote(t.Header[0]), quote(t.rival.cell(0)))
	}
	t.rival = nil
	var columns []int
	for column := 0; column < len(t.Header) && len(columns) < n; column++ {
		if t.Header[column] == "" {
			idle, err := t.isIdle(column, len(columns) == 0)
			if err != nil {
				return nil, err
			}
			if idle {
				continue
			}
		}
		columns = append(columns, column)
	}
	if len(columns) < n {
		return nil, t.Errorf(t.HeaderLine, -1, "%d key columns are needed, but the table has %d", n, len(columns)).
			note("the header has %s", list(t.Header))
	}
	return columns, nil
}

// Heading is a column whose header cell serves as a key.
type Heading struct {
	Column int
	Key    Key
}

// Headings returns the columns of a matrix: all but those taken, and those
// without a name that are empty or stand before every name. No two keys are equal.
func (t *Table) Headings(taken []int) ([]Heading, error) {
	skip := make([]bool, len(t.Header))
	for _, column := range taken {
		skip[column] = true
	}
	header := Rows{t: t, s: t.head}
	var headings []Heading
	seen := map[Key]int{}
	for column, name := range t.Header {
		if skip[column] || name == "" {
			continue
		}
		key, err := header.Key(column)
		if err != nil {
			return nil, err
		}
		if first, repeated := seen[key]; repeated {
			return nil, t.Errorf(t.HeaderLine, -1, "columns %d and %d are both named %s", first+1, column+1, quote(name))
		}
		key.Text = strings.Clone(key.Text)
		seen[key] = column
		headings = append(headings, Heading{column, key})
	}
	return headings, t.checkNameless(skip)
}

// checkNameless refuses a value in a column that has no name and is not
// skipped, since a matrix would lose it.
func (t *Table) checkNameless(skip []bool) error {
	first := 0
	for first < len(t.Header) && t.Header[first] == "" {
		first++
	}
	nameless := func(column int) bool {
		return column >= len(t.Header) || t.Header[column] == "" && !skip[column]
	}
	possible := t.workbook
	for column := first; column < len(t.head.fields); column++ {
		possible = possible || nameless(column)
	}
	for rows := t.Rows(); possible && rows.Next(); {
		for column := first; column < len(rows.s.fields); column++ {
			if nameless(column) && !rows.Empty(column) {
				return rows.Errorf(column, "%s stands in a column that has no name in the header", quote(rows.Text(column))).
					note("give the column a name; except(...) can then leave it out")
			}
		}
	}
	return nil
}
