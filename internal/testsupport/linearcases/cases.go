// Package linearcases holds the models without OWA terms on which every file
// format and every solver is tested.
package linearcases

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/owac/owac/internal/solver/lp"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// Case is a model with its known answer.
type Case struct {
	Name    string
	Model   *model.Model
	Status  lp.Status
	Optimum float64
}

// Row returns the row lower <= coefs·x <= upper.
func Row(lower, upper float64, coefs ...float64) model.Row {
	return model.Row{Expression: model.Expression{Linear: testmodel.Linear(coefs...)}, Lower: lower, Upper: upper}
}

// Goal returns the objective coefs·x + constant.
func Goal(maximize bool, constant float64, coefs ...float64) model.Objective {
	l := testmodel.Linear(coefs...)
	l.Constant = constant
	return model.Objective{Expression: model.Expression{Linear: l}, Maximize: maximize}
}

// Traps returns small models that some reader or solver is known to get wrong.
func Traps() []Case {
	type columns = []model.Column
	type rows = []model.Row
	inf := math.Inf(1)
	between := func(lower, upper float64) model.Column { return model.Column{Lower: lower, Upper: upper} }
	integer := func(lower, upper float64) model.Column {
		return model.Column{Lower: lower, Upper: upper, Integer: true}
	}
	binary, plain, free, count := integer(0, 1), between(0, inf), between(-inf, inf), integer(0, inf)
	tied := Random(120)
	var cases []Case
	add := func(name string, status lp.Status, optimum float64, c columns, r rows, goal model.Objective) {
		cases = append(cases, Case{name, testmodel.New(c, r, goal), status, optimum})
	}
	add("maximising", lp.Optimal, 9, columns{binary, binary, binary}, rows{Row(-inf, 5, 2, 3, 4)}, Goal(true, 0, 5, 4, 3))
	add("constant", lp.Optimal, 17, columns{integer(0, 5), binary}, rows{Row(-inf, 11.5, 3, 3)}, Goal(true, 7, 2, 6))
	add("negative constant", lp.Optimal, -8.25, columns{plain}, rows{Row(2, inf, 1)}, Goal(false, -10.25, 1))
	add("general integers", lp.Optimal, 9, columns{integer(2, inf), count}, rows{Row(-inf, 9.5, 1, 2)}, Goal(true, 0, 1, 1))
	add("free integer", lp.Optimal, -3, columns{integer(-inf, inf)}, rows{Row(-7, inf, 2)}, Goal(false, 0, 1))
	add("fixed binary", lp.Optimal, 1, columns{integer(0, 0), binary}, rows{Row(-inf, 1, 1, 1)}, Goal(true, 0, 5, 1))
	add("negative bounds", lp.Optimal, 5, columns{between(-inf, -2), integer(-inf, -3), between(-10, -1)}, rows{Row(-50, inf, 1, 1, 1)}, Goal(true, 0, 1, 1, -1))
	add("row of one column", lp.Optimal, 0, columns{plain}, rows{Row(-5, inf, 1)}, Goal(false, 0, 1))
	add("two sides", lp.Optimal, 3, columns{free, free}, rows{Row(2, 5, 1), Row(2, 5, 0, 1)}, Goal(true, 0, 1, -1))
	add("costed column in no row", lp.Optimal, 15, columns{integer(0, 5), binary, between(0, 5)}, rows{Row(-inf, 11.5, 3, 3)}, Goal(true, 0, 2, 6, 1))
	add("costed column in equations alone", lp.Optimal, tied.Optimum, tied.Model.Columns, tied.Model.Rows, tied.Model.Objective)
	add("unused columns", lp.Optimal, 2, columns{plain, free, binary, plain}, rows{Row(2, inf, 0, 0, 0, 1)}, Goal(false, 0, 0, 0, 0, 1))
	add("small side", lp.Optimal, 0.5, columns{plain, binary}, rows{Row(0.0005, inf, 1)}, Goal(false, 0, 1000, 1))
	add("small side without integers", lp.Optimal, 0.5, columns{plain}, rows{Row(0.0005, inf, 1)}, Goal(false, 0, 1000))
	add("nine digits", lp.Optimal, 123456789, columns{count}, rows{Row(-inf, 123456789, 1)}, Goal(true, 0, 1))
	add("true empty row", lp.Optimal, 0, columns{plain}, rows{Row(-1, inf)}, Goal(false, 0, 1))
	add("no rows", lp.Optimal, 4, columns{integer(0, 4)}, nil, Goal(true, 0, 1))
	add("no columns", lp.Optimal, 3, nil, rows{Row(-inf, 1)}, Goal(true, 3))
	add("no objective", lp.Optimal, 0, columns{binary}, rows{Row(1, 1, 1)}, Goal(false, 0))
	add("nothing", lp.Optimal, 0, nil, nil, Goal(false, 0))
	add("false empty row", lp.Infeasible, 0, columns{plain}, rows{Row(1, inf)}, Goal(false, 0, 1))
	add("false empty row with integers", lp.Infeasible, 0, columns{binary}, rows{Row(-inf, -1)}, Goal(false, 0, 1))
	add("false row without columns", lp.Infeasible, 0, nil, rows{Row(1, 1)}, Goal(false, 0))
	add("crossed bounds", lp.Infeasible, 0, columns{between(3, 2)}, nil, Goal(false, 0, 1))
	add("crossed integer bounds", lp.Infeasible, 0, columns{integer(0, -2)}, rows{Row(-inf, 5, 1)}, Goal(false, 0, 1))
	add("crossed sides", lp.Infeasible, 0, columns{plain}, rows{Row(5, 2, 1)}, Goal(false, 0, 1))
	add("no whole solution", lp.Infeasible, 0, columns{integer(0, 9), integer(0, 9)}, rows{Row(3, 3, 2, 2)}, Goal(false, 0, 1, 1))
	add("unbounded", lp.Unbounded, 0, columns{plain, plain}, rows{Row(-inf, 1, 1, -1)}, Goal(true, 0, 1, 1))
	add("unbounded integers", lp.Unbounded, 0, columns{count, count}, rows{Row(-inf, 1, 1, -1)}, Goal(true, 0, 1, 1))
	add("unbounded column in no row", lp.Unbounded, 0, columns{binary, free}, rows{Row(-inf, 1, 1)}, Goal(false, 0, 1, 1))
	return cases
}

