package examples

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

// read returns the leading keys and the remaining numbers of each row of a table.
func read(file string, keys int) (labels [][]string, numbers [][]float64) {
	for _, record := range must(csv.NewReader(bytes.NewReader(must(os.ReadFile(file)))).ReadAll())[1:] {
		var row []float64
		for _, cell := range record[keys:] {
			row = append(row, must(strconv.ParseFloat(cell, 64)))
		}
		labels, numbers = append(labels, record[:keys]), append(numbers, row)
	}
	return labels, numbers
}

func transpose(rows [][]float64) [][]float64 {
	columns := make([][]float64, len(rows[0]))
	for _, row := range rows {
		for j, value := range row {
			columns[j] = append(columns[j], value)
		}
	}
	return columns
}

// set holds item i if bit i is 1.
type set uint

func (s set) has(i int) bool { return s>>i&1 == 1 }
func (s set) size() int      { return bits.OnesCount(uint(s)) }

// totals sums the set's items in each row.
func (s set) totals(rows [][]float64) []float64 {
	totals := make([]float64, len(rows))
	for k, row := range rows {
		for i, value := range row {
			if s.has(i) {
				totals[k] += value
			}
		}
	}
	return totals
}

// least returns the least cost of the allowed sets of count items.
func least(count int, allowed func(set) bool, cost func(set) float64) float64 {
	best := math.Inf(1)
	for s := range set(1) << count {
		if allowed(s) {
			best = min(best, cost(s))
		}
	}
	return best
}

// average weighs the costs, largest first, by the rises of the curve over [0, 1].
func average(costs []float64, curve func(float64) float64) (value float64) {
	count := float64(len(costs))
	for i, cost := range slices.Sorted(slices.Values(costs)) {
		value += cost * (curve((count-float64(i))/count) - curve((count-float64(i+1))/count))
	}
	return value
}

func tail(share float64) func(float64) float64 {
	return func(z float64) float64 { return min(1, z/share) }
}

func minKnapsack(sizes []float64, costs [][]float64, alpha float64) float64 {
	size := func(s set) float64 { return s.totals([][]float64{sizes})[0] }
	curve := func(z float64) float64 { return (1 - math.Pow(alpha, z)) / (1 - alpha) }
	return least(len(sizes),
		func(s set) bool { return size(s) >= size(^set(0))/3 },
		func(s set) float64 { return average(s.totals(costs), curve) })
}

func knapsack(*testing.T) float64 {
	_, sizes := read("knapsack-items.csv", 1)
	_, costs := read("knapsack-costs.csv", 1)
	return minKnapsack(transpose(sizes)[0], costs, 0.01)
}

// generator takes the random draws from the expanded model, as they are in no file.
func generator(*testing.T) float64 {
	m := load("generator.owa").Model
	var costs [][]float64
	for _, outcome := range m.Objective.Terms[0].Outcomes {
		costs = append(costs, outcome.Coefs)
	}
	return minKnapsack(m.Rows[0].Coefs, costs, 0.001)
}

func shortestPath(*testing.T) float64 {
	roads, minutes := read("shortest-path.csv", 2)
	var walk func(place string, route set) float64
	walk = func(place string, route set) float64 {
		if place == "office" {
			return average(route.totals(transpose(minutes)), tail(2.0/5))
		}
		best := math.Inf(1)
		for i, road := range roads {
			if road[0] == place && !route.has(i) {
				best = min(best, walk(road[1], route|1<<i))
			}
		}
		return best
	}
	return walk("home", 0)
}

func tour(*testing.T) float64 {
	const places = 6
	roads, minutes := read("tour.csv", 2)
	var walk func(visited []string, route set) float64
	walk = func(visited []string, route set) float64 {
		best := math.Inf(1)
		for i, road := range roads {
			switch longer := route | 1<<i; {
			case road[0] != visited[len(visited)-1]:
			case road[1] == visited[0] && len(visited) == places:
				best = slices.Max(longer.totals(transpose(minutes)))
			case !slices.Contains(visited, road[1]):
				best = min(best, walk(append(visited, road[1]), longer))
			}
		}
		return best
	}
	return walk([]string{"depot"}, 0)
}

func assignment(*testing.T) float64 {
	_, hours := read("assignment.csv", 1)
	var assign func(loads []float64, taken set) float64
	assign = func(loads []float64, taken set) float64 {
		if len(loads) == len(hours) {
			return average(loads, func(z float64) float64 { return 1 - (1-z)*(1-z) })
		}
		best := math.Inf(1)
		for chore, load := range hours[len(loads)] {
			if !taken.has(chore) {
				best = min(best, assign(append(loads, load), taken|1<<chore))
			}
		}
		return best
	}
	return assign(nil, 0)
}

