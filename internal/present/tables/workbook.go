package tables

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// The widths of a sheet's columns, in characters, and the rows that decide them.
const narrowest, widest, measuredRows = 14, 70, 1000

// textFormat is the built-in format "@". It keeps a label text also when its cell is edited.
const textFormat = 49

const fontSize = 11 // that of the other cells

// Workbook is the sheets of a result.
type Workbook []*Table

// Sheets lays out the tables of m as a workbook, if they fit.
func Sheets(m *model.Model) (Workbook, error) {
	notExcelsOwn := func(title string) bool { return folded(title) != "history" }
	book := layOut(m, newTitles(excelize.MaxSheetNameLength, notExcelsOwn))
	for _, t := range book {
		if t.size >= excelize.TotalRows {
			return nil, fmt.Errorf("%s has %d members, but a sheet holds %d; --tables has no such limit", t.Name, t.size, excelize.TotalRows-1)
		}
	}
	return book, nil
}

type styles struct{ label, labelHeading, numberHeading int }

// Write writes the workbook for r, which holds a point.
func (book Workbook) Write(w io.Writer, r *solve.Result) error {
	file := excelize.NewFile()
	defer file.Close()
	style, err := addStyles(file)
	if err != nil {
		return err
	}
	if err := file.SetSheetName(file.GetSheetName(0), book[0].Title); err != nil {
		return err
	}
	for _, t := range book {
		if err := t.addSheet(file, style, r); err != nil {
			return fmt.Errorf("the sheet %s: %w", t.Title, err)
		}
	}
	packed, err := file.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortParts(w, packed.Bytes())
}

func addStyles(file *excelize.File) (styles, error) {
	family, err := file.GetDefaultFont()
	faults := []error{err}
	add := func(side string, bold bool, format int) int {
		style := &excelize.Style{NumFmt: format, Alignment: &excelize.Alignment{Horizontal: side}}
		if bold {
			style.Font = &excelize.Font{Bold: true, Family: family, Size: fontSize}
		}
		id, err := file.NewStyle(style)
		faults = append(faults, err)
		return id
	}
	s := styles{add("left", false, textFormat), add("left", true, textFormat), add("right", true, textFormat)}
	return s, errors.Join(faults...)
}

func (t *Table) addSheet(file *excelize.File, style styles, r *solve.Result) error {
	if _, err := file.NewSheet(t.Title); err != nil {
		return err
	}
	sheet, err := file.NewStreamWriter(t.Title)
	if err != nil {
		return err
	}
	faults := []error{sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})}
	var cells []any
	for i, width := range t.widths(r) {
		faults = append(faults, sheet.SetColWidth(i+1, i+1, float64(width)))
		heading := excelize.Cell{StyleID: style.numberHeading, Value: literal(t.header[i])}
		if i < t.labels {
			heading.StyleID = style.labelHeading
		}
		cells = append(cells, heading)
	}
	exact := t.needsExactNames()
	if exact {
		cells = append(cells, excelize.Cell{StyleID: style.labelHeading, Value: solution.ExactHeading})
	}
	if err := errors.Join(append(faults, sheet.SetRow("A1", cells))...); err != nil {
		return err
	}
	member := 0
	for row := range t.rows(r) {
		cells, err = row.appendCells(cells[:0], style)
		if err != nil {
			return err
		}
		if exact {
			name := model.Name{Family: t.family, Member: member}
			cells = append(cells, excelize.Cell{StyleID: style.label, Value: literal(name.String())})
		}
		if err := sheet.SetRow(fmt.Sprint("A", member+2), cells); err != nil {
			return err
		}
		member++
	}
	return sheet.Flush()
}

// needsExactNames reports whether a variable has a label that is empty, or that
// holds what a cell cannot keep or a reader would tidy away.
func (t *Table) needsExactNames() bool {
	return t.family != nil && slices.ContainsFunc(t.family.Labels, func(label string) bool {
		return label == "" || strings.ContainsFunc(label, func(r rune) bool { return !unicode.IsPrint(r) })
	})
}

func (row row) appendCells(cells []any, style styles) ([]any, error) {
	for _, label := range row.labels {
		if len(label) > excelize.TotalCellChars && length(label) > excelize.TotalCellChars {
			return nil, fmt.Errorf("a label is longer than the %d characters that a cell holds; --tables has no such limit", excelize.TotalCellChars)
		}
		cells = append(cells, excelize.Cell{StyleID: style.label, Value: literal(label)})
	}
	for _, value := range row.numbers {
		switch {
		case value == nil || math.IsNaN(*value):
			cells = append(cells, nil)
		case math.IsInf(*value, 0):
			cells = append(cells, numberText(value))
		default:
			cells = append(cells, stored(*value))
		}
	}
	return cells, nil
}

var overlappingEscapes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(_x[[:xdigit:]]{4}){2}_`) })

// literal returns the value for a cell that is to hold text. A workbook reads
// _x0041_ as A, and excelize misses some such escapes where they overlap, so each
// is broken across two runs of the cell.
func literal(text string) any {
	if strings.Count(text, "_x") < 2 || !overlappingEscapes().MatchString(text) {
		return text
	}
	var runs []excelize.RichTextRun
	for run := range strings.SplitAfterSeq(text, "_") {
		if run != "" {
			runs = append(runs, excelize.RichTextRun{Text: run})
		}
	}
	return runs
}

// stored rounds a value to the digits of a cell. Left to itself, excelize cuts
// them off, and makes 0.799999999999999 of what is 0.8 but for rounding.
func stored(value float64) float64 {
	if rounded, err := strconv.ParseFloat(number.Rounded(solution.CellDigits, value), 64); err == nil {
		return rounded
	}
	return value
}

// widths makes room in each column for its heading and its first labels.
func (t *Table) widths(r *solve.Result) []int {
	widths := slices.Repeat([]int{narrowest}, len(t.header))
	fit := func(texts []string) {
		for i, text := range texts {
			widths[i] = min(widest, max(widths[i], render.Width(text)+2))
		}
	}
	fit(t.header)
	measured := 0
	for row := range t.rows(r) {
		if measured++; measured > measuredRows {
			break
		}
		fit(row.labels)
	}
	return widths
}

// sortParts copies an archive with its parts in the order of their names, as
// excelize writes streamed sheets in the order of a map.
func sortParts(w io.Writer, packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return err
	}
	slices.SortFunc(archive.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	sorted := zip.NewWriter(w)
	for _, part := range archive.File {
		if err := sorted.Copy(part); err != nil {
			return err
		}
	}
	return sorted.Close()
}
