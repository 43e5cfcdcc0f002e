package parser

import (
	"strings"
	"testing"
)

func TestParticipleReadsNoMoreOfALongSum(t *testing.T) {
	c, err := newCursor("sum.owa", []byte("minimize z: 0"+strings.Repeat(" + 2 * -x[1] / abs(3)", 1000)+";"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	c.load(0, nil)
	var read []string
	for o := (outline{cursor: c}); o.next < len(c.tokens)-1; {
		token, _ := o.Next()
		read = append(read, token.Value)
	}
	if got := strings.Join(read, " "); got != "minimize z : 0 +" {
		t.Errorf("the outline is %.60q", got)
	}
}

func TestNothingHidesInARunOfOperators(t *testing.T) {
	for text, want := range map[string]string{
		"param p = 1 + 2 (3);":     "unexpected `(`",
		"param p = 1 + 2 [3] + 4;": "unexpected `[`",
		"var x >= -1 or 2;":        "unexpected `or`",
		"var x >= -1 and 2 <= 3;":  "unexpected `and`",
	} {
		if _, err := Parse("run.owa", []byte(text), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
