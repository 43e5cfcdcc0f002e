package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook returns the file that fill makes. Its first sheet is Sheet1.
func workbook(t *testing.T, fill func(*excelize.File)) string {
	t.Helper()
	book := excelize.NewFile()
	fill(book)
	file, err := book.WriteToBuffer()
	must(t, err)
	return file.String()
}

// typeIn enters a clean file into a sheet, from the given column and row on.
func typeIn(t *testing.T, book *excelize.File, sheet, clean string, column, row int) {
	for y, line := range strings.Fields(clean) {
		for x, cell := range strings.Split(line, ",") {
			place, _ := excelize.CoordinatesToCellName(column+x, row+y)
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				must(t, book.SetCellValue(sheet, place, number))
			} else if cell != "" {
				must(t, book.SetCellValue(sheet, place, cell))
			}
		}
	}
}

func format(t *testing.T, book *excelize.File, first, last string, style excelize.Style) {
	id, err := book.NewStyle(&style)
	must(t, err)
	must(t, book.SetCellStyle("Sheet1", first, last, id))
}

// rawWorkbook returns a workbook with the given rows, which may be what no
// library would write. String 0 is "item", and style 1 is a date. Pairs of old and
// new text change its XML.
func rawWorkbook(rows string, changes ...string) string {
	const (
		main  = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
		kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
		links = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	)
	link := func(kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, kind, kinds, kind, target)
	}
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, part := range [][2]string{
		{"_rels/.rels", links + link("officeDocument", "xl/workbook.xml") + "</Relationships>"},
		{"xl/workbook.xml", `<workbook` + main + ` xmlns:r="` + kinds + `"><sheets><sheet name="A" sheetId="1" r:id="worksheet"/></sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", links + link("worksheet", "/xl/worksheets/a.xml") + link("styles", "styles.xml") + link("sharedStrings", "sharedStrings.xml") + "</Relationships>"},
		{"xl/sharedStrings.xml", `<sst` + main + `><si><r><t>it</t></r><r><t>em</t></r><rPh><t>reading</t></rPh></si></sst>`},
		{"xl/styles.xml", `<styleSheet` + main + `><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`},
		{"xl/worksheets/a.xml", `<worksheet` + main + `><dimension ref="A1:XFD1048576"/><sheetData>` + rows + `</sheetData></worksheet>`},
	} {
		w, _ := archive.Create(part[0])
		w.Write([]byte(replace(changes...)(part[1])))
	}
	archive.Close()
	return file.String()
}

func TestWorkbookGivesTheCleanAnswer(t *testing.T) {
	for clean, want := range cleanFiles {
		plain := workbook(t, func(book *excelize.File) { typeIn(t, book, "Sheet1", clean, 1, 1) })
		styled := workbook(t, func(book *excelize.File) {
			must(t, book.SetCellValue("Sheet1", "A1", "Prices, in euros"))
			must(t, book.MergeCell("Sheet1", "A1", "D1"))
			typeIn(t, book, "Sheet1", clean, 2, 3)
			format(t, book, "A4", "H20", excelize.Style{CustomNumFmt: new(`[Red]#,##0 "days"`)})
		})
		second := workbook(t, func(book *excelize.File) {
			typeIn(t, book, "Sheet1", "a,b x,1", 1, 1)
			_, err := book.NewSheet("Año 2")
			must(t, err)
			typeIn(t, book, "Año 2", clean, 1, 1)
		})
		check(t, []readingCase{
			{raw: plain, want: want},
			{raw: gzipped(plain), want: want},
			{raw: plain, options: Options{Decimal: ","}, want: want},
			{raw: styled, want: want},
			{raw: second, want: "'b' | 'x' 1"},
			{raw: second, options: Options{Sheet: "año 2"}, want: want},
			{raw: second, options: Options{Sheet: "B"}, want: `error: t.csv: there is no sheet "B"; the workbook has "Sheet1", "Año 2"`},
		})
	}
}

func TestWorkbookDates(t *testing.T) {
	day := time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)
	for _, from1904 := range []bool{false, true} {
		raw := workbook(t, func(book *excelize.File) {
			must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
			must(t, book.SetSheetCol("Sheet1", "A1", &[]string{"day"}))
			must(t, book.SetSheetCol("Sheet1", "A2", &[]time.Time{day, day.Add(630 * time.Minute), day.AddDate(0, 0, 1)}))
			must(t, book.SetCellValue("Sheet1", "A5", 0.75))
			format(t, book, "A4", "A4", excelize.Style{CustomNumFmt: new(`[$-407]DD\.MM\.`)})
			format(t, book, "A5", "A5", excelize.Style{NumFmt: 20})
		})
		check(t, []readingCase{{raw: raw, want: "| '2024-02-29' | '2024-02-29 10:30:00' | '2024-03-01' | '18:00:00'"}})
	}
}

