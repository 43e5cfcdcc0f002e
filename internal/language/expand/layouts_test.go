package expand

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/publicdata"
)

// The models that read d.csv in each layout. They put the clauses in place of @.
const (
	listModel = `set I from "d.csv" @; var x[I]; minimize z: sum(i in I) x[i];`
	longModel = `set I from "d.csv" @; param size[I] from "d.csv" @; var x[I]; minimize z: sum(i in I) size[i] * x[i];`
	wideModel = `set S from "d.csv" @; set I from "d.csv" columns @; param c[S, I] from "d.csv" columns @;
		var x[S, I]; minimize z: sum(s in S, i in I) c[s, i] * x[s, i];`
)

// withDefault gives a model's parameter the default 9.
func withDefault(model string) string {
	at := strings.LastIndex(model, "@")
	return model[:at] + "default 9 " + model[at:]
}

// reading is what a model makes of a file.
type reading struct {
	values   string // each variable's index and coefficient
	messages string // the warnings or errors, each with its code first
	notes    string
}

func readWith(t *testing.T, model, clauses, data string) (r reading) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "d.csv"), []byte(data), 0o666); err != nil {
		t.Fatal(err)
	}
	result, err := expandText(t, []byte(strings.ReplaceAll(model, "@", clauses)), Options{Dir: dir})
	found, _ := errors.AsType[dsl.Diagnostics](err)
	if err == nil {
		found = result.Warnings
		m := result.Model
		for _, note := range m.Notes {
			r.notes += "note: " + note + "\n"
		}
		coefficients := make([]float64, len(m.Columns))
		for i, column := range m.Objective.Cols {
			coefficients[column] = m.Objective.Coefs[i]
		}
		var terms []string
		for j, column := range m.Columns {
			terms = append(terms, fmt.Sprintf("%s=%v", strings.Join(column.Name.Index(), ","), coefficients[j]))
		}
		r.values = strings.Join(terms, " ")
	}
	for _, d := range found {
		r.messages += d.Code + ": " + d.Message + "; " + strings.Join(d.Notes, "; ") + "\n"
	}
	return r
}

// layoutCase wants the values, if any are given, and a message with all the parts
// that " … " separates. Without a message it wants no warning, and one that starts
// with "note:" is looked for among the notes, without a warning.
type layoutCase struct{ name, model, clauses, data, values, message string }

func checkLayouts(t *testing.T, cases []layoutCase) {
	t.Helper()
	for _, c := range cases {
		got := readWith(t, c.model, c.clauses, c.data)
		wantsNote := strings.HasPrefix(c.message, "note:")
		ok := (c.values == "" || got.values == c.values) && (c.message == "" || wantsNote) == (got.messages == "")
		if wantsNote {
			got.messages += got.notes
		}
		for part := range strings.SplitSeq(c.message, " … ") {
			ok = ok && strings.Contains(got.messages, part)
		}
		if !ok {
			t.Errorf("%s:\n got %s\n     %s\nwant %s\n     %s", c.name, got.values, got.messages, c.values, c.message)
		}
	}
}

const (
	sizes      = "item,size\nbolt,2.5\nnut,3\n"
	sizeValues = "bolt=2.5 nut=3"
	matrix     = "s,A,B\nlow,2.5,1\nhigh,3,4\n"
	cellValues = "low,A=2.5 low,B=1 high,A=3 high,B=4"
)

