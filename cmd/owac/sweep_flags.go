package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"golang.org/x/text/unicode/norm"

	"github.com/owac/owac/internal/sweep"
	"github.com/owac/owac/internal/sweep/slurm"
)

// gridFlag holds the values of --over, each of which may be followed by more.
type gridFlag struct{ sweep.Grid }

func (g *gridFlag) Decode(ctx *kong.DecodeContext) error {
	for more := true; more; {
		name, values, err := assignment(ctx)
		if err != nil {
			return err
		}
		for ctx.Scan.Peek().String() == "by" { // a range with a step, typed without quotes
			ctx.Scan.Pop()
			step, err := flagValue(ctx)
			if err != nil {
				return fmt.Errorf("%s=%s by needs a step", name, values)
			}
			values += " by " + step
		}
		axis, err := sweep.ParseAxis(name, values)
		if err != nil {
			return err
		}
		if g.Grid, err = g.With(axis); err != nil {
			return err
		}
		next := ctx.Scan.Peek()
		name, _, more = strings.Cut(next.String(), "=")
		more = more && next.IsValue() && !strings.ContainsAny(name, `./\`) && !strings.HasSuffix(next.String(), ".owa")
	}
	return nil
}

type shardFlag struct{ sweep.Shard }

func (s *shardFlag) Decode(ctx *kong.DecodeContext) error {
	text, err := flagValue(ctx)
	if err == nil {
		s.Shard, err = sweep.ParseShard(text)
	}
	return err
}

func (c *sweepCmd) checkFlags() error {
	given := map[string]bool{sweep.Weights: c.Weights != "", sweep.Aggregate: c.Aggregate != "", sweep.Seed: c.Seed != 1}
	for _, name := range c.Over.Names() {
		fixed, isFlag := given[name]
		if _, set := c.Set[name]; fixed || set && !isFlag {
			return usagef("%s is both swept and given a fixed value", name)
		}
	}
	if c.Output != "" {
		if err := sweep.CheckOutput(c.Output); err != nil {
			return usagef("--output: %v", err)
		}
	}
	// Which data files the runs read is not known in advance, but none is a page.
	if c.Report != "" && !slices.Contains([]string{".html", ".htm"}, extension(c.Report)) {
		return usagef("--report: expected an .html file, not %s", c.Report)
	}
	if c.Plot != nil && len(c.Plot) != 2 {
		return usagef("--plot takes two names, as in --plot risk,expected")
	} else if c.Plot != nil && c.Report == "" {
		return usagef("--plot needs --report FILE.html, which holds the plot")
	}
	for i, name := range c.Plot {
		c.Plot[i] = norm.NFC.String(strings.TrimSpace(name))
	}
	switch info, err := os.Stat(c.Model); {
	case c.Slurm == 0 && len(c.Sbatch) > 0:
		return usagef("unexpected argument %s; options for sbatch need --slurm", c.Sbatch[0])
	case c.Slurm == 0:
		return nil
	case c.Shard.Count > 0:
		return usagef("--slurm runs every shard, so it cannot be combined with --shard")
	case c.Model == stdPath || err == nil && !info.Mode().IsRegular():
		return usagef("--slurm needs the model in a file that the nodes can read")
	}
	if err := slurm.CheckOptions(c.Sbatch); err != nil {
		return usageError{err}
	}
	return nil
}

// sweepView is what a sweep's table and page show beside the usual.
type sweepView struct {
	columns []sweep.Column
	plot    []sweep.Measure
}

// view takes a spec that has been checked.
func (c *sweepCmd) view(con *console, spec *sweep.Spec) (sweepView, error) {
	view := sweepView{columns: spec.Columns}
	for _, name := range c.Plot {
		measure, err := spec.Measure(name)
		if err != nil {
			return view, usagef("--plot: %v", err)
		}
		view.plot = append(view.plot, measure)
	}
	for _, name := range spec.Load.Show {
		if !c.JSON && extension(c.Output) != ".jsonl" && !slices.Contains(spec.Columns, sweep.Column{Name: name}) {
			con.notef("%s has an index, so it is no column; only --json and a .jsonl file hold its values", name)
		}
	}
	return view, nil
}

// shardCommand returns the command line of this sweep, without its outputs.
func (c *sweepCmd) shardCommand() ([]string, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	model := c.Model
	if strings.HasPrefix(model, "-") {
		model = "." + string(filepath.Separator) + model
	}
	command := []string{
		self, "sweep", model, fmt.Sprint("--seed=", c.Seed),
		"--solver", c.Solver, "--method", c.Method, "--formulation", c.Formulation, "--ties", c.Ties, fmt.Sprint("--gap=", c.Gap),
	}
	for _, axis := range c.Over.Grid {
		command = append(command, "--over", axis.String())
	}
	for _, name := range slices.Sorted(maps.Keys(c.Set)) {
		command = append(command, "--set", name+"="+c.Set[name])
	}
	for _, name := range slices.Sorted(maps.Keys(c.Limit)) {
		command = append(command, "--limit", fmt.Sprint(name, "=", c.Limit[name]))
	}
	if c.Show != nil {
		command = append(command, "--show", strings.Join(c.Show, ","))
	}
	if c.Weights != "" {
		command = append(command, "--weights="+c.Weights)
	}
	if c.Aggregate != "" {
		command = append(command, "--aggregate="+c.Aggregate)
	}
	if c.TimeLimit > 0 {
		command = append(command, "--time-limit", time.Duration(c.TimeLimit).String())
	}
	if c.Threads > 0 {
		command = append(command, "--threads", fmt.Sprint(c.Threads))
	}
	return command, nil
}
