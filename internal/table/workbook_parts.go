package table

import (
	"strings"

	"github.com/xuri/excelize/v2"
)

// openSheet finds a sheet and what its cells refer to. The cells are not read
// through excelize, which tells their types only by loading the sheet with all
// its gaps, and passes over faults in it.
func openSheet(raw, name string, allowed int64) (s *sheet, err error) {
	defer func() {
		if recover() != nil { // excelize trusts the indices in a file
			err = errNotWorkbook
		}
	}()
	book, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{UnzipSizeLimit: allowed, UnzipXMLSizeLimit: allowed})
	if err != nil {
		return nil, errNotWorkbook
	}
	defer book.Close()
	var sheets []sheetEntry
	for _, listed := range book.WorkBook.Sheets.Sheet {
		sheets = append(sheets, sheetEntry{listed.Name, listed.State, listed.ID})
	}
	chosen, err := chooseSheet(sheets, name)
	if err != nil {
		return nil, err
	}
	read := func(part string) []byte {
		content, _ := book.Pkg.Load(part)
		data, _ := content.([]byte)
		return data
	}
	parts := readLinks(read, readLinks(read, "").target("officeDocument"))
	s = &sheet{name: chosen.Name, xml: read(parts.target(chosen.Link)), isDate: dateStyles(book)}
	if s.xml == nil {
		return nil, errNotWorkbook
	}
	s.from1904 = book.WorkBook.WorkbookPr != nil && book.WorkBook.WorkbookPr.Date1904
	s.strings, err = sharedStrings(read(parts.target("sharedStrings")))
	return s, err
}

func dateStyles(book *excelize.File) []bool {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return nil
	}
	codes := map[int]string{}
	if book.Styles.NumFmts != nil {
		for _, format := range book.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
	}
	var isDate []bool
	for _, style := range book.Styles.CellXfs.Xf {
		isDate = append(isDate, style.NumFmtID != nil && isDateFormat(*style.NumFmtID, codes[*style.NumFmtID]))
	}
	return isDate
}
