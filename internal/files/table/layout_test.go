package table

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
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
		if plain && err == nil && table.TakeDoubts() == nil && !(strings.Contains(got, "'bolt' 1.5 2") && strings.Contains(got, "'nut' 7.5 8")) {
			t.Fatalf("%q gives %s", raw, got)
		}
		if table != nil {
			table.Headings(nil, Matrix{Group: "item"})
			table.Column("")
			table.Column("item")
			checkCells(t, table)
		}
	}
}
