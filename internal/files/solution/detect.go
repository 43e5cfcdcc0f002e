package solution

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/files/textenc"
)

// line is a line that is not blank, without the spaces at its ends.
type line struct {
	text   string
	number int
}

func splitLines(text string) (lines []line) {
	number := 0
	for part := range strings.Lines(text) {
		number++
		if trimmed := strings.TrimSpace(part); trimmed != "" {
			lines = append(lines, line{trimmed, number})
		}
	}
	return lines
}

const noBreakSpace = "\u00a0"

func parse(file table.Options, data []byte) (*listing, error) {
	raw := string(data)
	if strings.HasPrefix(raw, "\x1f\x8b") || strings.HasPrefix(raw, "PK\x03\x04") { // .csv.gz or .xlsx
		return parseWorkbook(file, raw)
	}
	text, err := textenc.DecodeString(raw)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimSuffix(text, "\x1a"))
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return parseResult(withPlainIndents(text))
	}
	lines := splitLines(strings.ReplaceAll(text, noBreakSpace, " "))
	if len(lines) == 0 {
		return nil, faultf(0, "the file is empty")
	}
	first := lines[0].text
	switch {
	case first == "Model status" || len(lines) > 1 && strings.HasPrefix(lines[1].text, highsColumns):
		return parseHiGHS(lines, strings.HasSuffix(text, "\n"))
	case first[0] != '#' && strings.Contains(first, cbcObjective):
		return parseCBC(lines)
	case slices.ContainsFunc(lines, isFromLPSolve):
		return parseLPSolve(lines)
	case first[0] == '<' || first == "Columns" || strings.HasPrefix(first, "c Problem:") || strings.HasPrefix(first, "Problem:"):
		return nil, faultf(lines[0].number, "this kind of solution file is not read; %s", formats)
	case slices.ContainsFunc(lines, isDelimited):
		return parseTable(file, raw)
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
