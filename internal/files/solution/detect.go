package solution

import (
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/files/textenc"
	"github.com/owac/owac/internal/system/memory"
)

// line is a line that is not blank, without the spaces at its ends.
type line struct {
	text   string
	number int
}

// The memory that reading takes, in bytes: for each byte of the file as its text is
// decoded and tidied, for each byte of JSON, and for each byte of a line that is split.
const textCopies, jsonCopies, fieldCopies = 3, 4, 32

func splitLines(text string) (lines []line, err error) {
	number, longest := 0, 0
	for part := range strings.Lines(text) {
		number++
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		if lines, err = memory.Append(wholeFile, lines, line{part, number}); err != nil {
			return nil, asFault(err)
		}
		longest = max(longest, len(part))
	}
	return lines, roomFor(fieldCopies * longest)
}

func parse(file table.Options, data []byte) (*listing, error) {
	if err := roomFor(textCopies * len(data)); err != nil {
		return nil, err
	}
	raw := string(data)
	if strings.HasPrefix(raw, "\x1f\x8b") || strings.HasPrefix(raw, "PK\x03\x04") { // .csv.gz or .xlsx
		return parseWorkbook(file, raw)
	}
	text, err := textenc.DecodeString(raw)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u00a0", " ").Replace(strings.TrimSuffix(text, "\x1a"))
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return parseResult(text)
	}
	lines, err := splitLines(text)
	if err != nil {
		return nil, err
	}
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
