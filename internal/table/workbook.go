package table

import (
	"archive/zip"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/limits"
	"github.com/xuri/excelize/v2"
)

// uncalculated stands in a sheet's text for a formula without a stored value.
const uncalculated = "#UNCALCULATED!"

// cellCost is about what a cell takes in memory while a sheet is loaded. The
// gaps in a row cost as much, though they take no room in the file.
const cellCost = 128

var errNotWorkbook = errors.New("the file is damaged, or a zip archive that is no .xlsx workbook")

// sheetText writes a sheet as comma-separated text with a line for each row.
// Stored numbers stand bare, and all else in quotes.
func sheetText(raw, name string, allowed int64) (text string, err error) {
	defer func() {
		if recover() != nil { // excelize trusts the indices in a file
			err = errNotWorkbook
		}
	}()
	if err := checkUnpackedSize(raw, allowed); err != nil {
		return "", err
	}
	book, err := excelize.OpenReader(strings.NewReader(raw), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: allowed, UnzipXMLSizeLimit: allowed,
	})
	if err != nil {
		return "", errNotWorkbook
	}
	defer book.Close()
	s := sheet{book: book, dateStyles: map[int]bool{}}
	if s.name, err = chooseSheet(book, name); err != nil {
		return "", err
	}
	if properties, err := book.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		s.from1904 = *properties.Date1904
	}
	return s.text(allowed)
}

// checkUnpackedSize adds up the sizes that an archive states; archive/zip
// refuses a part that turns out longer.
func checkUnpackedSize(raw string, allowed int64) error {
	archive, err := zip.NewReader(strings.NewReader(raw), int64(len(raw)))
	if err != nil {
		return errNotWorkbook
	}
	left := uint64(allowed)
	for _, part := range archive.File {
		if part.UncompressedSize64 > left {
			return limits.Unpacked.Exceeded("the unpacked workbook", allowed)
		}
		left -= part.UncompressedSize64
	}
	return nil
}

func chooseSheet(book *excelize.File, wanted string) (string, error) {
	names := book.GetSheetList()
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); name == wanted || wanted == "" && visible {
			return name, nil
		}
	}
	if wanted == "" || len(names) == 0 {
		return "", errNotWorkbook
	}
	for _, name := range names {
		if loose(name) == loose(wanted) {
			return name, nil
		}
	}
	return "", fmt.Errorf("there is no sheet %s; the workbook has %s", quote(wanted), list(names))
}

type sheet struct {
	book       *excelize.File
	name       string
	from1904   bool
	dateStyles map[int]bool
}

func (s *sheet) text(allowed int64) (string, error) {
	rows, err := s.values(allowed)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for y, row := range rows {
		for x, value := range row {
			if x > 0 {
				text.WriteByte(',')
			}
			cell, err := s.cell(x, y, value)
			if err != nil {
				return "", errNotWorkbook
			}
			text.WriteString(cell)
		}
		text.WriteByte('\n')
	}
	return text.String(), nil
}

// values streams the stored values, and stops before a sheet grows too large.
func (s *sheet) values(allowed int64) ([][]string, error) {
	stream, err := s.book.Rows(s.name)
	if err != nil {
		return nil, errNotWorkbook
	}
	var rows [][]string
	size := int64(0)
	for stream.Next() {
		row, err := stream.Columns()
		if err != nil {
			return nil, errNotWorkbook
		}
		for _, value := range row {
			size += cellCost + int64(len(value))
		}
		if size > allowed {
			return nil, limits.Unpacked.Exceeded("the sheet "+quote(s.name), allowed)
		}
		rows = append(rows, row)
	}
	if stream.Close() != nil {
		return nil, errNotWorkbook
	}
	return rows, nil
}

func (s *sheet) cell(x, y int, value string) (string, error) {
	place, err := excelize.CoordinatesToCellName(x+1, y+1)
	if err != nil {
		return "", err
	}
	kind, err := s.book.GetCellType(s.name, place)
	if err != nil {
		return "", err
	}
	if value == "" {
		if formula, err := s.book.GetCellFormula(s.name, place); formula == "" || kind == excelize.CellTypeFormula {
			return "", err
		}
		return uncalculated, nil
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber && kind != excelize.CellTypeBool {
		return `"` + strings.NewReplacer(`"`, `""`, "\r\n", " ", "\n", " ", "\r", " ").Replace(value) + `"`, nil
	}
	style, err := s.book.GetCellStyle(s.name, place)
	if s.isDateStyle(style) {
		if when, err := excelize.ExcelDateToTime(number, s.from1904); err == nil {
			if number == math.Trunc(number) {
				return when.Format("2006-01-02"), nil
			}
			return when.Format("2006-01-02 15:04:05"), nil
		}
	}
	return strconv.FormatFloat(number, 'f', -1, 64), err
}

func (s *sheet) isDateStyle(id int) bool {
	isDate, known := s.dateStyles[id]
	if !known {
		if style, err := s.book.GetStyle(id); err == nil {
			isDate = style.NumFmt >= 14 && style.NumFmt <= 22 || style.CustomNumFmt != nil && strings.Contains(*style.CustomNumFmt, "yy")
		}
		s.dateStyles[id] = isDate
	}
	return isDate
}
