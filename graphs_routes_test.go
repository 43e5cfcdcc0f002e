package owac_test

import (
	"slices"
	"testing"

	"github.com/owac/owac"
	"github.com/owac/owac/internal/solver/analysis"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/solve"
)

func TestLoadsAreFoundInEveryStyleOfRoutes(t *testing.T) {
	const data = `set N = 0..6; set C = 1..6; set V = 1..3; param room = 20;
set A = {i in N, j in N where i != j}; set Inner = {i in C, j in C where i != j};
param km[A] = randint(1, 50); param need[j in C] = 4 + j;`
	const oneIndex = `var x[A] binary;
subject to enter[j in C]: sum(i in N where i != j) x[i, j] = 1;
subject to leave[i in C]: sum(j in N where i != j) x[i, j] = 1;
subject to vans: sum(j in C) x[0, j] <= 3;
minimize z: sum((i, j) in A) km[i, j] * x[i, j];`
	const byVehicle = `var x[V, A] binary; var y[V, N] binary;
subject to once[j in C]: sum(v in V) y[v, j] = 1;
subject to enter[v in V, j in N]: sum(i in N where i != j) x[v, i, j] = y[v, j];
subject to leave[v in V, i in N]: sum(j in N where i != j) x[v, i, j] = y[v, i];
minimize z: sum(v in V, (i, j) in A) km[i, j] * x[v, i, j];`
	styles := []struct{ name, text string }{
		{"implications", oneIndex + `var u[j in C] >= need[j], <= room;
subject to c[(i, j) in Inner]: x[i, j] = 1 ==> u[j] >= u[i] + need[j];`},
		{"lifted", oneIndex + `var u[C]; subject to low[j in C]: u[j] >= need[j]; subject to high[j in C]: u[j] <= room;
subject to c[(i, j) in Inner]: u[i] - u[j] + room * x[i, j] + (room - need[i] - need[j]) * x[j, i] <= room - need[j];`},
		{"falling", oneIndex + `var u[j in C] >= 0, <= room - need[j];
subject to c[(i, j) in Inner]: u[j] <= u[i] - need[j] + 1e4 * (1 - x[i, j]);`},
		{"flow", oneIndex + `var f[A] >= 0; subject to gate[(i, j) in A]: f[i, j] <= room * x[i, j];
subject to c[j in C]: sum(i in N where i != j) (f[i, j] - f[j, i]) = need[j];`},
		{"own loads", byVehicle + `var u[V, j in C] >= need[j], <= room;
subject to c[v in V, (i, j) in Inner]: u[v, j] >= u[v, i] + need[j] - room * (1 - x[v, i, j]);`},
		{"own capacities", byVehicle + `var u[C] >= 1, <= 6; subject to fits[v in V]: sum(j in C) need[j] * y[v, j] <= room;
subject to c[(i, j) in Inner]: u[j] >= u[i] + 1 - 6 * (1 - sum(v in V) x[v, i, j]);`},
	}
	hasTheLoads := func(r *analysis.Routes) bool {
		demand, most, extra := 0.0, -1e9, -1e9
		for v, load := range r.Loads {
			if !r.Stops[v].IsSource {
				demand, most, extra = demand+load.Demand, max(most, load.Most), max(extra, load.Extra)
			}
		}
		return testmodel.Near(demand, 45) && testmodel.Near(most+extra, 20)
	}
	var optima []float64
	for _, style := range styles {
		m := loadGraphs(t, data+style.text, owac.Options{})
		if !slices.ContainsFunc(analysis.OfModel(m).Graphs().Routes, hasTheLoads) {
			t.Errorf("%s: the loads were not found", style.name)
		}
		optima = append(optima, *solveGraphs(t, m, solve.Options{Threads: 1}).Objective)
	}
	if slices.Min(optima) != slices.Max(optima) {
		t.Errorf("the styles have the optima %v", optima)
	}
}
