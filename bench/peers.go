package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"time"
)

var errNoExport = errors.New("the model cannot be exported")

// peer is a general solver, run on our exported MPS with all cores and our gap.
type peer struct {
	program string
	args    func(seconds, threads string) []string
	proved  string // a pattern for its output, which captures the optimum
}

func installedPeers() []peer {
	all := []peer{
		{"cbc", func(seconds, threads string) []string {
			return []string{"model.mps", "timeMode", "elapsed", "sec", seconds, "ratio", "1e-6", "threads", threads, "solve"}
		}, `(?s)(?:Result - Optimal solution found.*Objective value:|Optimal - objective value|Optimal objective) +(\S+)`},
		{"highs", func(seconds, _ string) []string {
			return []string{"model.mps", "--time_limit", seconds, "--options_file", "highs.options"}
		}, `(?s)(?:Status +Optimal.*?Primal bound|Model status +: Optimal.*Objective value +:) +(\S+)`},
	}
	var installed []peer
	for _, p := range all {
		if _, err := exec.LookPath(p.program); err == nil {
			installed = append(installed, p)
		}
	}
	return installed
}

// runPeer exports the instance, which is not timed, and has the peer solve it.
func (b *bench) runPeer(p peer, limit time.Duration, formulation string, instance []string) (solved, error) {
	export := append([]string{"compile", "--formulation", formulation, "-o", filepath.Join(b.scratch, "model.mps")}, instance...)
	if output, err := exec.Command(b.owac, export...).CombinedOutput(); err != nil {
		return solved{}, fmt.Errorf("%w: %s", errNoExport, output)
	}
	exported, err := os.ReadFile(filepath.Join(b.scratch, "model.mps"))
	if err != nil {
		return solved{}, err
	}
	threads := strconv.Itoa(runtime.NumCPU())
	options := "mip_rel_gap = 1e-6\nthreads = " + threads + "\n"
	if bytes.Contains(exported, []byte("'INTORG'")) {
		options += "parallel = on\n" // as owac's own driver does
	}
	if err := os.WriteFile(filepath.Join(b.scratch, "highs.options"), []byte(options), 0o666); err != nil {
		return solved{}, err
	}
	run, err := timed(b.scratch, limit, p.program, p.args(fmt.Sprint(limit.Seconds()), threads)...)
	result := timedOut(limit, p.program)
	if match := regexp.MustCompile(p.proved).FindSubmatch(run.output); err == nil && match != nil && run.seconds < limit.Seconds() {
		result.seconds, result.proved = run.seconds, true
		result.objective, err = strconv.ParseFloat(string(match[1]), 64)
	}
	if bytes.Contains(exported, []byte("\n* The model maximises.")) {
		result.objective = -result.objective
	}
	return result, err
}
