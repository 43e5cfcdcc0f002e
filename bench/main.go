// Command bench times owac and its peers as whole processes, checks that their
// optima agree, and prints the tables of docs/performance.md. Run it from the
// top of the checkout, on an idle machine:
//
//	make bench BENCH="families threads"
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"slices"
	"time"
)

// bench holds the settings that all suites share.
type bench struct {
	owac      string
	limit     time.Duration
	seeds     int
	peerSeeds int
	weights   string
	scratch   string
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
		{"auto", (*bench).auto}, {"compile", (*bench).compile},
	}
	var b bench
	flag.StringVar(&b.owac, "owac", "bin/owac", "the program to time")
	flag.DurationVar(&b.limit, "limit", time.Minute, "the time limit of each solve")
	flag.IntVar(&b.seeds, "seeds", 5, "instances of each family")
	flag.IntVar(&b.peerSeeds, "peer-seeds", 2, "how many of them the slower solvers run")
	flag.StringVar(&b.weights, "weights", "", "run only the families of these weights: exponential or centra")
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(suites, func(s suite) bool { return s.name == name }) {
			return fmt.Errorf("unknown suite %q; the suites are families, large, threads, reach, auto and compile", name)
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
	fmt.Printf("%s/%s, %d cores, limit %v\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.limit)
	for _, s := range suites {
		if flag.NArg() > 0 && !slices.Contains(flag.Args(), s.name) {
			continue
		}
		fmt.Printf("\n## %s\n", s.name)
		if err := s.run(&b); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}
