package render

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"text/template"

	"github.com/Masterminds/sprig/v3"

	"github.com/owac/owac/internal/present/number"
)

// predefined lists the functions of text/template that make no new value of any size.
const predefined = "and or not len index slice eq ne lt le gt ge"

// fromSprig lists what templates may take from sprig: nothing that reads the
// environment, the network, a clock, random numbers or the order of a map.
const fromSprig = `
	upper lower title trim trimAll trimPrefix trimSuffix contains hasPrefix hasSuffix
	replace repeat indent nindent quote squote cat plural splitList join sortAlpha toString
	list first last rest initial append prepend concat reverse has until
	dict get hasKey default empty coalesce ternary fail toJson toPrettyJson
	add1 addf subf mulf divf maxf minf floor ceil round`

func isPredefined(name string) bool { return slices.Contains(strings.Fields(predefined), name) }

var ownFunctions = sync.OnceValue(func() template.FuncMap {
	return template.FuncMap{
		"print": fmt.Sprint, "printf": fmt.Sprintf, "println": fmt.Sprintln,
		"html": html, "js": template.JSEscaper, "urlquery": template.URLQueryEscaper,

		"plain": stringly(Printable), "markdown": stringly(markdown), "latex": stringly(latex),
		"number": number.Text, "rounded": number.Rounded, "percent": number.Percent, "bar": bar,
		"bound": number.Bound, "gap": number.Gap, "guarantee": number.Guarantee,
		"latexNumber": latexNumber, "latexFactor": latexFactor,
		"head": head, "beyond": beyond, "chunks": chunks, "wrapped": wrapped,
		"widest": widest, "padRight": padRight, "padLeft": padLeft,
	}
})

var sprigFunctions = sync.OnceValue(func() template.FuncMap {
	all, allowed := sprig.HermeticTxtFuncMap(), template.FuncMap{}
	// The plain forms answer a fault with an empty text.
	all["toJson"], all["toPrettyJson"] = all["mustToJson"], all["mustToPrettyJson"]
	mendSprig(all)
	for name := range strings.FieldsSeq(fromSprig) {
		allowed[name] = all[name]
	}
	return allowed
})

// lookUp returns the function of that name, or nil.
func lookUp(name string) any {
	if function, found := ownFunctions()[name]; found {
		return function
	}
	return sprigFunctions()[name]
}

// stringly makes a function of text take any value, as it would be printed.
func stringly(f func(string) string) func(any) string {
	return func(value any) string { return f(fmt.Sprint(value)) }
}

// metered returns the function with a charge for what goes in and comes out.
// A function that can multiply the size of its arguments is checked first.
func (r *run) metered(name string, function any) any {
	f := reflect.ValueOf(function)
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	return reflect.MakeFunc(f.Type(), func(arguments []reflect.Value) []reflect.Value {
		// text/template turns a function's panic into the error of Execute.
		for _, argument := range arguments {
			if err := r.chargeFor(argument); err != nil {
				panic(err)
			}
		}
		if growth(name, arguments) > float64(r.left) {
			panic(errSpent)
		}
		results := call(arguments)
		if err := r.chargeFor(results[0]); err != nil {
			panic(err)
		}
		return results
	}).Interface()
}

// chargeFor charges the length of a text or list. It enters the lists and
// dictionaries that templates build, as they can hold one value many times over.
func (r *run) chargeFor(value reflect.Value) error {
	switch value.Kind() {
	case reflect.Interface:
		return r.chargeFor(value.Elem())
	case reflect.String:
		return r.charge(int64(value.Len()))
	case reflect.Slice, reflect.Map:
		if err := r.charge(int64(value.Len())); err != nil || value.Type().Elem().Kind() != reflect.Interface {
			return err
		}
		for _, element := range value.Seq2() {
			if err := r.chargeFor(element); err != nil {
				return err
			}
			r.left -= stepCost
		}
	}
	return nil
}

// growth bounds the bytes that a function makes from a count or a repeated argument.
func growth(name string, arguments []reflect.Value) float64 {
	count := func(i int) float64 { return max(float64(arguments[i].Int()), -float64(arguments[i].Int())) }
	length := func(i int) float64 { return float64(arguments[i].Len()) }
	occurrences := func(i int, part string) float64 { return float64(strings.Count(arguments[i].String(), part)) }
	switch name {
	case "repeat":
		return count(0) * length(1)
	case "until", "padLeft", "padRight", "bar":
		return count(0) * stepCost
	case "indent", "nindent":
		return count(0) * (1 + occurrences(1, "\n"))
	case "replace":
		return length(1) * occurrences(2, arguments[0].String())
	case "splitList":
		return stepCost * occurrences(1, arguments[0].String())
	case "join":
		if items := arguments[1].Elem(); items.Kind() == reflect.Slice {
			return length(0) * float64(items.Len())
		}
	}
	return 0
}
