package solution

import (
	"fmt"
	"testing"

	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

func TestAStartTellsZeroFromUnknown(t *testing.T) {
	m := testmodel.New(make([]model.Column, 2), nil, model.Objective{})
	for _, c := range []struct {
		text, want string
		fix        []string
	}{
		{"x[1] 3\n", "[3 NaN]", nil},
		{"x[1] 3\n", "[3 0]", []string{"x"}},
		{"x[1] 3\nx[9] 1\n", "[3 NaN]", nil},
		{"objective value: 3\nx[1] 3\n", "[3 0]", nil},
		{"Optimal - objective value 0\n", "[0 0]", []string{"x"}},
		{`{"variables": {"x": []}}`, "[0 0]", []string{"x"}},
		{`{"variables": {}}`, "[NaN NaN]", nil},
	} {
		if point, err := ReadStart("start", []byte(c.text), m, c.fix, limits.Set{}); err != nil || fmt.Sprint(point.Values) != c.want {
			t.Errorf("%q, fixing %v: got %v, %v; want %s", c.text, c.fix, point.Values, err, c.want)
		}
	}
}
