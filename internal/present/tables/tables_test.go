package tables

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/files/solution"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
	"github.com/owac/owac/solve"
)

var awkward = []string{
	"007", "7", "-3", "1.50", "1.5", "1e3", "2024-01-31", "1/2", "=1+1", "+x", "-y", "@z", "TRUE", "a,b", "c;d|e",
	`5" bolt`, `"q"`, "  lead", "trail ", "Łódź", "東京", "<&>", "a_x0041_b", "5%",
	"_x0041_", "_x005F_", "_x000D_ <_x000a_ x",
}

func sets() string {
	var quoted []string
	for _, label := range awkward {
		quoted = append(quoted, strconv.Quote(label))
	}
	return "set L = {" + strings.Join(quoted, ", ") + "}; set T = 1..2;\n"
}

func load(t *testing.T, dir, text string, show ...string) *model.Model {
	t.Helper()
	problem, err := owac.LoadText(t.Context(), filepath.Join(dir, "m.owa"), []byte(text), owac.Options{Show: show})
	if err != nil {
		t.Fatal(err)
	}
	return problem.Model
}

// saved writes both forms of a result with values of all sizes, and returns their folder.
func saved(t *testing.T) (string, *model.Model, *solve.Result) {
	dir := t.TempDir()
	m := load(t, dir, sets()+`var s; var a[L]; var b[L, L]; var c[T, L, T]; var A[T];
		let twice[l in L] = 2 * a[l];
		subject to slack[l in L]: a[l] <= 1e12;
		minimize goal: owa[gini](l in L) a[l] + s;`, "twice", "slack", "a")
	point := make([]float64, len(m.Columns))
	for j := range point {
		point[j] = float64(j+1) * []float64{1.234, 0, -1.0 / 3, 1e-9, 1e9}[j%5]
	}
	r := solve.Evaluate(m, point, 0)
	save := func(name string, fill func(io.Writer, *solve.Result) error) {
		var out bytes.Buffer
		if err := fill(&out, r); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, name), out.Bytes(), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, table := range Files(m) {
		save(table.Title+".csv", table.WriteCSV)
	}
	book, err := Sheets(m)
	if err != nil {
		t.Fatal(err)
	}
	save("all.xlsx", book.Write)
	save("again.xlsx", book.Write)
	return dir, m, r
}

