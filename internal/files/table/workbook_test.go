package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/owac/owac/internal/files/xlsx"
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
	withCell := func(cell string, changes ...string) string {
		return rawWorkbook(firstRow+`<row r="5"><c r="A5"><v>7</v></c><c r="B5"`+cell+`</c></row>`, changes...)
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
		{raw: rawWorkbook(firstRow + `<row r="2000000000"><c><v>1</v></c></row>`), want: "error: t.csv: the file is damaged"},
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

// firstRow heads the columns item and v.
const firstRow = `<row><c t="s"><v>0</v></c><c t="inlineStr"><is><t>v</t></is></c></row>`

func TestWorkbookFormulasOverRanges(t *testing.T) {
	pending := []string{"</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`}
	// column gives the cells B2 and B3, and lists them with B4, which is a plain 0.
	column := func(first, later string, changes ...string) string {
		rows := firstRow + `<row><c><v>7</v></c>` + first + `</row><row><c><v>8</v></c>` + later + `</row><row><c><v>9</v></c><c><v>0</v></c></row>`
		table, err := Parse(rawWorkbook(rows, changes...), Options{})
		must(t, err)
		var cells []string
		for rows := table.Rows(); rows.Next(); {
			cells = append(cells, rows.Text(1))
		}
		return strings.ReplaceAll(strings.Join(cells, " "), xlsx.Uncalculated, "?")
	}
	const zero, array = `<c><v>0</v></c>`, `<f t="array" ref="B2:B3">A2:A3*2</f>`
	for _, c := range [][2]string{
		{column(`<c>`+array+`<v>0</v></c>`, zero, pending...), "? ? 0"},
		{column(`<c cm="1">`+array+`<v>0</v></c>`, zero, pending...), "? ? 0"},
		{column(`<c>`+array+`<v>14</v></c>`, zero, pending...), "14 ? 0"},
		{column(`<c>`+array+`<v/></c>`, ""), "? ? 0"},
		{column(`<c>`+array+`</c>`, `<c s="0"/>`), "? ? 0"},
		{column(`<c><f t="dataTable" ref="B2:B3" r1="A1"/></c>`, ""), "? ? 0"},
		{column(`<c>`+array+`<v>0</v></c>`, zero), "0 0 0"},
		{column(`<c>`+array+`<v>14</v></c>`, `<c><v>16</v></c>`, pending...), "14 16 0"},
		{column(`<c><f t="shared" ref="B2:B4" si="0">A2</f><v>0</v></c>`, `<c><f t="shared" si="0"/><v>0</v></c>`, pending...), "? ? 0"},
		{column(`<c><f t="shared" ref="B2:B3" si="0">A2</f><v>7</v></c>`, `<c><f t="shared" si="0"/></c>`), "7 ? 0"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	sideways := `<row><c t="s"><v>0</v></c><c t="str"><v>u</v></c><c t="str"><v>v</v></c></row>` +
		`<row><c><v>7</v></c><c><f t="array" ref="B2:C2">{3,4}*2</f><v>0</v></c><c><v>0</v></c></row>`
	table, err := Parse(rawWorkbook(sideways, pending...), Options{})
	must(t, err)
	rows := table.Rows()
	rows.Next()
	if value, err := rows.Number(2); err == nil || !strings.Contains(err.Error(), "a formula without a stored value") {
		t.Errorf("C2 is %v, %v", value, err)
	}
	refusesCheaply(t, rawWorkbook(`<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>`), 16<<20)
}

func TestWorkbookPassesOverSheetsWithoutCells(t *testing.T) {
	for kind, content := range map[string]string{"chartsheet": "a chart", "dialogsheet": "a dialog", "xlMacrosheet": "macros", "xlIntlMacrosheet": "macros"} {
		changes := []string{
			"<sheets>", `<sheets><sheet name="First" sheetId="2" r:id="other"/>`,
			`<Relationship Id="styles"`, `<Relationship Id="other" Type="urn:x/` + kind + `" Target="styles.xml"/><Relationship Id="styles"`,
		}
		const row = `<row><c><v>7</v></c><c><v>2</v></c></row>`
		raw := rawWorkbook(firstRow+row, changes...)
		check(t, []readingCase{
			{raw: raw, want: "'v' | 7 2"},
			{raw: raw, options: Options{Sheet: "First"}, want: `error: t.csv: the sheet "First" holds ` + content},
			{raw: rawWorkbook(firstRow+row, append(changes, `name="A"`, `name="A" state="hidden"`)...), want: "error: t.csv: no visible sheet holds cells"},
		})
	}
}

func TestWorkbookEscapes(t *testing.T) {
	for stored, text := range map[string]string{
		"Unit_x005F_x0020_Cost": "Unit_x0020_Cost", "Unit_x0020_Cost": "Unit Cost", "_x005f_x005F_": "_x005F_", "a_x000D__x000a_b": "a b",
		"_xD83D__xDE00_": "😀", "_x00e9_t_x00E9_": "été", "a_x004_b_x+041__X0041__x": "a_x004_b_x+041__X0041__x",
	} {
		row := func(cell string) string { return firstRow + `<row>` + cell + `<c><v>2</v></c></row>` }
		want := "'v' | '" + text + "' 2"
		check(t, []readingCase{
			{raw: rawWorkbook(row(`<c t="s"><v>1</v></c>`), "</sst>", "<si><t>"+stored+"</t></si></sst>"), want: want},
			{raw: rawWorkbook(row(`<c t="inlineStr"><is><r><t>` + stored + `</t></r></is></c>`)), want: want},
			{raw: rawWorkbook(row(`<c t="str"><f>A1</f><v>`+stored+`</v></c>`), `name="A"`, `name="A_x0020_B"`), options: Options{Sheet: "A B"}, want: want},
		})
	}
}

func TestWorkbookBooleansInDateStyles(t *testing.T) {
	rows := `<row><c t="b" s="1"><v>1</v></c><c t="b" s="1"><v>false</v></c></row><row><c t="b" s="1"><v>0</v></c><c t="b"><v>true</v></c></row>`
	check(t, []readingCase{{raw: rawWorkbook(firstRow + rows), want: "'v' | 1 0 | 0 1"}})
}

func TestWorkbookPartsInOtherEncodings(t *testing.T) {
	raw := rawWorkbook(firstRow + `<row><c t="str"><v>Zürich</v></c><c><v>2</v></c></row>`)
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	must(t, err)
	for _, c := range []struct {
		declared string
		actual   encoding.Encoding
	}{
		{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"utf-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"UTF-8", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"utf-16", unicode.UTF8},
		{"UTF-8", unicode.UTF8BOM},
		{"ISO-8859-1", charmap.ISO8859_1},
	} {
		var file bytes.Buffer
		saved := zip.NewWriter(&file)
		for _, part := range archive.File {
			stored, err := fs.ReadFile(archive, part.Name)
			must(t, err)
			text := `<?xml version="1.0" encoding="` + c.declared + `"?>` + string(stored)
			text, err = c.actual.NewEncoder().String(text)
			must(t, err)
			w, _ := saved.Create(part.Name)
			w.Write([]byte(text))
		}
		must(t, saved.Close())
		check(t, []readingCase{{raw: file.String(), want: "'v' | 'Zürich' 2"}})
	}
}

func TestWorkbookNamesAnEmptyFirstSheet(t *testing.T) {
	raw := rawWorkbook("", "</sheets>", `<sheet name="Data" sheetId="2" r:id="other"/></sheets>`)
	check(t, []readingCase{{raw: raw, want: `error: t.csv: the sheet "A" is empty; the workbook also has "Data"`}})
}
