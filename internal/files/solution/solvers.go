package solution

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const cbcObjective = " - objective value"

// parseCBC reads a verdict and then lines of index, name, value and reduced cost.
func parseCBC(lines []line) (*listing, error) {
	verdict, _, _ := strings.Cut(lines[0].text, cbcObjective)
	if !strings.HasPrefix(verdict, "Optimal") && !strings.HasPrefix(verdict, "Stopped") || strings.Contains(verdict, "no integer solution") {
		return nil, noSolution(lines[0].number, verdict)
	}
	l := &listing{digits: 8, exported: true, sparse: true}
	previous := -1
	for _, line := range lines[1:] {
		fields := strings.Fields(strings.TrimPrefix(line.text, "**")) // which marks a value out of bounds
		if len(fields) != 4 {
			return nil, faultf(line.number, "expected CBC's index, name, value and reduced cost, but found %s", quote(line.text))
		}
		// Where the rows are printed too, they come first, and the index then begins anew.
		index, _ := strconv.Atoi(fields[0])
		if index == 0 && previous >= 0 {
			l.entries = nil
		}
		previous = index
		if err := l.add(fields[1], fields[2], line.number); err != nil {
			return nil, err
		}
	}
	return l, nil
}

const highsColumns = "# Columns "

// parseHiGHS reads a solution file, or the last whole solution in a file of
// improving ones, which may end anywhere if HiGHS was killed.
func parseHiGHS(lines []line, endsLine bool) (*listing, error) {
	if lines[0].text != "Model status" {
		if !endsLine {
			lines = lines[:len(lines)-1]
		}
		var l *listing
		err := faultf(0, "the file ends before its values")
		for i := len(lines) - 1; i >= 0 && err != nil; i-- {
			if strings.HasPrefix(lines[i].text, highsColumns) {
				l, err = parseHiGHSColumns(lines[i:])
			}
		}
		return l, err
	}
	if len(lines) < 4 {
		return nil, faultf(0, "the file ends before its values")
	}
	if verdict := strings.ToLower(lines[1].text); strings.Contains(verdict, "infeasible") || strings.Contains(verdict, "unbounded") {
		return nil, noSolution(lines[1].number, lines[1].text)
	}
	if lines[3].text != "Feasible" {
		return nil, noSolution(lines[3].number, lines[1].text+", primal solution: "+lines[3].text)
	}
	if len(lines) < 6 || !strings.HasPrefix(lines[5].text, highsColumns) {
		return nil, faultf(lines[3].number, "the values of the columns should follow")
	}
	return parseHiGHSColumns(lines[5:])
}

func parseHiGHSColumns(lines []line) (*listing, error) {
	count, err := strconv.Atoi(strings.TrimPrefix(lines[0].text, highsColumns))
	l := &listing{digits: 15, exported: true, complete: count > 0, sparse: count <= 0}
	width := 2
	if count < 0 { // only the nonzero values, each with its index
		count, width = -count, 3
	}
	if err != nil || count < 0 || count >= len(lines) {
		return nil, faultf(lines[0].number, "%s is not followed by that many values; the file may be cut short", quote(lines[0].text))
	}
	for _, line := range lines[1 : 1+count] {
		fields := strings.Fields(line.text)
		if len(fields) != width {
			return nil, faultf(line.number, "expected a name and a value, but found %s", quote(line.text))
		}
		if err := l.add(fields[0], fields[1], line.number); err != nil {
			return nil, err
		}
	}
	return l, nil
}

const lpSolveValues = "Actual values of the variables"

func isFromLPSolve(l line) bool {
	return strings.HasPrefix(l.text, lpSolveValues) || strings.HasPrefix(l.text, "Value of objective function:") || isLPSolveRefusal(l)
}

func isLPSolveRefusal(l line) bool {
	// Versions differ in their capitals.
	is := func(verdict string) bool { return strings.EqualFold(l.text, verdict) }
	begins := func(words string) bool { return strings.EqualFold(l.text[:min(len(words), len(l.text))], words) }
	return is("timeout") || is("user aborted") || is("accuracy error") || begins("this problem is ") || begins("the B&B routine failed")
}

// parseLPSolve reads the last solution on the program's standard output.
func parseLPSolve(lines []line) (*listing, error) {
	if i := slices.IndexFunc(lines, isLPSolveRefusal); i >= 0 {
		return nil, noSolution(lines[i].number, lines[i].text)
	}
	start := len(lines)
	for start > 0 && !strings.HasPrefix(lines[start-1].text, lpSolveValues) {
		start--
	}
	if start == 0 {
		return nil, faultf(0, "lp_solve did not print the variables; run it with -S3")
	}
	l := &listing{digits: 6, exported: true, complete: true}
	for _, line := range lines[start:] {
		if strings.ContainsAny(line.text, ":!") || strings.HasPrefix(line.text, "Dual value") || strings.HasPrefix(line.text, "CPU Time") {
			break // the next heading
		}
		fields := strings.Fields(line.text)
		if len(fields)%2 != 0 {
			return nil, faultf(line.number, "expected a name and a value, but found %s", quote(line.text))
		}
		for pair := range slices.Chunk(fields, 2) {
			if err := l.add(pair[0], pair[1], line.number); err != nil {
				return nil, err
			}
		}
	}
	return l, nil
}

const scipCost = "(obj:"

// scipHeading returns the words with which a line of SCIP's or MIPLIB's begins, if it holds no variable.
func scipHeading(text string) string {
	for _, heading := range []string{"solution status:", "objective value:", "no solution available", "=obj=", "=infeas="} {
		if strings.HasPrefix(text, heading) {
			return heading
		}
	}
	return ""
}

// parsePairs reads lines of a name and a value, as Gurobi and SCIP write them.
func parsePairs(lines []line) (*listing, error) {
	l, solved := &listing{}, false
	for _, line := range lines {
		text, heading := line.text, scipHeading(line.text)
		switch {
		case heading == "no solution available" || heading == "=infeas=",
			heading != "" && (strings.Contains(text, "infeasible") || strings.Contains(text, "unbounded")):
			return nil, noSolution(line.number, text)
		case heading != "" || text[0] == '#':
			solved = solved || heading == "objective value:" || heading == "=obj="
			continue
		}
		if cost := strings.LastIndex(text, scipCost); cost > strings.LastIndexByte(text, ']') {
			text = strings.TrimSpace(text[:cost])
		}
		isGap := func(r rune) bool { return unicode.IsSpace(r) || r == '=' }
		front := strings.TrimRightFunc(text, func(r rune) bool { return !isGap(r) })
		name, value := strings.TrimRightFunc(front, isGap), text[len(front):]
		if name == "" {
			return nil, faultf(line.number, "expected a name and a value, but found %s; %s", quote(line.text), formats)
		}
		if len(l.entries) == 0 && strings.EqualFold(value, "value") {
			continue
		}
		if err := l.add(name, value, line.number); err != nil {
			return nil, err
		}
	}
	if l.sparse = solved; len(l.entries) == 0 && !solved { // SCIP leaves out zeros
		return nil, faultf(0, "the file holds no values")
	}
	return l, nil
}
