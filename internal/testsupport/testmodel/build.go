// Package testmodel gives tests small models, and answers to them that owe
// nothing to the solvers.
package testmodel

import (
	"os"
	"os/exec"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/owac/owac/model"
)

// Require skips the test if the program is not installed, or fails it where
// OWAC_REQUIRE_SOLVERS says that make test has installed it. HiGHS, which few
// systems package, is never required.
func Require(t testing.TB, program string) {
	t.Helper()
	_, err := exec.LookPath(program)
	if err != nil && program == "highs" {
		t.Skip("highs is not on PATH")
	}
	RequireFound(t, err)
}

// RequireFound is Require, given the error from looking for a solver.
func RequireFound(t testing.TB, err error) {
	t.Helper()
	if err != nil && os.Getenv("OWAC_REQUIRE_SOLVERS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("%v; make test installs the solvers", err)
	}
}

// Family returns a family indexed by 1..size.
func Family(name string, size int) *model.Family {
	family := &model.Family{Name: name, Arity: 1}
	for i := range size {
		family.Labels = append(family.Labels, strconv.Itoa(i+1))
	}
	return family
}

// Linear returns the expression with the given coefficient for each column.
func Linear(coefs ...float64) model.Linear {
	var l model.Linear
	for col, coef := range coefs {
		if coef != 0 {
			l.Cols = append(l.Cols, int32(col))
			l.Coefs = append(l.Coefs, coef)
		}
	}
	return l
}

// New returns a model of the given columns and rows, which it names x and c.
func New(columns []model.Column, rows []model.Row, objective model.Objective) *model.Model {
	x, c := Family("x", len(columns)), Family("c", len(rows))
	for j := range columns {
		columns[j].Name = model.Name{Family: x, Member: j}
	}
	for i := range rows {
		rows[i].Name = model.Name{Family: c, Member: i}
	}
	objective.Name = model.Name{Family: &model.Family{Name: "goal"}}
	return &model.Model{Name: "test", Columns: columns, Rows: rows, Objective: objective, Variables: []*model.Family{x}}
}

// Seeds returns quick, or 25 times as many where OWAC_LONG_TESTS is set.
func Seeds(quick uint64) uint64 {
	if os.Getenv("OWAC_LONG_TESTS") != "" {
		return 25 * quick
	}
	return quick
}

// AtLeast returns a function to call for each case that a test really checks. The
// test fails if they are fewer than least, so it cannot pass by leaving them all out.
func AtLeast(t testing.TB, least uint64) (checked func()) {
	var count atomic.Uint64
	t.Cleanup(func() {
		if !t.Skipped() && !t.Failed() && count.Load() < least {
			t.Errorf("only %d cases were checked, want at least %d", count.Load(), least)
		}
	})
	return func() { count.Add(1) }
}