func TestWorkbookFillsCellsMergedDownwards(t *testing.T) {
	raw := workbook(t, func(book *excelize.File) {
		typeIn(t, book, "Sheet1", "day,item,cost mon,a,1 ,b,2 tue,a, ,b,", 1, 1)
		for _, corners := range [][2]string{{"A2", "A3"}, {"A4", "A5"}, {"C3", "C4"}} {
			must(t, book.MergeCell("Sheet1", corners[0], corners[1]))
		}
	})
	check(t, []readingCase{{raw: raw, keys: []string{"day", "item"}, want: "'cost' | 'mon' 'a' 1 | 'mon' 'b' 2 | 'tue' 'a' 2 | 'tue' 'b' _"}})
}

func TestWorkbookCells(t *testing.T) {
	const header = `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>v</t></is></c></row>`
	withCell := func(cell string, changes ...string) string {
		return rawWorkbook(header+`<row r="5"><c r="A5"><v>7</v></c><c r="B5"`+cell+`</c></row>`, changes...)
	}
	pending := []string{"</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`}
	strict := []string{
		"schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml",
		"schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument",
	}
	prefixed := []string{"<row", `<x:row xmlns:x="urn:x"`, "</row", "</x:row", "<c ", "<x:c ", "</c>", "</x:c>", "<v>", "<x:v>", "</v>", "</x:v>"}
	const fault = `error: t.csv:5: column "v": `
	check(t, []readingCase{
		{raw: withCell(`><v>1.234</v>`), keys: []string{"item"}, want: "'v' | 7 1.234"},
		{raw: withCell(`><v>1.0999999999999999E-2</v>`), want: "'v' | 7 0.011"},
		{raw: withCell(`><f>1+1</f><v>2</v>`), want: "'v' | 7 2"},
		{raw: withCell(` t="str"><f>""</f><v></v>`), want: "'v' | 7 _"},
		{raw: withCell(` t="b"><v>1</v>`), want: "'v' | 7 1"},
		{raw: withCell(` t="str"><v>2,5</v>`), want: "'v' | 7 2.5"},
		{raw: withCell(` t="str"><v>1.234</v>`), want: fault + `"1.234" is ambiguous`},
		{raw: withCell(`><f>1+1</f>`), want: fault + "the cell holds a formula without a stored value"},
		{raw: withCell(`><f>1+1</f><v/>`), want: fault + "the cell holds a formula without a stored value"},
		{raw: withCell(` t="str"><f>1+1</f>`), want: fault + "the cell holds a formula without a stored value"},
		{raw: withCell(` t="e"><v>#DIV/0!</v>`), want: fault + `"#DIV/0!" stands for`},
		{raw: withCell(` s="1"><v>45352</v>`), want: fault + `"2024-03-01" is not a number`},
		{raw: withCell(` t="s"><v>9</v>`), want: "error: t.csv: the file is damaged"},
		{raw: withCell(`><v>1</v><`), want: "error: t.csv: the file is damaged"},
		{raw: withCell(`><v>1</v>`)[:300], want: "error: t.csv: the file is damaged"},
		{raw: rawWorkbook(header + `<row r="2000000000"><c><v>1</v></c></row>`), want: "error: t.csv: the file is damaged"},
		{raw: withCell(`><v>2</v>`, strict...), keys: []string{"item"}, want: "'v' | 7 2"},
		{raw: withCell(`><v>2</v>`, prefixed...), keys: []string{"item"}, want: "'v' | 7 2"},
		{raw: withCell(` t="d"><v>2024-03-01T00:00:00Z</v>`, strict...), keys: []string{"v"}, want: "'item' | '2024-03-01' 7"},
		{raw: withCell(` t="inlineStr"><is><r><t>a</t></r><r><t> b</t></r></is>`), keys: []string{"v"}, want: "'item' | 'a b' 7"},
		{raw: withCell(`><f>1-1</f><v>0</v>`), want: "'v' | 7 0"},
		{raw: withCell(`><f>1+1</f><v>2</v>`, pending...), want: "'v' | 7 2"},
		{raw: withCell(`><f>1+1</f><v>0</v>`, pending...), want: fault + "the cell holds a formula without a stored value"},
		{raw: rawWorkbook(""), want: "error: t.csv: the table is empty"},
	})
}

func TestWorkbookLimits(t *testing.T) {
	refusesCheaply(t, rawWorkbook(strings.Repeat(" ", 20<<20)), 16<<20)
	var wide strings.Builder
	for row := range 2000 {
		fmt.Fprintf(&wide, `<row r="%d"><c r="XFD%[1]d"><v>1</v></c></row>`, row+1)
	}
	refusesCheaply(t, rawWorkbook(wide.String()), 16<<20)
	// Cells that are only formatted take no room.
	formatted := strings.ReplaceAll(wide.String(), "<v>1</v>", "") + `<row r="1048576"><c t="s"><v>0</v></c></row>`
	if table, err := Parse(rawWorkbook(formatted), Options{MaxUnpacked: 2 << 20}); err != nil || table.HeaderLine != 1048576 {
		t.Errorf("a sheet with far corners: %v", err)
	}
}
