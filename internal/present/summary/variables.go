package summary

import (
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/reformulate/interval"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

func variables(m *model.Model, r *solve.Result) []Variable {
	if mipfile.IsWhole(m) {
		return []Variable{fileColumns(m, r)}
	}
	views, col := make([]Variable, len(m.Variables)), 0
	for i, family := range m.Variables {
		view := Variable{Name: family.Name, Scalar: family.Arity == 0, Binary: true}
		for ; col < len(m.Columns) && m.Columns[col].Name.Family == family; col++ {
			column := &m.Columns[col]
			view.Size++
			view.Binary = view.Binary && interval.IsBinary(column)
		}
		view.Values = make([]Value, len(r.Variables[family.Name]))
		for j, value := range r.Variables[family.Name] {
			view.Values[j] = Value{value.Index, value.Value}
			view.Binary = view.Binary && value.Value == 1
		}
		if first := col - view.Size; r.Point != nil {
			grid := newGrid(family, func(member int) float64 { return r.Point[first+member] })
			if grid != nil && grid.readsBetterThanList(len(view.Values)) {
				view.Grid = grid
			}
		}
		views[i] = view
	}
	return views
}

// fileColumns lists the columns of an MPS or LP file as one variable, indexed by their names.
func fileColumns(m *model.Model, r *solve.Result) Variable {
	view := Variable{Name: mipfile.ColumnsName, Size: len(m.Variables), Binary: true}
	for j, family := range m.Variables {
		view.Binary = view.Binary && interval.IsBinary(&m.Columns[j])
		for _, value := range r.Variables[family.Name] {
			view.Values = append(view.Values, Value{[]string{family.Name}, value.Value})
			view.Binary = view.Binary && value.Value == 1
		}
	}
	return view
}
