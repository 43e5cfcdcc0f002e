package solution

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/owac/owac/model"
)

// resultReader walks the JSON of a result by tokens, so as to know each value's line.
type resultReader struct {
	*json.Decoder
	text         string
	offset, line int
	listing      *listing
}

// label is an index label, which a script may have written as a number.
type label string

func (l *label) UnmarshalJSON(data []byte) error {
	if c := data[0]; c == '-' || '0' <= c && c <= '9' {
		*l = label(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(l))
}

func parseResult(text string) (*listing, error) {
	r := &resultReader{Decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	var status string
	var evaluated bool // eval's "infeasible" is about a point, which it lists
	err := r.object(func(key string) error {
		switch key {
		case "status":
			return r.Decode(&status)
		case "variables":
			r.listing = &listing{digits: 17}
			return r.object(r.variable)
		}
		evaluated = evaluated || key == "violations"
		return r.Decode(new(json.RawMessage))
	})
	if _, ours := err.(fault); ours {
		return nil, err
	}
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, faultf(r.here(), "the JSON is cut short")
	case err != nil:
		return nil, faultf(r.here(), "this is not the JSON of a result: %v", err)
	case strings.TrimSpace(text[r.InputOffset():]) != "":
		return nil, faultf(r.here(), "more follows the result; the file should hold only one")
	case status == "infeasible" && !evaluated || status == "unbounded" || status == "unknown":
		return nil, noSolution(0, status)
	case r.listing == nil:
		return nil, faultf(0, `the JSON has no "variables", so it is no result of owac solve`)
	}
	return r.listing, nil
}

// here returns the line of the next token.
func (r *resultReader) here() int {
	end := len(r.text) - len(strings.TrimLeft(r.text[r.InputOffset():], ", \t\n"))
	r.line += strings.Count(r.text[r.offset:end], "\n")
	r.offset = end
	return r.line
}

// sequence calls item for each member of an object or a list. Null has none.
func (r *resultReader) sequence(opening json.Delim, item func() error) error {
	line := r.here()
	token, err := r.Token()
	if err != nil || token == nil {
		return err
	}
	if token != opening {
		return faultf(line, `expected %q; variables are given as {"x": [{"index": ["a"], "value": 1}]}`, opening.String())
	}
	for r.More() {
		if err := item(); err != nil {
			return err
		}
	}
	_, err = r.Token()
	return err
}

func (r *resultReader) object(member func(key string) error) error {
	return r.sequence('{', func() error {
		token, err := r.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		return member(key)
	})
}

func (r *resultReader) variable(name string) error {
	r.listing.variables = append(r.listing.variables, name)
	return r.sequence('[', func() error {
		line := r.here()
		var item struct {
			Index []label
			Value json.Number
		}
		var mismatch *json.UnmarshalTypeError
		if err := r.Decode(&item); errors.As(err, &mismatch) || err == nil && item.Value == "" {
			return faultf(line, `a member of %s should look like {"index": ["a"], "value": 1}`, quote(name))
		} else if err != nil {
			return err
		}
		family := &model.Family{Name: name, Arity: len(item.Index)}
		for _, l := range item.Index {
			family.Labels = append(family.Labels, string(l))
		}
		return r.listing.add(model.Name{Family: family}.String(), string(item.Value), line)
	})
}

// withPlainIndents replaces the no-break spaces of pasted JSON, but not those of its labels.
func withPlainIndents(text string) string {
	if !strings.Contains(text, noBreakSpace) {
		return text
	}
	inString, escaped := false, false
	return strings.Map(func(r rune) rune {
		switch {
		case escaped:
			escaped = false
		case r == '\\':
			escaped = true
		case r == '"':
			inString = !inString
		case !inString && string(r) == noBreakSpace:
			return ' '
		}
		return r
	}, text)
}
