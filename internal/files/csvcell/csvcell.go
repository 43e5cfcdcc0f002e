// Package csvcell writes text into CSV files so that no spreadsheet runs it.
package csvcell

import "strings"

// IsFormula reports whether a spreadsheet may run a cell that holds text.
func IsFormula(text string) bool { return strings.IndexAny(text, "=+-@\t\r") == 0 }

// Quoted returns text in quotes. A formula gets a blank before it, which the
// reader of tables drops again.
func Quoted(text string) string {
	if IsFormula(text) {
		text = " " + text
	}
	return quote(text)
}

// Name is Quoted, but leaves bare what is safe so.
func Name(text string) string {
	if IsFormula(text) {
		return Quoted(text)
	}
	return Separate(text)
}

// Separate quotes text if it could be taken for several cells. Some spreadsheets
// split a line at semicolons and tabs too, and would run what follows one.
func Separate(text string) string {
	if strings.ContainsAny(text, ",;\"\t\r\n") {
		return quote(text)
	}
	return text
}

func quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
