// Package owac loads, compiles and solves models written in the .owa language:
// mixed-integer linear problems whose cost is an ordered weighted average (OWA)
// of many scenarios.
//
// [Load] gives a [Problem]. [Problem.Solve] returns a verified answer, and
// [Problem.Compile] writes a file that any MILP solver reads.
package owac

import (
	"context"
	"path/filepath"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/reformulate/linearize"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
	"github.com/owac/owac/solve"
)

// Options changes a model as it is loaded. The zero value changes nothing.
type Options struct {
	Set       map[string]string // replaces scalar parameters
	Weights   string            // replaces the weights of the objective's owa, such as "cvar(0.95)"
	Aggregate string            // replaces the aggregate statement, such as "groups(5)" or "none"
	Seed      *int64            // of random draws and clustering; nil for 1
	Limits    map[string]int64  // replaces size limits, by the names that --limit takes
	Show      []string          // variables, lets, parameters and constraints for results to give in Shown
}

// Problem is a model together with its data. Its methods do not change it, and
// may be called concurrently.
type Problem struct {
	Model     *model.Model
	Warnings  dsl.Diagnostics
	DataFiles []string // the files that the model read, in order

	limits map[string]int64
}

// Load reads the model at path, and its data. Faults in either are returned as
// [dsl.Diagnostics]. The model may also be an MPS or CPLEX LP file, plain or
// gzipped; each of its columns is then a variable without an index.
func Load(ctx context.Context, path string, o Options) (*Problem, error) {
	allowed, err := limits.FromNames(o.Limits)
	if err != nil {
		return nil, err
	}
	text, err := infile.Read(path, mipfile.SizeLimit(path), allowed)
	if err != nil {
		return nil, err
	}
	return LoadText(ctx, path, text, o)
}

// LoadText is [Load] for a model held in memory. Messages call it name, and its
// data files are looked for in the folder of name.
func LoadText(ctx context.Context, name string, text []byte, o Options) (*Problem, error) {
	allowed, err := limits.FromNames(o.Limits)
	if err != nil {
		return nil, err
	}
	seed := int64(1)
	if o.Seed != nil {
		seed = *o.Seed
	}
	expanded, err := expandText(ctx, name, text, expand.Options{
		Ranges:    linearize.Ranges,
		Dir:       filepath.Dir(name),
		Set:       o.Set,
		Weights:   o.Weights,
		Aggregate: o.Aggregate,
		Show:      o.Show,
		Seed:      seed,
		Limits:    allowed,
	})
	if err != nil {
		return nil, err
	}
	return &Problem{Model: expanded.Model, Warnings: expanded.Warnings, DataFiles: expanded.DataFiles, limits: o.Limits}, nil
}

func expandText(ctx context.Context, name string, text []byte, o expand.Options) (*expand.Result, error) {
	if mipfile.Holds(name, text) {
		return expand.ModelFile(ctx, name, text, o)
	}
	file, err := parser.Parse(name, text, parser.Options{
		MaxBytes:   o.Limits.Of(limits.Source),
		MaxNesting: o.Limits.Of(limits.Nesting),
	})
	if err != nil {
		return nil, err
	}
	return expand.Expand(ctx, file, o)
}

// Solve finds the best solution and checks it against the model. If ctx ends
// first, the result holds the best solution so far. The limits given to [Load]
// apply unless o has its own.
func (p *Problem) Solve(ctx context.Context, o solve.Options) (*solve.Result, error) {
	if o.Limits == nil {
		o.Limits = p.limits
	}
	return solve.Solve(ctx, p.Model, o)
}
