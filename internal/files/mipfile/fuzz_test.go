package mipfile

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/emit"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func FuzzMPS(f *testing.F) { fuzz(f, "a.mps", mpsReadings, mpsRefusals) }
func FuzzLP(f *testing.F)  { fuzz(f, "a.lp", lpReadings, lpRefusals) }

// fuzz checks that any bytes give a placed error, or a sound model whose exports read back without a warning.
func fuzz(f *testing.F, name string, readings []reading, refusals []refusal) {
	for _, c := range readings {
		f.Add([]byte(c.text))
	}
	for _, c := range refusals {
		f.Add([]byte(c.text))
	}
	f.Add(packed(readings[0].text))
	f.Fuzz(func(t *testing.T, data []byte) {
		Holds("<stdin>", data)
		file, err := Read(t.Context(), name, data, limits.Set{limits.Unpacked: 1 << 20})
		if err != nil {
			faults, ok := errors.AsType[dsl.Diagnostics](err)
			if !ok {
				t.Fatal(err)
			}
			checkPlaces(t, faults)
			return
		}
		checkPlaces(t, file.Warnings)
		checkSound(t, file.Model)
		for _, format := range []emit.Format{emit.MPS, emit.LP} {
			var export bytes.Buffer
			if err := emit.Write(&export, file.Model, format, "Compiled by owac."); err != nil {
				t.Fatal(err)
			}
			if back, err := Read(t.Context(), "export", export.Bytes(), limits.Set{}); err != nil || back.Warnings != nil {
				t.Fatal(export.String(), back, err)
			}
		}
	})
}

func checkPlaces(t *testing.T, ds dsl.Diagnostics) {
	for _, d := range ds {
		if r := d.Range; r.Source != nil && (r.Start < 0 || r.End < r.Start || r.End > len(r.Source.Text)) || d.Message == "" {
			t.Fatalf("%#v", d)
		}
	}
}

func checkSound(t *testing.T, m *model.Model) {
	sums := []model.Linear{m.Objective.Linear}
	for _, row := range m.Rows {
		if sums = append(sums, row.Linear); row.Constant != 0 || !(row.Lower < infinite && row.Upper > -infinite) {
			t.Fatal(describe(m))
		}
	}
	for _, sum := range sums {
		for k, j := range sum.Cols {
			if size := math.Abs(sum.Coefs[k]); k > 0 && sum.Cols[k-1] >= j || int(j) >= len(m.Columns) || !(0 < size && size < infinite) {
				t.Fatal(describe(m))
			}
		}
	}
	for _, c := range m.Columns {
		if !(c.Lower < infinite && c.Upper > -infinite) || c.Integer && (c.Lower != math.Floor(c.Lower) || c.Upper != math.Floor(c.Upper)) {
			t.Fatal(describe(m))
		}
	}
}

func BenchmarkMillionNonzeros(b *testing.B) {
	const columns, rows, each = 50_000, 20_000, 50
	random := rand.New(rand.NewPCG(1, 2))
	all := make([]model.Row, rows)
	for i := range all {
		for k := range each {
			all[i].Cols = append(all[i].Cols, int32(k*columns/each+random.IntN(columns/each)))
			all[i].Coefs = append(all[i].Coefs, float64(1+random.IntN(99_999))/100)
		}
	}
	m := testmodel.New(make([]model.Column, columns), all, model.Objective{})
	for _, format := range []emit.Format{emit.MPS, emit.LP} {
		var export bytes.Buffer
		if err := emit.Write(&export, m, format, "Compiled by owac."); err != nil {
			b.Fatal(err)
		}
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if _, err := Read(b.Context(), "export", export.Bytes(), limits.Set{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
