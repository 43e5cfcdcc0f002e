package choice

import (
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/solver/search"
	"github.com/owac/owac/model"
	"github.com/owac/owac/parser"
)

const textbook = `
set N = 1..6;
param c[N, N] = randint(0, 30);
var open[N] binary;
var x[N, N] >= 0;
subject to budget: sum(j in N) open[j] = 2;
subject to served[i in N]: sum(j in N) x[i, j] = 1;
subject to link[i in N, j in N]: x[i, j] <= open[j];
let y[i in N] = sum(j in N) c[i, j] * x[i, j];
minimize z: owa[gini](i in N) y[i];`

func TestWhatIsFound(t *testing.T) {
	const refused = -1
	const link, minimize, linear = "link[i in N, j in N]: x[i, j] <= open[j]", "minimize", "z: "
	binary := func(edits ...string) []string { return append(edits, ">= 0", "binary") }
	capacity := "subject to room[j in N]: sum(i in N) x[i, j] <= 3; minimize"
	for name, c := range map[string]struct {
		edits        []string
		projected    int
		unprofitable bool
	}{
		"the textbook model":     {nil, 6, false},
		"a mean":                 {[]string{"gini", "mean"}, 6, false},
		"one link for each site": {[]string{link, "link[j in N]: sum(i in N) x[i, j] <= 6 * open[j]"}, 6, false},
		"a big M":                {[]string{"<= open[j]", "<= 1000 * open[j]"}, 6, false},
		"missing pairs":          {[]string{"<= open[j]", "<= min(1, floor(30 / (1 + c[i, j]))) * open[j]"}, 6, false},
		"at least one":           {[]string{"x[i, j] = 1", "x[i, j] >= 1"}, 6, false},
		"a share of the sum":     {[]string{linear, "z: 0.1 * (sum(i in N) y[i]) + "}, 6, false},
		"clients that host":      {binary("open[j]", "x[j, j]", "c[i, j] *", "abs(i - j) *"), 6, false},
		"capacities":             {binary(minimize, capacity), 0, false},
		"one client constrained": {binary(minimize, "subject to near: y[1] >= 5; minimize"), 5, false},
		"a greatest distance":    {[]string{minimize, "subject to near[i in N]: y[i] <= 25; minimize"}, 6, false},
		"a term in a row":        {[]string{minimize, "subject to cap: owa[worst](i in N) y[i] <= 25; minimize"}, 6, false},
		"a mean with capacities": {binary(minimize, capacity, "gini", "mean"), 0, true},
		"far larger fees":        {binary(minimize, capacity, linear, "z: 500 * (sum(j in N) j * open[j]) + "), 0, true},
		"mostly other variables": {[]string{minimize, "var other[1..50] binary; minimize"}, 6, true},

		"clients that are split":   {[]string{minimize, capacity}, refused, false},
		"a link that also limits":  {[]string{link, "link[j in N]: sum(i in N) x[i, j] <= 5 * open[j]"}, refused, false},
		"sites that open in part":  {[]string{"open[N] binary", "open[N] >= 0, <= 1"}, refused, false},
		"a cost against the order": {[]string{linear, "z: -0.1 * (sum(i in N) y[i]) + "}, refused, false},
		"two picks":                {binary("x[i, j] = 1", "x[i, j] = 2"), refused, false},
		"a least distance":         {[]string{minimize, "subject to far: y[1] >= 5; minimize"}, refused, false},
		"a limit on other costs":   {[]string{minimize, "subject to other: y[1] + x[1, 2] <= 25; minimize"}, refused, false},
		"rising weights in a row":  {[]string{minimize, "subject to cap: owa[median](i in N) y[i] <= 25; minimize"}, refused, false},
		"more than one is needed": {[]string{">= 0", "integer, >= 0", "x[i, j] = 1", "x[i, j] >= 1", "<= open[j]", "<= 5 * open[j]",
			"c[i, j] *", "abs(i - j) *", minimize, "subject to more: x[1, 1] + open[2] >= 3; minimize"}, refused, false},
		"gains from taking more": {[]string{"x[i, j] = 1", "x[i, j] >= 1", minimize, "maximize"}, refused, false},
	} {
		t.Run(name, func(t *testing.T) {
			text := strings.NewReplacer(c.edits...).Replace(textbook)
			m := expanded(t, text, 1)
			found, projected := choicesOf(m), refused
			if found != nil {
				projected = len(slices.DeleteFunc(found.outcomes, func(o outcome) bool { return !o.projected }))
			}
			if projected != c.projected || found != nil && find(m).Unprofitable != c.unprofitable {
				t.Fatalf("%d outcomes are projected, want %d and unprofitable = %v", projected, c.projected, c.unprofitable)
			}
			if found != nil {
				expect(t, m, solved(t, m, search.Options{}), plainOptimum(t, m))
			}
		})
	}
}

func expanded(t *testing.T, text string, seed uint64) *model.Model {
	parsed := must(parser.Parse("case.owa", []byte(text), parser.Options{}))
	return must(expand.Expand(t.Context(), parsed, expand.Options{Seed: int64(seed)})).Model
}

func TestReasonsUseTheModelsNames(t *testing.T) {
	const minimize = "minimize"
	for reason, edits := range map[string][]string{
		"outcome [1] may mix the variables of served[1], as room[": {minimize, "subject to room[j in N]: sum(i in N) x[i, j] <= 3; minimize"},
		"as the cost outside the owa ranks them in another order":  {"z: ", "z: -0.1 * (sum(i in N) y[i]) + "},
		"no constraint makes outcome [1] take just one":            {"x[i, j] = 1", "x[i, j] = 2", ">= 0", "binary"},
		"cap has an owa whose weights rise":                        {minimize, "subject to cap: owa[median](i in N) y[i] <= 25; minimize"},
		"spare has no upper bound":                                 {minimize, "var spare integer, >= 0; minimize"},
	} {
		found, got := Find(expanded(t, strings.NewReplacer(edits...).Replace(textbook), 1))
		if found != nil || !strings.Contains(got, reason) {
			t.Errorf("got the reason %q, want %q", got, reason)
		}
	}
}

func TestALimitCountsAnOptionThatIsFixed(t *testing.T) {
	m := expanded(t, `
set N = 1..4;
param c[i in N, j in N] = if i = j then -5 else 3 + i + j;
var x[N, N] binary;
subject to one[i in N]: sum(j in N) x[i, j] = 1;
subject to link[i in N, j in N where i != j]: x[i, j] <= x[j, j];
subject to few: sum(j in N) x[j, j] <= 2;
subject to near: sum(j in N) c[1, j] * x[1, j] <= -1;
minimize z: owa[gini](i in N) sum(j in N) c[i, j] * x[i, j];`, 1)
	m.Columns[0].Lower = 1
	expect(t, m, solved(t, m, search.Options{}), plainOptimum(t, m))
}
