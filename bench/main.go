// Command bench times owac and its peers as whole processes, checks that their
// optima agree, and prints the tables of docs/performance.md. Run it from the
// top of the checkout, on an idle machine:
//
//	make bench BENCH="families threads"
//	make bench BENCH="-rows tour,portfolio -seeds 3 field"
//	make bench BENCH="-baseline old/owac baseline"
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench holds the settings that all suites share.
type bench struct {
	owac       string
	baseline   string
	limit      time.Duration
	limitGiven bool
	rows       []string
	seeds      int
	peerSeeds  int
	weights    string
	scratch    string
}

// limitOr returns the time limit that was given, or else a suite's own.
func (b *bench) limitOr(own time.Duration) time.Duration {
	if b.limitGiven {
		return b.limit
	}
	return own
}

type suite struct {
	name string
	run  func(*bench) error
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run() error {
	suites := []suite{
		{"families", (*bench).families}, {"large", (*bench).large}, {"threads", (*bench).threads}, {"reach", (*bench).reach},
		{"baseline", (*bench).againstBaseline}, {"field", (*bench).field}, {"hard", (*bench).hard}, {"structures", (*bench).structures},
		{"graphs", (*bench).graphs}, {"leximin", (*bench).leximin}, {"ties", (*bench).ties}, {"auto", (*bench).auto}, {"compile", (*bench).compile},
	}
	var b bench
	flag.StringVar(&b.owac, "owac", "bin/owac", "the program to time")
	flag.StringVar(&b.baseline, "baseline", "", "an older owac, for the suite baseline")
	flag.DurationVar(&b.limit, "limit", time.Minute, "the time limit of each solve; field, graphs and hard default to "+fieldLimit.String())
	flag.Func("rows", "run only these rows of the suite field, separated by commas", func(names string) error {
		b.rows = strings.Split(names, ",")
		return nil
	})
	flag.IntVar(&b.seeds, "seeds", 5, "instances of each family")
	flag.IntVar(&b.peerSeeds, "peer-seeds", 2, "how many of them the slower solvers run")
	flag.StringVar(&b.weights, "weights", "", "run only the families of these weights: exponential or centra")
	flag.Parse()
	flag.Visit(func(f *flag.Flag) { b.limitGiven = b.limitGiven || f.Name == "limit" })
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			return fmt.Errorf("unknown suite %q; the suites are families, large, threads, reach, baseline, field, hard, structures, graphs, leximin, ties, auto and compile", name)
		}
	}
	if b.peerSeeds < 1 || b.seeds < b.peerSeeds {
		return fmt.Errorf("-peer-seeds must be from 1 to -seeds")
	}
	var err error
	if b.scratch, err = os.MkdirTemp("", "owac-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	fmt.Printf("%s/%s, %d cores, limit %v unless a suite says otherwise\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.limit)
	var faults []error // one suite's failure must not cost the others their run
	for _, s := range suites {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), s.name) {
			continue
		}
		fmt.Printf("\n## %s\n", s.name)
		if err := s.run(&b); err != nil {
			faults = append(faults, fmt.Errorf("%s: %w", s.name, err))
		}
	}
	return errors.Join(faults...)
}
