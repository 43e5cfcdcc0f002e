package table

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/owac/owac/internal/system/limits"
)

var errNotWorkbook = errors.New("the file is damaged, or a zip archive that is no .xlsx workbook")

// sheetText returns a sheet of an .xlsx file as text; see sheet.text.
func sheetText(raw, name string, allowed int64) (string, error) {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return "", errNotWorkbook
	}
	// The stated sizes can be trusted: archive/zip refuses a part that is longer.
	left := uint64(allowed)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return "", limits.Unpacked.Exceeded("the unpacked workbook", allowed)
		}
		left -= part.UncompressedSize64
	}
	s, err := openSheet(archive, name)
	if err != nil {
		return "", err
	}
	return s.text(allowed)
}

// sheetEntry is a sheet as the workbook lists it.
type sheetEntry struct {
	Name  string `xml:"name,attr"`
	State string `xml:"state,attr"`
	Link  string `xml:"id,attr"`
}

// chooseSheet returns the sheet with a name, or else the first that is visible.
func chooseSheet(sheets []sheetEntry, wanted string) (sheetEntry, error) {
	var names []string
	for _, s := range sheets {
		if s.Name == wanted || wanted == "" && (s.State == "" || s.State == "visible") {
			return s, nil
		}
		names = append(names, s.Name)
	}
	if wanted == "" || names == nil {
		return sheetEntry{}, errNotWorkbook
	}
	if i := slices.IndexFunc(names, func(name string) bool { return loose(name) == loose(wanted) }); i >= 0 {
		return sheets[i], nil
	}
	return sheetEntry{}, fmt.Errorf("there is no sheet %s; the workbook has %s", quote(wanted), list(names))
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
	if xml.Unmarshal(read(folder+"_rels/"+name+".rels"), &l) != nil {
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

// sharedStrings returns the texts that cells refer to by number, as they stand
// in a sheet's text.
func sharedStrings(part []byte) ([]string, error) {
	var shared struct {
		Items []richText `xml:"si"`
	}
	if part != nil && xml.Unmarshal(part, &shared) != nil {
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
