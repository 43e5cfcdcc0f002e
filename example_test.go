package owac_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/owac/owac"
	"github.com/owac/owac/dsl"
	"github.com/owac/owac/emit"
	"github.com/owac/owac/solve"
)

const routes = `
set Routes = {"coast", "hills", "city"};
scenarios Days = {"dry", "wet"};
param minutes[Days, Routes] = [[30, 25, 38], [44, 60, 40]];
var take[Routes] binary;
subject to one: sum(r in Routes) take[r] = 1;
minimize time: owa[[0.75, 0.25]](d in Days) sum(r in Routes) minutes[d, r] * take[r];
`

func Example() {
	ctx := context.Background()
	problem, err := owac.LoadText(ctx, "routes.owa", []byte(routes), owac.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := problem.Solve(ctx, solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, *result.Objective, result.Variables["take"][0].Index)
	// Output: optimal 39.5 [city]
}

func ExampleLoad() {
	problem, err := owac.Load(context.Background(), "examples/generator.owa", owac.Options{
		Set:     map[string]string{"n": "10", "K": "200"},
		Weights: "cvar(0.95)",
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(problem.Model.Columns), "variables")
	fmt.Println(problem.Model.Objective.Terms[0].Criterion.Describe())
	// Output:
	// 10 variables
	// the mean of the worst 5% of 200 outcomes
}

func ExampleLoadText_diagnostics() {
	_, err := owac.LoadText(context.Background(), "typo.owa", []byte("var amount >= 0;\nminimize cost: 2 * amuont;"), owac.Options{})
	faults, _ := errors.AsType[dsl.Diagnostics](err)
	for _, fault := range faults {
		fmt.Println(fault.Range, fault.Code, fault.Notes)
	}
	// Output: typo.owa:2:20 unknown-name [did you mean `amount`?]
}

func ExampleProblem_Compile() {
	ctx := context.Background()
	problem, err := owac.LoadText(ctx, "routes.owa", []byte(routes), owac.Options{Aggregate: "groups(2)"})
	if err != nil {
		log.Fatal(err)
	}
	compiled, err := problem.Compile(ctx, io.Discard, owac.CompileOptions{Format: emit.LP})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(compiled.Reduction.From, "outcomes to", compiled.Reduction.To, "with the guarantee", *compiled.Guarantee)
	// Output: 2 outcomes to 1 with the guarantee 1.5
}

func ExampleProblem_Compile_template() {
	ctx := context.Background()
	problem, err := owac.LoadText(ctx, "routes.owa", []byte(routes), owac.Options{})
	if err != nil {
		log.Fatal(err)
	}
	names := &emit.Template{Name: "names", Text: "{{range .Model.Columns}}{{.Name}}\n{{end}}"}
	if _, err := problem.Compile(ctx, os.Stdout, owac.CompileOptions{Template: names}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// take[coast]
	// take[hills]
	// take[city]
}
