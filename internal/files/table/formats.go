package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"path"
	"regexp"
	"strings"

	"github.com/owac/owac/internal/language/suggest"
)

const zipMark = "PK\x03\x04"

const (
	saveAsTable = "a table is needed, so save the data as CSV or .xlsx"
	unpackFirst = "unpack it first"
)

// otherFormats are the binary files that people take for tables, by their first bytes.
var otherFormats = []struct{ mark, what, advice string }{
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx without one, or as CSV"},
	{"%PDF-", "a PDF document", saveAsTable},
	{`{\rtf`, "an RTF document", saveAsTable},
	{"PAR1\x15", "a Parquet file", saveAsTable},
	{"ARROW1\x00", "an Arrow or Feather file", saveAsTable},
	{"SQLite format 3\x00", "an SQLite database", saveAsTable},
	{"\x89HDF\r\n", "an HDF5 file", saveAsTable},
	{"\x93NUMPY", "a NumPy array", saveAsTable},
	{"\x80\x04\x95", "a Python pickle", saveAsTable},
	{"\x80\x05\x95", "a Python pickle", saveAsTable},
	{"X\n\x00\x00\x00", "an R data file", saveAsTable},
	{"RDX2\n", "an R data file", saveAsTable},
	{"RDX3\n", "an R data file", saveAsTable},
	{"MATLAB 5.0 MAT-file", "a MATLAB file", saveAsTable},
	{"$FL2@(#)", "an SPSS file", saveAsTable},
	{"<stata_dta>", "a Stata file", saveAsTable},
	{"BZh91AY&SY", "a bzip2 file", unpackFirst},
	{"\xfd7zXZ\x00", "an xz file", unpackFirst},
	{"\x28\xb5\x2f\xfd", "a Zstandard file", unpackFirst},
	{"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", unpackFirst},
	{"Rar!\x1a\x07", "a RAR archive", unpackFirst},
	{"version https://git-lfs", "a Git LFS pointer", "fetch the data with `git lfs pull`"},
}

// refuseOtherFormat names a file that is neither text nor an .xlsx workbook.
func refuseOtherFormat(raw string) error {
	for _, format := range otherFormats {
		if strings.HasPrefix(raw, format.mark) {
			return fmt.Errorf("this is %s; %s", format.what, format.advice)
		}
	}
	if strings.HasPrefix(raw, zipMark) {
		return refuseOtherZip(raw)
	}
	return nil
}

func refuseOtherZip(raw string) error {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil // the workbook's reader reports it
	}
	packed, office := "", false
	for _, part := range archive.File {
		switch part.Name {
		case "content.xml":
			return errors.New("this is an OpenDocument file, such as .ods; save it as .xlsx or CSV")
		case "xl/workbook.bin":
			return errors.New("this is a binary .xlsb workbook; save it as .xlsx or CSV")
		case "Index/Document.iwa":
			return errors.New("this is an Apple Numbers document; export it as .xlsx or CSV")
		case "word/document.xml":
			return errors.New("this is a Word document; " + saveAsTable)
		case "_rels/.rels":
			office = true
		}
		switch strings.ToLower(path.Ext(part.Name)) {
		case ".csv", ".tsv", ".txt", ".xlsx":
			packed = part.Name
		}
	}
	if packed != "" && !office {
		return fmt.Errorf("this is a zip archive that holds %s; %s", suggest.Quote(packed), unpackFirst)
	}
	return nil
}

// otherTexts are the forms of structured text, by how they start.
var otherTexts = []struct {
	what  string
	start string // a regular expression
}{
	{"JSON", `^\s*(?:[\[\s]*\{\s*(?:"[^"]*"\s*:|\})|\[[ \t]*[\r\n]|\[\s*\]\s*$|\[\s*\[\s*(?:["\d\[\]-]|null|true|false)|\[\s*(?:"[^"]*"|[-\d.]+)\s*,\s*["\d-])`},
	{"a web page (HTML)", `(?i)^\s*<(?:!doctype html|html[\s>]|table\s[^>]*=|table>\s*<)`},
	{"XML", `^\s*<\?xml\s`},
}

// refuseOtherText names a text whose lines would otherwise pass for a column of labels.
func refuseOtherText(text string) error {
	const enough = 1 << 10
	start := strings.TrimSpace(text[:min(len(text), enough)])
	if start == "" || !strings.Contains("[{<", start[:1]) {
		return nil // an ordinary table need not wait for the patterns to compile
	}
	for _, format := range otherTexts {
		if regexp.MustCompile(format.start).MatchString(text[:min(len(text), enough)]) {
			return fmt.Errorf("this is %s; %s", format.what, saveAsTable)
		}
	}
	return nil
}