func TestMissingValues(t *testing.T) {
	long, wide := withDefault(longModel), withDefault(wideModel)
	days := `set D = {"2024-01-02", "2024-01-03"}; set I from "d.csv"; param c[I, D] from "d.csv" columns default 9 @;
		var x[I, D]; minimize z: sum(i in I, d in D) c[i, d] * x[i, d];`
	pairs := `set S = {"low", "mid", "high"}; set I = {"A", "B"}; param c[S, I] from "d.csv" default 9 @;
		var x[S, I]; minimize z: sum(s in S, i in I) c[s, i] * x[s, i];`
	regions := `set I from "d.csv"; param region[I] from "d.csv" default "none"; var x[i in I, {region[i]}]; minimize z: 0;`
	unused := `set I from "d.csv"; param size[I] from "d.csv" default 9; var x[i in I where size[i] == 9]; minimize z: 0;`
	checkLayouts(t, []layoutCase{
		{"FRED", long, "", "DATE,size\n2024-01-01,.\n2024-01-02,4.06\n", "2024-01-01=9 2024-01-02=4.06", ""},
		{"R", long, "", "\"\",\"item\",\"size\"\n\"1\",\"a\",NA\n\"2\",\"b\",4.06\n", "a=9 b=4.06", ""},
		{"Eurostat", long, "", "unit,geo\\time\tsize\nNR,AA\t: \nNR,BB\t7811 b\nNR,CC\t: c\n", "NR,AA=9 NR,BB=7811 NR,CC=9", ""},
		{"other marks", long, "", "item,size\na,NaN\nb,null\nc,..\nd,N/A\ne,1\n", "a=9 b=9 c=9 d=9 e=1", ""},
		{"a unit is no flag", long, "", "item,size\na,7 b\n", "", `data-value … "7 b" is not a number`},
		{"a failed formula", long, "", "item,size\na,#N/A\n", "", "data-value"},
		{"no default", longModel, "", "item,size\na,NA\n", "", "data-missing … marks a missing value … default 0"},
		{"NA as a key", long, "", "country,size\nNA,1\nZA,NA\n", "NA=1 ZA=9", ""},
		{"NA as a label", regions, "", "item,region\na,NA\nb,EU\nc,\n", "a,NA=0 b,EU=0 c,none=0", "unused"},
		{"NA where the use does not tell", unused, "", "item,size\na,NA\nb,NA\nc,1\n", "a=0 b=0", "unused"},
		{"the first days of a share", wide, "", "day,old,young\nd1,1,NA\nd2,2,NA\nd3,3,4\n", "d1,old=1 d1,young=9 d2,old=2 d2,young=9 d3,old=3 d3,young=4", ""},

		{"an empty row", wide, "", matrix + "mid,NA,\n", "", `note: … no value for "mid" of the set`},
		{"an empty row, meant", strings.Replace(wide, "default 9", "default 9 sparse", 1), "", matrix + "mid,,\n", cellValues + " mid,A=9 mid,B=9", ""},
		{"an empty column", wide, "", "s,A,B\nlow,1,\nhigh,2,\n", "", `note: … no value for "B"`},
		{"an empty table", long, "", "item,size\na,\nb,\n", "", "note: … no value for `size`"},
		{"a triangle", wide, "", "s,A,B,C\nA,,1,2\nB,,,3\nC,,,\n", "", ""},
		{"a larger triangle", wide, "", "s,A,B,C,D\nA,,1,2,3\nB,,,4,5\nC,,,,6\nD,,,,\n", "", ""},
		{"an absent scenario", pairs, "", "s,i,c\nlow,A,1\nlow,B,2\nhigh,A,3\nhigh,B,4\n", "", `note: … "mid"`},
		{"a list of exceptions", pairs, "", "s,i,c\nlow,A,1\nhigh,B,4\n", "low,A=1 low,B=9 mid,A=9 mid,B=9 high,A=9 high,B=4", ""},
		{"no column matches", days, "", "item,1/2/2024,1/3/2024\nbolt,5,6\n", "", `only-default … like "1/2/2024", and the set like "2024-01-02"`},
		{"one column does not match", days, "", "item,2024-01-02,Wednesday\nbolt,5,6\n", "", `only-default … "Wednesday" is no member`},
	})
}

func TestManyAbsentColumnsTakeLinearWork(t *testing.T) {
	const n = 5000
	header, row := "s,1", "s1,1"
	for i := range n {
		header, row = header+fmt.Sprintf(",ASSET%05d", i), row+",1"
	}
	o := Options{}
	o.Limits[limits.Work] = 100 * n
	model := fmt.Sprintf(`param c[{"s1"}, 1..%d] from "d.csv" columns default 0 sparse; minimize z: c["s1", 1];`, n)
	mustLoad(t, model+"\n-- d.csv --\n"+header+"\n"+row+"\n", o)
}

