package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/owac/owac/internal/present/render"
	"github.com/owac/owac/solve"
)

// version is set by the linker in release builds.
var version string

type versionCmd struct {
	jsonFlag
}

func (*versionCmd) Help() string {
	return `Examples:

	owac version
	owac version --json`
}

type versionJSON struct {
	Version  string             `json:"version"`
	Go       string             `json:"go"`
	Platform string             `json:"platform"`
	Solvers  []solve.SolverInfo `json:"solvers"`
}

func (c *versionCmd) run(con *console) error {
	about := versionJSON{Version: buildVersion(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH}
	about.Solvers = solve.Solvers(con.ctx)
	if c.JSON {
		return writeJSON(con.stdout, about)
	}
	fmt.Fprintf(con.stdout, "owac %s (%s, %s)\nSolvers:\n", about.Version, about.Go, about.Platform)
	for _, s := range about.Solvers {
		state := "not found"
		if s.Found && s.Version == "" {
			state = "found"
		} else if s.Found {
			state = s.Version
		}
		fmt.Fprintf(con.stdout, "  %-8s %s\n", s.Name, render.Printable(state))
	}
	return nil
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}
