package solve

import (
	"fmt"
	"math"
	"testing"

	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/testsupport/testmodel"
)

// The best recourse is known here: to buy just what the stock leaves of each demand.
func TestAggregationWastesNoRecourse(t *testing.T) {
	const head = `param K = 24; scenarios S = 1..K; param demand[S] = randint(10, 60); var stock >= 0, <= 60;`
	const serve = `subject to serve[s in S]: stock + buy[s] >= demand[s];`
	const cost = `minimize cost: 2 * stock + owa[cvar(0.7)](s in S) (3 * buy[s]);`
	const buy = `var buy[S] >= 0, <= 99;`
	for name, body := range map[string]string{
		"continuous":     buy + serve + cost,
		"integer":        `var buy[S] integer, >= 0, <= 99;` + serve + cost,
		"unnamed set":    `var buy[1..K] >= 0, <= 99;` + serve + `minimize cost: 2 * stock + owa[cvar(0.7)](s in 1..K) (3 * buy[s]);`,
		"gains":          buy + serve + `maximize gain: owa[cvar(0.7)](s in S) (900 - 2 * stock - 3 * buy[s]);`,
		"maxima":         buy + serve + `minimize cost: owa[cvar(0.7)](s in S) (abs(stock - 20) + max(3 * buy[s], 5 * buy[s] - 9));`,
		"shared budget":  buy + serve + `subject to budget: sum(s in S) buy[s] <= 2000;` + cost,
		"owa constraint": buy + serve + `subject to usual: owa[median](s in S) buy[s] <= 90;` + cost,
	} {
		for seed := range testmodel.Seeds(3) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				m := load(t, head+body+`aggregate clusters(3);`, expand.Options{Seed: int64(seed)})
				result := mustSolve(t, m, Options{})
				for s := range 24 {
					want := max(0, m.Rows[s].Lower-result.Point[0])
					if m.Columns[1+s].Integer {
						want = math.Ceil(want - 1e-9)
					}
					if got := result.Point[1+s]; !testmodel.Near(got, want) {
						t.Errorf("scenario %d buys %v, want %v", s+1, got, want)
					}
				}
			})
		}
	}
}
