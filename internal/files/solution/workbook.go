package solution

import (
	"cmp"
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/table"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

// CellDigits is how many significant digits a spreadsheet keeps.
const CellDigits = 15

// SummaryHeader returns the header of the first sheet of a result's workbook.
// Each of its rows "variable NAME" names the sheet that holds that variable.
// For an MPS or LP file, the row "all columns" names one sheet of names and values.
func SummaryHeader() []string { return []string{"item", "summary"} }

// ExactHeading heads a last column that gives each member's name in full. A sheet
// has it where a label would not be read back from its cell, as with a line break.
const ExactHeading = "exact name"

// IsSummary reports whether data is the workbook of a result, or its summary as CSV.
func IsSummary(data []byte, allowed limits.Set) bool {
	t, err := table.Parse(string(data), table.Options{MaxUnpacked: allowed.Of(limits.Unpacked)})
	return err == nil && slices.Equal(t.Header, SummaryHeader())
}

// parseWorkbook reads the workbook of a result, or else a packed table of names and values.
func parseWorkbook(file table.Options, raw string) (*listing, error) {
	summary, err := table.Parse(raw, file)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(summary.Header, SummaryHeader()) {
		return listTable(summary)
	}
	l, rows := &listing{digits: CellDigits}, summary.Rows()
	for rows.Next() {
		if variable, found := strings.CutPrefix(rows.Text(0), "variable "); found || variable == "all columns" {
			sheet, err := table.Parse(raw, table.Options{Name: file.Name + ", sheet " + rows.Text(1), Sheet: rows.Text(1), MaxUnpacked: file.MaxUnpacked})
			if err == nil && !found {
				if l, err = listTable(sheet); err == nil {
					l.digits = CellDigits
				}
			} else if err == nil {
				err = l.addSheet(sheet, variable)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return l, rows.Err()
}

// addSheet takes the column named after a variable, and those before it as its index.
func (l *listing) addSheet(sheet *table.Table, variable string) error {
	arity, err := sheet.Column(variable)
	if err != nil {
		return err
	}
	member := model.Name{Family: &model.Family{Name: variable, Arity: arity, Labels: make([]string, arity)}}
	exact := slices.Index(sheet.Header, ExactHeading)
	rows := sheet.Rows()
	for rows.Next() {
		for i := range arity {
			member.Family.Labels[i] = cmp.Or(rows.Padded(i), rows.Text(i))
		}
		name := member.String()
		if exact >= 0 && !rows.Empty(exact) {
			name = rows.Text(exact)
		}
		value, err := rows.Number(arity)
		if err == nil {
			err = l.addValue(entry{name, value, rows.Text(arity), rows.Line()})
		}
		if err != nil {
			return err
		}
	}
	return rows.Err()
}
