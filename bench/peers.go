package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"time"
)

var errNoExport = errors.New("the model cannot be exported")

// peer is a general solver, run on our exported MPS with our threads and our gap.
type peer struct {
	program     string
	version     string
	versionFlag string
	args        func(seconds string, threads int) []string
	// These are patterns for its output, each of which captures a number.
	optimum, solution, bound string
}

func knownPeers() []peer {
	cbc := peer{
		program:     "cbc",
		versionFlag: "-quit",
		args: func(seconds string, threads int) []string {
			args := []string{"model.mps", "timeMode", "elapsed", "sec", seconds, "ratio", "1e-6"}
			if threads > 1 { // "threads 1" would add a worker to the main thread
				args = append(args, "threads", strconv.Itoa(threads))
			}
			return append(args, "solve")
		},
		optimum:  `(?s)(?:Result - Optimal solution found.*Objective value:|Optimal - objective value|Optimal objective) +(\S+)`,
		solution: `Objective value: +(\S+)`,
		bound:    `Lower bound: +(\S+)`,
	}
	highs := peer{
		program:     "highs",
		versionFlag: "--version",
		args: func(seconds string, _ int) []string {
			return []string{"model.mps", "--time_limit", seconds, "--options_file", "highs.options"}
		},
		optimum:  `(?s)(?:Status +Optimal.*?Primal bound|Model status +: Optimal.*Objective value +:) +(\S+)`,
		solution: `Primal bound +(\S+)`,
		bound:    `Dual bound +(\S+)`,
	}
	return []peer{cbc, highs}
}

func installedPeers() []peer {
	var installed []peer
	for _, p := range knownPeers() {
		if _, err := exec.LookPath(p.program); err != nil {
			continue
		}
		banner, _ := exec.Command(p.program, p.versionFlag).Output() // a broken program shows when it has to solve
		p.version = string(regexp.MustCompile(`\d+\.\d+[.\d]*`).Find(banner))
		installed = append(installed, p)
	}
	return installed
}

// runPeer exports the instance, which is not timed, and has the peer solve it unless the cache has the result.
func (b *bench) runPeer(p peer, limit time.Duration, formulation string, instance []string) (solved, error) {
	path := filepath.Join(b.scratch, "model.mps")
	export := append([]string{"compile", "--formulation", formulation, "-o", path}, instance...)
	if output, err := exec.Command(b.owac, export...).CombinedOutput(); err != nil {
		return solved{}, fmt.Errorf("%w: %s", errNoExport, output)
	}
	exported, err := os.ReadFile(path)
	if err != nil {
		return solved{}, err
	}
	key := fmt.Sprintf("%s %s threads=%d limit=%v %x", p.program, p.version, b.peerThreads(), limit, sha256.Sum256(exported))
	run, found, err := b.cache.find(key)
	if err != nil {
		return solved{}, err
	}
	if !found && b.only == onlyOwac {
		return notRun(), nil
	}
	if !found || b.fresh {
		run, err = b.timePeer(p, limit, exported, key)
		if err != nil {
			return solved{}, err
		}
	}
	run.plan, run.gap = p.program, math.Abs((run.objective-run.bound)/run.objective)
	if bytes.Contains(exported, []byte("\n* The model maximises.")) {
		run.objective, run.bound = -run.objective, -run.bound
	}
	return run, nil
}

func (b *bench) peerThreads() int {
	if b.oneThread {
		return 1
	}
	return runtime.NumCPU()
}

// timePeer runs the peer on the model in the scratch folder, and caches the result under key.
func (b *bench) timePeer(p peer, limit time.Duration, exported []byte, key string) (solved, error) {
	threads := b.peerThreads()
	options := fmt.Sprintf("mip_rel_gap = 1e-6\nthreads = %d\n", threads)
	if threads > 1 && bytes.Contains(exported, []byte("'INTORG'")) {
		options += "parallel = on\n" // as owac's own driver does
	}
	if err := os.WriteFile(filepath.Join(b.scratch, "highs.options"), []byte(options), 0o666); err != nil {
		return solved{}, err
	}
	ended, err := timed(b.scratch, limit, p.program, p.args(fmt.Sprint(limit.Seconds()), threads)...)
	if err != nil {
		return solved{}, err
	}
	run := p.read(ended, limit)
	if !run.proved && ended.seconds < 0.9*limit.Seconds() {
		return run, nil // it crashed or was interrupted, which need not happen again
	}
	return run, b.cache.store(key, run)
}

// read returns the result that the peer printed, for the exported objective.
func (p peer) read(ended process, limit time.Duration) solved {
	optimum := captured(p.optimum, ended.output)
	if !math.IsNaN(optimum) && ended.seconds < limit.Seconds() {
		return solved{seconds: ended.seconds, proved: true, objective: optimum, bound: optimum}
	}
	objective, bound := captured(p.solution, ended.output), captured(p.bound, ended.output)
	return solved{seconds: limit.Seconds(), objective: objective, bound: bound}
}

// captured returns the finite number that the pattern captures, or NaN.
func captured(pattern string, output []byte) float64 {
	match := regexp.MustCompile(pattern).FindSubmatch(output)
	if match == nil {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(string(match[1]), 64)
	if err != nil || math.IsInf(value, 0) {
		return math.NaN()
	}
	return value
}
