// Command paper reruns the computational study of Chassein, Goerigk, Kasperski
// and Zieliński as sweeps over examples/generator.owa. It draws the plots of
// docs/experiment.md and prints its tables. Run it from the repository's root.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/owac/owac/internal/sweep"
)

var (
	sizes   = []int{50, 200}
	costs   = []string{"uniform", "clustered"}
	methods = []string{"groups", "kmeans", "similar", "clusters"}
	// levels holds, for each K, the numbers of scenarios to keep.
	levels = map[int][]int{50: {1, 2, 3, 5, 7, 10, 13, 17, 25}, 200: {1, 2, 4, 5, 8, 10, 20, 40, 100}}
)

func weightsFor(k int) []string {
	return []string{"exponential(0.1)", "exponential(0.001)", fmt.Sprintf("centra(%d)", k/10), fmt.Sprintf("centra(%d)", 3*k/10)}
}

// aggregation returns the way to leave kept of k scenarios by the method.
func aggregation(method string, k, kept int) string {
	if method == "groups" || method == "similar" {
		return fmt.Sprintf("%s(%d)", method, (k+kept-1)/kept)
	}
	return fmt.Sprintf("%s(%d)", method, kept)
}

func main() {
	seeds := flag.Int("seeds", 50, "instances of each family")
	out := flag.String("out", filepath.Join("out", "paper"), "the folder of the raw rows, from which a rerun resumes")
	images := flag.String("images", filepath.Join("docs", "img"), "the folder of the plots")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "Usage: paper [flags] [-- further flags of owac sweep]")
		flag.PrintDefaults()
	}
	flag.Parse()
	if err := run(*seeds, *out, *images, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "paper:", err)
		os.Exit(1)
	}
}

func run(seeds int, out, images string, sweepFlags []string) error {
	if seeds < 2 {
		return errors.New("the intervals need at least 2 seeds")
	}
	if err := errors.Join(os.MkdirAll(out, 0o777), os.MkdirAll(images, 0o777)); err != nil {
		return err
	}
	build := exec.Command("go", "build", "-o", out+string(filepath.Separator), "./cmd/owac")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return fmt.Errorf("cannot build owac: %w", err)
	}
	s := study{seeds: seeds, runs: map[runKey]sweep.Row{}}
	for _, k := range sizes {
		fmt.Fprintf(os.Stderr, "K = %d\n", k)
		if err := s.sweep(k, out, sweepFlags); err != nil {
			return fmt.Errorf("the sweep for K = %d: %w", k, err)
		}
	}
	if err := s.check(); err != nil {
		return err
	}
	s.printTables(os.Stdout)
	return s.draw(images)
}

func (s *study) sweep(k int, out string, sweepFlags []string) error {
	aggregations := []string{"none"}
	for _, method := range methods {
		for _, kept := range levels[k] {
			aggregations = append(aggregations, aggregation(method, k, kept))
		}
	}
	program, err := filepath.Abs(filepath.Join(out, "owac"))
	if err != nil {
		return err
	}
	command := exec.Command(program, append([]string{
		"sweep", filepath.Join("examples", "generator.owa"), "--set", fmt.Sprint("K=", k),
		"--over", fmt.Sprint("seed=1..", s.seeds),
		"--over", "costs=" + strings.Join(costs, ","),
		"--over", "weights=" + strings.Join(weightsFor(k), ","),
		"--over", "aggregate=" + strings.Join(aggregations, ","),
		"--json", "-o", filepath.Join(out, fmt.Sprintf("k%d.csv", k)), "--report", filepath.Join(out, fmt.Sprintf("k%d.html", k)),
	}, sweepFlags...)...)
	command.Stderr = os.Stderr
	lines, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	err = s.read(k, lines)
	lines.Close() // which ends the sweep, if it has more to say
	return errors.Join(command.Wait(), err)
}

func (s *study) read(k int, lines io.Reader) error {
	for decoder := json.NewDecoder(bufio.NewReader(lines)); decoder.More(); {
		var row sweep.Row
		if err := decoder.Decode(&row); err != nil {
			return err
		}
		row.Variables, row.Outcomes = nil, nil
		f := family{k, row.Settings["costs"], row.Settings[sweep.Weights]}
		s.runs[runKey{f, row.Settings[sweep.Seed], row.Settings[sweep.Aggregate]}] = row
	}
	return nil
}
