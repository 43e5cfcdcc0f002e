package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

func show(key Key) string {
	if key.Text == "" {
		return fmt.Sprint(key.Int)
	}
	return "'" + key.Text + "'"
}

// matrix reads a file as a parameter with `columns` does, and prints it with
// " | " between rows. The key columns are those named, or else the first.
func matrix(raw string, o Options, keyNames ...string) (string, error) {
	o.Name = "t.csv"
	t, err := Parse(raw, o)
	if err != nil {
		return "", err
	}
	keys, err := keyColumns(t, keyNames)
	if err != nil {
		return "", err
	}
	headings, err := t.Headings(keys, Matrix{})
	if err != nil {
		return "", err
	}
	var words []string
	for _, heading := range headings {
		words = append(words, show(heading.Key))
	}
	rows := t.Rows()
	for rows.Next() {
		words = append(words, "|")
		for _, column := range keys {
			key, err := rows.Key(column)
			if err != nil {
				return "", err
			}
			words = append(words, show(key))
		}
		for _, heading := range headings {
			if rows.Empty(heading.Column) {
				words = append(words, "_")
			} else if number, err := rows.Number(heading.Column); err != nil {
				return "", err
			} else {
				words = append(words, fmt.Sprint(number))
			}
		}
	}
	return strings.Join(words, " "), rows.Err()
}

func keyColumns(t *Table, names []string) (columns []int, err error) {
	if names == nil {
		return t.Leading(1)
	}
	columns = make([]int, len(names))
	for i := 0; i < len(names) && err == nil; i++ {
		columns[i], err = t.Column(names[i])
	}
	return columns, err
}

// answer is what matrix gives, with an error as text after "error: ".
func answer(raw string, o Options, keyNames ...string) string {
	text, err := matrix(raw, o, keyNames...)
	if err != nil {
		return "error: " + err.Error()
	}
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	w.Write([]byte(text))
	w.Close()
	return packed.String()
}

func replace(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

func above(lines string) func(string) string { return func(text string) string { return lines + text } }

func eachLine(change func(i int, line string) string) func(string) string {
	return func(text string) string {
		var out strings.Builder
		for i, line := range strings.Split(strings.TrimSuffix(text, "\n"), "\n") {
			out.WriteString(change(i, line) + "\n")
		}
		return out.String()
	}
}

// cleanFiles are tables of the usual shapes, with the answers that they give.
var cleanFiles = map[string]string{
	"item,größe,price\ncafé,1234.5,0.05\nbolt,-3,1.125\n7,2,\nnut,1200000,4\n": "'größe' 'price' | 'café' 1234.5 0.05 | 'bolt' -3 1.125 | 7 2 _ | 'nut' 1.2e+06 4",
	"item,size\nbolt,3\nnut,4.5\npin,1\n":                                      "'size' | 'bolt' 3 | 'nut' 4.5 | 'pin' 1",
	"item,size,p1\n1,196,231\n2,145,93\n3,7,8\n":                               "'size' 'p1' | 1 196 231 | 2 145 93 | 3 7 8",
	"city,1,2,3\nOslo,0,5,9\nRome,5,0,4\nBern,9,4,0\n":                         "1 2 3 | 'Oslo' 0 5 9 | 'Rome' 5 0 4 | 'Bern' 9 4 0",
	"client,1,2\n1,0,5\n2,5,0\n3,1,2\n":                                        "1 2 | 1 0 5 | 2 5 0 | 3 1 2",
}

// dialects write a clean file with other delimiters and decimal marks.
var dialects = map[string]func(string) string{
	"comma":                    replace(),
	"semicolon":                replace(",", ";"),
	"tab":                      replace(",", "\t"),
	"bar":                      replace(",", "|"),
	"semicolon, decimal comma": replace(",", ";", ".", ","),
	"tab, decimal comma":       replace(",", "\t", ".", ","),
	"quoted, decimal comma":    eachLine(func(_ int, line string) string { return `"` + replace(",", `","`, ".", ",")(line) + `"` }),
}

// forms are the other ways in which a file with the delimiter d gets saved.
func forms(d string) map[string]func(string) string {
	encode := func(encode func(string) (string, error)) func(string) string {
		return func(text string) string { text, _ = encode(text); return text }
	}
	numbered := func(name string, first int) func(string) string {
		return eachLine(func(i int, line string) string {
			if i == 0 {
				return name + d + line
			}
			return fmt.Sprint(i-1+first, d, line)
		})
	}
	return map[string]func(string) string{
		"as it is":               replace(),
		"BOM":                    above("\uFEFF"),
		"UTF-16":                 encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String),
		"Windows-1252":           encode(charmap.Windows1252.NewEncoder().String),
		"gzip":                   gzipped,
		"gzip in two parts":      func(text string) string { return gzipped(text[:9]) + gzipped(text[9:]) },
		"sep line":               above("sep=" + d + "\r\n"),
		"CRLF":                   replace("\n", "\r\n"),
		"CR":                     replace("\n", "\r"),
		"CR CR LF":               replace("\n", "\r\r\n"),
		"no last line end":       func(text string) string { return strings.TrimSuffix(text, "\n") },
		"title":                  above("Prices of 2024\n"),
		"padded title":           above("Prices" + d + d + d + "\n" + d + d + d + "\n"),
		"title with a comma":     above("Prices, in euros\n"),
		"title with a semicolon": above("Prices; net\n\n"),
		"title with a quote":     above(`"Best" prices of 5" bolts` + "\n"),
		"several titles":         above("Prices\nExported on 1 May, 2024\n# by the shop\n\n"),
		"labelled title":         above("Exported:" + d + "2024-05-01\n\n"),
		"empty rows":             func(text string) string { return "\n" + replace("\n", "\n \n"+d+d+"\n")(text) },
		"empty row under header": func(text string) string { return strings.Replace(text, "\n", "\n\n", 1) },
		"empty last columns":     replace("\n", d+d+"\n"),
		"delimiter ends rows":    func(text string) string { return strings.Replace(replace("\n", d+"\n")(text), d+"\n", "\n", 1) },
		"empty first column":     eachLine(func(_ int, line string) string { return d + line }),
		"empty corner":           func(text string) string { return replace("city", "", "client", "")(text) },
		"pandas index":           numbered("", 0),
		"R row names":            numbered(`""`, 1),
		"pandas index, resaved":  numbered("Unnamed: 0", 0),
		"spaces around cells":    eachLine(func(_ int, line string) string { return " " + line + "\u00a0" }),
		"decomposed accents":     norm.NFD.String,
		"Unicode minus":          replace("-", "−"),
	}
}

