package sweep

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// expandRange returns the values that an entry such as 1..200 or 0..1 by 0.1 stands for.
func expandRange(item string) ([]string, error) {
	from, to, found := strings.Cut(item, "..")
	if end, step, stepped := strings.Cut(to, " by"); stepped {
		// With words after "by", such as 1..2 by road, the entry is a text.
		if _, numeric := parseDecimal(from); numeric && strings.Trim(step, "+-.0123456789eE ") == "" {
			return steppedRange(item, from, end, step)
		}
	}
	from, to = strings.TrimSpace(from), strings.TrimSpace(to)
	if !found || from == "" || strings.Trim(from+to, "+-.0123456789 ") != "" {
		return []string{item}, nil // such as ../data.csv
	}
	_, errFirst := strconv.ParseInt(from, 10, 64)
	_, errLast := strconv.ParseInt(to, 10, 64)
	if errFirst != nil || errLast != nil {
		return nil, fmt.Errorf("the range %s needs a whole number at each end, or a step, as in 0..1 by 0.1", item)
	}
	return steppedRange(item, from, to, "1")
}

// steppedRange counts in exact decimals, so that three steps of 0.1 give 0.3.
func steppedRange(item, from, to, by string) ([]string, error) {
	first, okFirst := parseDecimal(from)
	last, okLast := parseDecimal(to)
	step, okStep := parseDecimal(by)
	if !okFirst || !okLast || !okStep || step.Sign() == 0 {
		return nil, fmt.Errorf("the range %s needs a number at each end and a step that is not 0, as in 0..1 by 0.1", item)
	}
	steps := new(big.Rat).Sub(last, first)
	switch steps.Quo(steps, step); {
	case steps.Sign() < 0:
		return nil, fmt.Errorf("the range %s is empty; one that falls needs a negative step, and one that rises a positive one", item)
	case steps.Cmp(big.NewRat(maxRuns, 1)) >= 0:
		return nil, tooManyRuns()
	}
	values := make([]string, new(big.Int).Quo(steps.Num(), steps.Denom()).Int64()+1)
	for i := range values {
		decimals, _ := first.FloatPrec()
		values[i] = first.FloatString(decimals)
		first.Add(first, step)
	}
	return values, nil
}

// parseDecimal reads a number such as 0.25 or 1e-3, of a size that is quick to count with.
func parseDecimal(text string) (*big.Rat, bool) {
	const longest, largestExponent = 40, 40
	text = strings.ToLower(strings.TrimSpace(text))
	if _, err := strconv.ParseFloat(text, 64); err != nil || len(text) > longest || strings.Trim(text, "+-.0123456789e") != "" {
		return nil, false
	}
	if _, exponent, found := strings.Cut(text, "e"); found {
		if power, err := strconv.Atoi(exponent); err != nil || power < -largestExponent || power > largestExponent {
			return nil, false
		}
	}
	return new(big.Rat).SetString(text)
}
