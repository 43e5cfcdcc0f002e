package sweep

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/files/csvcell"
	"github.com/owac/owac/solve"
)

// Row is the result of one run. Its JSON form is a line of "owac sweep --json".
type Row struct {
	Settings Settings `json:"settings"`
	solve.Result
	// Error says why the run failed. The status is then unknown.
	Error       string `json:"error,omitempty"`
	Fingerprint string `json:"fingerprint"`
}

// Verdict returns the status, or "failed".
func (r Row) Verdict() string {
	if r.Error != "" {
		return "failed"
	}
	return string(r.Status)
}

// brief returns the row without the parts that grow with the model.
func (r Row) brief() Row {
	r.Variables, r.Outcomes, r.Conflict, r.Runaway, r.Point, r.History = nil, nil, nil, nil, nil, nil
	r.Terms, r.Shown = nil, onlyScalars(r.Shown)
	return r
}

// format turns rows into lines of a file and back. A line never holds a line end.
type format interface {
	// header returns the line that must come before the first row, if any.
	header() []byte
	encode(Row) ([]byte, error)
	// decode returns nil for a header.
	decode(line []byte) (*Row, error)
	// couldBegin reports whether we might have been killed while writing line.
	couldBegin(line []byte) bool
}

// CheckOutput fails unless the extension of path names a format.
func CheckOutput(path string) error {
	_, err := formatOf(path, nil)
	return err
}

func formatOf(path string, grid Grid, shown ...Column) (format, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".jsonl":
		return jsonLines{}, nil
	case ".csv":
		return newCSV(grid, shown...), nil
	}
	return nil, fmt.Errorf("a sweep writes a .jsonl or .csv file, not %s", path)
}

type jsonLines struct{}

func (jsonLines) header() []byte { return nil }

func (jsonLines) encode(row Row) ([]byte, error) {
	var line bytes.Buffer
	encoder := json.NewEncoder(&line)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(row)
	return line.Bytes(), err
}

func (jsonLines) decode(line []byte) (*Row, error) {
	var row Row
	if json.Unmarshal(line, &row) != nil || row.Settings == nil {
		return nil, errNoRow
	}
	return &row, nil
}

func (jsonLines) couldBegin(line []byte) bool {
	start := []byte(`{"settings":{`)
	unfinished := json.NewDecoder(bytes.NewReader(line)).Decode(new(json.RawMessage)) == io.ErrUnexpectedEOF
	return unfinished && bytes.HasPrefix(line, start) || bytes.HasPrefix(start, line)
}

var errNoRow = errors.New("it is not a row of a sweep")

// resultColumns follow the settings and the shown scalars in a new CSV file. The
// fingerprint comes last, so that a line cut short cannot pass for a whole one.
var resultColumns = []string{
	"status", "objective", "bound", "gap", "guarantee", "solver", "method", "seconds",
	"reduction", "reduced_from", "reduced_to", "stopped", "error", "fingerprint",
}

// csvLines follows the header of the file, whatever its order of columns.
type csvLines struct {
	grid    Grid
	shown   []Column
	columns []string
	headed  bool
}

func newCSV(grid Grid, shown ...Column) *csvLines {
	c := &csvLines{grid: grid, shown: shown}
	for _, axis := range grid {
		c.columns = append(c.columns, settingColumn(axis.Name))
	}
	for _, column := range shown {
		c.columns = append(c.columns, column.Heading(grid))
	}
	c.columns = append(c.columns, resultColumns...)
	return c
}

func settingColumn(name string) string {
	if slices.Contains(resultColumns, name) {
		return "settings." + name
	}
	return name
}

func csvLine(cells []string) []byte {
	written := make([]string, len(cells))
	for i, cell := range cells {
		written[i] = csvcell.Separate(cell)
	}
	return []byte(strings.Join(written, ",") + "\n")
}

func (c *csvLines) header() []byte {
	if c.headed {
		return nil
	}
	return csvLine(c.columns)
}

func (c *csvLines) couldBegin(line []byte) bool { return c.headed || bytes.HasPrefix(c.header(), line) }