// fairAllocation averages the likings as losses, so that the least is the worst.
func fairAllocation(*testing.T) float64 {
	_, likings := read("fair-allocation.csv", 1)
	taken := make([]int, len(likings[0]))
	var seat func(losses []float64) float64
	seat = func(losses []float64) float64 {
		if len(losses) == len(likings) {
			return average(losses, func(z float64) float64 { return 1 - (1-z)*(1-z) })
		}
		best := math.Inf(1)
		for seminar, liking := range likings[len(losses)] {
			if taken[seminar]++; taken[seminar] <= 2 {
				best = min(best, seat(append(losses, -liking)))
			}
			taken[seminar]--
		}
		return best
	}
	return -seat(nil)
}

func spanningTree(*testing.T) float64 {
	const sites = 7
	links, costs := read("spanning-tree.csv", 2)
	spans := func(s set) bool {
		reached := map[string]bool{"1": true}
		for range sites {
			for i, link := range links {
				if s.has(i) && reached[link[0]] != reached[link[1]] {
					reached[link[0]], reached[link[1]] = true, true
				}
			}
		}
		return len(reached) == sites
	}
	return least(len(links), func(s set) bool { return s.size() == sites-1 && spans(s) }, func(s set) float64 {
		totals := s.totals(transpose(costs))
		return 0.7*slices.Max(totals) + 0.3*slices.Min(totals)
	})
}

// selection repeats each future once for each percent of its probability.
func selection(*testing.T) float64 {
	_, chances := read("selection-futures.csv", 1)
	_, gains := read("selection-gains.csv", 1)
	return -least(len(gains[0]), func(s set) bool { return s.size() == 3 }, func(s set) float64 {
		var losses []float64
		for future, gain := range s.totals(gains) {
			losses = append(losses, slices.Repeat([]float64{-gain}, int(math.Round(100*chances[future][0])))...)
		}
		return average(losses, tail(0.5))
	})
}

func facility(*testing.T) float64 {
	_, towns := read("facility.csv", 1)
	return least(len(towns), func(s set) bool { return s.size() == 3 }, func(s set) float64 {
		distances := slices.Repeat([]float64{math.Inf(1)}, len(towns))
		for t, town := range towns {
			for c, clinic := range towns {
				if s.has(c) {
					distances[t] = min(distances[t], math.Abs(town[0]-clinic[0])+math.Abs(town[1]-clinic[1]))
				}
			}
		}
		return average(distances, tail(0.25))
	})
}

// twoStage runs the rented plants in the order of their fuel costs, which are all below the market's price.
func twoStage(*testing.T) float64 {
	const rent, fuel, firm, turbines = 0, 1, 2, 3
	_, plants := read("two-stage-plants.csv", 1)
	_, demands := read("two-stage-demand.csv", 1)
	_, winds := read("two-stage-wind.csv", 1)
	slices.SortFunc(plants, func(a, b []float64) int { return cmp.Compare(a[fuel], b[fuel]) })
	return least(len(plants), func(set) bool { return true }, func(s set) float64 {
		costs := make([]float64, len(demands))
		for day, shifts := range demands {
			for _, unmet := range shifts {
				for p, plant := range plants {
					if output := min(unmet, plant[firm]+winds[day][0]*plant[turbines]); s.has(p) {
						costs[day], unmet = costs[day]+plant[fuel]*output, unmet-output
					}
				}
				costs[day] += 30 * unmet
			}
		}
		return s.totals(transpose(plants))[rent] + average(costs, tail(0.25))
	})
}

// portfolio gives CBC the textbook LP of a limit on CVaR.
func portfolio(t *testing.T) float64 {
	testmodel.Require(t, "cbc")
	_, months := read("portfolio.csv", 1)
	count := float64(len(months))
	var goal, invested, risk, rows, bounds strings.Builder
	for a, changes := range transpose(months) {
		fmt.Fprintf(&goal, " %+.15f share%d", -average(changes, tail(1)), a)
		fmt.Fprintf(&invested, " + share%d", a)
		fmt.Fprintf(&bounds, "share%d <= 0.4\n", a)
	}
	for m, changes := range months {
		fmt.Fprintf(&risk, " + %.15f over%d\n", 1/(0.1*count), m)
		fmt.Fprintf(&rows, "level + over%d", m)
		for a, change := range changes {
			fmt.Fprintf(&rows, " %+g share%d", change, a)
		}
		rows.WriteString(" >= 0\n")
	}
	text := fmt.Sprintf("Minimize\n%s\nSubject To\n%s = 1\nlevel %s <= 2\n%sBounds\n%slevel free\nEnd\n", &goal, &invested, &risk, &rows, &bounds)
	problem, answer := filepath.Join(t.TempDir(), "cvar.lp"), filepath.Join(t.TempDir(), "answer")
	if err := os.WriteFile(problem, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	must(exec.Command("cbc", problem, "solve", "solution", answer).Output())
	var loss float64
	must(fmt.Sscanf(string(must(os.ReadFile(answer))), "Optimal - objective value %g", &loss))
	return -loss
}
