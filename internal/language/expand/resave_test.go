package expand

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/htmlindex"
)

// locale is how the spreadsheets of a country save a table.
type locale struct {
	encoding, decimal, thousands string
	delimiter                    rune
	labels                       []string
	total, source                string
}

var locales = []locale{
	{"utf-8", ".", ",", ',', []string{"bolt", "hex nut", "NA", "washer", "pin"}, "Total", "Source: the shop"},
	{"utf-16le", ".", "", '\t', []string{"café", "東京", "Łódź", "Омск", "pin"}, "Grand Total", "Notes: none"},
	{"windows-1252", ",", ".", ';', []string{"Köln", "Gießen", "Zürich", "Ulm", "Bad Tölz"}, "Summe", "Quelle: Amt"},
	{"windows-1252", ",", "\u00a0", ';', []string{"Évry", "Nîmes", "Sète", "L’Haÿ", "Pau"}, "Total général", "Source : mairie"},
	{"windows-1250", ",", " ", ';', []string{"Łódź", "Gdańsk", "Wrocław", "Poznań", "Białystok"}, "Razem", "Źródło: urząd"},
	{"windows-1251", ",", "", ';', []string{"Уфа", "Омск", "Тула", "Орёл", "Чита"}, "Итого", "Источник: склад"},
	{"shift_jis", ".", ",", ',', []string{"東京", "京都", "奈良", "札幌", "福岡"}, "合計", "出典：店"},
	{"gbk", ".", "", ',', []string{"北京", "上海", "广州", "深圳", "天津"}, "合计", "来源：商店"},
}

// sheet is a table's cells, each a string or a float64.
type sheet [][]any

// randomSheet returns a clean table, the model that reads it, and the values that it holds.
func randomSheet(random *rand.Rand, l locale) (rows sheet, model, values string) {
	keys := slices.Clone(l.labels[:3+random.IntN(3)])
	if random.IntN(3) == 0 {
		for i := range keys {
			keys[i] = fmt.Sprintf("2024-01-%02d", 10+i)
		}
	}
	scale := []float64{1, 4, 8, 1000}[random.IntN(4)]
	number := func() float64 { return float64(1+random.IntN(9000)) / scale }
	var terms []string
	switch random.IntN(3) {
	case 0:
		rows, model = sheet{{"item", "kind", "size"}}, longModel
		for _, key := range keys {
			size := number()
			rows, terms = append(rows, []any{key, "new", size}), append(terms, fmt.Sprint(key, "=", size))
		}
	case 1:
		headings := [][]string{{"A", "B", "C"}, {"2024", "2023", "2022"}, {"2021", "2022"}}[random.IntN(3)]
		rows, model = sheet{{[]string{"city", ""}[random.IntN(2)]}}, withDefault(wideModel)
		for _, heading := range headings {
			rows[0] = append(rows[0], heading)
		}
		for _, key := range keys {
			row := []any{key}
			for _, heading := range headings {
				c := number()
				row, terms = append(row, c), append(terms, fmt.Sprint(key, ",", heading, "=", c))
			}
			rows = append(rows, row)
		}
	default:
		width := 1 + random.IntN(3)
		rows, model = sheet{[]any{"name", "team", "site"}[:width]}, listModel
		for _, key := range keys {
			rows, terms = append(rows, []any{key, "red", "north"}[:width]), append(terms, key+"=1")
		}
	}
	return rows, model, strings.Join(terms, " ")
}

// dress adds what people put around a table.
func dress(random *rand.Rand, l locale, rows sheet) sheet {
	pick := func(choices ...sheet) sheet { return choices[random.IntN(len(choices))] }
	total := []any{l.total}
	for column := 1; column < len(rows[0]); column++ {
		sum := 0.0
		for _, row := range rows[1:] {
			number, _ := row[column].(float64)
			sum += number
		}
		if total = append(total, math.Round(1000*sum)/1000); sum == 0 {
			total[column] = ""
		}
	}
	second := slices.Concat(rows[:1], sheet{slices.Concat([]any{"extra"}, rows[1][1:])})
	above := pick(nil, nil, sheet{{"Stock"}}, sheet{{"Stock of the shop"}, {}}, sheet{{"Stock, by place"}, {"in units"}, {}},
		sheet{{"Stock"}, {"Exported:", "2024-03-01"}}, sheet{{"Stock"}, {"Owner:", "Ann"}, {}}, sheet{{"Exported 2024-03-01"}, {}})
	below := pick(nil, nil, nil, nil, sheet{total}, sheet{{}, total}, sheet{{l.source}}, sheet{{}, {l.source}}, sheet{{}, {"* the figures are provisional"}},
		sheet{{}, {"All figures were rounded by the office that made them"}}, slices.Concat(sheet{{}}, second), slices.Concat(sheet{{}, {"Last year"}}, second))
	if below == nil && random.IntN(4) == 0 {
		rows = slices.Concat(rows[:1], sheet{total}, rows[1:])
	}
	rows = slices.Concat(above, rows, below)
	if indented := random.IntN(6) == 0; indented {
		for i := range rows {
			rows[i] = slices.Concat([]any{""}, rows[i])
		}
	}
	return rows
}

func (l locale) write(number float64, grouped bool) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(number, 'f', -1, 64), ".")
	if at := len(whole) - 3; grouped && at > 0 {
		whole = whole[:at] + l.thousands + whole[at:]
	}
	return strings.TrimSuffix(whole+l.decimal+fraction, l.decimal)
}

func saveAsText(t *testing.T, random *rand.Rand, l locale, rows sheet) string {
	var text strings.Builder
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = l.delimiter, random.IntN(2) == 0
	width, grouped := 0, random.IntN(2) == 0
	if padded := random.IntN(2) == 0; padded {
		width = len(slices.MaxFunc(rows, func(a, b []any) int { return len(a) - len(b) }))
	}
	for _, row := range rows {
		record := make([]string, max(width, len(row)))
		for i, cell := range row {
			if record[i] = fmt.Sprint(cell); record[i] != cell {
				record[i] = l.write(cell.(float64), grouped)
			}
		}
		w.Write(record)
	}
	w.Flush()
	encoding, _ := htmlindex.Get(l.encoding)
	data, err := encoding.NewEncoder().String(text.String())
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func saveAsWorkbook(t *testing.T, rows sheet, otherSheets ...string) string {
	book := excelize.NewFile()
	defer book.Close()
	for _, name := range otherSheets {
		book.NewSheet(name)
	}
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestResavedTablesGiveTheSameValuesOrAMessage(t *testing.T) {
	const trials = 600
	random := rand.New(rand.NewPCG(14, 15))
	silent := 0
	for trial := range trials {
		l := locales[random.IntN(len(locales))]
		clean, model, want := randomSheet(random, l)
		rows := dress(random, l, clean)
		data, clauses := saveAsText(t, random, l, rows), ""
		stated := random.IntN(2) == 0
		if trial%10 == 0 {
			data = saveAsWorkbook(t, rows)
		} else if stated {
			clauses = fmt.Sprintf("encoding(%q) decimal(%q)", l.encoding, l.decimal)
		}
		got := readWith(t, model, clauses, data)
		switch {
		case got.messages == "" && got.values == want:
			silent++
		case got.messages == "" && got.notes == "":
			t.Errorf("%s %v is misread without a word\n got %s\nwant %s", l.encoding, rows, got.values, want)
		case stated && len(rows) == len(clean):
			t.Errorf("%s %v is clean, but draws %s", l.encoding, rows, got.messages)
		}
	}
	if silent < trials/5 {
		t.Errorf("only %d of %d tables are read without a message", silent, trials)
	}
}
