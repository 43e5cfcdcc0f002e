package mipfile

import "github.com/owac/owac/model"

// ColumnsName stands for all the columns of a file, which results list together.
const ColumnsName = "columns"

// IsWhole reports whether m is an MPS or LP file, and not an .owa model that reads one.
func IsWhole(m *model.Model) bool {
	if len(m.Variables) == 0 || m.Variables[0].Arity > 0 {
		return false
	}
	source := m.Variables[0].Range.Source
	return source != nil && Holds(source.Name, []byte(source.Text))
}