// Random returns a seeded model, with its answer from enumeration. Some columns
// are continuous, but only where the optimum would make them whole anyway:
// those in no row, and those that an equation ties to integers.
func Random(seed uint64) Case {
	random := rand.New(rand.NewPCG(seed, 0x6c696e))
	m := testmodel.Random(seed, testmodel.Shape{})
	columns, rows := m.Columns, m.Rows
	loose := len(columns)
	for range random.IntN(3) {
		columns = append(columns, model.Column{Lower: -float64(random.IntN(2)), Upper: float64(random.IntN(3)), Integer: true})
	}
	if random.IntN(2) == 0 {
		tie := make([]float64, len(columns)+1)
		tie[0], tie[1], tie[len(columns)] = 1, float64(random.IntN(3)), -1
		columns = append(columns, model.Column{Lower: -2, Upper: 4, Integer: true})
		rows = append(rows, Row(0, 0, tie...))
	}
	costs := make([]float64, len(columns))
	unit := []float64{1, 2, 0.25, 0.001}[random.IntN(4)]
	for j := range costs {
		costs[j] = float64(random.IntN(19)-9) * unit
	}
	constant := float64(random.IntN(3)) * float64(random.IntN(41)-20) / 2
	c := Case{Name: fmt.Sprint("seed ", seed), Status: lp.Infeasible}
	c.Model = testmodel.New(columns, rows, Goal(m.Objective.Maximize, constant, costs...))
	if optimum, best := testmodel.Enumerate(c.Model); best != nil {
		c.Status, c.Optimum = lp.Optimal, optimum
	}
	for j := loose; j < len(columns); j++ {
		columns[j].Integer = false
	}
	return c
}

// All returns the traps and the given number of random cases.
func All(random int) []Case {
	cases := Traps()
	for seed := range uint64(random) {
		cases = append(cases, Random(seed))
	}
	return cases
}

// Check returns what is wrong with a solver's answer, or nil.
func (c Case) Check(answer lp.Answer) error {
	if answer.Status != c.Status {
		return fmt.Errorf("the status is %d, want %d", answer.Status, c.Status)
	}
	if c.Status != lp.Optimal {
		if answer.Point != nil {
			return fmt.Errorf("the point is %v, want none", answer.Point)
		}
		return nil
	}
	if answer.Point == nil || len(answer.Point) != len(c.Model.Columns) {
		return fmt.Errorf("the point is %v, want %d values", answer.Point, len(c.Model.Columns))
	}
	x := c.Model.Round(answer.Point)
	if broken := c.Model.Check(x, 1e-9); broken != nil {
		return fmt.Errorf("the point %v breaks %v", x, broken)
	}
	value, bound := c.Model.Objective.At(x), c.Model.Objective.Sign()*answer.Bound
	if math.Abs(value-c.Optimum) > 1e-7 || !testmodel.Near(bound, c.Optimum) {
		return fmt.Errorf("the value is %v and the bound %v, want %v", value, bound, c.Optimum)
	}
	return nil
}

// Hard returns a market split problem, on which any solver finds a solution at
// once and no proof for hours. If exact, it finds no solution either.
func Hard(exact bool) *model.Model {
	const items, markets = 60, 7
	random := rand.New(rand.NewPCG(5, 6))
	columns, costs := make([]model.Column, items+2*markets), make([]float64, items+2*markets)
	for j := range columns {
		if j < items {
			columns[j] = model.Column{Upper: 1, Integer: true}
		} else if !exact {
			columns[j].Upper, costs[j] = math.Inf(1), -1
		}
	}
	var rows []model.Row
	for i := range markets {
		coefs, total := make([]float64, len(columns)), 0
		for j := range items {
			demand := random.IntN(100)
			coefs[j], total = float64(demand), total+demand
		}
		coefs[items+2*i], coefs[items+2*i+1] = 1, -1
		rows = append(rows, Row(float64(total/2), float64(total/2), coefs...))
	}
	return testmodel.New(columns, rows, Goal(true, 100, costs...))
}
