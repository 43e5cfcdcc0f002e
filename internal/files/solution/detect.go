package solution

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/textenc"
)

// line is a line that is not blank, without the spaces at its ends.
type line struct {
	text   string
	number int
}

func splitLines(text string) []line {
	var lines []line
	for i, part := range strings.Split(text, "\n") {
		if part = strings.TrimSpace(part); part != "" {
			lines = append(lines, line{part, i + 1})
		}
	}
	return lines
}

func parse(name, raw string) (*listing, error) {
	if strings.HasPrefix(raw, "\x1f\x8b") || strings.HasPrefix(raw, "PK\x03\x04") { // .csv.gz or .xlsx
		return parseWorkbook(name, raw)
	}
	text, err := textenc.DecodeString(raw)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(strings.TrimSuffix(text, "\x1a"))
	lines := splitLines(text)
	if len(lines) == 0 {
		return nil, faultf(0, "the file is empty")
	}
	first := lines[0].text
	switch {
	case first[0] == '{':
		return parseResult(text)
	case first == "Model status" || len(lines) > 1 && strings.HasPrefix(lines[1].text, highsColumns):
		return parseHiGHS(lines, strings.HasSuffix(text, "\n"))
	case first[0] != '#' && strings.Contains(first, cbcObjective):
		return parseCBC(lines)
	case slices.ContainsFunc(lines, isFromLPSolve):
		return parseLPSolve(lines)
	case first[0] == '<' || first == "Columns" || strings.HasPrefix(first, "c Problem:") || strings.HasPrefix(first, "Problem:"):
		return nil, faultf(lines[0].number, "this kind of solution file is not read; %s", formats)
	case slices.ContainsFunc(lines, isDelimited):
		return parseTable(name, raw)
	}
	return parsePairs(lines)
}

const formats = `owac reads its own JSON, a table of names and values, lines of "name value", and the usual output of CBC, HiGHS and lp_solve`

// isDelimited reports whether a line has a comma, a semicolon or a tab outside a name's brackets.
func isDelimited(l line) bool {
	if l.text[0] == '#' || strings.Contains(l.text, scipCost) || scipHeading(l.text) != "" {
		return false
	}
	before, _, _ := strings.Cut(l.text, "[")
	after := l.text[strings.LastIndexByte(l.text, ']')+1:]
	return strings.ContainsAny(before, ",;\t") || strings.ContainsAny(after, ",;\t")
}