func TestEveryFormGivesTheCleanAnswer(t *testing.T) {
	for clean, want := range cleanFiles {
		for dialect, write := range dialects {
			delimiter := strings.Trim(write("a,b"), "ab\"\n")
			for form, change := range forms(delimiter) {
				raw := change(write(clean))
				if got := answer(raw, Options{}); got != want {
					t.Errorf("%s, %s: %q\n got %s\nwant %s", dialect, form, raw, got, want)
				}
			}
		}
	}
}

// A case's answer is matched whole, and an error by its start.
type readingCase struct {
	raw, want string
	options   Options
	keys      []string
}

func check(t *testing.T, cases []readingCase) {
	t.Helper()
	for _, c := range cases {
		got := answer(c.raw, c.options, c.keys...)
		if got != c.want && !(strings.HasPrefix(c.want, "error: ") && strings.HasPrefix(got, c.want)) {
			t.Errorf("%.80q\n got %s\nwant %s", c.raw, got, c.want)
		}
	}
}

func TestHeadersAndTitles(t *testing.T) {
	check(t, []readingCase{
		{raw: "item , size\nbolt , 3\n \"a, b\" , 4\n", want: "'size' | 'bolt' 3 | 'a, b' 4"},
		{raw: "item,\tsize\nbolt,\t3\n", want: "'size' | 'bolt' 3"},
		{raw: "item, size\nbolt,3\nnut,4\n", want: "'size' | 'bolt' 3 | 'nut' 4"},
		{raw: "item;size, kg\nbolt;1,5\nnut;2,5\n", want: "'size, kg' | 'bolt' 1.5 | 'nut' 2.5"},
		{raw: "item,size\na;b,1\nc;d,2\n", want: "'size' | 'a;b' 1 | 'c;d' 2"},
		{raw: "Costs,2024\nitem,a,b,c\nbolt,1,2,3\nnut,4,5,6\n", want: "'a' 'b' 'c' | 'bolt' 1 2 3 | 'nut' 4 5 6"},
		{raw: "Costs,net,EUR\nitem,a\nbolt,1\nnut,4\n", want: "'a' | 'bolt' 1 | 'nut' 4"},
		{raw: "Costs,2024\nitem,a\nbolt,1\nnut,4\n", keys: []string{"item"}, want: "'a' | 'bolt' 1 | 'nut' 4"},
		{raw: "Costs,2024\nitem,a\nbolt,1\nnut,4\n", want: `error: t.csv:2: column "2024": "a" is not a number`},
		{raw: "Roads\nfrom,to\na,b\nb,c\n", keys: []string{"from", "to"}, want: "| 'a' 'b' | 'b' 'c'"},
		{raw: "Roads, one way\nfrom,to\na,b\nb,c\n", want: `error: t.csv:1: "Roads" may be the header, or a title`},
		{raw: "Roads, one way\nfrom,to\na,b\nb,c\n", keys: []string{"from", "to"}, want: "| 'a' 'b' | 'b' 'c'"},
		{raw: "Sizes\nitem,size\n", want: "'size'"},
		{raw: "item,size\n", want: "'size'"},
		{raw: "\n , \n", want: "error: t.csv: the table is empty"},

		// A faulty first row is not mistaken for the header.
		{raw: "item,size\nbolt,heavy\nnut,3\npin,4\n", want: `error: t.csv:2: column "size": "heavy" is not a number`},
		{raw: "item,size\n\nbolt,#N/A\nnut,3\npin,4\n", want: `error: t.csv:3: column "size": "#N/A" stands for`},
		{raw: "item,size\nbolt,1,5\nnut,2,5\n", want: `error: t.csv:2: column 3: the row "bolt" has 3 cells, but the header on line 1 has 2`},
		{raw: "item,a,b\nbolt,1,5,7,9\nnut,2,5,3,5\n", want: "error: t.csv:2: column 5: the row"},
		{raw: "item\nbolt,3\nnut,4\n", want: "error: t.csv:2: column 2: the row"},
		{raw: "name\nSmith, Jo\nDoe, Al\n", want: "error: t.csv:2: column 2: the row"},

		// One column.
		{raw: "item\nbolt\n\nnut\n", want: "| 'bolt' | 'nut'"},
		{raw: "size\n1,5\n2,0\n3\n", want: "| '1,5' | 2 | 3"},
		{raw: "Sizes, in kg\n\nsize\n1,5\n2,5\n", want: "| '1,5' | '2,5'"},
		{raw: "Sites\n\nsite\n1\n2\n3\n", want: "| 1 | 2 | 3"},
		{raw: "site\ndepot\n1\n2\n", want: "| 'depot' | 1 | 2"},
		{raw: "Part name\nbolt\nnut\n", want: "| 'bolt' | 'nut'"},
		{raw: "Our sites\nsite\n1\n2\n3\n", want: `error: t.csv:1: "Our sites" may be the header`},
		{raw: "Parts\n\nitem\nbolt\nnut\n", want: `error: t.csv:1: "Parts" may be the header, or a title above the header "item"; name the header with key("Parts") or key("item")`},
		{raw: "Parts\n\nitem\nbolt\nnut\n", keys: []string{"item"}, want: "| 'bolt' | 'nut'"},
		{raw: "item\n\nbolt\nnut\n", keys: []string{"item"}, want: "| 'bolt' | 'nut'"},
		{raw: "Our parts\nitem\nbolt\nnut\n", keys: []string{"item"}, want: "| 'bolt' | 'nut'"},
	})
}

