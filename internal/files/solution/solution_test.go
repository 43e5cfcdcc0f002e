package solution

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/linearcases"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// shop has the columns take[bolt], take["New York"], flow[1,Zürich] and t.
func shop() *model.Model {
	take := &model.Family{Name: "take", Arity: 1, Labels: []string{"bolt", "New York"}}
	flow := &model.Family{Name: "flow", Arity: 2, Labels: []string{"1", "Zürich"}}
	return &model.Model{Columns: []model.Column{
		{Name: model.Name{Family: take}, Upper: 1e10, Integer: true},
		{Name: model.Name{Family: take, Member: 1}, Upper: 1, Integer: true},
		{Name: model.Name{Family: flow}, Upper: 9},
		{Name: model.Name{Family: &model.Family{Name: "t"}}, Lower: -9, Upper: 9},
	}}
}

const highsHead = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 3\n"

// goodFiles all give 1, 0, 2.5 and -3.
var goodFiles = map[string]string{
	"result": `{"status": "optimal", "objective": 3, "outcomes": [{"index": ["s"], "value": 7}], "variables": {"unused": [],
		"take": [{"index": ["bolt"], "value": 1}], "flow": [{"index": [1, "Zürich"], "value": 2.5}], "t": [{"index": [], "value": -3}]}}`,
	"csv":              "name,value\ntake[bolt],1\n\"take[\"\"New York\"\"]\",0\n\"flow[1,Zürich]\",2.5\nt,-3\n",
	"csv from Excel":   "\ufeffValue;Note;Variable\r\n1;;take[bolt]\r\n2,5;x;flow[1,Zürich]\r\n-3;;t\r\n;;\r\n",
	"csv of exported":  "name,value\nv_take_bolt,1\nv_flow_1_Zurich,2.5\nv_t,-3\naux_level_1,4\n",
	"csv without head": "take[bolt],1\n\"flow[1,Zürich]\",2.5\nt,-3\n",
	"csv from pandas":  ",value\ntake[bolt],1\n\"flow[1,Zürich]\",2.5\nt,-3\n",
	"tabs":             "take[bolt]\t1\nflow[1,Zürich]\t2.5\nt\t-3\n",
	"typed":            "name value\ntake[\"bolt\"] = 1\ntake[New York] 0\rflow[ 1, Zu\u0308rich ]  2.5\nt=−3",
	"gurobi":           "# Solution for model shop, run 2\n# Objective value = 3\nv_take_bolt 1\nv_take_New_York -0\nv_flow_1_Zurich 2.5000000000000000e+00\nv_t -3\naux_1 1\n",
	"scip":             "solution status: optimal solution found\nobjective value:    3\nv_take_bolt    1 \t(obj:2)\nv_flow_1_Zurich 2.5 \t(obj:0)\nv_t -3 \t(obj:0)\n",
	"cbc":              "Stopped on time\u00a0- objective value 3\n 0 c_cap 9 0\n 0 v_take_bolt 1 0\n** 2 v_flow_1_Zurich 2.5 0\n 3 v_t -3 1\n 4 aux_t_2 7 0\n",
	"highs":            highsHead + "# Columns 4\nv_take_bolt 1\nv_take_New_York 0\nv_flow_1_Zurich 2.5\nv_t -3\n# Rows 1\nc_cap 9\n\n# Dual solution values\nFeasible\n# Columns 1\nv_t 8\n",
	"highs sparse":     highsHead + "# Columns -3\nv_take_bolt 1 0\nv_flow_1_Zurich 2.5 2\nv_t -3 3\n",
	"highs killed":     "Objective 9\n# Columns -1\nv_t 5 3\nObjective 3\n# Columns -3\nv_take_bolt 1 0\nv_flow_1_Zurich 2.5 2\nv_t -3 3\nObjective 2\n# Columns 1\nv_t 1.2",
	"lp_solve": "Improved solution:\nActual values of the variables:\nv_t 5\nSuboptimal solution\n\nValue of objective function: 3\n\nActual values of the variables:\n" +
		"v_take_bolt 1\nv_take_New_York 0\nv_flow_1_Zurich 2.5\nv_t -3\n\nActual values of the constraints:\nc_cap 9\n",
}

