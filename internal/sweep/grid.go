// Package sweep solves one model under many settings, on this machine or as a
// Slurm job array, and keeps the results in a file from which it can resume.
package sweep

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/owac/owac"
)

// The settings that are not parameters of the model.
const (
	Weights   = "weights"
	Aggregate = "aggregate"
	Seed      = "seed"
)

// maxRuns catches a mistyped range before it fills the memory.
const maxRuns = 1_000_000

func tooManyRuns() error {
	return fmt.Errorf("a sweep has at most %d runs; split it into several", maxRuns)
}

// Axis is one setting and the values that it takes.
type Axis struct {
	Name   string
	Values []string

	typed  string
	places map[string]int
}

// ParseAxis reads values split at commas outside brackets and quotes. A value
// such as 1..200 stands for those whole numbers, and 0..1 by 0.1 for those
// decimals. A repeated one counts once.
func ParseAxis(name, values string) (Axis, error) {
	if strings.ContainsFunc(values, unicode.IsControl) || !utf8.ValidString(values) {
		return Axis{}, fmt.Errorf("the values of %s must be plain text on one line", name)
	}
	items, err := splitValues(values)
	if err != nil {
		return Axis{}, fmt.Errorf("the values of %s have %w", name, err)
	}
	axis := Axis{Name: name, typed: values, places: map[string]int{}}
	for _, item := range items {
		expanded, err := expandRange(item)
		if err != nil {
			return Axis{}, err
		}
		for _, value := range expanded {
			if _, err := strconv.ParseInt(value, 10, 64); name == Seed && err != nil {
				return Axis{}, fmt.Errorf("a seed is a whole number, not %q", value)
			}
			if _, repeated := axis.places[value]; !repeated {
				axis.places[value] = len(axis.Values)
				axis.Values = append(axis.Values, value)
			}
		}
		if len(axis.Values) > maxRuns {
			return Axis{}, tooManyRuns()
		}
	}
	return axis, nil
}

// String returns the axis as it was typed.
func (a Axis) String() string { return a.Name + "=" + a.typed }

func splitValues(text string) ([]string, error) {
	var items []string
	start, depth, quoted := 0, 0, false
	for i := 0; i < len(text) && depth >= 0; i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == ',' && depth == 0:
			items, start = append(items, strings.TrimSpace(text[start:i])), i+1
		}
	}
	items = append(items, strings.TrimSpace(text[start:]))
	switch {
	case depth != 0 || quoted:
		return nil, errors.New("an unmatched bracket or quote")
	case slices.Contains(items, ""):
		return nil, errors.New("an empty entry")
	}
	return items, nil
}

// Grid is the cross product of its axes. Its runs are numbered from 0, with the
// last axis changing fastest.
type Grid []Axis

// With returns the grid with one more axis.
func (g Grid) With(axis Axis) (Grid, error) {
	if slices.Contains(g.Names(), axis.Name) {
		return nil, fmt.Errorf("%s is swept twice; give all its values in one list", axis.Name)
	}
	if int64(g.Len())*int64(len(axis.Values)) > maxRuns {
		return nil, tooManyRuns()
	}
	return append(slices.Clip(g), axis), nil
}

// Names lists the settings.
func (g Grid) Names() []string {
	names := make([]string, len(g))
	for i, axis := range g {
		names[i] = axis.Name
	}
	return names
}

// Len returns the number of runs.
func (g Grid) Len() int {
	runs := 1
	for _, axis := range g {
		runs *= len(axis.Values)
	}
	return runs
}

// Settings holds the value of each swept setting in one run, as typed.
type Settings map[string]string

func (g Grid) settings(run int) Settings {
	settings := make(Settings, len(g))
	for _, axis := range slices.Backward(g) {
		settings[axis.Name] = axis.Values[run%len(axis.Values)]
		run /= len(axis.Values)
	}
	return settings
}

// find returns the number of the run with the given settings.
func (g Grid) find(settings Settings) (run int, found bool) {
	for _, axis := range g {
		place, found := axis.places[settings[axis.Name]]
		if !found {
			return 0, false
		}
		run = run*len(axis.Values) + place
	}
	return run, true
}

// Describe returns text such as "K=50, seed=3", in the order of the axes.
func (g Grid) Describe(settings Settings) string {
	parts := make([]string, len(g))
	for i, axis := range g {
		parts[i] = axis.Name + "=" + settings[axis.Name]
	}
	return strings.Join(parts, ", ")
}

// applyTo returns o with the settings in place of what it says of them.
func (s Settings) applyTo(o owac.Options) owac.Options {
	fixed := o.Set
	o.Set = map[string]string{}
	maps.Copy(o.Set, fixed)
	for name, value := range s {
		switch name {
		case Weights:
			o.Weights = value
		case Aggregate:
			o.Aggregate = value
		case Seed:
			seed, _ := strconv.ParseInt(value, 10, 64) // ParseAxis has checked it
			o.Seed = &seed
		default:
			o.Set[name] = value
		}
	}
	return o
}
