package tables

import (
	"bufio"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/files/csvcell"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// longestFileTitle keeps a name of any script within the usual 255 bytes.
const longestFileTitle = 80

// Files lays out the tables of m as CSV files.
func Files(m *model.Model) []*Table {
	// Windows keeps names such as aux for devices.
	return layOut(m, newTitles(longestFileTitle, filepath.IsLocal))
}

// WriteCSV writes the table for r, which holds a point.
func (t *Table) WriteCSV(w io.Writer, r *solve.Result) error {
	out := bufio.NewWriter(w) // Flush reports a failure
	var cells []string
	for _, heading := range t.header {
		cells = append(cells, csvcell.Name(heading))
	}
	out.WriteString(strings.Join(cells, ",") + "\n")
	for row := range t.rows(r) {
		cells = cells[:0]
		for _, label := range row.labels {
			cells = append(cells, csvLabel(label))
		}
		for _, value := range row.numbers {
			cells = append(cells, numberText(value))
		}
		out.WriteString(strings.Join(cells, ","))
		out.WriteByte('\n')
	}
	return out.Flush()
}

// csvLabel quotes all but integers, which encoding/csv cannot be made to do, so
// that other programs can tell 007 from 7.
func csvLabel(label string) string {
	if n, err := strconv.Atoi(label); err == nil && strconv.Itoa(n) == label {
		return label
	}
	return csvcell.Quoted(label)
}

func numberText(value *float64) string {
	switch {
	case value == nil || math.IsNaN(*value):
		return ""
	case math.IsInf(*value, 1):
		return "inf"
	case math.IsInf(*value, -1):
		return "-inf"
	}
	return number.Exact(*value)
}
