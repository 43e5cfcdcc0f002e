package sweep

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/owac/owac/dsl"
)

// The optimum is n times the largest cost. The assertion fails for n = 13.
const model = `param n = 1;
param file = "costs.csv";
param label = "a";
assert n != 13, "unlucky";
scenarios S from file;
param cost[S] from file;
var x integer, >= n;
minimize total: owa[worst](s in S) cost[s] * x;
`

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// project returns a sweep of the model in a new working folder.
func project(t testing.TB, axes ...string) Spec {
	t.Chdir(t.TempDir())
	write(t, "costs.csv", "s,cost\ndry,2\nwet,5\n")
	return Spec{Name: "model.owa", Text: []byte(model), Grid: gridOf(t, axes...)}
}

type observer struct{ onProgress func(done int) }

func (o observer) Progress(done, _ int) {
	if o.onProgress != nil {
		o.onProgress(done)
	}
}
func (observer) Warned(dsl.Diagnostics) {}
func (observer) Failed(Settings, error) {}
func (observer) Note(string)            {}

func summary(spec Spec, rows []Row) string {
	var lines []string
	for _, row := range rows {
		line := spec.Grid.Describe(row.Settings) + " " + row.Verdict()
		if row.Objective != nil {
			line += fmt.Sprint(" ", *row.Objective)
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

// complete resumes from path, and returns the rows and how many it had to solve.
func complete(t *testing.T, spec Spec, path string) (rows string, solved int) {
	t.Helper()
	s := New(spec, observer{}, nil)
	if err := s.Resume(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	solved = s.Missing()
	if err := s.Solve(t.Context(), 3); err != nil {
		t.Fatal(err)
	}
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	return summary(spec, s.Rows()), solved
}

func wantRows(t *testing.T, spec Spec, path, want string, wantSolved int) {
	t.Helper()
	if got, solved := complete(t, spec, path); got != want || solved != wantSolved {
		t.Fatalf("solved %d runs and got\n%s\nwant %d and\n%s\nin\n%s", solved, got, wantSolved, want, read(t, path))
	}
}

func wantRefusal(t *testing.T, spec Spec, path, want string) {
	t.Helper()
	before := read(t, path)
	s := New(spec, observer{}, nil)
	defer s.Close()
	if err := s.Resume(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
	if after := read(t, path); after != before {
		t.Errorf("the file changed from\n%s\nto\n%s", before, after)
	}
}

func inBothFormats(t *testing.T, test func(t *testing.T, path string)) {
	for _, path := range []string{"rows.jsonl", "rows.csv"} {
		t.Run(path, func(t *testing.T) { test(t, path) })
	}
}

const threeRows = "n=1 optimal 5; n=2 optimal 10; n=3 optimal 15"

func TestStreamsInTheOrderOfTheGrid(t *testing.T) {
	spec := project(t, "n=12..14", "weights=worst,mean")
	var streamed []Row
	s := New(spec, observer{}, func(row Row) error {
		streamed = append(streamed, row)
		return nil
	})
	if err := s.Solve(t.Context(), 4); err != nil {
		t.Fatal(err)
	}
	want := "n=12, weights=worst optimal 60; n=12, weights=mean optimal 42; n=13, weights=worst failed; " +
		"n=13, weights=mean failed; n=14, weights=worst optimal 70; n=14, weights=mean optimal 49"
	if got := summary(spec, streamed); got != want || len(streamed[5].Outcomes) != 2 {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestResumesFromAFileCutAnywhere(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec := project(t, "n=1..3")
		wantRows(t, spec, path, threeRows, 3)
		whole := read(t, path)
		lines := strings.Count(whole, "\n")
		for cut := range len(whole) {
			if cut%17 != 0 && !strings.Contains(whole[max(0, cut-2):min(len(whole), cut+3)], "\n") {
				continue
			}
			write(t, path, whole[:cut])
			wantRows(t, spec, path, threeRows, min(3, lines-strings.Count(whole[:cut+1], "\n")))
			wantRows(t, spec, path, threeRows, 0)
			if got := strings.Count(read(t, path), "\n"); got != lines {
				t.Fatalf("cut at %d, the file ends with %d lines", cut, got)
			}
		}
		write(t, path, whole+"\x00\x00\x00")
		wantRows(t, spec, path, threeRows, 0)
	})
}

func TestInterruptedRunsStayMissing(t *testing.T) {
	spec := project(t, "n=1..3")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := New(spec, observer{func(done int) {
		if done == 1 {
			cancel()
		}
	}}, nil)
	for _, err := range []error{s.Resume(ctx, "rows.csv"), s.Solve(ctx, 3), s.Close()} {
		if err != nil {
			t.Fatal(err)
		}
	}
	wantRows(t, spec, "rows.csv", threeRows, 2)
}

func TestFailedRunsAreTriedAgain(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec := project(t, "file=costs.csv,later.csv")
		wantRows(t, spec, path, "file=costs.csv optimal 5; file=later.csv failed", 2)
		write(t, "later.csv", "s,cost\nonly,7\n")
		wantRows(t, spec, path, "file=costs.csv optimal 5; file=later.csv optimal 7", 1)
		if text := read(t, path); strings.Count(text, "unknown") > 0 {
			t.Errorf("the failure is still in\n%s", text)
		}
	})
}

func TestAGridMayGrowShrinkAndTurn(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec := project(t, "n=2", "seed=1")
		complete(t, spec, path)
		spec.Grid = gridOf(t, "seed=1", "n=1..2")
		wantRows(t, spec, path, "seed=1, n=1 optimal 5; seed=1, n=2 optimal 10", 1)
		spec.Grid = gridOf(t, "n=1", "seed=1")
		wantRows(t, spec, path, "n=1, seed=1 optimal 5", 0)
		spec.Grid = gridOf(t, "n=2", "seed=1")
		wantRows(t, spec, path, "n=2, seed=1 optimal 10", 0)
	})
}

func TestJoinedShardsLeaveNothingToDo(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec, joined := project(t, "n=1..3"), ""
		for index := 1; index <= 4; index++ {
			part := spec
			part.Shard = Shard{index, 4}
			complete(t, part, fmt.Sprint(index, path))
			joined += read(t, fmt.Sprint(index, path))
		}
		write(t, path, "\uFEFF"+strings.ReplaceAll(joined, "\n", "\r\n\r\n"))
		wantRows(t, spec, path, threeRows, 0)
	})
}

