package expand

import "strings"

// parseNumberWord reads the words that stand for numbers in a table: True, False and those for infinity.
func parseNumberWord(text string) (float64, bool) {
	switch {
	case strings.EqualFold(text, "true"):
		return 1, true
	case strings.EqualFold(text, "false"):
		return 0, true
	}
	return parseInfinity(text)
}

func (r *paramReader) numberOrWord(column int) (float64, error) {
	v, err := r.rows.Number(column)
	if err != nil {
		if spelled, ok := parseNumberWord(r.rows.Text(column)); ok {
			return spelled, nil
		}
	}
	return v, err
}

// settleWords decides about inf and True in a parameter whose use does not tell its
// kind. Among other words they are labels.
func (r *paramReader) settleWords() {
	if r.labels > 0 {
		r.labels += len(r.words)
		return
	}
	for _, offset := range r.words {
		if v, _ := parseNumberWord(r.label(r.at(offset))); r.sparse != nil {
			r.sparse[offset] = v
		} else {
			r.values[offset] = v
		}
	}
	r.numbers += len(r.words)
}
