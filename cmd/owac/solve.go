package main

import (
	"cmp"
	"context"
	"time"

	"github.com/owac/owac/solve"
)

type solveCmd struct {
	Model   string `arg:"" help:"The .owa, .mps or .lp file, or - for standard input."`
	Verbose bool   `help:"Tell on standard error which method is used and why, the progress every few seconds, and what each technique cost and yielded."`
	startFlags
	showFlag
	resultFlags
	modelFlags
	solverFlags
}

func (*solveCmd) Help() string {
	return `The solution is checked against the original model, and its value recomputed over all scenarios, before it is printed. Ctrl-C prints the best solution so far.

Examples:

	owac solve model.owa
	owac solve model.owa --set n=80 --weights 'cvar(0.95)' --time-limit 2m
	owac solve model.owa --aggregate 'similar(10)' -o result.json --report result.html
	owac solve model.owa --show risk,budget
	owac solve model.owa --set demand=next-year.csv --start result.json --fix open
	owac solve model.owa --solver cbc --template markdown`
}

func (c *solveCmd) run(con *console) error {
	if err := c.checkStart(c.Model); err != nil {
		return err
	}
	started := time.Now()
	ctx, options := con.ctx, c.solveOptions()
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	out, err := c.destination(con, c.limitSet())
	if err != nil {
		return err
	}
	problem, err := con.load(ctx, c.Model, c.showing(c.showFlag))
	if err != nil && ctx.Err() != nil {
		return c.stoppedWhileLoading(con, out, started)
	} else if err != nil {
		return err
	}
	if err := out.check(problem.Model, append(problem.DataFiles, c.Model, c.Start)...); err != nil {
		return err
	}
	if options.Start, err = c.readStart(con, problem.Model, c.limitSet()); err != nil {
		return err
	}
	progress := startProgress(con, started, problem.Model.Objective.Maximize, c.Verbose)
	if c.Verbose {
		options.Log = progress.log
	}
	options.Progress = progress.observer()
	result, err := problem.Solve(ctx, options)
	progress.stop()
	if err != nil {
		return err
	}
	return cmp.Or(out.deliver(con, problem.Model, result), resultExit(result))
}

func (c *solveCmd) stoppedWhileLoading(con *console, out *destination, started time.Time) error {
	result := &solve.Result{
		Status: solve.Unknown, Stopped: "time limit", Seconds: time.Since(started).Seconds(),
		Variables: map[string][]solve.Value{}, Outcomes: []solve.Outcome{},
	}
	if con.ctx.Err() != nil {
		result.Stopped = "interrupt"
	}
	con.notef("stopped by the %s while loading %s", result.Stopped, sourceName(c.Model))
	inputs := append(templateFiles(c.Template), c.Model, c.Start)
	if err := out.retractUnloaded(con, result, inputs, c.limitSet()); err != nil {
		return err
	}
	if c.JSON {
		if err := writeJSON(con.stdout, result); err != nil {
			return err
		}
	}
	return exitStopped
}
