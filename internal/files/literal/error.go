package literal

import "strings"

// IsErrorValue reports whether a cell, which is not empty, is what a program writes for a failed
// calculation. It is never a label.
func IsErrorValue(cell string) bool {
	if cell[0] != '#' {
		return cell == "NaN" || cell == "nan" || strings.HasPrefix(cell, "Err:5")
	}
	switch cell {
	case "#N/A", "#NV", "#N/B", "#N/D", "#NA":
		return true
	}
	return len(cell) > 2 && (strings.Trim(cell, "#") == "" ||
		strings.ContainsAny(cell[len(cell)-1:], "!?") && cell == strings.ToUpper(cell))
}
