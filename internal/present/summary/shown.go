package summary

import (
	"slices"

	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

// Shown is a name that was asked for, with all its members.
type Shown struct {
	Name               string
	Scalar, Constraint bool
	HasDuals           bool
	Values             []ShownValue
	Grid               *Grid // nil for a constraint, which has three numbers for each member
}

// ShownValue is one member of a shown name. It prints as its index.
type ShownValue struct {
	Index              []string
	Value, Slack, Dual float64
	HasSlack, HasDual  bool
}

func (v ShownValue) String() string { return label(v.Index) }

func (view *Result) addShown(m *model.Model, r *solve.Result) {
	for _, asked := range m.Shown {
		family := asked.Family
		values, found := r.Shown[family.Name]
		if !found {
			continue
		}
		s := Shown{Name: family.Name, Scalar: family.Arity == 0, Constraint: asked.Rows != nil, Values: make([]ShownValue, len(values))}
		for i, value := range values {
			v := &s.Values[i]
			v.Index, v.Value = value.Index, value.Value
			v.Slack, v.HasSlack = optional(value.Slack)
			v.Dual, v.HasDual = optional(value.Dual)
			s.HasDuals = s.HasDuals || v.HasDual
		}
		if !s.Constraint {
			s.Grid = newGrid(family, func(member int) float64 { return values[member].Value })
		}
		if i := slices.IndexFunc(view.Variables, func(v Variable) bool { return v.Name == s.Name && v.Size == len(values) && !s.Constraint }); i >= 0 {
			view.Variables[i].Shown = true
		}
		view.Shown = append(view.Shown, s)
	}
}
