package main

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/internal/sweep"
	"github.com/owac/owac/solve"
)

// invented returns a study in which groups misses the optimum by 1% times the
// seed, and the other methods do not.
func invented() *study {
	s := &study{seeds: 3, runs: map[runKey]sweep.Row{}}
	for _, k := range sizes {
		for _, f := range append(families(k, "uniform"), families(k, "clustered")...) {
			for seed := 1; seed <= s.seeds; seed++ {
				put := func(aggregation string, value float64) {
					result := solve.Result{Status: solve.Optimal, Objective: &value, Guarantee: new(2.0)}
					s.runs[runKey{f, strconv.Itoa(seed), aggregation}] = sweep.Row{Result: result}
				}
				put("none", 200)
				for _, kept := range levels[k] {
					for _, method := range methods {
						put(aggregation(method, k, kept), 200)
					}
					put(aggregation("groups", k, kept), float64(200+2*seed))
				}
			}
		}
	}
	return s
}

func TestEveryLevelHasAGroupSize(t *testing.T) {
	for k, kepts := range levels {
		for _, kept := range kepts {
			size, _ := strconv.Atoi(strings.Trim(aggregation("groups", k, kept), "groups()"))
			if got := int(math.Ceil(float64(k) / float64(size))); got != kept {
				t.Errorf("groups(%d) leaves %d of %d scenarios, not %d", size, got, k, kept)
			}
		}
	}
}

func TestTables(t *testing.T) {
	var text strings.Builder
	invented().printTables(&text)
	// 1, 2 and 3 have a standard error of 1/√3.
	for _, want := range []string{"| 2.00 to 2.00 | 1.020 | 1.030 |", "| uniform | `groups` | 2.00 |", "| clustered | 200 | `centra(60)` | +2.00 ± 1.15 |"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("the tables lack %q:\n%s", want, &text)
		}
	}
}

func TestCheckRefusesWhatCannotBeRight(t *testing.T) {
	if err := invented().check(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*sweep.Row){
		"beats the proved optimum": func(r *sweep.Row) { r.Objective = new(199.0) },
		"exceeds its guarantee":    func(r *sweep.Row) { r.Objective = new(401.0) },
		"bound above":              func(r *sweep.Row) { r.Bound = new(201.0) },
		"not solved":               func(r *sweep.Row) { r.Stopped = "time limit" },
	} {
		s, key := invented(), runKey{families(50, "uniform")[0], "2", "kmeans(5)"}
		row := s.runs[key]
		spoil(&row)
		s.runs[key] = row
		if err := s.check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
