package emit

import (
	"errors"
	"flag"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/owac/owac/internal/files/naming"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

var (
	rewriteFiles = flag.Bool("rewrite", false, "rewrite the expected solver files")
	allFormats   = []Format{MPS, LP, LPSolve}
	inf          = math.Inf(1)
)

// labelled maximises Σ (j+1)·x[label j] under a row x <= 1 for each.
func labelled(labels ...string) *model.Model {
	var columns []model.Column
	var rows []model.Row
	var costs []float64
	for j := range labels {
		columns = append(columns, model.Column{Upper: inf})
		rows = append(rows, linearcases.Row(-inf, 1, append(make([]float64, j), 1)...))
		costs = append(costs, float64(j+1))
	}
	m := testmodel.New(columns, rows, linearcases.Goal(true, 0, costs...))
	m.Columns[0].Name.Family.Labels = labels
	m.Rows[0].Name.Family.Labels = labels
	return m
}

var awkwardLabels = []string{
	"a-b", "a_b", "a b", "", "Zürich", "Zurich", "東京", "大阪", "x\nENDATA\nEnd", "*/ max: 3; /*", "\r\x00\x1b[2J\u2028\xff",
	strings.Repeat("long", 3000) + "1", strings.Repeat("long", 3000) + "2", "'MARKER'", "<meta origsense='MAX'>",
}

func fileText(t *testing.T, m *model.Model, f Format, header ...string) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, m, f, header...); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestGoldenFiles(t *testing.T) {
	m := testmodel.New([]model.Column{
		{Upper: 1, Integer: true}, {Lower: 2, Upper: inf, Integer: true}, {Lower: -inf, Upper: -2}, {Lower: -inf, Upper: inf},
		{Lower: 3, Upper: 3}, {Upper: 5}, {Upper: inf}, {Lower: 3, Upper: 2, Integer: true},
	}, []model.Row{
		linearcases.Row(-inf, 11.5, 3, 3), linearcases.Row(2, 5, 0, 1, -1), linearcases.Row(0, 0, 0, 0, 1, -1.0/3, 1e-7), linearcases.Row(1, inf),
		linearcases.Row(-1e20, 0.1, 1), linearcases.Row(-inf, inf, 1), linearcases.Row(-4, inf, 1.0/3, 1.0/7, 1.0/9, 1.0/11, 1.0/13),
	}, linearcases.Goal(true, 7, 2, 6, -1, 0, 0, 1))
	m.Columns[0].Name.Family.Labels = []string{"bolt", "New York", "Zürich", "a-b", "a_b", "-1", "1", "東京"}
	m.Columns[3].Name = model.Name{Family: &model.Family{Name: "level", Auxiliary: true}}
	m.Columns[5].Name.Member, m.Columns[6].Name.Member = 3, 5
	for _, f := range allFormats {
		got, path := fileText(t, m, f, "two\nlines"), "testdata/awkward."+string(f)
		if *rewriteFiles {
			if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, _ := os.ReadFile(path); got != string(want) {
			t.Errorf("%s differs; got:\n%s", path, got)
		}
	}
}

func TestNamesAreLegalUniqueAndStable(t *testing.T) {
	m := labelled(awkwardLabels...)
	names := naming.Columns(m).Names
	legal := regexp.MustCompile(`^v_x_\w{0,96}$`)
	for j, name := range names {
		if !legal.MatchString(name) || slices.Index(names, name) != j {
			t.Errorf("%q is illegal or repeated", name)
		}
	}
	slices.Reverse(m.Columns)
	twin := model.Column{Name: model.Name{Family: &model.Family{Name: "x_a_b", Auxiliary: true}}}
	m.Columns = append(m.Columns, twin, twin, twin)
	again := naming.Columns(m).Names
	if added := slices.Compact(slices.Sorted(slices.Values(again[len(names):]))); len(added) != 3 {
		t.Errorf("auxiliary columns share names: %q", added)
	}
	if slices.Reverse(names); !slices.Equal(names, again[:len(names)]) {
		t.Errorf("names changed with the order of the columns:\n%q\n%q", names, again)
	}
}

func TestUnreadableNumbersAreRefused(t *testing.T) {
	for want, m := range map[string]*model.Model{
		"coefficient of x[1] in c[1] is NaN":             testmodel.New([]model.Column{{}}, []model.Row{linearcases.Row(0, 1, math.NaN())}, linearcases.Goal(false, 0)),
		"coefficient of x[1] in the objective is -1e+30": testmodel.New([]model.Column{{}}, nil, linearcases.Goal(false, 0, -1e30)),
		"lower limit of x[1] is 1e+30":                   testmodel.New([]model.Column{{Lower: 1e30, Upper: inf}}, nil, linearcases.Goal(false, 0)),
		"upper limit of c[1] is -Inf":                    testmodel.New(nil, []model.Row{linearcases.Row(-inf, -inf)}, linearcases.Goal(false, 0)),
		"linearised":                                     testmodel.Random(1, testmodel.Shape{}),
	} {
		var text strings.Builder
		if err := Write(&text, m, MPS); err == nil || !strings.Contains(err.Error(), want) || text.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, text.Len(), want)
		}
	}
}

func TestWriteErrorIsReturned(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	for _, f := range allFormats {
		if err := Write(writer, denseModel(500, 100, 1000), f); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s: got %v", f, err)
		}
	}
}

func TestNumbersReadBackExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200_000 {
		value := float64(random.Int64N(1<<(1+i%55))) / math.Pow10(i%13) * float64(1-i%2*2)
		if i%7 == 0 {
			value = math.Nextafter(value, 1)
		}
		text := string(appendNumber(nil, value))
		if back, err := strconv.ParseFloat(text, 64); err != nil || back != value || strings.Contains(text, ".") && !strings.Contains(text, "e") && strings.HasSuffix(text, "0") {
			t.Fatalf("%v is written %s", value, text)
		}
	}
}

func TestTransposerCrossesBlocks(t *testing.T) {
	m := denseModel(700, 400, 2)
	matrix := newTransposer(layOut(m, MPS))
	taken := make([]int, len(m.Rows))
	for j := range m.Columns {
		rows, coefs := matrix.next()
		for k, i := range rows {
			if row := &m.Rows[i]; int(row.Cols[taken[i]]) != j || row.Coefs[taken[i]] != coefs[k] {
				t.Fatalf("column %d has a wrong entry in row %d", j, i)
			}
			taken[i]++
		}
	}
	for i := range m.Rows {
		if taken[i] != len(m.Rows[i].Cols) {
			t.Fatalf("row %d lost entries", i)
		}
	}
}

// denseModel has coefficients below 100 that are multiples of 1/steps.
func denseModel(rowCount, columnCount int, steps float64) *model.Model {
	random := rand.New(rand.NewPCG(3, 4))
	rows, coefs := make([]model.Row, rowCount), make([]float64, columnCount)
	for i := range rows {
		for j := range coefs {
			coefs[j] = math.Floor(random.Float64()*100*steps) / steps
		}
		rows[i] = linearcases.Row(1, inf, coefs...)
	}
	return testmodel.New(make([]model.Column, columnCount), rows, linearcases.Goal(false, 0, coefs...))
}

func BenchmarkWrite(b *testing.B) {
	for name, steps := range map[string]float64{"short": 1e3, "full": 1 << 50} {
		m := denseModel(10_000, 200, steps)
		for _, f := range []Format{MPS, LP} {
			b.Run(name+"/"+string(f), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if err := Write(io.Discard, m, f); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
