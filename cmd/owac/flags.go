package main

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/solve"
)

// modelFlags belong to every command that loads a model.
type modelFlags struct {
	Set       settings    `group:"model" placeholder:"NAME=VALUE" help:"Replace a scalar parameter. Repeatable."`
	Weights   string      `group:"model" placeholder:"EXPR" help:"Replace the weights of the objective's owa, such as 'cvar(0.95)'."`
	Aggregate string      `group:"model" placeholder:"EXPR" help:"Reduce the scenarios first: groups(L), similar(L), ratio(R), epsilon(E), elementwise, kmeans(M), clusters(M) or none."`
	Seed      int64       `group:"model" placeholder:"N" default:"1" help:"Seed of random draws and clustering (default 1)."`
	Limit     limitValues `group:"model" placeholder:"NAME=N" help:"Change a size limit, as named by the message that reports it. Repeatable."`

	show []string // of the commands that have a showFlag
}

// showFlag belongs to every command that gives a result.
type showFlag struct {
	Show nameList `placeholder:"NAME" help:"Also print these variables, lets, parameters or constraints. Constraints come with slacks and duals."`
}

func (f modelFlags) showing(flag showFlag) modelFlags {
	f.show = flag.Show
	return f
}

func (f modelFlags) loadOptions() owac.Options {
	return owac.Options{Set: f.Set, Weights: f.Weights, Aggregate: f.Aggregate, Seed: &f.Seed, Limits: f.Limit, Show: f.show}
}

func (f modelFlags) limitSet() limits.Set { return f.Limit.set() }

// solverFlags belong to every command that solves.
type solverFlags struct {
	Solver      string      `group:"solver" placeholder:"NAME" enum:"auto,builtin,lpsolve,cbc,highs,glpk" default:"auto" help:"auto (default), builtin, lpsolve, cbc, highs or glpk."`
	Method      string      `group:"solver" placeholder:"NAME" enum:"auto,cuts,mip,benders,choice,enumerate" default:"auto" help:"auto (default), cuts (branch-and-cut), mip (the MILP formulation), or a method for a special structure: benders, choice or enumerate."`
	Formulation string      `group:"solver" placeholder:"NAME" enum:"auto,tails,assignment" default:"auto" help:"The MILP formulation of owa, for the method mip: auto (default), tails or assignment."`
	Ties        string      `group:"solver" placeholder:"NAME" enum:"auto,exact,none" default:"auto" help:"Look for a Pareto-efficient solution among the optimal ones, if some weights are 0: auto (default) with a bounded effort, exact with a proof, or none."`
	TimeLimit   timeLimit   `group:"solver" placeholder:"TIME" help:"Stop after this long, loading included: 90, 90s or 2m."`
	Gap         relativeGap `group:"solver" placeholder:"GAP" default:"1e-6" help:"Stop when the relative gap to the bound is this small (default 1e-6)."`
	Threads     count       `group:"solver" placeholder:"N" help:"Threads to use (default: all cores). The built-in solver gives the same result on any number."`
}

// Validate is called by kong.
func (f solverFlags) Validate() error {
	if !slices.Contains([]string{"", "auto", "mip"}, f.Method) && !slices.Contains([]string{"auto", "builtin", "lpsolve"}, f.Solver) {
		return fmt.Errorf("--method %s needs --solver builtin or lpsolve; %s can only be given the MILP formulation", f.Method, f.Solver)
	}
	return nil
}

func (f solverFlags) solveOptions() solve.Options {
	return solve.Options{
		Solver: f.Solver, Method: f.Method, Formulation: f.Formulation, Ties: f.Ties,
		TimeLimit: time.Duration(f.TimeLimit), Gap: new(float64(f.Gap)), Threads: int(f.Threads),
	}
}

type jsonFlag struct {
	JSON bool `name:"json" help:"Print machine-readable JSON."`
}

func (f jsonFlag) wantsJSON() bool { return f.JSON }

// flagValue takes the next word, even one that starts like a negative number.
func flagValue(ctx *kong.DecodeContext) (string, error) {
	token := ctx.Scan.Pop()
	if token.IsEOL() || token.InferredType() == kong.FlagToken {
		return "", errors.New("needs a value")
	}
	return token.String(), nil
}