func TestUnnamedColumns(t *testing.T) {
	const unclear = ",bolt,nut\n0,5,3\n1,9,4\n"
	check(t, []readingCase{
		{raw: ",bolt,nut\ndry,5,3\nwet,9,4\n", want: "'bolt' 'nut' | 'dry' 5 3 | 'wet' 9 4"},
		{raw: ",bolt,nut\n0,5.5,3\n1,9,4\n", want: "'bolt' 'nut' | 0 5.5 3 | 1 9 4"},
		{raw: ",s1,s2\n1,1,3\n2,2,4\n", want: "'s1' 's2' | 1 1 3 | 2 2 4"},
		{raw: ",item,size\n4,bolt,3\n1,nut,4\n", want: "'size' | 'bolt' 3 | 'nut' 4"},
		{raw: ",Unnamed: 0,item,size\n0,0,bolt,3\n1,1,nut,4\n", want: "'size' | 'bolt' 3 | 'nut' 4"},
		{raw: unclear, want: `error: t.csv:1: the first column has no name, and may hold the keys or only number the rows; write key("")`},
		{raw: unclear, keys: []string{""}, want: "'bolt' 'nut' | 0 5 3 | 1 9 4"},
		{raw: unclear, keys: []string{"bolt"}, want: "'nut' | 5 3 | 9 4"},
		{raw: "item,,size\nbolt,,3\n", want: "'size' | 'bolt' 3"},
		{raw: "item,a,,b\nbolt,1,2,3\n", want: `error: t.csv:2: column 3: "2" stands in a column that has no name`},
		{raw: "item,a,\nbolt,1,\nnut,1,2\n", want: `error: t.csv:3: column 3: "2" stands in a column that has no name`},
		{raw: "item,7,7.0\nbolt,1,2\n", want: `error: t.csv:1: columns 2 and 3 are both named "7.0"`},
	})
}

