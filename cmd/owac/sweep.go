package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/present/report"
	"github.com/owac/owac/internal/sweep"
)

type sweepCmd struct {
	Model  string    `arg:"" help:"The .owa file, or - for standard input."`
	Sbatch []string  `arg:"" optional:"" sep:"none" help:"With --slurm, after --: options for sbatch."`
	Over   gridFlag  `required:"" placeholder:"NAME=VALUES" help:"A scalar parameter, weights, aggregate or seed, and its values: a list with commas, or a range such as 1..200 or 0..1 by 0.1. Repeatable."`
	Output string    `short:"o" placeholder:"FILE" help:"Append each run to a .jsonl or .csv file as it ends, and resume from what is there."`
	Report string    `placeholder:"FILE" help:"Write an .html page that plots value and time."`
	Plot   []string  `placeholder:"X,Y" sep:"," help:"With --report, also plot one scalar of the model against another, as for an efficient frontier."`
	Shard  shardFlag `placeholder:"I/N" help:"Do only part I of N of the runs."`
	Slurm  count     `placeholder:"N" help:"Run N shards as a Slurm job array, wait for them, and merge their results."`
	showFlag
	jsonFlag
	modelFlags
	solverFlags
}

func (*sweepCmd) Help() string {
	return `Solves the model for every combination of the values. Each run has one thread and its own --time-limit, and --threads runs go at once. The exit code is 1 if a run failed, 4 after an interrupt, and otherwise 0.

Examples:

	owac sweep model.owa --over 'weights=mean,cvar(0.9),worst'
	owac sweep model.owa --over 'aggregate=none,kmeans(5),kmeans(20)' --over seed=1..20 -o runs.csv --report runs.html
	owac sweep model.owa --over 'lambda=0..1 by 0.1' --report frontier.html --plot risk,expected
	owac sweep model.owa --over seed=1..200 --shard 2/8 -o part2.jsonl
	owac sweep model.owa --over seed=1..200 --slurm 8 -o runs.jsonl -- --time=30 --cpus-per-task=4`
}

func (c *sweepCmd) run(con *console) error {
	if err := c.checkFlags(); err != nil {
		return err
	}
	name, text, err := con.read(c.Model, mipfile.SizeLimit(c.Model), c.limitSet())
	if err != nil {
		return err
	}
	spec := sweep.Spec{Name: name, Text: text, Load: c.showing(c.showFlag).loadOptions(), Solve: c.solveOptions(), Grid: c.Over.Grid, Shard: c.Shard.Shard}
	spec.ShowPlotted(c.Plot)
	if err := errors.Join(checkOutputs([]string{c.Model}, c.Output, c.Report), spec.Check()); err != nil {
		return err
	}
	c.Show = spec.Load.Show // for the shards
	view, err := c.view(con, &spec)
	if err != nil {
		return err
	}
	watch := newSweepWatch(con, spec.Grid)
	var stream func(sweep.Row) error
	if c.JSON {
		stream = func(row sweep.Row) error {
			watch.erase()
			return writeJSONLine(con.stdout, row)
		}
	}
	s := sweep.New(spec, watch, stream)
	if c.Output != "" {
		if err := s.Resume(con.ctx, c.Output); err != nil {
			return errors.Join(err, con.ctx.Err(), s.Close())
		}
	}
	err = errors.Join(c.execute(con, s), s.Close())
	watch.erase()
	return c.deliver(con, s, view, err)
}

func (c *sweepCmd) execute(con *console, s *sweep.Sweep) error {
	if c.Slurm == 0 {
		return s.Solve(con.ctx, cmp.Or(int(c.Threads), availableCores()))
	}
	command, err := c.shardCommand()
	if err != nil {
		return err
	}
	return s.Submit(con.ctx, sweep.Cluster{Shards: int(c.Slurm), Output: c.Output, Command: command, Sbatch: c.Sbatch})
}

// availableCores keeps a Slurm job to its share of a node that does not enforce it.
func availableCores() int {
	if granted, err := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE")); err == nil && granted > 0 {
		return min(granted, runtime.GOMAXPROCS(0))
	}
	return runtime.GOMAXPROCS(0)
}

// deliver shows the rows there are, however the sweep ended.
func (c *sweepCmd) deliver(con *console, s *sweep.Sweep, view sweepView, err error) error {
	rows := s.Rows()
	if err != nil && len(rows) == 0 {
		return err
	}
	if !c.JSON {
		printSweep(con.stdout, c.Over.Grid, view.columns, rows)
	}
	if c.Report != "" {
		title := strings.TrimSuffix(filepath.Base(sourceName(c.Model)), ".owa")
		err = errors.Join(err, con.writeFile(c.Report, func(w io.Writer) error { return report.Sweep(w, title, c.Over.Grid, rows, view.columns, view.plot...) }))
	}
	failed := len(slices.DeleteFunc(rows, func(row sweep.Row) bool { return row.Error == "" }))
	switch {
	case err != nil:
		return err
	case s.Missing() > 0:
		advice := ""
		if c.Output != "" || c.Slurm > 0 {
			advice = "; repeat the command to resume"
		}
		con.notef("interrupted with %s to go%s", counted(s.Missing(), "run"), advice)
		return exitStopped
	case failed > 0:
		con.notef("%s failed", counted(failed, "run"))
		return exitFault
	}
	return nil
}

func writeJSONLine(w io.Writer, row sweep.Row) error {
	var indented, line bytes.Buffer
	if err := writeJSON(&indented, row); err != nil {
		return err
	}
	if err := json.Compact(&line, indented.Bytes()); err != nil {
		return err
	}
	_, err := w.Write(append(line.Bytes(), '\n'))
	return err
}
