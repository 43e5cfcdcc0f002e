package lsp

import (
	"strings"
	"testing"
)

func TestNotesOnTablesAreInformation(t *testing.T) {
	c := start(t, Options{})
	c.writeFile("d.csv", "item,size\na,1\nb,2\nSource: the shop,\n")
	found := c.load(packing)
	if len(found) != 1 || found[0].Severity != severityInformation || !strings.Contains(found[0].Message, "d.csv:4") {
		t.Fatalf("got %+v", found)
	}
}