// badFiles maps each file to a part of its error.
var badFiles = map[string]string{
	"\nAccuracy error\n":           "holds no solution",
	"\nACCURACY ERROR\n":           "holds no solution",
	" \n":                          "s: the file is empty",
	"# Objective value = 3\n":      "s: the file holds no values",
	"t 1\ntake[blot] 1":            `s:2: the model has no variable "take[blot]"; did you mean`,
	"name,value\n\nv_take_bol,1":   `s:3: the model has no variable "v_take_bol"; did you mean`,
	"aux_t[1] 1":                   "s:1: the model has no variable",
	"t 1\nv_t 2":                   "s:2: t already has another value, from line 1",
	"name,value\n":                 "s: the file holds no values",
	"t NaN":                        `s:1: the value of "t" is "NaN"`,
	"name,value\nt,#N/A":           "s:2",
	"t;0,5\ntake[bolt];1":          "s:1: ",
	"a,b,c\nt,1,2":                 `s:1: a table of a solution needs the columns "name" and "value"`,
	"t 1\nhello\x1b":               `s:2: expected a name and a value, but found "hello\x1b"`,
	"<?xml?>":                      "s:1: this kind of solution file is not read",
	"solution status: infeasible":  "holds no solution",
	"no solution available":        "holds no solution",
	"\nThis problem is infeasible": "s:2: the file holds no solution",
	"Timeout":                      "holds no solution",

	"Value of objective function: 3":                 "-S3",
	"Actual values of the variables:\nv_t 1e+30":     "s:2: the file holds no solution",
	"Infeasible - objective value 3\n0 v_t 1 0":      `s:1: the file holds no solution: it says "Infeasible"`,
	"Unbounded - objective value 3\n0 v_t 1 0":       "holds no solution",
	"Optimal - objective value 3\n0 v_t 1 0\n1 v_ta": "s:3: expected CBC's",

	"Stopped on time (no integer solution - continuous used) - objective value 1.5\n0 v_t 1.5 0": "holds no solution",
	"Model status\nTime limit reached\n\n# Primal solution values\nNone\n":                       "s:5: the file holds no solution",
	strings.Replace(highsHead, "Optimal", "Unbounded", 1) + "# Columns 1\nv_t 1\n":               "s:2: the file holds no solution",
	highsHead + "# Columns 4\nv_t 1\n":                                                           "cut short",

	`{"status": "unknown", "variables": {}}`:      "holds no solution",
	`{"status": "infeasible", "variables": null}`: "holds no solution",
	`{"Vars": []}`: `no "variables"`,
	`{"variables": {"t": [{"index": [], "val`:                           "cut short",
	`{"variables": {"t": [{"index": []}]}}`:                             "should look like",
	`{"variables": {"t": 3}}`:                                           `expected "["`,
	`{"variables": {}}` + "\n" + `{"variables": {}}`:                    "s:2: more follows",
	"{\"variables\": {\"take\": [\n\n{\"index\": [7], \"value\": 1}]}}": `s:3: the model has no variable "take[7]"`,
}

