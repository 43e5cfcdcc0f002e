package mipfile

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/model"
)

// describe returns a model on one line: the objective, the rows and then the columns.
func describe(m *model.Model) string {
	sum := func(l model.Linear) string {
		var terms []string
		for k, j := range l.Cols {
			terms = append(terms, fmt.Sprint(l.Coefs[k], " ", m.Columns[j].Name))
		}
		if l.Constant != 0 {
			terms = append(terms, fmt.Sprint(l.Constant))
		}
		return strings.Join(terms, ", ")
	}
	parts := []string{fmt.Sprintf("%s %s: %s", map[bool]string{false: "min", true: "max"}[m.Objective.Maximize], m.Objective.Name, sum(m.Objective.Linear))}
	for _, row := range m.Rows {
		parts = append(parts, fmt.Sprintf("%s: %s in [%g %g]", row.Name, sum(row.Linear), row.Lower, row.Upper))
	}
	for _, c := range m.Columns {
		parts = append(parts, fmt.Sprintf("%s%s [%g %g]", map[bool]string{true: "int "}[c.Integer], c.Name, c.Lower, c.Upper))
	}
	return strings.Join(parts, "; ")
}

// reading is a file, a part of what it should be read as, and a part of its one warning, if any.
type reading struct{ text, want, warning string }

func testReadings(t *testing.T, name string, cases []reading) {
	for _, c := range cases {
		file, err := Read(t.Context(), name, []byte(c.text), limits.Set{})
		if err != nil {
			t.Errorf("%s\n%v", c.text, err)
			continue
		}
		if got := describe(file.Model); !strings.Contains(got, c.want) {
			t.Errorf("%s\ngot  %s\nwant %s", c.text, got, c.want)
		}
		if len(file.Warnings) != min(1, len(c.warning)) || !strings.Contains(file.Warnings.Error(), c.warning) {
			t.Errorf("%s\nthe warnings are %q, want %q", c.text, file.Warnings.Error(), c.warning)
		}
	}
}

// refusal is a file, and the line and a part of the message of its error.
type refusal struct {
	text string
	line int
	want string
}

func testRefusals(t *testing.T, name string, cases []refusal) {
	for _, c := range cases {
		_, err := Read(t.Context(), name, []byte(c.text), limits.Set{})
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("%s:%d:", name, c.line)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngot %v, want %q on line %d", c.text, err, c.want, c.line)
		}
	}
}

func packed(text string) []byte {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	w.Write([]byte(text))
	w.Close()
	return data.Bytes()
}

func TestLineEndsEncodingsAndCase(t *testing.T) {
	const want = "max o: 1 é; c: 2 é in [-Inf 4]; int é [0 3]"
	for _, text := range []string{
		"NAME\nOBJSENSE\n MAX\nROWS\n N o\n L c\nCOLUMNS\n m 'MARKER' 'INTORG'\n é o 1 c 2E0\nRHS\n r c 4\nBOUNDS\n UP b é 3\nENDATA\n",
		"MAXIMIZE\n o: é \\ NOTE\nSUBJECT TO\n c: 2E0 é <= 4\nBOUNDS\n é <= 3\nGENERAL\n é\nEND\n",
	} {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		narrow, _ := charmap.Windows1252.NewEncoder().String(text)
		for i, variant := range []string{
			text, wide, narrow, "\uFEFF" + text, strings.ToLower(text), strings.TrimSpace(text), text + "\x1a", string(packed(wide)),
			strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, "\n", " \n\n"),
			strings.ReplaceAll(text, " ", "\t"), strings.Replace(text, "é", "e\u0301", 1), " " + strings.ReplaceAll(text, "\n", "\n "),
		} {
			for _, name := range []string{"a.mps", "A.LP", "a.Mps.GZ", "<stdin>"} {
				file, err := Read(t.Context(), name, []byte(variant), limits.Set{})
				if err != nil || describe(file.Model) != want || file.Warnings != nil || !Holds(name, []byte(variant)) {
					t.Errorf("variant %d of %s as %s: %v, %v", i, text[:4], name, file, err)
				}
			}
		}
	}
}

func TestNoModelInTheLanguageIsTakenForAFile(t *testing.T) {
	for _, text := range []string{"", "minimize c: 1;", "minimize c: 1; # the end", "minimize c: 1", "# NAME\nvar x;"} {
		if Holds("<stdin>", []byte(text)) || Holds("plant.mps.owa", []byte(text)) {
			t.Errorf("%q", text)
		}
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	for _, whole := range []string{strings.TrimSpace(mpsWith("BOUNDS\n UP b x 3\n")), strings.TrimSpace(lpWith("Bounds\n x <= 3\nGeneral\n y\n")), string(packed(mpsWith("")))} {
		for size := range len(whole) {
			if _, err := Read(t.Context(), "a.mps", []byte(whole[:size]), limits.Set{}); err == nil {
				t.Errorf("%q was read", whole[:size])
			}
		}
	}
}

func TestLimitsAndCancellation(t *testing.T) {
	for _, text := range []string{mpsWith(""), lpWith("")} {
		_, err := Read(t.Context(), "a", packed(text+strings.Repeat("\n", 1<<20)), limits.Set{limits.Unpacked: 1 << 16})
		if err == nil || !strings.Contains(err.Error(), "--limit unpacked") {
			t.Error(err)
		}
		_, err = Read(t.Context(), "a", []byte(text), limits.Set{limits.ModelSize: 20})
		if faults, _ := errors.AsType[dsl.Diagnostics](err); len(faults) != 1 || !strings.Contains(faults[0].Message, "--limit model-size") {
			t.Error(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err = Read(ctx, "a", []byte(text), limits.Set{}); err != context.Canceled {
			t.Error(err)
		}
	}
}

func TestNumbersAreRoundedCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(16)), 'f', random.IntN(16), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := parseNumber(text); !ok || got != want {
			t.Fatalf("%s is read as %v", text, got)
		}
	}
}
