package table

import (
	"archive/zip"
	"encoding/xml"
	"io"
	"strings"
)

// openSheet finds a sheet and what its cells refer to. A spreadsheet library
// would do this too, but its start-up would be paid for by every run.
func openSheet(archive *zip.Reader, name string) (*sheet, error) {
	read := func(part string) []byte { return readPart(archive, part) }
	main := readLinks(read, "").target("officeDocument")
	var book struct {
		Sheets     []sheetEntry `xml:"sheets>sheet"`
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			Pending bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	if xml.Unmarshal(read(main), &book) != nil {
		return nil, errNotWorkbook
	}
	chosen, err := chooseSheet(book.Sheets, name)
	if err != nil {
		return nil, err
	}
	parts := readLinks(read, main)
	s := &sheet{name: chosen.Name, xml: read(parts.target(chosen.Link))}
	s.from1904, s.pending = book.Properties.From1904, book.Calculation.Pending
	if len(s.xml) == 0 {
		return nil, errNotWorkbook
	}
	if s.isDate, err = dateStyles(read(parts.target("styles"))); err != nil {
		return nil, err
	}
	s.strings, err = sharedStrings(read(parts.target("sharedStrings")))
	return s, err
}

// readPart returns nil for a part that is absent, and no bytes, which are no
// XML, for one that is damaged.
func readPart(archive *zip.Reader, name string) []byte {
	for _, part := range archive.File {
		if !strings.EqualFold(strings.ReplaceAll(part.Name, `\`, "/"), name) {
			continue
		}
		r, err := part.Open()
		if err != nil {
			return []byte{}
		}
		defer r.Close()
		data, err := io.ReadAll(r)
		if err != nil {
			return []byte{}
		}
		return data
	}
	return nil
}

func dateStyles(part []byte) ([]bool, error) {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if part != nil && xml.Unmarshal(part, &styles) != nil {
		return nil, errNotWorkbook
	}
	codes := map[int]string{}
	for _, f := range styles.Formats {
		codes[f.ID] = f.Code
	}
	isDate := make([]bool, len(styles.Cells))
	for i, style := range styles.Cells {
		isDate[i] = isDateFormat(style.ID, codes[style.ID])
	}
	return isDate, nil
}
