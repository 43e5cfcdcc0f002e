package table

import "strings"

// sampleRows is how many rows are looked at to find the delimiter and header.
const sampleRows = 64

// firstScanner returns a scanner at the start of the table, and sets the
// delimiter: the one that a "sep=" line states, or else the one that splits the
// longest run of rows. In a tie the character that is rarer in cells wins.
func (t *Table) firstScanner() scanner {
	if t.workbook {
		return t.scanner()
	}
	if t.delimiter = statedDelimiter(t.text); t.delimiter != 0 {
		s := t.scanner()
		if t.start == 0 {
			s.split()
		}
		return s
	}
	t.delimiter = ','
	longest := 0
	for _, delimiter := range []byte("\t;,|") {
		if run := longestSplitRun(t.text[t.start:], delimiter); run > longest {
			t.delimiter, longest = delimiter, run
		}
	}
	return t.scanner()
}

func (t *Table) scanner() scanner {
	s := newScanner(t.text, t.delimiter)
	s.pos, s.lines = t.start, t.linesAbove
	return s
}

// statedDelimiter reads a first line such as "sep=;", or returns 0.
func statedDelimiter(text string) byte {
	const prefix = "sep="
	text = strings.TrimPrefix(text, `"`)
	if len(text) <= len(prefix) || !strings.EqualFold(text[:len(prefix)], prefix) {
		return 0
	}
	delimiter := text[len(prefix)]
	rest := strings.TrimLeft(text[len(prefix)+1:], "\" \t,;")
	if !strings.Contains(",;\t|: ", string(rune(delimiter))) || rest != "" && rest[0] != '\n' && rest[0] != '\r' {
		return 0
	}
	return delimiter
}

func longestSplitRun(text string, delimiter byte) int {
	s := newScanner(text, delimiter)
	rows, run, longest := 0, 0, 0
	for ; rows < sampleRows && s.next(); rows++ {
		// The rule under a database's header has + where its rows have |.
		if run++; !splitsWell(&s) && !(delimiter == '|' && run > 1 && isRule(&s)) {
			run = 0
		}
		longest = max(longest, run)
	}
	if delimiter == '|' && 2*longest <= rows {
		return 0
	}
	return longest
}

// splitsWell reports whether the scanner's delimiter separates cells in the
// current record, and is neither padding nor part of numbers.
func splitsWell(s *scanner) bool {
	if len(s.fields) < 2 {
		return false
	}
	switch s.delimiter {
	case '\t':
		first := s.cell(0)
		return s.filledWidth() > 1 && !strings.HasSuffix(first, ",") && !strings.HasSuffix(first, ";")
	case ',':
		line := s.text[s.start:s.end]
		return !strings.ContainsAny(trim(line), ";\t|") || !commasAreInNumbers(line)
	}
	return true
}

func commasAreInNumbers(line string) bool {
	for i := range len(line) {
		if line[i] == ',' && (i == 0 || i+1 == len(line) || !isDigit(line[i-1]) || !isDigit(line[i+1])) {
			return false
		}
	}
	return true
}
