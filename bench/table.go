package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func header(cells ...string) {
	fmt.Println()
	row(cells...)
	fmt.Println(strings.Repeat("|---", len(cells)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// figure shows three significant digits, and nothing for NaN.
func figure(v float64) string {
	if math.IsNaN(v) {
		return ""
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// geometricMean returns that of the runs' times.
func geometricMean(runs []solved) float64 {
	sum := 0.0
	for _, r := range runs {
		sum += math.Log(r.seconds)
	}
	return math.Exp(sum / float64(len(runs)))
}

// ratio shows that of two mean times, if there are both.
func ratio(runs, versus []solved) string {
	if len(runs) == 0 || len(versus) == 0 {
		return ""
	}
	return figure(geometricMean(runs) / geometricMean(versus))
}

// slowest returns the longest run, and of those at the limit the one with the widest gap.
func slowest(runs []solved) solved {
	return slices.MaxFunc(runs, func(a, b solved) int { return cmp.Or(cmp.Compare(a.seconds, b.seconds), cmp.Compare(a.gap, b.gap)) })
}

func share(count, of int) string { return fmt.Sprintf("%d of %d", count, of) }

func countProved(runs []solved) (count int) {
	for _, r := range runs {
		if r.proved {
			count++
		}
	}
	return count
}

func allProved(runs []solved) bool { return countProved(runs) == len(runs) }

// times shows the mean time, with a star if any run met its limit.
func times(runs ...solved) string {
	if math.IsNaN(geometricMean(runs)) {
		return ""
	}
	return figure(geometricMean(runs)) + strings.Repeat("\\*", min(1, len(runs)-countProved(runs)))
}

func timeOrGap(run solved) string {
	switch {
	case run.proved || !run.ran():
		return times(run)
	case math.IsNaN(run.objective):
		return times(run) + ", no solution"
	case math.IsInf(run.gap, 0) || math.IsNaN(run.gap):
		return times(run) + ", no gap known"
	}
	return fmt.Sprintf("%s, gap %s%%", times(run), figure(100*run.gap))
}

const starNote = "\nSeconds, as geometric means. A \\* marks runs that met their limit, which count as that limit."