func TestFormats(t *testing.T) {
	for name, text := range goodFiles {
		point, err := Read("s", []byte(text), shop(), limits.Set{})
		if err != nil || !slices.Equal(point.Values, []float64{1, 0, 2.5, -3}) || point.Warnings != nil {
			t.Errorf("%s: got %+v, %v", name, point, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range badFiles {
		if _, err := Read("s", []byte(text), shop(), limits.Set{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestPrecision(t *testing.T) {
	for text, want := range map[string]float64{
		goodFiles["cbc"]: 5e-8, goodFiles["lp_solve"]: 5e-6, goodFiles["highs"]: 1e-9, goodFiles["result"]: 1e-9,
		"t 0.33": 1e-9, "t 0.0333333": 5e-6, "t 0.3333333333333": 1e-9, "take[bolt] 1000001": 1e-9,
	} {
		if point, err := Read("s", []byte(text), shop(), limits.Set{}); err != nil || math.Abs(point.Precision/want-1) > 1e-12 {
			t.Errorf("%q: got %v, %v; want %v", text, point.Precision, err, want)
		}
	}
}

func TestRoundedIntegerIsNotMisjudged(t *testing.T) {
	for _, text := range []string{
		"Actual values of the variables:\nv_take_bolt 1.23457e+08\nv_take_New_York 0\nv_flow_1_Zurich 0\nv_t 0",
		"Optimal - objective value 1\n0 v_take_bolt 1.2345679e+08 0", "name,value\ntake[bolt],1.23457E+08",
	} {
		m := shop()
		if point, err := Read("s", []byte(text), m, limits.Set{}); err != nil || len(point.Warnings) != 1 || !strings.Contains(point.Warnings[0], "too few digits") {
			t.Errorf("%q: got %+v, %v", text, point, err)
		}
		m.Columns[0].Upper = 123456789
		if _, err := Read("s", []byte(text), m, limits.Set{}); err == nil || !strings.Contains(err.Error(), "s:2: the file has too few digits") {
			t.Errorf("%q at the bound: got %v", text, err)
		}
	}
}

func TestMissingValuesAreWarnedOf(t *testing.T) {
	point, err := Read("s", []byte("Actual values of the variables:\nv_take_bolt 1\n"), shop(), limits.Set{})
	if err != nil || len(point.Warnings) != 1 || !strings.Contains(point.Warnings[0], `take["New York"] and 2 more`) {
		t.Errorf("got %+v, %v", point, err)
	}
}

func TestVariablesNamedLikeExportedOnes(t *testing.T) {
	m := &model.Model{}
	for _, name := range []string{"x", "v_x", "aux_1"} {
		m.Columns = append(m.Columns, model.Column{Name: model.Name{Family: &model.Family{Name: name}}})
	}
	for _, text := range []string{"x 1\nv_x 2\naux_1 3", "v_x 1\nv_v_x 2\nv_aux_1 3\naux_1 9"} {
		if point, err := Read("s", []byte(text), m, limits.Set{}); err != nil || !slices.Equal(point.Values, []float64{1, 2, 3}) {
			t.Errorf("%q: got %+v, %v", text, point, err)
		}
	}
}

func TestCSVIsSafeAndReadsBack(t *testing.T) {
	labels := []string{"=1+1", "a;=cmd()", "@x", "-2", "a,b", "say \"hi\"\n", "", " 7", "7", "007", "東京", "\xff", "e\u0301", "é", "]\t["}
	x := []float64{1.0 / 3, -2, 1e-12, 123457e3, 1.234, 0, 1e25, 8, 9, 10, 11, 12, 13, 14, 15}
	m := testmodel.New(slices.Repeat([]model.Column{{Integer: true}}, len(x)), nil, model.Objective{})
	m.Variables[0].Labels = labels
	var file bytes.Buffer
	if err := WriteCSV(&file, m, x); err != nil {
		t.Fatal(err)
	}
	if point, err := Read("s", file.Bytes(), m, limits.Set{}); err != nil || !slices.Equal(point.Values, x) || point.Warnings != nil {
		t.Errorf("got %+v, %v from\n%s", point, err, &file)
	}
	rows, err := csv.NewReader(&file).ReadAll()
	if err != nil || len(rows) != 1+len(x) || slices.ContainsFunc(rows[1:], func(row []string) bool { return !strings.HasPrefix(row[0], "x[") }) {
		t.Errorf("got %q, %v", rows, err)
	}
}

func TestOutputOfRealPrograms(t *testing.T) {
	for _, script := range []string{
		"cbc m.mps solve solu out", "cbc m.mps solve printingOptions all solu out", "lp_solve -fmps m.mps -S3 >out", "lp_solve -fmps m.mps -S7 -i -time >out",
		"highs m.mps --solution_file out",
	} {
		t.Run(script, func(t *testing.T) {
			program := strings.Fields(script)[0]
			testmodel.Require(t, program)
			testmodel.Require(t, "sh")
			for _, c := range linearcases.Traps() {
				c.Model.Variables[0].Name = strings.Repeat("long", 15)
				point, err := Read("out", solverOutput(t, c.Model, script), c.Model, limits.Set{})
				switch {
				case c.Name == "nine digits" && program != "highs":
					if err == nil || !strings.Contains(err.Error(), "too few digits") {
						t.Errorf("%s: got %+v, %v", c.Name, point, err)
					}
				case c.Status != lp.Optimal:
					if err == nil || !strings.Contains(err.Error(), "holds no solution") {
						t.Errorf("%s: got %+v, %v", c.Name, point, err)
					}
				case err != nil || point.Warnings != nil || !testmodel.Near(c.Model.Objective.At(point.Values), c.Optimum):
					t.Errorf("%s: got %+v, %v; want the value %v", c.Name, point, err, c.Optimum)
				}
			}
		})
	}
}

func solverOutput(t *testing.T, m *model.Model, script string) []byte {
	var file bytes.Buffer
	command := exec.Command("sh", "-c", script)
	command.Dir = t.TempDir()
	if emit.Write(&file, m, emit.MPS) != nil || os.WriteFile(filepath.Join(command.Dir, "m.mps"), file.Bytes(), 0o666) != nil {
		t.Fatal("cannot write the model")
	}
	_ = command.Run() // exit codes vary with the verdict
	data, err := os.ReadFile(filepath.Join(command.Dir, "out"))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func FuzzRead(f *testing.F) {
	for _, text := range goodFiles {
		f.Add([]byte(text))
	}
	for text := range badFiles {
		f.Add([]byte(text))
	}
	m := shop()
	f.Fuzz(func(t *testing.T, data []byte) {
		point, err := Read("s", data, m, limits.Set{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "s:") || strings.Contains(err.Error(), "\x1b") {
				t.Fatalf("the error %q lacks the file's name, or is unsafe to print", err)
			}
			return
		}
		var file bytes.Buffer
		if err := WriteCSV(&file, m, point.Values); err != nil {
			t.Fatal(err)
		}
		if again, err := Read("s", file.Bytes(), m, limits.Set{}); err != nil || !slices.Equal(again.Values, point.Values) {
			t.Fatalf("%v reads back as %v, %v", point.Values, again.Values, err)
		}
	})
}
