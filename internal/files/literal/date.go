package literal

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// dayLayouts are the spellings of a day that leave no doubt about the order of day and month.
var dayLayouts = []string{
	"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2006年1月2日",
	"2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006",
}

// DateLayouts returns every known spelling of a date, as the time package writes
// them. A label may fit several, as 1/2/2024 does.
func DateLayouts() []string {
	return slices.Concat(dayLayouts, []string{
		"2006-01", "1/2/2006", "2/1/2006", "2-1-2006",
		time.DateTime, time.RFC3339, "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00", "2006-01-02 15:04", "2006-01-02T15:04",
	})
}

// datePattern matches the usual spellings of a day, a month or a quarter, with
// or without a time after it.
var datePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|` +
		`\d\d?\. ?\d\d?\. ?\d{4}|\d\d\.\d\d\.\d\d|\d\d?\.?[- ]\pL{3,9}\.?[- ]\d\d(?:\d\d)?|\pL{3,9}\.? \d\d?, \d{4}|` +
		`(?:19|20)\d\d(?:[-/][01]\d|[- ]?[MQ]\d\d?| [A-Z]{3})|\d{4}年\d\d?月(?:\d\d?日)?)(?:[ T]\d\d?:\d\d.*)?$`)
})

// IsDate reports whether a label is spelled like a date.
func IsDate(label string) bool {
	return len(label) >= len("2024Q1") && strings.ContainsAny(label, "0123456789") && datePattern().MatchString(label)
}

var midnight = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[ T]0?0:00(?::00(?:\.0+)?)? ?(?:Z|UTC|[-+]\d\d:?\d\d)?$`)
})

// Day returns the day that a label names beyond doubt, written as 2024-01-31. A
// time of day is allowed only if it is midnight.
func Day(label string) (string, bool) {
	if !IsDate(label) && (len(label) != len("20060102") || !SpellsYear(label[:4])) {
		return "", false
	}
	label = midnight().ReplaceAllString(label, "")
	for _, layout := range dayLayouts {
		if day, err := time.Parse(layout, label); err == nil {
			return day.Format(time.DateOnly), true
		}
	}
	return "", false
}

// IsYear keeps other numbers from being taken for dates.
func IsYear(v float64) bool { return v >= 1800 && v <= 2200 }

// SpellsYear reports whether a label is a year, written as 2024 or 2024.0.
func SpellsYear(label string) bool {
	digits := strings.TrimSuffix(label, ".0")
	year, mark, _, ok := ShortDecimal(digits)
	return ok && mark == 0 && len(digits) == len("2024") && IsYear(year)
}
