// Command owac checks, compiles and solves .owa models.
package main

import (
	"errors"
	"os"
	"reflect"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/owac/owac/internal/system/memory"
	_ "github.com/owac/owac/internal/system/startup" // makes room under ulimit -v
	"github.com/owac/owac/internal/system/supervise"
)

// runner is a command, whose fields kong fills from the command line.
type runner interface{ run(*console) error }

type command struct {
	name, summary string
	runner        runner
	// windsDown is set if the command has something to save after an interrupt.
	windsDown bool
}

func commands() []command {
	return []command{
		{name: "check", summary: "Check models and their data, and print their size.", runner: &checkCmd{}},
		{name: "compile", summary: "Write a model as an MPS or LP file for any solver.", runner: &compileCmd{}},
		{name: "solve", summary: "Solve a model and verify the answer.", runner: &solveCmd{}, windsDown: true},
		{name: "eval", summary: "Check a given solution and compute its true value.", runner: &evalCmd{}},
		{name: "sweep", summary: "Solve a model under many settings, here or on a Slurm cluster.", runner: &sweepCmd{}, windsDown: true},
		{name: "weights", summary: "Show OWA weights and their guarantees for scenario reduction.", runner: &weightsCmd{}},
		{name: "fmt", summary: "Format models in the canonical layout.", runner: &fmtCmd{}},
		{name: "lsp", summary: "Run the language server, for an editor.", runner: &lspCmd{}},
		{name: "version", summary: "Print the version and the solvers found.", runner: &versionCmd{}},
		{name: "completion", summary: "Print a completion script for bash, zsh or fish.", runner: &completionCmd{}},
	}
}

const description = `owac compiles and solves linear and mixed-integer models over many scenarios. Worst case, regret, value-at-risk, CVaR and fairness are all written as an ordered weighted average (OWA).

Examples:

	owac solve model.owa
	owac solve model.owa --weights 'cvar(0.95)' --time-limit 30s --json
	owac compile model.owa -o model.mps

Exit codes: 0 done; 1 a fault in the model, data, files or solver; 2 wrong usage; 3 infeasible or unbounded; 4 stopped by a limit or an interrupt.`

func main() {
	delayFirstCollection()
	memory.CollectWithinCap()
	surviveClosedPipes()
	printing := supervise.Attach()
	con := newConsole()
	con.stdout.onFirstUse = printing
	os.Exit(int(con.conclude(dispatch(con, os.Args[1:]))))
}

// dispatch parses the command line and runs the command that it names.
func dispatch(con *console, args []string) error {
	args = withAliases(args)
	known := commands()
	find := func(name string) int {
		return slices.IndexFunc(known, func(c command) bool { return c.name == name })
	}
	// Building kong's model of every command would slow the smallest solves.
	if len(args) > 0 && find(args[0]) >= 0 {
		known = []command{known[find(args[0])]}
		con.command += " " + args[0]
	}
	name, err := parseArguments(con, known, args)
	if err != nil {
		return err
	}
	chosen := known[find(name)]
	if flag, ok := chosen.runner.(interface{ wantsJSON() bool }); ok {
		con.jsonErrors = flag.wantsJSON()
	}
	if worker, ran := supervise.Run(); ran {
		return con.adopt(worker)
	}
	con.watchSignals(chosen.windsDown)
	return chosen.runner.run(con)
}

// parseArguments fills in the command that args name, and returns its name.
func parseArguments(con *console, known []command, args []string) (string, error) {
	app, err := newParser(con, known)
	if err != nil {
		return "", err
	}
	parsed, err := app.Parse(args)
	if parseErr, ok := errors.AsType[*kong.ParseError](err); ok && len(args) == 0 {
		app.Stdout = con.stderr
		return "", errors.Join(parseErr.Context.PrintUsage(false), exitUsage)
	} else if err != nil {
		return "", usageError{err}
	}
	for _, step := range parsed.Path {
		// An unset variable in a script must not pass for a flag that was left out.
		if step.Flag != nil && step.Flag.Target.Kind() == reflect.String && step.Flag.Target.Len() == 0 {
			return "", usagef("--%s: the value is empty", step.Flag.Name)
		}
	}
	return parsed.Selected().Name, nil
}

// withAliases rewrites "help [COMMAND]" and "--version", which people try first.
func withAliases(args []string) []string {
	switch {
	case len(args) > 0 && args[0] == "help":
		return append(slices.Clone(args[1:]), "--help")
	case len(args) > 0 && args[0] == "--version":
		return append([]string{"version"}, args[1:]...)
	}
	return args
}

func newParser(con *console, known []command) (*kong.Kong, error) {
	options := []kong.Option{
		kong.Name("owac"),
		kong.Description(description),
		kong.Writers(con.stdout, con.stderr),
		kong.Exit(func(code int) { os.Exit(int(con.conclude(exitCode(code)))) }),
		kong.HelpOptions{Compact: true, FlagsLast: true, WrapUpperBound: 100},
		kong.Groups{"model": "Model flags:", "solver": "Solver flags:"},
		kong.KindMapper(reflect.Int, kong.MapperFunc(decodeDecimal)),
		kong.KindMapper(reflect.Int64, kong.MapperFunc(decodeDecimal)),
	}
	for _, c := range known {
		options = append(options, kong.DynamicCommand(c.name, c.summary, "", c.runner))
	}
	return kong.New(&struct{}{}, options...)
}