func TestChangedInputsAreRefused(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec := project(t, "file=costs.csv,copy.csv")
		write(t, "copy.csv", read(t, "costs.csv"))
		complete(t, spec, path)
		write(t, path, read(t, path)+read(t, path)[:9]) // even a torn line must stay

		for _, change := range []func(*Spec){
			func(s *Spec) { s.Load.Set = map[string]string{"n": "2"} },
			func(s *Spec) { s.Load.Weights = "mean" },
			func(s *Spec) { s.Load.Aggregate = "groups(2)" },
			func(s *Spec) { s.Load.Seed = new(int64(2)) },
			func(s *Spec) { s.Solve.Solver = "cbc" },
			func(s *Spec) { s.Solve.Method = "mip" },
			func(s *Spec) { s.Solve.Formulation = "tails" },
			func(s *Spec) { s.Solve.Gap = new(0.0) },
			func(s *Spec) { s.Solve.TimeLimit = time.Minute },
			func(s *Spec) { s.Grid = gridOf(t, "file=costs.csv", "n=1") },
		} {
			changed := spec
			change(&changed)
			wantRefusal(t, changed, path, "other")
		}
		changed := spec
		changed.Text = []byte(strings.Replace(model, "worst", "best", 1))
		wantRefusal(t, changed, path, "the model has changed")
		write(t, "copy.csv", "s,cost\ndry,2\nwet,6\n")
		wantRefusal(t, spec, path, "the data have changed")
		os.Remove("copy.csv")
		wantRefusal(t, spec, path, "cannot be read now")
	})
}

