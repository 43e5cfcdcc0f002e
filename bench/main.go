// Command bench times owac and its peers as whole processes, checks that their
// optima agree, and prints the tables of docs/performance.md. Run it from the
// top of the checkout, on an idle machine:
//
//	make bench BENCH="families threads"
//	make bench BENCH="-rows tour,portfolio -seeds 3 field"
//	make bench BENCH="-only owac wide edits"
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
	owac      string
	baseline  string
	limit     time.Duration
	rows      []string
	seeds     int
	peerSeeds int
	weights   string
	only      string // onlyOwac, onlyPeers or ""
	cache     peerCache
	fresh     bool
	given     map[string]bool // the flags on the command line
	oneThread bool
	scratch   string
}

const onlyOwac, onlyPeers = "owac", "peers"

// limitOr returns the time limit that was given, or else a suite's own.
func (b *bench) limitOr(own time.Duration) time.Duration {
	if b.given["limit"] {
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

var suites = []suite{
	{"families", (*bench).families},
	{"large", (*bench).large},
	{"threads", (*bench).threads},
	{"reach", (*bench).reach},
	{"baseline", (*bench).againstBaseline},
	{"field", (*bench).field},
	{"wide", (*bench).wide}, {"fresh", (*bench).unseen},
	{"edits", (*bench).edits},
	{"hard", (*bench).hard},
	{"structures", (*bench).structures},
	{"graphs", (*bench).graphs},
	{"leximin", (*bench).leximin},
	{"ties", (*bench).ties},
	{"auto", (*bench).auto},
	{"compile", (*bench).compile},
}

func parseFlags() bench {
	b := bench{given: map[string]bool{}}
	flag.StringVar(&b.owac, "owac", "bin/owac", "the program to time")
	flag.StringVar(&b.baseline, "baseline", "", "an older owac, for the suite baseline")
	flag.DurationVar(&b.limit, "limit", time.Minute,
		"the time limit of each solve; field, graphs and hard default to 30s, wide, fresh and edits to 20s")
	flag.Func("rows", "run only these rows of field, wide, fresh, edits or baseline, separated by commas", func(names string) error {
		b.rows = strings.Split(names, ",")
		return nil
	})
	flag.IntVar(&b.seeds, "seeds", 5, "instances of each family; wide, fresh and edits default to 1")
	flag.IntVar(&b.peerSeeds, "peer-seeds", 2, "how many of them the slower solvers run")
	flag.StringVar(&b.weights, "weights", "", "run only the families of these weights: exponential or centra")
	flag.StringVar(&b.only, "only", "",
		"in field, wide, fresh and edits, run only the peers, or only owac beside their cached results")
	flag.StringVar((*string)(&b.cache), "cache", defaultPeerCache(), "the file that keeps the peers' results, or '' for none")
	flag.BoolVar(&b.fresh, "fresh", false, "run the peers even where the cache has their results, and replace those")
	flag.Parse()
	flag.Visit(func(f *flag.Flag) { b.given[f.Name] = true })
	if !b.given["peer-seeds"] {
		b.peerSeeds = min(b.peerSeeds, b.seeds)
	}
	return b
}

// validate checks the flags, and the names of the suites to run.
func (b *bench) validate(names []string) error {
	var known []string
	for _, s := range suites {
		known = append(known, s.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("unknown suite %q; the suites are %s", name, strings.Join(known, ", "))
		}
	}
	needsBoth := func(name string) bool { return !slices.Contains([]string{"field", "wide", "fresh", "edits"}, name) }
	switch {
	case b.peerSeeds < 1 || b.seeds < b.peerSeeds:
		return errors.New("-peer-seeds must be from 1 to -seeds")
	case b.only != "" && b.only != onlyOwac && b.only != onlyPeers:
		return errors.New("-only must be owac or peers")
	case b.only != "" && (len(names) == 0 || slices.ContainsFunc(names, needsBoth)):
		return errors.New("-only is for the suites field, wide, fresh and edits")
	case b.only == onlyOwac && b.fresh:
		return errors.New("-fresh runs the peers, which -only owac leaves out")
	}
	return nil
}

func run() error {
	b := parseFlags()
	if err := b.validate(flag.Args()); err != nil {
		return err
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
