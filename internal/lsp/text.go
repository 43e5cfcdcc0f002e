package lsp

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf16"
)

// endsLine reports whether the byte at i is the last of "\n", "\r\n" or "\r".
func endsLine(text string, i int) bool {
	return text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n")
}

// offsetOf returns the byte at a position. One past the end of its line, or of
// the text, stands for that end.
func offsetOf(text string, p position) int {
	start := 0
	for line := 0; line < p.Line && start < len(text); start++ {
		if text[start] <= '\r' && endsLine(text, start) {
			line++
		}
	}
	units := 0
	for i, r := range text[start:] {
		if units += utf16.RuneLen(r); units > p.Character || r == '\n' || r == '\r' {
			return start + i
		}
	}
	return len(text)
}

func positionOf(text string, offset int) position {
	var p position
	start := 0
	for i := range offset {
		if text[i] <= '\r' && endsLine(text, i) {
			p.Line, start = p.Line+1, i+1
		}
	}
	for _, r := range text[start:offset] {
		p.Character += utf16.RuneLen(r)
	}
	return p
}

func spanOf(text string, start, end int) span {
	return span{positionOf(text, start), positionOf(text, end)}
}

func (c change) applyTo(text string) string {
	if c.Range == nil {
		return c.Text
	}
	start := offsetOf(text, c.Range.Start)
	return text[:start] + c.Text + text[max(start, offsetOf(text, c.Range.End)):]
}

// pathOf returns the file that a URI names, or "" if it names none.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return ""
	}
	path := u.Path
	if u.Host != "" && u.Host != "localhost" {
		path = "//" + u.Host + path
	} else if rest := strings.TrimPrefix(path, "/"); strings.HasSuffix(filepath.VolumeName(rest), ":") {
		path = rest
	}
	return filepath.FromSlash(path)
}

func uriOf(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}
