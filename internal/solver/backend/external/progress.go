package external

import (
	"bytes"
	"math"
	"regexp"
	"strconv"

	"github.com/owac/owac/internal/solver/lp"
)

// The lines of each program's log that give a cost, a bound or a count of nodes.
const (
	cbcProgress = `^Continuous objective value is (?P<bound>\S+)` +
		`|^Cbc00\d\dI Integer solution of (?P<cost>\S+)` +
		`|^Cbc0010I After (?P<nodes>\d+) nodes, \d+ on tree, (?P<cost>\S+) best solution, best possible (?P<bound>\S+)`
	highsProgress = `^ . +(?P<nodes>\d+)? ?\S* +\S+ +\S+ +\d+\.\d\d% +(?P<bound>\S+) +(?P<cost>\S+)`
	glpkProgress  = `^\+ *\d+: (?:mip =|>>>>>) +(?:not found yet|(?P<cost>\S+)) >= +(?P<bound>\S+).*; (?P<nodes>\d+)\)`
)

// follower reports a program's progress as its log is written.
type follower struct {
	pattern     *regexp.Regexp
	report      lp.Progress
	line        []byte // the start of one whose end is still to come
	cost, bound float64
	nodes       int64
}

func newFollower(pattern string, report lp.Progress) *follower {
	return &follower{pattern: regexp.MustCompile(pattern), report: report, cost: math.Inf(1), bound: math.Inf(-1)}
}

func (f *follower) Write(data []byte) (int, error) {
	const longestLine = 300
	for part := range bytes.Lines(data) {
		if f.line = append(f.line, part[:min(len(part), longestLine-len(f.line))]...); part[len(part)-1] == '\n' {
			f.read(f.line)
			f.line = f.line[:0]
		}
	}
	return len(data), nil
}

func (f *follower) read(line []byte) {
	match := f.pattern.FindSubmatch(line)
	if match == nil {
		return
	}
	for i, name := range f.pattern.SubexpNames() {
		switch value, err := strconv.ParseFloat(string(match[i]), 64); {
		case err != nil || !(math.Abs(value) < infinity):
		case name == "cost":
			f.cost = min(f.cost, value)
		case name == "bound":
			f.bound = max(f.bound, value)
		case name == "nodes":
			f.nodes = max(f.nodes, int64(value))
		}
	}
	f.report(f.cost, min(f.cost, f.bound), f.nodes)
}
