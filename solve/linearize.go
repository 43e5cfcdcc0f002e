package solve

import (
	"context"

	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/model"
	"github.com/owac/owac/transform"
)

// Linearize is transform.Linearize, with its big-M values tightened by solving
// LPs. It ignores m.Aggregation, and needs no solver to be installed.
func Linearize(ctx context.Context, m *model.Model, formulation string, maxRows int64) (*model.Model, error) {
	linear, _, err := linearize.Tight(ctx, m, transform.Options{Formulation: formulation, MaxRows: maxRows}, nil)
	return linear, err
}