func formatNumber(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// numbers returns the fields of row that may be empty, by column.
func numbers(row *Row) map[string]**float64 {
	return map[string]**float64{"objective": &row.Objective, "bound": &row.Bound, "gap": &row.Gap, "guarantee": &row.Guarantee}
}

func (c *csvLines) encode(row Row) ([]byte, error) {
	cells := map[string]string{
		"status": string(row.Status), "solver": row.Solver, "method": row.Method, "seconds": formatNumber(row.Seconds),
		"stopped": row.Stopped, "error": strings.Join(strings.Fields(row.Error), " "), "fingerprint": row.Fingerprint,
	}
	for column, value := range numbers(&row) {
		if *value != nil {
			cells[column] = formatNumber(**value)
		}
	}
	for _, column := range c.shown {
		if value := column.Of(row); value != nil {
			cells[column.Heading(c.grid)] = formatNumber(*value)
		}
	}
	if r := row.Reduction; r != nil {
		cells["reduction"], cells["reduced_from"], cells["reduced_to"] = r.Method, strconv.Itoa(r.From), strconv.Itoa(r.To)
	}
	for name, value := range row.Settings {
		cells[settingColumn(name)] = value
	}
	line := make([]string, len(c.columns))
	for i, column := range c.columns {
		line[i] = asText(cells[column])
	}
	return csvLine(line), nil
}

// asText puts an apostrophe before what a spreadsheet would run as a formula.
func asText(cell string) string {
	_, err := strconv.ParseFloat(cell, 64)
	isNumber := err == nil && strings.Trim(cell, "+-.0123456789eE") == "" // not -inf or -0x1p2
	if csvcell.IsFormula(cell) && !isNumber || strings.HasPrefix(cell, "'") {
		return "'" + cell
	}
	return cell
}

func (c *csvLines) decode(line []byte) (*Row, error) {
	fields, err := csv.NewReader(bytes.NewReader(line)).Read()
	switch {
	case err != nil:
		return nil, errNoRow
	case !c.headed:
		return nil, c.adopt(fields)
	case slices.Equal(fields, c.columns):
		return nil, nil // the files of several shards, joined
	case len(fields) != len(c.columns):
		return nil, fmt.Errorf("it has %d cells under a header of %d", len(fields), len(c.columns))
	}
	cells := map[string]string{}
	for i, column := range c.columns {
		cells[column] = strings.TrimPrefix(fields[i], "'")
	}
	return c.rowOf(cells)
}

func (c *csvLines) adopt(header []string) error {
	if !slices.Contains(header, "fingerprint") {
		return errors.New("it is not the comma-separated header of a sweep")
	}
	for _, column := range c.columns {
		if !slices.Contains(header, column) {
			return fmt.Errorf("the header has no column %s, so it belongs to another sweep", column)
		}
	}
	c.columns, c.headed = header, true
	return nil
}

func (c *csvLines) rowOf(cells map[string]string) (*Row, error) {
	var fault error
	number := func(column string) float64 {
		value, err := strconv.ParseFloat(cells[column], 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			fault = fmt.Errorf("its %s, %q, is not a number", column, cells[column])
		}
		return value
	}
	row := &Row{Settings: Settings{}, Error: cells["error"], Fingerprint: cells["fingerprint"], Result: solve.Result{
		Status: solve.Status(cells["status"]), Solver: cells["solver"], Method: cells["method"],
		Seconds: number("seconds"), Stopped: cells["stopped"],
	}}
	for _, column := range resultColumns {
		if value, numeric := numbers(row)[column]; numeric && cells[column] != "" {
			*value = new(number(column))
		}
	}
	for _, column := range c.shown {
		if heading := column.Heading(c.grid); cells[heading] != "" {
			column.set(row, number(heading))
		}
	}
	if method := cells["reduction"]; method != "" {
		row.Reduction = &solve.Reduction{Method: method, From: int(number("reduced_from")), To: int(number("reduced_to"))}
	}
	for _, axis := range c.grid {
		row.Settings[axis.Name] = cells[settingColumn(axis.Name)]
	}
	return row, fault
}