// decodeDecimal replaces kong's reader of integers, to which 010 is eight.
func decodeDecimal(ctx *kong.DecodeContext, target reflect.Value) error {
	text, err := flagValue(ctx)
	if err != nil {
		return err
	}
	n, err := strconv.ParseInt(text, 10, target.Type().Bits())
	if err != nil {
		return fmt.Errorf("expected a whole number, not %q", text)
	}
	target.SetInt(n)
	return nil
}

// nameList holds the values of a flag that takes names with commas between them.
// The name of an LP or MPS file may hold a comma too, in brackets or as \,.
type nameList []string

func (l *nameList) Decode(ctx *kong.DecodeContext) error {
	text, err := flagValue(ctx)
	if err != nil {
		return err
	}
	for parts := kong.SplitEscaped(text, ','); len(parts) > 0; {
		size := partsOfFirstName(parts)
		*l = append(*l, strings.Join(parts[:size], ","))
		parts = parts[size:]
	}
	return nil
}

// partsOfFirstName counts the parts up to the one that closes the brackets of the first.
func partsOfFirstName(parts []string) int {
	depth := 0
	for i, part := range parts {
		for _, c := range part {
			if strings.ContainsRune("[({", c) {
				depth++
			} else if strings.ContainsRune("])}", c) {
				depth--
			}
		}
		if depth <= 0 {
			return i + 1
		}
	}
	return 1
}

// count is a positive whole number, or 0 if its flag was not given.
type count int

func (c *count) Decode(ctx *kong.DecodeContext) error {
	if err := decodeDecimal(ctx, reflect.ValueOf(c).Elem()); err != nil {
		return err
	}
	if *c < 1 {
		return fmt.Errorf("expected at least 1, not %d", *c)
	}
	return nil
}

type relativeGap float64

func (g *relativeGap) Decode(ctx *kong.DecodeContext) error {
	text, err := flagValue(ctx)
	if err != nil {
		return err
	}
	digits, percent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(digits, 64)
	if percent {
		gap /= 100
	}
	if err != nil || !(gap >= 0 && gap <= 1) {
		return fmt.Errorf("expected a number from 0 to 1, such as 0.01 or 1%%, not %q", text)
	}
	*g = relativeGap(gap)
	return nil
}

// timeLimit is a positive duration, or 0 if its flag was not given.
type timeLimit time.Duration

func (t *timeLimit) Decode(ctx *kong.DecodeContext) error {
	text, err := flagValue(ctx)
	if err != nil {
		return err
	}
	limit, err := time.ParseDuration(text)
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds > 0 {
		const forever = 1e9 // seconds; much more would overflow
		limit, err = time.Duration(math.Ceil(min(seconds, forever)*float64(time.Second))), nil
	}
	if err != nil || limit <= 0 {
		return fmt.Errorf("expected a positive time such as 90, 90s or 2m, not %q", text)
	}
	*t = timeLimit(limit)
	return nil
}

// assignment takes a flag's value of the form NAME=VALUE.
func assignment(ctx *kong.DecodeContext) (name, value string, err error) {
	text, err := flagValue(ctx)
	if err != nil {
		return "", "", err
	}
	name, value, found := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); !found || name == "" {
		return "", "", fmt.Errorf("expected %s, not %q", ctx.Value.Flag.PlaceHolder, text)
	}
	return name, value, nil
}

// settings holds the values of --set. The last one given for a name counts.
type settings map[string]string

func (s *settings) Decode(ctx *kong.DecodeContext) error {
	name, value, err := assignment(ctx)
	if err != nil {
		return err
	}
	if *s == nil {
		*s = settings{}
	}
	(*s)[name] = value
	return nil
}

// limitValues holds the values of --limit.
type limitValues map[string]int64

func (l *limitValues) Decode(ctx *kong.DecodeContext) error {
	name, text, err := assignment(ctx)
	if err != nil {
		return err
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || value != math.Floor(value) || math.IsInf(value, 0) {
		return fmt.Errorf("expected a whole number such as 5000000 or 5e6, not %q", text)
	}
	if *l == nil {
		*l = limitValues{}
	}
	(*l)[name] = int64(max(0, min(value, 1<<60)))
	_, err = limits.FromNames(*l)
	return err
}

func (l limitValues) set() limits.Set {
	set, _ := limits.FromNames(l) // Decode has checked them
	return set
}