func read(t *testing.T, dir, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// near allows for rounding to the 15 digits of a cell, but not for cutting off.
func near(got, want float64) bool {
	return got == want || fmt.Sprintf("%.15g", got) == fmt.Sprintf("%.15g", want)
}

func TestAModelReadsBothFormsBack(t *testing.T) {
	dir, m, r := saved(t)
	want := map[string]float64{}
	name := func(family string, index []string) string { return fmt.Sprintf("%s%q", family, index) }
	for j, column := range m.Columns {
		want[name(column.Name.Family.Name, column.Name.Index())] = r.Point[j]
	}
	for _, family := range []string{"twice", "slack"} {
		for _, v := range r.Shown[family] {
			want[name(family, v.Index)] = v.Value
		}
	}
	for _, o := range r.Outcomes {
		want[name("outcomes", o.Index)] = o.Value
	}
	for _, from := range []string{`"%s.csv"`, `"all.xlsx" sheet("%s")`} {
		text, names := sets()+"var x >= 0; minimize goal: x;\n", []string{}
		for declared := range strings.FieldsSeq("s a[L] b[L,L] c[T,L,T] A[T] twice[L] slack[L] outcomes[L]") {
			family, _, _ := strings.Cut(declared, "[")
			text += "param " + declared + " from " + fmt.Sprintf(from, strings.Replace(family, "A", "A-2", 1)) + ";\n"
			names = append(names, family)
		}
		got := map[string]float64{}
		for _, shown := range load(t, dir, text, names...).Shown {
			for i, member := range shown.Members {
				got[name(shown.Family.Name, shown.Family.Index(i))] = member.Constant
			}
		}
		if !maps.EqualFunc(got, want, near) || !strings.Contains(from, "xlsx") && !maps.Equal(got, want) {
			t.Errorf("from %s: got %v, want %v", from, got, want)
		}
	}
}

func TestAWorkbookIsASolution(t *testing.T) {
	dir, m, r := saved(t)
	point, err := solution.Read("all.xlsx", read(t, dir, "all.xlsx"), m, limits.Set{})
	if err != nil || !slices.EqualFunc(point.Values, r.Point, near) || len(point.Warnings) > 0 {
		t.Errorf("got %v, %v", point, err)
	}
	if !bytes.Equal(read(t, dir, "all.xlsx"), read(t, dir, "again.xlsx")) {
		t.Error("the same result gave other bytes")
	}
}

func TestLabelsStayText(t *testing.T) {
	dir, _, _ := saved(t)
	file, err := excelize.OpenFile(filepath.Join(dir, "all.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if got := strings.Join(file.GetSheetList(), " "); got != "summary outcomes s a b c A-2 twice slack" {
		t.Errorf("the sheets are %s", got)
	}
	for i, label := range awkward {
		cell := fmt.Sprint("A", i+2)
		text, _ := file.GetCellValue("a", cell)
		kind, _ := file.GetCellType("a", cell)
		if formula, _ := file.GetCellFormula("a", cell); text != label || kind != excelize.CellTypeInlineString || formula != "" {
			t.Errorf("%q became %q, of the type %v and with the formula %q", label, text, kind, formula)
		}
	}
	for name, parts := range map[string][]string{
		"a.csv": {"L,a\n\"007\",0\n7,-1\n-3,", "\n\" =1+1\",", "\n\" @z\","}, "b.csv": {"L,L_2,b\n"}, "slack.csv": {"L,slack,slack_2,dual\n"},
	} {
		for _, part := range parts {
			if got := string(read(t, dir, name)); !strings.Contains(got, part) {
				t.Errorf("%q is not in\n%s", part, got)
			}
		}
	}
}

func TestTitlesAreLegalAndDistinct(t *testing.T) {
	long := strings.Repeat("é", 40)
	m := load(t, "", fmt.Sprintf("var Summary; var outcomes; var History; var Sheet1; var %sa; var %[1]sb; minimize goal: owa[mean](i in 1..2) i * outcomes;", long))
	book, err := Sheets(m)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := book.Write(&out, solve.Evaluate(m, make([]float64, len(m.Columns)), 0)); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenReader(&out)
	if err != nil {
		t.Fatal(err)
	}
	cut := strings.Repeat("é", 29)
	if got := file.GetSheetList(); !slices.Equal(got, []string{"summary-2", "outcomes-2", "Summary", "outcomes", "History-2", "Sheet1", cut + "-2", cut + "-3"}) {
		t.Errorf("the sheets are %q", got)
	}
}

func TestTooManyRowsAreRefusedInAdvance(t *testing.T) {
	_, err := Sheets(load(t, "", "var x[1..1024, 1..1024] >= 0; minimize goal: x[1, 1];"))
	if err == nil || !strings.Contains(err.Error(), "x has 1048576 members, but a sheet holds 1048575") {
		t.Errorf("got %v", err)
	}
}

func TestOverlappingEscapesReadBack(t *testing.T) {
	m := load(t, t.TempDir(), `set L = {"_x0041_x0042_", "_x005F_x0041_", "<_x0041_x005F_x0042_ &", "AB"}; var a[L]; minimize z: sum(l in L) a[l];`)
	book, err := Sheets(m)
	if err != nil {
		t.Fatal(err)
	}
	var file bytes.Buffer
	values := []float64{1, 2, 3, 4}
	if err := book.Write(&file, solve.Evaluate(m, values, 0)); err != nil {
		t.Fatal(err)
	}
	if point, err := solution.Read("all.xlsx", file.Bytes(), m, limits.Set{}); err != nil || !slices.Equal(point.Values, values) {
		t.Errorf("got %v, %v", point.Values, err)
	}
	if _, err := solution.Read("all.xlsx", file.Bytes(), m, limits.Set{limits.Unpacked: 100}); err == nil || !strings.Contains(err.Error(), "--limit unpacked=N") {
		t.Errorf("under a limit of 100 bytes: %v", err)
	}
}
