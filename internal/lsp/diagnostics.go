package lsp

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/owac/owac/dsl"
	"github.com/owac/owac/internal/language/draft"
	"github.com/owac/owac/internal/language/expand"
	"github.com/owac/owac/internal/system/limits"
)

const (
	maxDiagnostics = 100
	maxMessageText = 2000 // bytes
	codeTimeLimit  = "time-limit"
)

// editorLimits are lower than those of the other commands, since merely opening
// a file should not take gigabytes.
var editorLimits = limits.Set{limits.Source: 4 << 20, limits.ModelSize: 25_000_000, limits.Unpacked: 256 << 20}

func (o Options) inForce() limits.Set {
	set := o.Limits
	for l, value := range editorLimits {
		if set[l] == 0 {
			set[l] = value
		}
	}
	return set
}

// isOwnLimit reports whether d is a refusal that owac check might not make.
func (o Options) isOwnLimit(d dsl.Diagnostic) bool {
	for l, value := range editorLimits {
		if value > 0 && o.Limits[l] == 0 && strings.Contains(d.Message, limits.Limit(l).Exceeded("", value).Error()) {
			return true
		}
	}
	return d.Code == codeTimeLimit || d.Code == expand.CodeStream
}

func (a *analysis) convert(found dsl.Diagnostics) []diagnostic {
	converted := []diagnostic{}
	for _, d := range found[:min(len(found), maxDiagnostics)] {
		c := diagnostic{Severity: severityError, Code: d.Code, Source: "owac"}
		if d.Warning {
			c.Severity = severityWarning
		} else if d.Code == expand.CodeTableNote {
			c.Severity = severityInformation
		} else if a.options.isOwnLimit(d) {
			c.Severity, d.Notes = severityInformation, []string{"the editor checks no further; `owac check` may"}
		}
		switch source := d.Range.Source; {
		case source == nil:
		case a.Model != nil && source == a.Source:
			c.Range = a.place(d.Range)
		default: // in another file, so it is shown where the model names that
			d.Message = d.Range.String() + ": " + d.Message
			name := filepath.Base(source.Name)
			for _, t := range a.Tokens {
				if t.Kind == draft.Text && strings.Contains(a.spelling(t), name) {
					c.Range = spanOf(a.text, int(t.Start), int(t.End))
					break
				}
			}
		}
		c.Message = shorten(strings.Join(append([]string{d.Message}, d.Notes...), "\n"), maxMessageText)
		c.Related = linkToData(d.Message)
		converted = append(converted, c)
	}
	return converted
}

// linkToData links to the line of a file, if a message starts with "FILE:LINE:".
func linkToData(message string) []related {
	volume := filepath.VolumeName(message)
	path, rest, _ := strings.Cut(message[len(volume):], ":")
	number, _, _ := strings.Cut(rest, ":")
	line, err := strconv.Atoi(number)
	if path = volume + path; err != nil || line < 1 || !filepath.IsAbs(path) {
		return nil
	}
	if _, err := os.Stat(path); err != nil {
		return nil
	}
	at := position{Line: line - 1}
	return []related{{Location: location{URI: uriOf(path), Range: span{at, at}}, Message: "the line in the data file"}}
}

// shorten cuts a text after so many bytes, between two characters.
func shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + " …"
}
