package main

import (
	"fmt"
	"strings"

	"github.com/owac/owac/internal/files/infile"
	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/system/limits"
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
		return err
	}
	con.warn(point.Warnings...)
	settled, err := solve.SettleRegret(con.ctx, problem.Model, solve.Options{Limits: c.Limit})
	if err != nil {
		return err
	}
	result := solve.Evaluate(settled, point.Values, point.Precision)
	if given, absent := point.FirstStage(problem.Model); given != nil {
		result.Notes = append(result.Notes, fmt.Sprintf("The file has no values for %s, so 0 was taken. To choose those, use owac solve with --start %s --fix %s.",
			strings.Join(absent, ", "), c.Solution, strings.Join(given, ",")))
	}
	if err := out.deliver(con, problem.Model, result); err != nil || result.Status == solve.Feasible {
		return err
	}
	return exitNoOptimum
}

// readSolution returns the solution file, unpacked if it was compressed.
func (con *console) readSolution(path string, allowed limits.Set) (name string, data []byte, err error) {
	if name, data, err = con.read(path, limits.Unpacked, allowed); err == nil {
		data, err = infile.Unpack(data, name, allowed)
	}
	return name, data, err
}