func TestRaggedRowsAndQuotes(t *testing.T) {
	check(t, []readingCase{
		{raw: "item,a,b\nbolt,1,2\nnut,3\npin,4,5\n", want: `error: t.csv:3: column "b": the row "nut" ends after 2 of the header's 3 cells`},
		{raw: "item;a\nbolt;1,5\nnut\npin;2,5\n", want: `error: t.csv:3: column "a": the row "nut" ends`},
		{raw: "item,a,\nbolt,1,\nnut,1,5,\n", want: `error: t.csv:3: column 3: the row "nut" has 3 cells`},
		{raw: "item,a\n5\" bolt,1\n\"6\"\" nut\",2\n", want: `'a' | '5" bolt' 1 | '6" nut' 2`},
		{raw: "item,a\r\n\"two\r\nlines\",1\r\nnut,x\r\n", want: `error: t.csv:4: column "a": "x" is not a number`},
		{raw: "item,a\nbolt,1\n\"nut,2\npin,3\n", want: "error: t.csv:3: a quote is opened here and never closed"},
		{raw: "item,a\n\"bolt,1\n\"nut\",2\n", want: "error: t.csv:2: a quoted cell goes on after its closing quote"},
		{raw: "item,a\nbolt,1\nnut,2\nitem,a\npin,3\n", want: `error: t.csv:4: column "a": "a" is not a number`},
		{raw: "item,a\nbolt,\x1b[2J\n", want: `error: t.csv:2: column "a": "\x1b[2J" is not a number`},
	})
}

func TestColumnLookUp(t *testing.T) {
	table, err := Parse("Item , UNIT  COST,Gro\u0308ße,x,X,Size (kg),dup,Dup\n", Options{Name: "t.csv"})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"item": "0", "unit_cost": "1", "Unit Cost": "1", "größe": "2", "GRÖSSE": "2", "UnitCost": "1", "x": "3", "X": "4",
		"size":  `t.csv:1: there is no column "size"; did you mean "Size (kg)"?`,
		"items": `t.csv:1: there is no column "items"; did you mean "Item"?`,
		"price": `t.csv:1: there is no column "price"; the header has "Item", "UNIT  COST"`,
		"DUP":   `t.csv:1: columns 7 and 8 both answer to the name "DUP"`,
	} {
		column, err := table.Column(name)
		got := fmt.Sprint(column)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestOpen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if _, err := Open(path, Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte("a,b\n1,2\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	if table, err := Open(path, Options{MaxUnpacked: 8}); err != nil || table.Header[1] != "b" {
		t.Errorf("a file at the limit: %v", err)
	}
	if _, err := Open(path, Options{MaxUnpacked: 7}); err == nil || !strings.Contains(err.Error(), "--limit unpacked=N") {
		t.Errorf("a file past the limit: %v", err)
	}
	check(t, []readingCase{
		{raw: gzipped("a,b\n1,2\n")[:20], want: "error: t.csv: the gzip file is damaged or cut short"},
		{raw: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", want: "error: t.csv: this is an old .xls workbook"},
		{raw: "a,b\né,1\n\xe9,2\n", want: "error: t.csv:3: the file is UTF-8, but"},
		{raw: "a,b\n1,2\n", options: Options{Sheet: "x"}, want: "error: t.csv: the clause sheet(...) needs"},
		{raw: "a,b\n1,2\n", options: Options{Decimal: ";"}, want: "error: t.csv: the decimal mark is"},
	})
}

// refusesCheaply checks that raw is refused for its size, in little memory.
func refusesCheaply(t *testing.T, raw string, allowed int64) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Parse(raw, Options{MaxUnpacked: allowed})
	runtime.ReadMemStats(&after)
	if err == nil || !strings.Contains(err.Error(), "--limit unpacked=N") {
		t.Errorf("got %v, want a refusal that names the limit", err)
	}
	if taken := after.TotalAlloc - before.TotalAlloc; taken > 4<<20 {
		t.Errorf("the refusal took %d bytes", taken)
	}
}

func TestGzipLimit(t *testing.T) {
	refusesCheaply(t, strings.Repeat(gzipped(strings.Repeat("1,2\n", 1<<18)), 40), 32<<20)
}
