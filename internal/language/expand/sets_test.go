package expand

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/internal/system/limits"
)

// world is random data, as a model's text and as Go values.
type world struct {
	*rand.Rand
	members []int         // of I, in its order
	near    map[int][]int // may hold what I does not
	p       map[int]int   // has gaps
}

func joined(values []int) string {
	return strings.Trim(strings.ReplaceAll(fmt.Sprint(values), " ", ", "), "[]")
}

func newWorld(seed uint64) (w world, declarations, table string) {
	w = world{Rand: rand.New(rand.NewPCG(seed, 1)), near: map[int][]int{}, p: map[int]int{}}
	w.members = w.Perm(8)[:1+w.IntN(6)]
	near := ""
	table = "-- a.csv --\ni,p\n"
	for i := range 8 {
		w.near[i] = w.Perm(8)[:w.IntN(5)]
		near += fmt.Sprintf("if i == %d then {%s} else ", i, joined(w.near[i]))
		switch w.IntN(4) {
		case 0:
		case 1:
			table += fmt.Sprintf("%d,\n", i)
		default:
			w.p[i] = w.IntN(8)
			table += fmt.Sprintf("%d,%d\n", i, w.p[i])
		}
	}
	return w, fmt.Sprintf("set I = {%s}; set Near[i in 0..7] = %s{}; param p[0..7] from \"a.csv\"; assert known(p[0]) or 1;\n", joined(w.members), near), table
}

// set returns a random set expression over the indices i0, i1, ..., and its meaning.
func (w world) set(indices, depth int) (string, func([]int) []int) {
	switch choice := w.IntN(3 + min(depth, 2)); choice {
	case 0, 1:
		return "I", func([]int) []int { return w.members }
	case 2:
		k := w.IntN(indices)
		return fmt.Sprintf("Near[i%d]", k), func(at []int) []int { return w.near[at[k]] }
	case 3:
		text, members := w.set(indices, depth-1)
		return "sorted(" + text + ")", func(at []int) []int { return slices.Sorted(slices.Values(members(at))) }
	}
	text, members := w.binding(indices, depth-1)
	return "{" + text + "}", members
}

func (w world) binding(indices, depth int) (string, func([]int) []int) {
	set, members := w.set(indices, depth)
	filter, holds := w.condition(indices+1, depth)
	return fmt.Sprintf("i%d in %s where %s", indices, set, filter), func(at []int) []int {
		return slices.DeleteFunc(slices.Clone(members(at)), func(v int) bool { return !holds(append(slices.Clip(at), v)) })
	}
}

func (w world) condition(indices, depth int) (string, func([]int) bool) {
	a, b := indices-1, w.IntN(indices)
	if w.IntN(2) == 0 {
		a, b = b, a
	}
	switch w.IntN(4 + 2*min(depth, 2)) {
	case 0:
		return fmt.Sprintf("i%d <= i%d", a, b), func(at []int) bool { return at[a] <= at[b] }
	case 1, 2:
		return fmt.Sprintf("i%d in Near[i%d]", a, b), func(at []int) bool { return slices.Contains(w.near[at[b]], at[a]) }
	case 3:
		return fmt.Sprintf("(known(p[i%d]) and p[i%d] == i%d)", a, a, b), func(at []int) bool {
			v, given := w.p[at[a]]
			return given && v == at[b]
		}
	case 4, 5:
		domain, members := w.binding(indices, depth-1)
		text, holds := w.condition(indices+1, depth-1)
		word := []string{"exists", "forall"}[w.IntN(2)]
		return fmt.Sprintf("%s(%s) %s", word, domain, text), func(at []int) bool {
			all, passed := members(at), 0
			for _, v := range all {
				if holds(append(slices.Clip(at), v)) {
					passed++
				}
			}
			return word == "exists" && passed > 0 || word == "forall" && passed == len(all)
		}
	}
	left, first := w.condition(indices, depth-1)
	right, second := w.condition(indices, depth-1)
	if w.IntN(2) == 0 {
		return "(" + left + " and " + right + ")", func(at []int) bool { return first(at) && second(at) }
	}
	return "(not " + left + " or " + right + ")", func(at []int) bool { return !first(at) || second(at) }
}

