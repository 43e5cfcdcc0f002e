package choice

import (
	"math"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/solver/tree/frontier"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

// byEnumeration rates every point, with no help from the tree, where that is allowed.
func byEnumeration(t *testing.T, m *model.Model) search.Answer {
	p := newProblem(detect(m))
	s := &ownTree{ctx: t.Context(), findings: newFindings(noSolution()), open: frontier.Frontier[*node]{Nodes: []*node{p.newRoot()}}}
	s.layout, s.solves = newLayout(p, p.columns, len(p.losses)), math.MaxInt32
	if s.tryEnumeration(); len(s.open.Nodes) > 0 {
		return solved(t, m, search.Options{})
	}
	return s.answer()
}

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
