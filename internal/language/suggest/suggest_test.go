package suggest

import "testing"

func TestClosest(t *testing.T) {
	names := []string{"cost", "costs", "Items", "x", "New York", "gini"}
	for word, want := range map[string]string{
		"cots": "cost", "items": "Items", "Item": "Items", "X": "x", "y": "", "new york ": "New York",
		"NewYork": "New York", "ginni": "gini", "weight": "", "costs": "costs", "": "",
	} {
		if got := Closest(word, names); got != want {
			t.Errorf("Closest(%q) = %q, want %q", word, got, want)
		}
	}
}
