package coinsamples

import (
	"fmt"
	"testing"
)

func TestRangesBoundsAndMarkers(t *testing.T) {
	m, err := ParseMPS(`NAME t
ROWS
 N cost
 L less
 G more
 E down
 E exact
COLUMNS
 m 'MARKER' 'INTORG'
 a cost 2 less 1
 m 'MARKER' 'INTEND'
 b more 3 down 1
 c exact 1
RHS
 cost -7 less 4
 rhs more 1 down 5
RANGES
 r less -3 down -2
BOUNDS
 UP bnd a 2.5
 MI b
 BV bnd c
ENDATA
`)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(m.Objective.Linear)
	for _, c := range m.Columns {
		got += fmt.Sprint(" ", c.Lower, c.Upper, c.Integer, ",")
	}
	for _, row := range m.Rows {
		got += fmt.Sprint(" ", row.Lower, row.Cols, row.Upper, ",")
	}
	if want := "{[0] [2] 7} 0 2 true, -Inf +Inf false, 0 1 true, 1 [0] 4, 1 [1] +Inf, 3 [1] 5, 0 [2] 0,"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
