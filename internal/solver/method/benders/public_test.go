package benders

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/internal/testsupport/publicdata"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

func load(t *testing.T, path string, o expand.Options) *model.Model {
	o.Dir = filepath.Dir(path)
	return must(expand.Expand(t.Context(), must(parser.Parse(path, must(os.ReadFile(path)), parser.Options{})), o)).Model
}

func TestPublishedOptimaOfServerLocation(t *testing.T) {
	cases, err := publicdata.HardCases("../../../..")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip(err)
	}
	solved := 0
	for _, c := range must(cases, err) {
		if filepath.Base(c.Model) != "servers.owa" {
			continue
		}
		m := load(t, c.Model, expand.Options{Set: c.Set, Weights: c.Weights})
		answer := must(find(m).Solve(t.Context(), search.Options{Request: lp.Request{Gap: 1e-6, Threads: 2}}))
		if solved++; answer.Status != lp.Optimal || !testmodel.Near(m.Objective.At(answer.Point), c.Optimum) || !testmodel.Near(answer.Bound, c.Optimum) {
			t.Errorf("%s: got %v at %v; want %v", c.Name, answer.Status, answer.Bound, c.Optimum)
		}
	}
	if solved == 0 {
		t.Error("the public data has no server location")
	}
}