func TestNotesAndSecondTables(t *testing.T) {
	const stacked = "Monthly returns.\n\n,A,B\n202301,2.9,-2.3\n202302,2.6,-1.4\n\n Annual returns\n,A,B\n2023,29.4,-2.4\n\nCopyright 2024 The Library\n"
	wide := withDefault(wideModel)
	checkLayouts(t, []layoutCase{
		{"a source", wide, "", matrix + ",,\nSource: our warehouse,,\n", cellValues, ""},
		{"a source with a comma", longModel, "", sizes + "Source: the office, 2024\n", sizeValues, ""},
		{"a bank's footer", wide, "", matrix + ",,\n,,\nData from database: Indicators,,\nLast Updated: 12/16/2024,,\n", cellValues, ""},
		{"a note above more data", wide, "", matrix + "Note: new,,\nmid,1,2\n", "", "note-as-data"},
		{"a note above a row without values", withDefault(longModel), "", sizes + "Note: new,\nwasher,\n", "", "note-as-data"},
		{"a footnote", wide, "", matrix + "1) provisional figures,,\n", "", `note-as-data … skip("1) provisional figures")`},
		{"a footnote, skipped", wide, `skip("All figures")`, matrix + "All figures are in euros\n", cellValues, ""},
		{"a long label, kept", listModel, `keep("Paint all the")`, "task,owner\nsweep,Ann\nPaint all the walls,\n", "sweep=1 Paint all the walls=1", ""},
		{"a node named Source", longModel, "", "item,size\nSink,1\n\nSource,2\n", "Sink=1 Source=2", ""},
		{"labels that start like notes", listModel, "", "item,kind\nSource: a,\nSource: b,\n", "Source: a=1 Source: b=1", ""},
		{"stacked", wideModel, "", stacked, "", "a second table starts on line 7 … table(2)"},
		{"the first of two", wideModel, "table(1)", stacked, "202301,A=2.9 202301,B=-2.3 202302,A=2.6 202302,B=-1.4", ""},
		{"the second of two", wideModel, "table(2)", stacked, "2023,A=29.4 2023,B=-2.4", ""},
		{"the third of two", wideModel, "table(3)", stacked, "", "there is no table 3"},
		{"a short table above a narrower one", listModel, "", matrix + "\n" + sizes + "pin,1\npeg,2\n", "", "doubtful-header … table(1) … header(5)"},
		{"the short table", wideModel, "table(1)", matrix + "\n" + sizes + "pin,1\npeg,2\n", cellValues, ""},
		{"stacked years", wideModel, "", "city,2023,2024\nOslo,1,2\n\ncity,2023,2024\nRome,3,4\n", "", "second-table"},
		{"a repeated header", longModel, "skip(item)", sizes + "item,size\npin,1\n", sizeValues + " pin=1", ""},
		{"groups of rows", longModel, "", sizes + "\npin,1\n", sizeValues + " pin=1", ""},
		{"a column of remarks", wideModel, "", "s,A,Remarks\nlow,1,checked\n", "", `except("Remarks")`},
	})
	if got := readWith(t, wideModel, "", matrix+"All figures are in euros,,\n"); strings.Contains(got.messages, "default") || !strings.Contains(got.messages, "skip(") {
		t.Errorf("a note draws the advice %s", got.messages)
	}
}

func TestTotals(t *testing.T) {
	pairs := `set P from "d.csv" key(s, item); var x[P]; minimize z: sum((s, i) in P) x[s, i];`
	checkLayouts(t, []layoutCase{
		{"with a unit", longModel, "", sizes + "Total (EUR),5.5\n", "", "total-as-member"},
		{"a subtotal", longModel, "", sizes + "Subtotal,5.5\npin,1\n", "", "total-as-member"},
		{"first", longModel, "", "item,size\nTotal,5.5\nbolt,2.5\nnut,3\n", "", "total-as-member"},
		{"an average", longModel, "", sizes + "pin,1\npeg,7\nAverage,3.38\n", "", "total-as-member"},
		{"by group", longModel, "", sizes + "Metal total,5.5\npeg,1\ndowel,1\n", "", `total-as-member … "Metal total"`},
		{"Russian", longModel, "", "item;size\na;1,5\nb;2\nИтого по складу;3,5\n", "", "total-as-member"},
		{"a first column", wideModel, "", "s,All,A,B\nlow,3,2,1\nhigh,7,3,4\n", "", `total-as-member … the column "All"`},
		{"in a second key", pairs, "", "s,item,c\nlow,a,1\nlow,b,2\nlow,All,3\nhigh,a,2\nhigh,b,5\nhigh,All,7\n", "", "total-as-member"},
		{"by its numbers alone", wideModel, "", "s,A,B\nBE,11,20\nDE,83,31\nFR,68,12\nEU-3,162,63\n", "", `total-as-member … "EU-3"`},
		{"small numbers add up by chance", wideModel, "", "s,A,B\na,1,0\nb,0,1\nc,1,1\nd,2,2\n", "", ""},
		{"skipped", longModel, "skip(Total)", sizes + "Total,5.5\n", sizeValues, ""},
		{"kept", longModel, "keep(Total)", sizes + "Total,5.5\n", sizeValues + " Total=5.5", ""},
		{"an oil company", longModel, "", "item,size\nShell,1\nTotal,7\nBP,2\nTotal Energies,9\n", "Shell=1 Total=7 BP=2 Total Energies=9", ""},
		{"a middle scenario", longModel, "", "item,size\nLow,1\nAverage,2\nHigh,3\n", "Low=1 Average=2 High=3", ""},
	})
}

