package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/suggest"
)

// Whatever stands around them, rows of data below a plain header are read,
// doubted or refused.
func TestNoRowOfDataIsPassedOver(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 12))
	cells := []string{"", "", "item", "Date", "2024", "2023", "2024-01-02", "1.234", "NA", "Source: us", "Owner:", `"q"`, "---", "Total", "a b", " x"}
	for range 6000 {
		delimiter := []string{",", ";", "\t", " "}[random.IntN(4)]
		var lines []string
		for range 1 + random.IntN(7) {
			var row []string
			for range random.IntN(5) {
				row = append(row, cells[random.IntN(len(cells))])
			}
			lines = append(lines, strings.Join(row, delimiter))
		}
		o := Options{Several: random.IntN(2) == 0}
		plain := random.IntN(2) == 0 && delimiter != " "
		if plain {
			lines = slices.Insert(lines, random.IntN(len(lines)+1), "nut"+delimiter+"7.5"+delimiter+"8")
			lines = slices.Insert(lines, 0, "part"+delimiter+"a"+delimiter+"b", "bolt"+delimiter+"1.5"+delimiter+"2")
		} else {
			o.HeaderLine, o.Part = random.IntN(4)-1, random.IntN(3)
		}
		raw := strings.Join(lines, "\n")
		got, err := matrix(raw, o)
		table, _ := Parse(raw, o)
		if plain && err == nil && table.Doubts() == nil && !(strings.Contains(got, "'bolt' 1.5 2") && strings.Contains(got, "'nut' 7.5 8")) {
			t.Fatalf("%q gives %s", raw, got)
		}
		if table != nil {
			table.Headings(nil, Matrix{Group: "item"})
			table.Column("")
			table.Column("item")
			checkCells(t, table)
			table.Leading(1)
			table.TotalRows([]int{0})
			table.Notes()
		}
	}
}

// ownLabels returns every word that the reader knows, and labels made to look like cues.
func ownLabels() []string {
	labels := []string{"Copyright filing 2025", "(c) do nothing", "1) cut the board", "Exported 2024-03-01", "# spare parts", "---"}
	for _, words := range []string{
		cueWords, dateWords, periodWords, nameWords, tierWords, cornerWords, totalWords, subtotalWords, wholeWords, statisticWords,
	} {
		for word := range strings.FieldsSeq(strings.ReplaceAll(words, "_", "\u00a0")) {
			labels = append(labels, word, strings.ToUpper(word), word+":", word+": the usual one of them")
		}
	}
	return labels
}

// randomTable returns a header and rows that all have the same number of cells, and different labels.
func randomTable(random *rand.Rand, labels []string) (rows [][]string) {
	width, height, empty, kind := 1+random.IntN(4), 2+random.IntN(7), random.Float64(), random.IntN(4)
	seen := map[string]bool{}
	for len(rows) < height {
		row := []string{labels[random.IntN(len(labels))]}
		if len(rows) > 1 && kind < 2 {
			row[0] = fmt.Sprintf([]string{"200%d", "2024-01-0%d"}[kind], len(rows))
		}
		for len(row) < width {
			switch {
			case rows != nil && random.Float64() < empty:
				row = append(row, "")
			case rows == nil || random.IntN(5) == 0:
				row = append(row, labels[random.IntN(len(labels))])
			default:
				row = append(row, fmt.Sprint(random.IntN(100)))
			}
		}
		if !seen[row[0]] {
			seen[row[0]] = true
			rows = append(rows, row)
		}
	}
	return rows
}

func TestNoMemberIsLostWithoutANote(t *testing.T) {
	const trials = 5000
	random, labels := rand.New(rand.NewPCG(19, 4)), ownLabels()
	whole := 0
	for range trials {
		rows, delimiter := randomTable(random, labels), []string{",", ";", "\t"}[random.IntN(3)]
		raw := ""
		for _, row := range rows {
			raw += strings.Join(row, delimiter) + "\n"
		}
		table, err := Parse(raw, Options{})
		if err != nil {
			t.Fatalf("%q: %v", raw, err)
		}
		read, pass := map[string]bool{}, table.Rows()
		for pass.Next() {
			read[pass.Text(0)] = true
		}
		if pass.Err() != nil {
			continue
		}
		if len(read) == len(rows)-1 {
			whole++
		}
		notes := strings.Join(table.Notes(), "\n")
		for i, row := range rows[1:] {
			isHeader := table.HeaderLine == i+2 && strings.Contains(notes, fmt.Sprintf("the header %s on line %d", suggest.Quote(row[0]), i+2))
			if !read[row[0]] && !isHeader && !strings.Contains(notes, suggest.Quote(row[0])) {
				t.Fatalf("%q loses %q, with the notes %q", raw, row[0], notes)
			}
		}
	}
	if whole < trials*3/4 {
		t.Errorf("only %d of %d tables are read whole", whole, trials)
	}
}
