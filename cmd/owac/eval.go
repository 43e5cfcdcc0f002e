package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/internal/solver/lp/tol"
	"github.com/owac/owac/internal/solver/recourse"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

type evalCmd struct {
	Model    string `arg:"" help:"The .owa, .mps or .lp file, or - for standard input."`
	Solution string `required:"" placeholder:"FILE" help:"The solution: JSON, CSV or .xlsx from owac, the output of CBC, HiGHS or lp_solve, or lines of names and values. - is standard input."`
	showFlag
	resultFlags
	modelFlags
}

func (*evalCmd) Help() string {
	return `The value is computed over all scenarios, even if the model is aggregated. Broken constraints are named, and the exit code is then 3.

Examples:

	owac compile model.owa -o model.mps
	cbc model.mps solve solution model.sol
	owac eval model.owa --solution model.sol
	owac eval model.owa --solution result.json --set costs=next-year.csv`
}

func (c *evalCmd) run(con *console) error {
	if c.Model == stdPath && c.Solution == stdPath {
		return usagef("the model and the solution cannot both come from standard input")
	}
	out, err := c.destination(con, c.limitSet())
	if err != nil {
		return err
	}
	problem, err := con.load(con.ctx, c.Model, c.showing(c.showFlag))
	if err != nil {
		return err
	}
	if err := out.check(problem.Model, append(problem.DataFiles, c.Model, c.Solution)...); err != nil {
		return err
	}
	name, data, err := con.readSolution(c.Solution, c.limitSet())
	if err != nil {
		return err
	}
	point, err := solution.Read(name, data, problem.Model, c.limitSet())
	if err != nil {
		return c.withAdvice(err, problem.Model, name, data)
	}
	con.warn(point.Warnings...)
	settled, err := solve.SettleRegret(con.ctx, problem.Model, solve.Options{Limits: c.Limit})
	if err != nil {
		return err
	}
	result := solve.Evaluate(settled, point.Values, point.Precision)
	if note := c.firstStageNote(con.ctx, settled, point, result); note != "" {
		result.Notes = append(result.Notes, note)
	}
	if err := out.deliver(con, problem.Model, result); err != nil || result.Status == solve.Feasible {
		return err
	}
	return exitNoOptimum
}

// fixing returns the command that holds some of the file's variables and chooses the rest.
func (c *evalCmd) fixing(variables []string) string {
	return fmt.Sprintf("owac solve with --start %s --fix %s", c.Solution, strings.Join(variables, ","))
}

// withAdvice adds to the fault of a file whose only trouble is that it is for other scenarios.
func (c *evalCmd) withAdvice(fault error, m *model.Model, name string, data []byte) error {
	firstStage := recourse.FirstStage(m)
	if firstStage == nil {
		return fault
	}
	if _, err := solution.ReadStart(name, data, m, firstStage, c.limitSet()); err != nil {
		return fault
	}
	return fmt.Errorf("%w\nTo test its first stage on these scenarios, use %s", fault, c.fixing(firstStage))
}

// firstStageNote says, if so, that the result is a verdict on the file's recourse and not on its first stage.
func (c *evalCmd) firstStageNote(ctx context.Context, m *model.Model, point solution.Point, result *solve.Result) string {
	if given, absent := point.FirstStage(m); given != nil {
		return fmt.Sprintf("The file has no values for %s, so 0 was taken. To choose those, use %s.",
			strings.Join(absent, ", "), c.fixing(given))
	}
	firstStage := recourse.FirstStage(m)
	if firstStage == nil {
		return ""
	}
	if result.Status == solve.Infeasible {
		if !recourse.CouldMend(m, m.CheckAsWritten(result.Point, max(point.Precision, tol.Precision))) {
			return ""
		}
		return fmt.Sprintf("All that is broken involves recourse, which may have been chosen for other scenarios. "+
			"To test the first stage alone, use %s.", c.fixing(firstStage))
	}
	const work = 25_000_000 // about a second
	o := recourse.Options{Threads: runtime.GOMAXPROCS(0), Work: work, Precision: point.Precision}
	better := recourse.Improve(ctx, m, result.Point, o)
	if !better.Changed {
		return ""
	}
	return fmt.Sprintf("The value is that of the file's recourse. Some scenarios have better recourse, with which %s is %s. "+
		"To value the first stage alone, use %s.",
		m.Objective.Name, number.Text(m.Objective.At(better.Point)), c.fixing(firstStage))
}

// readSolution returns the solution file, unpacked if it was compressed.
func (con *console) readSolution(path string, allowed limits.Set) (name string, data []byte, err error) {
	if name, data, err = con.read(path, limits.Unpacked, allowed); err == nil {
		data, err = infile.Unpack(data, name, allowed)
	}
	return name, data, err
}
