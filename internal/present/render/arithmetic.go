package render

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"text/template"
)

// mendSprig replaces those of sprig's functions that give wrong numbers without
// a word, or that change their argument.
func mendSprig(all template.FuncMap) {
	// Sprig takes whatever is no number for 0.
	for _, name := range []string{"subf", "mulf", "maxf", "minf"} {
		fold := all[name].(func(any, ...any) float64)
		all[name] = func(first any, rest ...any) (float64, error) {
			operands, err := asNumbers(append([]any{first}, rest...))
			if err != nil {
				return 0, err
			}
			return fold(operands[0], operands[1:]...), nil
		}
	}
	add := all["addf"].(func(...any) float64)
	all["addf"] = func(terms ...any) (float64, error) {
		operands, err := asNumbers(terms)
		return add(operands...), err
	}
	all["floor"], all["ceil"] = whole(math.Floor), whole(math.Ceil)
	all["add1"], all["divf"], all["round"] = add1, divide, round

	// Sprig sorts a list of texts in place, and ours are the model's own labels.
	sort := all["sortAlpha"].(func(any) []string)
	all["sortAlpha"] = func(list any) []string {
		if texts, shared := list.([]string); shared {
			list = slices.Clone(texts)
		}
		return sort(list)
	}
	// Sprig tells the 1 of add1 from that of until.
	has := all["has"].(func(any, any) bool)
	all["has"] = func(item, list any) bool {
		found := has(item, list)
		if wanted, ok := storedNumber(reflect.ValueOf(item)); ok && !found && list != nil {
			for _, other := range reflect.ValueOf(list).Seq2() {
				number, ok := storedNumber(other)
				found = found || ok && number == wanted
			}
		}
		return found
	}
}

func storedNumber(v reflect.Value) (float64, bool) {
	switch {
	case v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer:
		return storedNumber(v.Elem())
	case v.CanFloat():
		return v.Float(), true
	case v.CanInt():
		return float64(v.Int()), true
	case v.CanUint():
		return float64(v.Uint()), true
	}
	return 0, false
}

// asNumber also reads a label such as "08". What get gives for an absent key is 0.
func asNumber(value any) (float64, error) {
	if number, ok := storedNumber(reflect.ValueOf(value)); ok {
		return number, nil
	}
	switch value {
	case nil, "", false:
		return 0, nil
	case true:
		return 1, nil
	}
	if text, ok := value.(string); ok {
		if number, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && !math.IsNaN(number) {
			return number, nil
		}
	}
	return 0, fmt.Errorf("%.40q is not a number", fmt.Sprint(value))
}

// asNumbers returns a float64 for each value, in the form that sprig takes.
func asNumbers(values []any) (numbers []any, err error) {
	for _, value := range values {
		number, err := asNumber(value)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

func whole(direction func(float64) float64) func(any) (float64, error) {
	return func(value any) (float64, error) {
		number, err := asNumber(value)
		return direction(number) + 0, err // adding 0 turns -0 into 0
	}
}

// add1 keeps a fraction, which sprig cuts off. A whole number stays one, for eq and index.
func add1(value any) (any, error) {
	number, err := asNumber(value)
	if number == math.Trunc(number) && math.Abs(number) <= 1<<53 {
		return int64(number) + 1, err
	}
	return number + 1, err
}

// decimal returns a finite number as it is printed, so that 0.1 is one tenth.
func decimal(number float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(number, 'g', -1, 64))
	return exact
}

// divide keeps every digit, where sprig keeps 16 decimals and so makes 0 of 1e-17.
func divide(first any, rest ...any) (float64, error) {
	quotient, err := asNumber(first)
	for _, value := range rest {
		divisor, fault := asNumber(value)
		switch err = errors.Join(err, fault); {
		case err != nil:
			return 0, err
		case divisor == 0:
			return 0, errors.New("division by 0")
		case math.IsInf(quotient, 0) || math.IsInf(divisor, 0) || math.IsNaN(quotient+divisor):
			quotient /= divisor
		default:
			quotient, _ = new(big.Rat).Quo(decimal(quotient), decimal(divisor)).Float64()
		}
	}
	return quotient, err
}

// round goes away from 0 if what is cut off reaches the threshold, one half
// unless given. Sprig rounds every negative number down.
func round(value any, places int, threshold ...float64) (float64, error) {
	const mostPlaces = 400 // no float64 has a digit so far from the point
	number, err := asNumber(value)
	if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
		return number, err
	}
	scale, _ := new(big.Rat).SetString(fmt.Sprint("1e", max(-mostPlaces, min(places, mostPlaces))))
	scaled := new(big.Rat).Mul(decimal(math.Abs(number)), scale)
	kept := new(big.Rat).SetInt(new(big.Int).Quo(scaled.Num(), scaled.Denom()))
	if cut, _ := scaled.Sub(scaled, kept).Float64(); cut > 0 && cut >= append(threshold, 0.5)[0] {
		kept.Add(kept, big.NewRat(1, 1))
	}
	if number < 0 {
		kept.Neg(kept)
	}
	rounded, _ := kept.Quo(kept, scale).Float64()
	return rounded, nil
}
