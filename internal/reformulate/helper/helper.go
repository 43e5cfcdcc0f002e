// Package helper names the columns and rows that put a construct in linear form.
package helper

import (
	"strconv"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/model"
)

// NewFamily returns an empty family for a construct's columns or rows. Its
// name is place.role, which no declaration can have.
func NewFamily(place, role string, at dsl.Range) *model.Family {
	return &model.Family{Name: place + "." + role, Range: at, Auxiliary: true, Arity: 1, Owners: []model.Name{}}
}

// Add gives a family from NewFamily its next member. The owner is the
// modeller's constraint that a row is a part of, or else the zero Name.
func Add(f *model.Family, owner model.Name) model.Name {
	member := len(f.Labels)
	f.Labels = append(f.Labels, strconv.Itoa(member+1))
	if owner.Family != nil {
		f.Owners = append(append(f.Owners, make([]model.Name, member-len(f.Owners))...), owner)
	}
	return model.Name{Family: f, Member: member}
}

// Owner returns the modeller's constraint that a helper row is a part of, or else n.
func Owner(n model.Name) model.Name {
	if n.IsHelper() && n.Member < len(n.Family.Owners) && n.Family.Owners[n.Member].Family != nil {
		return n.Family.Owners[n.Member]
	}
	return n
}
