// Package xlsx turns a sheet of an .xlsx workbook into comma-separated text.
package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
	"github.com/owac/owac/internal/system/limits"
)

var errNotWorkbook = errors.New("the file is damaged, or a zip archive that is no .xlsx workbook")

// wholeWorkbook is what a refusal for lack of memory speaks of.
const wholeWorkbook = "the workbook"

// SheetText returns a sheet of an .xlsx file as text (see sheet.text), and the
// names of the others.
func SheetText(raw, name string, allowed int64) (string, []string, error) {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return "", nil, errNotWorkbook
	}
	// The stated sizes can be trusted: archive/zip refuses a part that is longer.
	left := uint64(allowed)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return "", nil, limits.Unpacked.Exceeded("the unpacked workbook", allowed)
		}
		left -= part.UncompressedSize64
	}
	parts := &partReader{archive: archive}
	s, err := openSheet(parts, name)
	if err = cmp.Or(parts.shortage, err); err != nil {
		return "", nil, err
	}
	text, err := s.text(allowed)
	if err == nil && text == "\n" && len(s.others) > 0 {
		err = fmt.Errorf("the sheet %s is empty; the workbook also has %s, which sheet(...) can name", suggest.Quote(s.name),
			suggest.List(s.others))
	}
	return text, s.others, err
}

// sheetEntry is a sheet as the workbook lists it.
type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

// chooseSheet returns the sheet with a name, or else the first visible one that holds cells.
func chooseSheet(sheets []sheetEntry, wanted string, parts links) (sheetEntry, error) {
	if len(sheets) == 0 {
		return sheetEntry{}, errNotWorkbook
	}
	var names []string
	for _, s := range sheets {
		if wanted == "" && (s.State == "" || s.State == "visible") && parts.otherContent(s.Link) == "" {
			return s, nil
		}
		names = append(names, unescape(s.Name))
	}
	if wanted == "" {
		return sheetEntry{}, fmt.Errorf("no visible sheet holds cells; the workbook has %s, and sheet(...) can name a hidden one", suggest.List(names))
	}
	i := slices.Index(names, wanted)
	if i < 0 {
		i = slices.IndexFunc(names, func(name string) bool { return suggest.Loose(name) == suggest.Loose(wanted) })
	}
	if i < 0 { // a library may have stored a name without escaping it
		i = slices.IndexFunc(sheets, func(s sheetEntry) bool { return s.Name == wanted })
	}
	if i < 0 {
		return sheetEntry{}, fmt.Errorf("there is no sheet %s; the workbook has %s", suggest.Quote(wanted), suggest.List(names))
	}
	if content := parts.otherContent(sheets[i].Link); content != "" {
		return sheetEntry{}, fmt.Errorf("the sheet %s holds %s, and no table; the workbook has %s", suggest.Quote(wanted),
			content, suggest.List(names))
	}
	return sheets[i], nil
}

// links are the references from one part of a workbook to others.
type links struct {
	folder string
	All    []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// readLinks returns the links of a part, or those of the whole file for "".
// Where they are damaged, the parts that they lead to are missed.
func readLinks(read func(part string) []byte, part string) links {
	folder, name := path.Split(part)
	l := links{folder: folder}
	if unmarshal(read(folder+"_rels/"+name+".rels"), &l) != nil {
		return links{}
	}
	return l
}

// target returns the part that the link with an id or a type leads to.
func (l links) target(idOrType string) string {
	for _, link := range l.All {
		if link.ID == idOrType || path.Base(link.Type) == idOrType {
			if rooted, found := strings.CutPrefix(link.Target, "/"); found {
				return rooted
			}
			return path.Join(l.folder, link.Target)
		}
	}
	return ""
}

// otherContent says what the sheet behind a link holds, or "" for a worksheet.
func (l links) otherContent(id string) string {
	for _, link := range l.All {
		if link.ID != id {
			continue
		}
		switch path.Base(link.Type) {
		case "chartsheet":
			return "a chart"
		case "dialogsheet":
			return "a dialog"
		case "xlMacrosheet", "xlIntlMacrosheet":
			return "macros"
		}
	}
	return ""
}

// sharedStrings returns the texts that cells refer to by number, as they stand
// in a sheet's text.
func sharedStrings(part []byte) ([]string, error) {
	var shared struct {
		Items []richText `xml:"si"`
	}
	if part != nil && unmarshal(part, &shared) != nil {
		return nil, errNotWorkbook
	}
	texts := make([]string, len(shared.Items))
	for i, item := range shared.Items {
		texts[i] = quotedCell(item.String())
	}
	return texts, nil
}

// isDateFormat reports whether a number format shows a date or a time of day.
// The code is "" for a built-in format. Elapsed time, such as [h]:mm, is a number.
func isDateFormat(id int, code string) bool {
	if code == "" {
		return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id == 45 || id == 47 || id >= 50 && id <= 58
	}
	for code = strings.ToLower(code); code != ""; {
		c, rest := code[0], code[1:]
		switch c {
		case 'y', 'm', 'd', 'h', 's':
			return true
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*':
			rest = rest[min(1, len(rest)):]
		case '[':
			var inside string
			if inside, rest, _ = strings.Cut(rest, "]"); strings.Trim(inside, "hms") == "" {
				return false
			}
		}
		code = rest
	}
	return false
}