func TestHeaders(t *testing.T) {
	const (
		shares  = "Price,Close,Close,Volume,Volume\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n2024-01-02,100,50,900,700\n"
		closes  = "2024-01-02,AAA=100 2024-01-02,BBB=50"
		volumes = "2024-01-02,AAA=900 2024-01-02,BBB=700"
		share   = "Price,size,High\nTicker,AAA,AAA\nDate,,\n2024-01-02,48.1,49.1\n"
	)
	volume := strings.ReplaceAll(wideModel, "columns", "columns value(Volume)")
	numbered := strings.Replace(longModel, `size[I] from "d.csv"`, `size[I] from "d.csv" value(2)`, 1)
	checkLayouts(t, []layoutCase{
		{"falling years", wideModel, "", "Demand by city,,\ncity,2024,2023\nOslo,1,2\n", "Oslo,2024=1 Oslo,2023=2", ""},
		{"one year", wideModel, "", "Demand by city,\ncity,2024\nOslo,1\n", "Oslo,2024=1", ""},
		{"a stamp above text", listModel, "", "Staff list,,\nExported:,2024-03-01,by Anna\nname,team,site\nAnn,red,Oslo\nBob,blue,Rome\n", "Ann=1 Bob=1", ""},
		{"a label above text", listModel, "", "Staff list,\nOwner:,Anna\n,\nname,team\nAnn,red\nBob,blue\n", "Ann=1 Bob=1", ""},
		{"a stamp above a list", listModel, "", "Staff\nExported 2024-03-01\n\nname\nAnn\nBob\n", "Ann=1 Bob=1", ""},
		{"a bare title above a list", listModel, "", "Parts\nitem\nbolt\nnut\n", "", "doubtful-header … header(2) or header(1)"},
		{"the header's line", listModel, "header(2)", "Parts\nitem\nbolt\nnut\n", "bolt=1 nut=1", ""},
		{"an empty line", listModel, "header(2)", "Parts\n\nbolt\n", "", "names a line that is empty"},

		{"a block of labels", wideModel, "", "Dataset:,People,\nUnit,,Number\n,,\nTIME,2020,2021\nGEO (Labels),,\nBE,1,2\nDE,3,4\nFR,5,6\n,,\nSpecial value,,\n:,not available,\n",
			"BE,2020=1 BE,2021=2 DE,2020=3 DE,2021=4 FR,2020=5 FR,2021=6", ""},
		{"a row of names", listModel, "", "Ticker,AAA,BBB\nName,Apple,Boeing\nlow,1,2\nhigh,2,3\n", "", `note: … skip("Name")`},
		{"a faulty row beside a margin", longModel, "", ",item,size\n,bolt,heavy\n,nut,3\n,pin,4\n", "", "data-value"},
		{"a member named like a column", listModel, "", "kind\nCity\nSuburb\n", "City=1 Suburb=1", ""},

		{"no header above numbers", wideModel, "", "0.5,0.25,1.5\n0.3,0.2,2.5\n", "", "doubtful-header … looks like data"},
		{"no header above sizes", listModel, "", "bolt,2.5\nnut,3\n", "", "doubtful-header"},
		{"no header above a series", listModel, "", "s1\ns2\ns3\n", "", "doubtful-header"},
		{"no header, as stated", numbered, "header(0)", "bolt,2.5\nnut,3\n", sizeValues, ""},
		{"a header after all", listModel, "header(1)", "s1\ns2\n", "s2=1", ""},
		{"a header of levels", wideModel, "", "risk,0.9,0.95,0.99\nlow,1,2,3\n", "low,0.9=1 low,0.95=2 low,0.99=3", ""},
		{"pandas' own header", wideModel, "", "0,1,2\n7,1,2\n", "7,1=1 7,2=2", ""},

		{"the name of the index", wideModel, "", "Ticker,A,B\nDate,,\n2024-01-02,2.5,1\n", "2024-01-02,A=2.5 2024-01-02,B=1", ""},
		{"a depot without values", withDefault(longModel), "", "item,size\ndepot,\n1,5\n2,6\n", "depot=9 1=5 2=6", ""},
		{"one share", longModel, "", share, "2024-01-02=48.1", ""},
		{"the days of one share", listModel, "key(Date)", share, "2024-01-02=1", ""},
		{"several shares", wideModel, "", shares, closes, `doubtful-header … 3 rows … value("Close")`},
		{"a chosen group", volume, "", shares, volumes, ""},
		{"a group by the parameter's name", strings.ReplaceAll(wideModel, " c[", " volume["), "", shares, volumes, ""},
		{"grouped by share", volume, "", "Ticker,AAA,AAA,BBB,BBB\nPrice,Close,Volume,Close,Volume\nDate,,,,\n2024-01-02,100,900,50,700\n", volumes, ""},
		{"merged cells", volume, "", "Price,Close,,Volume,\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n2024-01-02,100,50,900,700\n", volumes, ""},
		{"no groups", volume, "", matrix, "", "only one row"},
		{"an office's series", longModel, "", "Title,size\nCDID,D7BT\nPreUnit,\nUnit,Index\nRelease date,17-01-2024\nImportant notes,\n1988,49.6\n1989,52.2\n", "1988=49.6 1989=52.2", ""},
		{"a row without units", longModel, "", strings.Replace(sizes, "\n", "\n,-\n", 1), sizeValues, ""},
		{"a row of units", wideModel, "", strings.Replace(matrix, "\n", "\n,kg,kg\n", 1), cellValues, ""},

		{"R's header", wideModel, "", "\"A\"\t\"B\"\n\"low\"\t2.5\t1\n\"high\"\t3\t4\n", cellValues, ""},
		{"R's own defaults", longModel, "", "\"item\" \"size\"\n\"1\" \"bolt\" 2.5\n\"2\" \"nut\" 3\n", sizeValues, ""},
		{"R without quotes", wideModel, "", "A\tB\nlow\t2.5\t1\nhigh\t3\t4\n", "", `write.table … key("")`},
		{"R without quotes, as stated", wideModel, `key("")`, "A\tB\nlow\t2.5\t1\nhigh\t3\t4\n", cellValues, ""},
		{"decimal commas are no row names", longModel, "", "\"item\",\"size\"\n\"bolt\",2,5\n", "", "must stand in quotes"},
		{"spaces", longModel, "", "item   size\nbolt    2.5\nnut       3\n", sizeValues, ""},
		{"spaces that nothing asks for", listModel, "", "item size\nbolt 2.5\nnut 3.5\n", "", `note: … key("item")`},
		{"labels with spaces", listModel, "", "Item name\nItem 1\nItem 2\n", "Item 1=1 Item 2=1", ""},
	})
}

