package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	pieces := []string{"a", "é", "1", ",", ";", `"`, "\n", " ", "\t"}
	for range 500 {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(",;\t"[random.IntN(3)])
		for range 5 {
			record := []string{"x", "", ""}
			for range random.IntN(12) {
				record[random.IntN(3)] += pieces[random.IntN(len(pieces))]
			}
			w.Write(record)
		}
		w.Flush()
		r := csv.NewReader(strings.NewReader(text.String()))
		r.Comma = w.Comma
		s := newScanner(text.String(), byte(w.Comma))
		for record, err := r.Read(); err == nil; record, err = r.Read() {
			if line, _ := r.FieldPos(0); !s.next() || s.line != line || len(s.fields) != len(record) {
				t.Fatalf("%q: lost the record on line %d", &text, line)
			}
			for column, want := range record {
				if got := s.cell(column); got != strings.TrimSpace(want) {
					t.Fatalf("%q: got %q, want %q", &text, got, want)
				}
			}
		}
		if s.next() || s.fault != "" {
			t.Fatalf("%q: a surplus record, or the fault %q", &text, s.fault)
		}
	}
}

// longRows are the layouts of a table with a row for each coefficient.
var longRows = map[string]string{
	"integer keys":   "%d,%d,%.2f\n",
	"text keys":      "s%d,item%d,%.3f\r\n",
	"quoted keys":    "\"s%d\",\"item %d\",%.3f\n",
	"full precision": "%d,%d,%v\n",
}

func longTable(layout string, rows int) string {
	random := rand.New(rand.NewPCG(9, 10))
	text := []byte("scenario,item,cost\n")
	for row := range rows {
		text = fmt.Appendf(text, layout, row/200+1, row%200+1, 100*random.Float64())
	}
	return string(text)
}

func readLong(t testing.TB, raw string) {
	table, err := Parse(raw, Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows := table.Rows()
	for rows.Next() {
		_, first := rows.Key(0)
		_, second := rows.Key(1)
		if _, third := rows.Number(2); first != nil || second != nil || third != nil {
			t.Fatal(first, second, third)
		}
	}
	if rows.Err() != nil {
		t.Fatal(rows.Err())
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	for name, layout := range longRows {
		allocations := func(rows int) float64 {
			raw := longTable(layout, rows)
			return testing.AllocsPerRun(1, func() { readLong(t, raw) })
		}
		if few, many := allocations(100), allocations(10_000); many > few+10 {
			t.Errorf("%s: %v allocations for 100 rows, %v for 10,000", name, few, many)
		}
	}
}

func BenchmarkLongTable(b *testing.B) {
	const rows = 2_000_000
	for name, layout := range longRows {
		b.Run(name, func(b *testing.B) {
			raw := longTable(layout, rows)
			for b.Loop() {
				readLong(b, raw)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}

func FuzzTable(f *testing.F) {
	for _, change := range forms(";") {
		f.Add(change("item;größe;2\ncafé;1.234,5;5%\n7,0;\"-3\";1.234\n"), "")
	}
	f.Add("a\r1\n2\r3\n4", "")
	f.Add("weight\n1,5\n2,5\n", ",")
	f.Add(",a,b\n0,\"1,234\",#N/A\n1,\"x\"\"\ny\",1e5\n", ".")
	f.Add("Parts\n\nitem\nbolt\n", "")
	f.Add(rawWorkbook(`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="3"><c r="A3" s="1"><v>45000.5</v></c></row>`), "")
	f.Fuzz(func(t *testing.T, raw, decimal string) {
		o := Options{Decimal: decimal, MaxUnpacked: 1 << 20}
		if _, err := matrix(raw, o); err != nil {
			if _, ok := errors.AsType[*Error](err); !ok {
				t.Fatalf("%v is a %T", err, err)
			}
		}
		if table, err := Parse(raw, o); err == nil {
			checkCells(t, table)
			table.Leading(1)
			table.TotalRows([]int{0})
			table.Notes()
		}
	})
}

// checkCells checks that a cell reads alike in every way in which it can be read.
func checkCells(t *testing.T, table *Table) {
	line, count := table.HeaderLine, 0
	for rows := table.Rows(); rows.Next(); {
		if count++; rows.Line() <= line || count > table.MaxRows() {
			t.Fatalf("row %d is on line %d, after line %d", count, rows.Line(), line)
		}
		line = rows.Line()
		for column := range table.Header {
			cell := rows.Text(column)
			number, err := rows.Number(column)
			if err != nil {
				continue
			}
			if math.IsNaN(number) || math.IsInf(number, 0) || !isNumeral(cell) {
				t.Fatalf("%q is read as %v", cell, number)
			}
			if key, err := rows.Key(column); err == nil && key.Text == "" && float64(key.Int) != number {
				t.Fatalf("%q is the key %d but the number %v", cell, key.Int, number)
			}
			if value, err := rows.Value(column); err != nil || value.Label == "" && value.Number != number {
				t.Fatalf("%q is the number %v but the value %v, %v", cell, number, value, err)
			}
		}
	}
}
