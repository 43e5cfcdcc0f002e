package table

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// onlyCell returns a pass that stands on a row with one cell of interest, in column 1.
func onlyCell(t *testing.T, cell string) *Rows {
	t.Helper()
	table, err := Parse("k;v\nx;"+cell+"\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	rows := table.Rows()
	if !rows.Next() {
		t.Fatalf("%q: no row: %v", cell, rows.Err())
	}
	return rows
}

func TestNumbers(t *testing.T) {
	for cell, want := range map[string]float64{
		"7": 7, "+7": 7, "007": 7, "7.": 7, ".5": 0.5, ",5": 0.5, "−2,5": -2.5, "–2": -2, `" 3 "`: 3,
		"1e3": 1000, "1,5E-02": 0.015, "1.234E+03": 1234, "1e-400": 0, "5%": 0.05, "7 %": 0.07, "-1,1\u00a0%": -0.011,
		"0.123": 0.123, "0,123": 0.123, "1234,567": 1234.567, "1,234.5": 1234.5, "1.234,5": 1234.5,
		"1,234,567": 1234567, "1.234.567": 1234567, "12,34,567.5": 1234567.5, "1 234": 1234,
		"1\u202f234,5": 1234.5, "1\u00a0234.5": 1234.5, "1'234.5": 1234.5, "1’234": 1234,
		"0.1234567890123456789": 0.1234567890123456789, "123456789012345678901": 123456789012345678901,
	} {
		if got, err := onlyCell(t, cell).Number(1); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", cell, got, err, want)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for cause, cells := range map[string][]string{
		"is not a number": {
			"0x10", "0x1p3", "1_000", "inf", "-Inf", "Infinity", "NA", "n/a", "-", ".", "%", "e5", "1e", "1e+", "1d3",
			"--1", "1-", "(1)", "1/2", "5 kg", "$5", "1 2", "1 23", "1,2,3", "1.2.3", "12,34.5", "1,234,56", "0,123.4",
			"1.234 567", "1 234,567.8", "01.02.2024", "2024-01-02", "12:30", "5%%", "１２", "TRUE", "<5",
		},
		"missing or failed": {"#N/A", "NaN", "nan", "#DIV/0!", "#NAME?", "#WERT!", "#NV", "#####", "Err:502"},
		"is empty":          {"", `""`, " "},
		"too large":         {"1e309", "-1e999"},
		"is ambiguous":      {"1,234", "1.234", "-123.456", "1,234%"},
	} {
		for _, cell := range cells {
			if got, err := onlyCell(t, cell).Number(1); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: got %v, %v; want %q", cell, got, err, cause)
			}
		}
	}
}

func TestDecimalMark(t *testing.T) {
	point, comma := Options{Decimal: "."}, Options{Decimal: ","}
	check(t, []readingCase{
		{raw: "k;a\nx;1,234\n", want: `error: t.csv:2: column "a": "1,234" is ambiguous: the file does not show whether its decimal mark is a point or a comma; add decimal(".") to read it as 1234, or decimal(",") to read it as 1.234`},
		{raw: "k\ta\nx\t1.234\n", want: `error: t.csv:2: column "a": "1.234" is ambiguous`},
		{raw: "k,a\nx,1.234\ny,\"1,234\"\n", want: `error: t.csv:3: column "a": "1,234" is ambiguous`},
		{raw: "k,a\nx,1.234\n", want: "'a' | 'x' 1.234"},
		{raw: "k,a\n\"x\",1.234\n", want: "'a' | 'x' 1.234"},
		{raw: "k,a\nx,1.234\n", options: comma, want: "'a' | 'x' 1234"},
		{raw: "k;a\nx;1,234\ny;1.234\n", options: point, want: "'a' | 'x' 1234 | 'y' 1.234"},
		{raw: "k;a\nx;1,234\ny;1.234\n", options: comma, want: "'a' | 'x' 1.234 | 'y' 1234"},
		{raw: "k;a\nx;1,5\n", options: point, want: `error: t.csv:2: column "a": "1,5" is not a number under decimal(".")`},

		// Other cells tell, wherever they stand.
		{raw: "k;a\nx;1.234\ny;2,5\nz;1.234\n", want: "'a' | 'x' 1234 | 'y' 2.5 | 'z' 1234"},
		{raw: "k,a\nx,1.234\ny,\"2,5\"\n", want: "'a' | 'x' 1234 | 'y' 2.5"},
		{raw: "k,a,b\nx,\"1,234\",0.5\n", want: "'a' 'b' | 'x' 1234 0.5"},
		{raw: "k;a\nx;1.234\ny;1.234.567\n", want: "'a' | 'x' 1234 | 'y' 1.234567e+06"},
		{raw: "k;a\n1.1;1.234\n1.2;2.500\n", want: `error: t.csv:2: column "a": "1.234" is ambiguous`},

		// Mixed conventions.
		{raw: "k;a\nx;1.5\ny;2,5\n", want: `error: t.csv:3: column "a": "2,5" does not fit the decimal mark "." of line 2`},
		{raw: "k;a;b\nx;1,5;2.5\n", want: `error: t.csv:2: column "b": "2.5" does not fit`},
		{raw: "k;a\nx;1.5\ny;1.234\nz;2,5\n", want: `error: t.csv:4: column "a": "2,5" does not fit`},
		{raw: "k;a;b;c\nx;1.234;1.5;2,5\n", want: `error: t.csv:2: column "a": "1.234" is ambiguous`},
		{raw: "k,a,tags\nx,1.234,\"1,2\"\n", want: `error: t.csv:2: column "a": "1.234" is ambiguous`},
		{raw: "k,ip,a\n\"x\",10.100.100.100,1.234\n", keys: []string{"k", "ip"}, want: "'a' | 'x' '10.100.100.100' 1.234"},
	})
}