func TestSetsAndConditionsAgreeWithPlainLoops(t *testing.T) {
	found := 0
	for seed := range uint64(600) {
		w, text, table := newWorld(seed)
		domain, members := w.binding(1, int(seed%4))
		text += "set R[i0 in I] = {" + domain + "}; var x[i in I, R[i]]; minimize z: 0;\n" + table
		var got, want []string
		for _, i := range w.members {
			for _, j := range members([]int{i}) {
				want = append(want, fmt.Sprintf("x[%d,%d]", i, j))
			}
		}
		for _, column := range mustLoad(t, text, Options{}).Columns {
			got = append(got, column.Name.String())
		}
		if found += len(want); !slices.Equal(got, want) {
			t.Fatalf("%s\ngives %v, want %v", text, got, want)
		}
	}
	if found < 600 {
		t.Errorf("the sets hold only %d members in all", found)
	}
}

func TestSortedTuples(t *testing.T) {
	type member struct {
		date   string
		number int
	}
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 2))
		var members []member
		var listed, got, want []string
		for range 1 + r.IntN(20) {
			m := member{fmt.Sprintf("%d-%02d-07", 2023+r.IntN(2), 9+r.IntN(3)), r.IntN(30) - 10}
			members, listed = append(members, m), append(listed, fmt.Sprintf("(%q, %d)", m.date, m.number))
		}
		slices.SortFunc(members, func(a, b member) int { return cmp.Or(cmp.Compare(a.date, b.date), a.number-b.number) })
		for _, m := range slices.Compact(members) {
			want = append(want, fmt.Sprint([]any{m.date, m.number}))
		}
		for _, column := range mustLoad(t, "var x[sorted({"+strings.Join(listed, ", ")+"})]; minimize z: 0;", Options{}).Columns {
			got = append(got, fmt.Sprint(column.Name.Index()))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%v sort as %v", listed, got)
		}
	}
}

func TestIndexedSetsNeedNoSearch(t *testing.T) {
	var o Options
	o.Limits[limits.Work] = 500_000 // trying each pair would take 25 million steps
	m := mustLoad(t, `set I = 1..5000; set Near[i in I] = {i, i mod 5000 + 1}; var x[I];
		subject to out[i in I]: sum(j in I where j in Near[i]) x[j] >= 1;
		subject to into[j in I]: sum(i in I where j in Near[i]) x[i] >= 1;
		assert forall(i in I) exists(j in I) j <= i;
		minimize z: 0;`, o)
	if size := m.Size(); size.Nonzeros != 20_000 {
		t.Errorf("the size is %+v", size)
	}
}

func TestIndexedSetsCountTowardsTheLimits(t *testing.T) {
	var o Options
	o.Limits[limits.ModelSize] = 100_000
	for _, text := range []string{"set N[i in 1..1000] = {j in 1..1000 where j != i};", "set N[1..1000, 1..1000] = {};"} {
		if _, err := load(t, text+"minimize z: 0;", o); err == nil || !strings.Contains(err.Error(), "the size of the model") {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestKnownInASparseTable(t *testing.T) {
	for _, clause := range []string{"", "default 7"} {
		mustLoad(t, `set I = 1..3000; param p[I, I] from "a.csv" `+clause+`;
			assert known(p[1, 2]) and p[1, 2] == 7 and not known(p[2, 1]) and not known(p[3, 3]);
			minimize z: 0;
-- a.csv --
i,j,p
1,2,7
2,1,
`, Options{})
	}
}

func TestShownLeavesOutWhatHasNoNumber(t *testing.T) {
	const text = `set I = 1..3; param p[I] from "a.csv"; param all = infinity; var x[i in I where known(p[i])] <= p[i];
		subject to c: owa[worst](i in 2..3) x[i] >= -all; minimize z: 0;
-- a.csv --
i,p
2,inf
3,4
`
	m := mustLoad(t, text, Options{Show: []string{"p", "c"}})
	if p := m.Shown[0]; len(p.Members) != 1 || p.Members[0].Constant != 4 || !slices.Equal(p.Family.Labels, []string{"3"}) || !strings.Contains(p.Note, "2 values") {
		t.Errorf("p is shown as %+v", p)
	}
	if got := m.Shown[1].Members[0].At([]float64{5, 2}); got != 2 {
		t.Errorf("the worst of 5 and 2 is shown as %v", got)
	}
	if _, err := load(t, text, Options{Show: []string{"all"}}); err == nil || !strings.Contains(err.Error(), "missing or infinite") {
		t.Errorf("showing infinity gives %v", err)
	}
	if m := mustLoad(t, "param cap = 1; var x >= cap; minimize z: x;", Options{Set: map[string]string{"cap": "-inf"}}); !isInfinite(m.Columns[0].Lower) {
		t.Errorf("--set gives the bound %v", m.Columns[0].Lower)
	}
}
