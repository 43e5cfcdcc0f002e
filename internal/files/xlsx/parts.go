package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"strings"

	"github.com/owac/owac/internal/system/memory"
)

// openSheet finds a sheet and what its cells refer to. excelize would do this
// too, but it cannot open UTF-16 parts, nor tell a chart sheet from an empty one.
func openSheet(file *partReader, name string) (*sheet, error) {
	read := file.readWhole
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
	if unmarshal(read(main), &book) != nil {
		return nil, errNotWorkbook
	}
	parts := readLinks(read, main)
	chosen, err := chooseSheet(book.Sheets, name, parts)
	if err != nil {
		return nil, err
	}
	s := &sheet{name: chosen.Name, xml: file.read(parts.target(chosen.Link))}
	for _, other := range book.Sheets {
		if other != chosen && parts.otherContent(other.Link) == "" {
			s.others = append(s.others, unescape(other.Name))
		}
	}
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

// partReader unpacks the parts of a workbook.
type partReader struct {
	archive  *zip.Reader
	shortage error // set once a part does not fit in memory
}

// What the XML decoder takes, in bytes, for each byte of a text and for each tag that it keeps.
const textCopies, tagBytes = 6, 40

func (p *partReader) fits(bytes float64) bool {
	p.shortage = cmp.Or(p.shortage, memory.Room(wholeWorkbook, bytes))
	return p.shortage == nil
}

// read returns nil for a part that is absent, and no bytes, which are no XML,
// for one that is damaged or does not fit.
func (p *partReader) read(name string) []byte {
	for _, part := range p.archive.File {
		if !strings.EqualFold(strings.ReplaceAll(part.Name, `\`, "/"), name) {
			continue
		}
		r, err := part.Open()
		if err != nil || !p.fits(float64(part.UncompressedSize64)) {
			return []byte{}
		}
		defer r.Close()
		data := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
		if _, err := data.ReadFrom(r); err != nil || !p.fits(textCopies*float64(longestText(data.Bytes()))) {
			return []byte{}
		}
		return data.Bytes()
	}
	return nil
}

// readWhole is read for a part that is kept once it is decoded.
func (p *partReader) readWhole(name string) []byte {
	data := p.read(name)
	if !p.fits(float64(len(data)) + tagBytes*float64(bytes.Count(data, []byte("<")))) {
		return []byte{}
	}
	return data
}

// longestText returns the most bytes between the starts of two tags.
func longestText(part []byte) (longest int) {
	for text := range bytes.SplitSeq(part, []byte("<")) {
		longest = max(longest, len(text))
	}
	return longest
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
	if part != nil && unmarshal(part, &styles) != nil {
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