func TestSpellings(t *testing.T) {
	within := func(members string) string {
		return strings.Replace(longModel, `set I from "d.csv" @`, "set I = {"+members+"}", 1)
	}
	days, both := within(`"2024-01-02"`), strings.Replace(longModel, "var x", `param rate[I] from "d.csv"; assert rate["bolt"] > 0; var x`, 1)
	checkLayouts(t, []layoutCase{
		{"months", longModel, "", "item;month;size\nbolt;01.2024;1.200\nnut;10.2024;950\n", "", "data-value … is ambiguous"},
		{"padded numbers or days", longModel, "", "item;day;size\nbolt;02.05;1.200\n", "", "doubtful-decimal … is ambiguous"},
		{"lists", longModel, "", "item,sites,size\nbolt,\"1,2\",\"1,200\"\n", "", "doubtful-decimal … is ambiguous"},
		{"lists, with the mark stated", longModel, `decimal(".")`, "item,sites,size\nbolt,\"1,2\",\"1,200\"\n", "bolt=1200", ""},
		{"a column that is read later", both, "", "item;rate;size\nbolt;2,5;1.200\n", "bolt=1200", ""},

		{"midnight", days, "", "date,size\n2024-01-02 00:00:00,5\n", "2024-01-02=5", ""},
		{"a German date", days, "", "date,size\n02.01.2024,5\n", "2024-01-02=5", ""},
		{"an American date", days, "", "date,size\n1/2/2024,5\n", "", `data-key … the set spells them like "2024-01-02"`},
		{"noon", days, "", "date,size\n2024-01-02 12:00:00,5\n", "", "compared as text"},
		{"a day twice", days, "", "date,size\n2024/01/02,5\n2.1.2024,6\n", "", "a second time … line 2"},
		{"labels like numbers", within(`7, "7.0", "NaN", "NA"`), "", "item,size\n7,1\n7.0,2\nNaN,3\nNA,4\n", "7=1 7.0=2 NaN=3 NA=4", ""},
		{"labels like numbers, kept", longModel, `keep("7.0", NaN)`, "item,size\n7.0,2\nNaN,3\n8.0,4\n", "7.0=2 NaN=3 8=4", ""},

		{"short Russian words", listModel, "", "item\n\xd3\xf4\xe0\n\xce\xec\xf1\xea\n", "", "data-file … encoding("},
		{"short Chinese words", listModel, "", "item\n\xb1\xb1\xbe\xa9\n\xc9\xcf\xba\xa3\n", "", "data-file … encoding("},
		{"short Korean words", listModel, `encoding("cp949")`, "item\n\xbc\xad\xbf\xef\n\xba\xce\xbb\xea\n", "서울=1 부산=1", ""},
		{"Polish", listModel, "", "item\nBia\xb3ystok\n", "", "doubtful-encoding"},
		{"Polish, as stated", listModel, `encoding("windows-1250")`, "item\nBia\xb3ystok\n", "Białystok=1", ""},
		{"Polish, saved again", listModel, `encoding("windows-1250")`, "item\nBiałystok\n", "Białystok=1", ""},
		{"western words", listModel, "", "item\n\xc5\nK\xf6ln\nm\xb3\n\xa3m\n\xde\xfa\nl\x92\xe9t\xe9\n\xbfQu\xe9\n\xb0C\n", "Å=1 Köln=1 m³=1 £m=1 Þú=1 l’été=1 ¿Qué=1 °C=1", ""},
		{"no such encoding", listModel, `encoding("klingon")`, sizes, "", "bad-clause"},

		{"a JSON list", listModel, "", "[\n  \"bolt\",\n  \"nut\"\n]\n", "", "this is JSON"},
		{"JSON lines", listModel, "", "{\"item\":\"bolt\"}\n{\"item\":\"nut\"}\n", "", "this is JSON"},
		{"names in brackets", listModel, "", "[item],[size]\nbolt,1\n", "bolt=1", ""},
		{"a web page", listModel, "", "<!DOCTYPE html>\n<html>\n", "", "HTML"},
		{"OpenDocument", listModel, "", zipped("mimetype", "content.xml"), "", ".ods; save it as .xlsx"},
		{"a zipped table", listModel, "", zipped("data.csv"), "", `holds "data.csv"; unpack it`},
	})
}

