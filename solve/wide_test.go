package solve

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/owac/owac/internal/testsupport/testmodel"
)

// wideModel returns a tiny model of one or two objectives in two forms. The plain one
// is for exact arithmetic. The other has max in place of some terms, and may
// have loose bounds, with the real ones stated by an owa.
func wideModel(seed uint64) (plain, wide string) {
	w := &modelWriter{Rand: rand.New(rand.NewPCG(seed, 1))}
	var loose strings.Builder
	for j := range 2 + w.IntN(3) {
		lower, kind := oneOf(w, 0, 0, 0, 2, -8), ""
		upper := lower + oneOf(w, 1, 3, 20)
		if j < int(seed%3) {
			upper, kind = lower+1+w.IntN(3), " integer"
		}
		w.point = append(w.point, lower)
		fmt.Fprintf(&w.text, "var x%d%s >= %d <= %d;\n", j, kind, lower, upper)
		if seed%4 != 0 {
			fmt.Fprintf(&loose, "var x%d%s >= %d <= %d;\n", j, kind, lower, upper)
			continue
		}
		fmt.Fprintf(&loose, "var x%d%s >= -%s <= %[3]s;\n", j, kind, oneOf(w, "1e5", "1e7", "1e8"))
		fmt.Fprintf(&loose, "subject to box%d: owa[worst](s in 1..2) (if s == 1 then x%[1]d - %d else %d - x%[1]d) <= 0;\n",
			j, upper, lower)
	}
	plain, wide = w.text.String(), loose.String()
	both := func(text string) { plain, wide = plain+text, wide+text }
	for i := range 1 + w.IntN(2) {
		sense := oneOf(w, "minimize", "maximize")
		both(fmt.Sprintf("%s o%d: ", sense, i))
		if w.IntN(2) == 0 {
			first, _ := w.sum()
			second, _ := w.sum()
			factor, largest := oneOf(w, -1, 1), "best"
			if (sense == "minimize") == (factor > 0) {
				largest = "worst"
			}
			plain += fmt.Sprintf("%d * owa[%s](s in 1..2) (if s == 1 then %s else %s) + ", factor, largest, first, second)
			wide += fmt.Sprintf("%d * max(%s, %s) + ", factor, first, second)
		}
		both(strings.ReplaceAll(w.term(2+w.IntN(2)), "leximin", "mean") + ";\n")
	}
	return plain, wide
}

func TestTinyModelsOfWideNumbersAreProved(t *testing.T) {
	agreeWithExact(t, testmodel.Seeds(60), wideModel)
}
