package choice

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/parser"
)

func TestFewSetsOfSitesNeedFewNodes(t *testing.T) {
	text := strings.NewReplacer("1..6;", "1..20; param w[N] = randint(0, 5);", "gini", "normalize(w)", "0, 30", "0, 99").Replace(textbook)
	m := must(expand.Expand(t.Context(), must(parser.Parse("case.owa", []byte(text), parser.Options{})), expand.Options{Seed: 1})).Model
	optimum, c := math.Inf(1), detect(m)
	for one := range 20 {
		for other := range one {
			point := make([]float64, len(m.Columns))
			point[one], point[other] = 1, 1
			c.assign(point)
			optimum = min(optimum, m.Objective.Cost(point))
		}
	}
	answer := must(Find(m).Solve(t.Context(), search.Options{}))
	if expect(t, m, answer, optimum); answer.Nodes > 190 {
		t.Errorf("%d nodes for 190 pairs of sites", answer.Nodes)
	}
}