func TestColumnOfDecimalCommas(t *testing.T) {
	table, err := Parse("weight\n0,5\n0,25\n1\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	var got []float64
	for rows := table.Rows(); rows.Next(); {
		number, _ := rows.Number(0)
		got = append(got, number)
	}
	if fmt.Sprint(table.Header, got) != "[weight] [0.5 0.25 1]" {
		t.Errorf("got %v %v", table.Header, got)
	}
}

func TestKeys(t *testing.T) {
	for cell, want := range map[string]string{
		"7": "7", "7.0": "7", "7,00": "7", " 7 ": "7", `"7"`: "7", "-7": "-7", "−7": "-7", "0": "0", "0.0": "0",
		"1,234,567": "1234567", "1e+05": "100000", "1,25E+02": "125", "1.25e+01": "'1.25e+01'", "999999999999999999": "999999999999999999",
		"007": "'007'", "7a": "'7a'", "+7": "'+7'", "1e3": "'1e3'", "700%": "'700%'", "1.10": "'1.10'",
		"12345678901234567890": "'12345678901234567890'", "10.100.100.100": "'10.100.100.100'",
		"NA": "'NA'", "#1": "'#1'", "cafe\u0301": "'café'", "a b\u200b": "'a b'",
		"": "the key is empty", "#N/A": "missing or failed", "NaN": "missing or failed", "1.000": "is ambiguous",
	} {
		key, err := onlyCell(t, cell).Key(1)
		if err == nil && show(key) != want || err != nil && !(strings.Contains(want, " ") && strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %s, %v; want %s", cell, show(key), err, want)
		}
	}
}

func TestValues(t *testing.T) {
	for cell, want := range map[string]Value{
		"2,5": {Number: 2.5}, "0": {}, "7.0": {Number: 7}, "007": {Label: "007"}, " cafe\u0301": {Label: "café"},
	} {
		if got, err := onlyCell(t, cell).Value(1); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", cell, got, err, want)
		}
	}
	for _, cell := range []string{"#N/A", "NaN", "", "1,234"} {
		if got, err := onlyCell(t, cell).Value(1); err == nil {
			t.Errorf("%q: got %v, want an error", cell, got)
		}
	}
}

func TestNumbersAreRoundedAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	text := []byte("k,v\n")
	for range 50_000 {
		value := (random.Float64() - 0.5) * math.Pow10(random.IntN(14))
		text = append(strconv.AppendFloat(append(text, "x,"...), value, "fffg"[random.IntN(4)], random.IntN(18)-1, 64), '\n')
	}
	table, err := Parse(string(text), Options{})
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for rows := table.Rows(); rows.Next(); count++ {
		want, _ := strconv.ParseFloat(rows.Text(1), 64)
		if got, err := rows.Number(1); got != want || err != nil {
			t.Fatalf("%s: got %v, %v", rows.Text(1), got, err)
		}
	}
	if count != 50_000 {
		t.Errorf("read %d rows", count)
	}
}
