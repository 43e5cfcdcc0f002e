package analysis

import (
	"slices"

	"github.com/owac/owac/internal/reformulate/chance"
)

// ChanceFamilies returns the rows that set one expression different limits, each unless a binary excuses it.
func (f *Facts) ChanceFamilies() []chance.Family { return f.chanceFamilies() }

func (f *Facts) findChanceFamilies() []chance.Family {
	return slices.DeleteFunc(chance.Families(f.rows, len(f.lower), f.IsBinary), func(family chance.Family) bool {
		return family.Conditions[0].Limit == family.Conditions[len(family.Conditions)-1].Limit
	})
}
