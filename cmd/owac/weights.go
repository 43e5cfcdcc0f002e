package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/present/number"
	"github.com/owac/owac/owa"
)

const (
	maxScenarios  = 10_000_000
	maxWeightRows = 25
	barWidth      = 40
)

type weightsCmd struct {
	Expr      string `arg:"" help:"A weights expression, such as gini, 'cvar(0.95)' or '[0.5, 0.3, 0.2]'."`
	Scenarios count  `short:"k" required:"" placeholder:"K" help:"The number of outcomes to weigh."`
	jsonFlag
}

func (*weightsCmd) Help() string {
	return `Weights are listed worst first. The guarantee of a group size L is how many times the optimum a solution may cost, at worst, under --aggregate 'groups(L)' or 'similar(L)'.

Examples:

	owac weights 'exponential(0.001)' --scenarios 200
	owac weights 'hurwicz(0.7)' -k 12 --json`
}

type weightsJSON struct {
	Expression  string          `json:"expression"`
	Description string          `json:"description"`
	Convex      bool            `json:"convex"`
	Weights     []float64       `json:"weights"`
	Guarantees  []guaranteeJSON `json:"guarantees"`
}

type guaranteeJSON struct {
	GroupSize int     `json:"group_size"`
	Outcomes  int     `json:"outcomes"`
	Guarantee float64 `json:"guarantee"`
}

func (c *weightsCmd) run(con *console) error {
	if c.Scenarios > maxScenarios {
		return usagef("--scenarios: expected at most %d", maxScenarios)
	}
	weights, err := expand.Weights(c.Expr)
	if err != nil {
		for _, d := range diagnosticsOf(err) {
			if d.Range.Source != nil {
				d.Range.Source.Name = "<expr>" // here it is an argument, not the flag --weights
			}
		}
		return usageError{err}
	}
	criterion, err := weights.Over(int(c.Scenarios), nil)
	if err != nil {
		return usageError{err}
	}
	summary := weightsJSON{
		Expression: criterion.String(), Description: criterion.Describe(), Convex: criterion.Convex(),
		Weights: criterion.ByPlace(), Guarantees: guarantees(criterion),
	}
	if c.JSON {
		return writeJSON(con.stdout, summary)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", summary.Expression, summary.Description)
	if summary.Convex {
		text.WriteString("Convex: yes, the weights never rise.\n\n")
	} else {
		text.WriteString("Convex: no, the weights rise, which makes a model harder to solve.\n\n")
	}
	printWeights(&text, summary.Weights)
	printGuarantees(&text, summary.Guarantees)
	_, err = io.WriteString(con.stdout, text.String())
	return err
}

// guarantees lists what averaging groups of outcomes can cost, where that is known.
func guarantees(c *owa.Criterion) []guaranteeJSON {
	list := []guaranteeJSON{}
	if _, hurwicz := c.Hurwicz(); !hurwicz && !c.Convex() || c.Leximin() {
		return list
	}
	for _, size := range groupSizes(c.Len()) {
		ratio := float64(size) // of each min-max problem that Hurwicz splits into
		if c.Convex() {
			ratio = c.Ratio(size)
		}
		list = append(list, guaranteeJSON{size, (c.Len() + size - 1) / size, ratio})
	}
	return list
}

// groupSizes returns 2, 3, 4, 5, 10, 20, 50, 100 and so on, and last k itself.
func groupSizes(k int) []int {
	sizes := []int{2, 3, 4, 5}
	for power := 10; power < k; power *= 10 {
		sizes = append(sizes, power, 2*power, 5*power)
	}
	sizes = slices.DeleteFunc(sizes, func(size int) bool { return size >= k })
	if k > 1 {
		sizes = append(sizes, k)
	}
	return sizes
}

// placeRuns divides the places into rows and returns where each ends: a place a
// row, or else equal weights together, or else even shares.
func placeRuns(weights []float64) (ends []int) {
	k := len(weights)
	for place := 1; place <= k && len(ends) <= maxWeightRows; place++ {
		if k <= maxWeightRows || place == k || weights[place] != weights[place-1] {
			ends = append(ends, place)
		}
	}
	if len(ends) <= maxWeightRows {
		return ends
	}
	const shares = 20
	ends = nil
	for share := 1; share <= shares; share++ {
		ends = append(ends, share*k/shares)
	}
	return ends
}

func printWeights(w io.Writer, weights []float64) {
	type row struct {
		places           string
		mean, cumulative float64
	}
	var rows []row
	start, cumulative, largest := 0, 0.0, 0.0
	for _, end := range placeRuns(weights) {
		total := 0.0
		for _, weight := range weights[start:end] {
			total += weight
		}
		cumulative += total
		r := row{fmt.Sprint(end), total / float64(end-start), cumulative}
		if end-start > 1 {
			r.places = fmt.Sprintf("%d-%d", start+1, end)
		}
		rows, start, largest = append(rows, r), end, max(largest, r.mean)
	}
	width := max(len("worst first"), len(rows[len(rows)-1].places))
	fmt.Fprintf(w, "%*s  %11s  %10s\n", width, "worst first", "mean weight", "cumulative")
	for _, r := range rows {
		bar := strings.Repeat("█", int(barWidth*r.mean/largest+0.5))
		line := fmt.Sprintf("%*s  %11s  %9s%%  %s", width, r.places, number.Rounded(4, r.mean), number.Fixed(1, 100*r.cumulative), bar)
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

func printGuarantees(w io.Writer, list []guaranteeJSON) {
	if len(list) == 0 {
		fmt.Fprintln(w, "\nNo aggregation has a guarantee under these weights.")
		return
	}
	fmt.Fprintf(w, "\n%11s  %11s  %10s\n", "group size", "outcomes", "guarantee")
	for _, g := range list {
		fmt.Fprintf(w, "%11d  %11d  %10s\n", g.GroupSize, g.Outcomes, number.Guarantee(g.Guarantee))
	}
	fmt.Fprintln(w, "\nA guarantee holds when minimising nonnegative, equally likely outcomes.")
}