func zipped(names ...string) string {
	var data strings.Builder
	archive := zip.NewWriter(&data)
	for _, name := range names {
		archive.Create(name)
	}
	archive.Close()
	return data.String()
}

func TestWorkbookLayouts(t *testing.T) {
	covered := saveAsWorkbook(t, sheet{{"Exported from our system"}}, "Data")
	remarks := saveAsWorkbook(t, sheet{{"item", "size"}, {"bolt", 2.5, "new"}, {"nut", 3, "old"}})
	checkLayouts(t, []layoutCase{
		{"a cover", longModel, "", covered, "", `no column "size" … sheet(...) can name "Data"`},
		{"a cover read as a list", listModel, "", covered, "", "empty-table … sheet(...)"},
		{"remarks without a name", longModel, "", remarks, sizeValues, ""},
	})
}

func TestPublicDataDrawsNoWarning(t *testing.T) {
	cases, err := publicdata.Cases("../../..")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public data is not in ../shared/data")
	} else if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for _, c := range cases {
		if instance := fmt.Sprint(c.Model, c.Set); !seen[instance] {
			seen[instance] = true
			text, err := os.ReadFile(c.Model)
			if err != nil {
				t.Fatal(err)
			}
			if result, err := expandText(t, text, Options{Dir: filepath.Dir(c.Model), Set: c.Set}); err != nil {
				t.Errorf("%s: %v", c.Name, err)
			} else if len(result.Warnings) > 0 {
				t.Errorf("%s: %v", c.Name, result.Warnings)
			}
		}
	}
}
