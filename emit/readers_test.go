package emit

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

var randomFiles = 15

// A reader is a real program with the patterns of its verdicts, in its log or in the file "out".
type reader struct {
	format                         Format
	command                        string
	optimum, infeasible, unbounded string
}

func readers() []reader {
	cbc := func(f Format, file string) reader {
		return reader{f, "cbc " + file + " solve solu out", `Optimal - objective value (\S+)`, `(?m)^(Integer i|I)nfeasible - `, `(?m)^Unbounded - `}
	}
	glpsol := func(f Format, flag string) reader {
		return reader{f, "glpsol --nopresol --nointopt -w out " + flag, `(?m)^s (?:mip \d+ \d+ o|bas \d+ \d+ f f) (\S+)`, `HAS NO (\w+ )?FEASIBLE`, `HAS UNBOUNDED`}
	}
	lpSolve := func(f Format, flag string) reader {
		return reader{f, "lp_solve -S3 " + flag, `objective function: (\S+)`, `is infeasible`, `is unbounded`}
	}
	highs := func(f Format, file string) reader {
		return reader{f, "highs --solution_file out " + file, `(?s)\nOptimal\n.*?\nObjective (\S+)`, `\nInfeasible\n`, `\n(Primal infeasible or u|U)nbounded\n`}
	}
	return []reader{
		cbc(MPS, "m.mps"), cbc(LP, "m.lp"), glpsol(MPS, "--freemps m.mps"), glpsol(LP, "--lp m.lp"),
		lpSolve(MPS, "-fmps m.mps"), lpSolve(LPSolve, "m.lpsolve"), highs(MPS, "m.mps"), highs(LP, "m.lp"),
	}
}

func TestRealProgramsReadTheFiles(t *testing.T) {
	cases := linearcases.All(randomFiles)
	count := float64(len(awkwardLabels))
	cases = append(cases, linearcases.Case{Name: "awkward labels", Model: labelled(awkwardLabels...), Status: lp.Optimal, Optimum: count * (count + 1) / 2})
	for length := 1; length <= 16; length++ {
		m := labelled("")
		m.Name, m.Columns[0].Upper, m.Rows[0].Upper = strings.Repeat("m", length), 3, 4
		m.Columns[0].Name = model.Name{Family: &model.Family{Name: strings.Repeat("v", length)}}
		cases = append(cases, linearcases.Case{Name: "name " + m.Name, Model: m, Status: lp.Optimal, Optimum: 3})
	}
	for _, r := range readers() {
		program := strings.Fields(r.command)[0]
		t.Run(program+" "+string(r.format), func(t *testing.T) {
			testmodel.Require(t, program)
			for _, c := range cases {
				r.check(t, c)
			}
		})
	}
}

func (r reader) check(t *testing.T, c linearcases.Case) {
	folder := t.TempDir()
	text := fileText(t, c.Model, r.format, awkwardLabels...)
	if err := os.WriteFile(filepath.Join(folder, "m."+string(r.format)), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	words := strings.Fields(r.command)
	command := exec.Command(words[0], words[1:]...)
	command.Dir = folder
	log, _ := command.CombinedOutput() // exit codes vary with the verdict
	out, _ := os.ReadFile(filepath.Join(folder, "out"))
	said := string(log) + "\n" + string(out)

	pattern := map[lp.Status]string{lp.Optimal: r.optimum, lp.Infeasible: r.infeasible, lp.Unbounded: r.unbounded}[c.Status]
	match := regexp.MustCompile(pattern).FindStringSubmatch(said)
	right := match != nil
	if right && c.Status == lp.Optimal {
		value, err := strconv.ParseFloat(match[1], 64)
		if r.format == MPS {
			value *= c.Model.Objective.Sign()
		}
		right = err == nil && math.Abs(value-c.Optimum) <= 1e-6
	}
	if !right {
		t.Errorf("%s: want status %d and value %v from\n%s\nbut got\n%s", c.Name, c.Status, c.Optimum, fileText(t, c.Model, r.format), said)
	}
}