func TestDataThatChangesMidwayFailsTheLaterRuns(t *testing.T) {
	spec := project(t, "n=1..2")
	s := New(spec, observer{func(done int) {
		if done == 1 {
			write(t, "costs.csv", "s,cost\nother,100\n")
		}
	}}, nil)
	if err := s.Solve(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	if got := summary(spec, s.Rows()); got != "n=1 optimal 5; n=2 failed" {
		t.Errorf("got %s", got)
	}
}

func TestForeignFilesAreRefused(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		spec := project(t, "n=1..3")
		complete(t, spec, path)
		ours := read(t, path)
		for text, want := range map[string]string{
			"notes":                                     "line 1",
			`{"a": 1}`:                                  "line 1",
			"s,cost\ndry,2\n":                           "line 1",
			"\xFF\xFEn\x00":                             "UTF-16",
			ours[:len(ours)-9] + "\n" + ours:            "cannot resume",
			strings.ReplaceAll(ours, "v1-", "v2-"):      "later release",
			strings.ReplaceAll(ours, "\n", "\r"):        "line 1",
			strings.ReplaceAll(ours, "optimal", "good"): "not a status",
		} {
			write(t, path, text)
			wantRefusal(t, spec, path, want)
		}
	})
}

func TestOneWriterAtATime(t *testing.T) {
	spec := project(t, "n=1")
	first := New(spec, observer{}, nil)
	if err := first.Resume(t.Context(), "rows.csv"); err != nil {
		t.Fatal(err)
	}
	defer first.Close()
	wantRefusal(t, spec, "rows.csv", "another sweep is writing")
}

func TestLabelsStayTextInCSV(t *testing.T) {
	spec := project(t, `label==1+1,@x,-a,+b,'c,-2,-inf,"d,e"`)
	want, _ := complete(t, spec, "rows.csv")
	wantRows(t, spec, "rows.csv", want, 0)
	var cells []string
	for line := range strings.Lines(read(t, "rows.csv")) {
		cell, _, _ := strings.Cut(line, ",optimal")
		cells = append(cells, cell)
	}
	for _, cell := range []string{"'=1+1", "'@x", "'-a", "'+b", "''c", "-2", "'-inf", `"""d,e"""`} {
		if !slices.Contains(cells, cell) {
			t.Errorf("%s is not among %q", cell, cells)
		}
	}
}

func TestParameterNamedLikeAColumn(t *testing.T) {
	spec := project(t, "gap=2")
	spec.Text = []byte("param gap = 1; var x >= gap; minimize total: x;")
	wantRows(t, spec, "rows.csv", "gap=2 optimal 2", 1)
	wantRows(t, spec, "rows.csv", "gap=2 optimal 2", 0)
}

// The files in testdata stand for those that users hold. Never regenerate them.
func TestFilesOfTheFirstReleaseResume(t *testing.T) {
	inBothFormats(t, func(t *testing.T, path string) {
		old := read(t, filepath.Join("testdata", "v1-"+path))
		spec := project(t, "n=1..3")
		spec.Load.Set, spec.Load.Aggregate, spec.Load.Seed = map[string]string{"label": "b"}, "groups(1)", new(int64(7))
		spec.Solve.Solver, spec.Solve.Gap, spec.Solve.TimeLimit = "builtin", new(0.001), time.Minute
		write(t, path, old)
		wantRows(t, spec, path, threeRows, 1)
	})
}

func FuzzResume(f *testing.F) {
	for _, path := range []string{"v1-rows.jsonl", "v1-rows.csv"} {
		f.Add(read(f, filepath.Join("testdata", path)))
	}
	grid := gridOf(f, "n=1..3")
	f.Fuzz(func(t *testing.T, text string) {
		for _, format := range []format{jsonLines{}, newCSV(grid)} {
			drop, err := scan(strings.NewReader(text), "rows", format, func(Row) (bool, error) { return true, nil })
			if err == nil && len(drop) > 0 && strings.Contains(text[drop[0].start:], "\n") {
				t.Errorf("a whole line would be dropped: %q", text[drop[0].start:])
			}
		}
	})
}
