package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
)

const cvarModel = `
param costs = "";
scenarios S from costs;
set Items from "items.csv";
param size[Items] from "items.csv";
param cost[S, Items] from costs;
var take[Items] binary;
subject to cover: sum(i in Items) size[i] * take[i] >= sum(i in Items) size[i] / 3;
minimize risk: owa[cvar(0.95)](s in S) sum(i in Items) cost[s, i] * take[i];
`

// cvarGMPL is the same model for glpsol, with the paths of its tables left open.
// It gets the scenarios from a table of their own, which is faster for it.
const cvarGMPL = `
set Items; set S;
param size{Items}; param cost{S, Items};
table names IN "CSV" %q: S <- [scenario];
table items IN "CSV" %q: Items <- [item], size;
table costs IN "CSV" %q: [scenario, item], cost;
var take{Items} binary; var t; var excess{S} >= 0;
minimize risk: t + sum{s in S} excess[s] / (0.05 * card(S));
s.t. cover: sum{i in Items} size[i] * take[i] >= sum{i in Items} size[i] / 3;
s.t. tail{s in S}: excess[s] >= sum{i in Items} cost[s, i] * take[i] - t;
end;
`

const flowModel = `
param arcs = 1;
set Nodes = 1..arcs / 5;
set Arcs = 1..arcs;
param start[a in Arcs] = randint(1, card(Nodes));
param finish[a in Arcs] = randint(1, card(Nodes));
param length[a in Arcs] = randint(1, 99);
var flow[Arcs] >= 0;
subject to balance[v in Nodes]:
    sum(a in Arcs where start[a] == v) flow[a] - sum(a in Arcs where finish[a] == v) flow[a]
    = (if v == 1 then 1 else if v == 2 then -1 else 0);
minimize total: sum(a in Arcs) length[a] * flow[a];
`

const (
	items     = 200
	scenarios = 10_000
)

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) write(name string, fill func(*bufio.Writer)) error {
	file, err := os.Create(b.path(name))
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	fill(out)
	return errors.Join(out.Flush(), file.Close())
}

func (b *bench) writeInputs() error {
	random, sizes := rand.New(rand.NewPCG(1, 1)), make([]float64, items)
	text := func(s string) func(*bufio.Writer) { return func(w *bufio.Writer) { w.WriteString(s) } }
	costs := func(count int) func(*bufio.Writer) {
		return func(w *bufio.Writer) {
			w.WriteString("scenario,item,cost\n")
			for s := range count {
				for i, size := range sizes {
					fmt.Fprintf(w, "s%d,i%d,%.4f\n", s+1, i+1, size*(0.5+random.Float64()))
				}
			}
		}
	}
	return errors.Join(
		b.write("items.csv", func(w *bufio.Writer) {
			w.WriteString("item,size\n")
			for i := range sizes {
				sizes[i] = 0.1 + 9.9*random.Float64()
				fmt.Fprintf(w, "i%d,%.4f\n", i+1, sizes[i])
			}
		}),
		b.write("scenarios.csv", func(w *bufio.Writer) {
			w.WriteString("scenario\n")
			for s := range scenarios {
				fmt.Fprintf(w, "s%d\n", s+1)
			}
		}),
		b.write("small.csv", costs(scenarios)), b.write("large.csv", costs(10*scenarios)),
		b.write("cvar.owa", text(cvarModel)), b.write("flow.owa", text(flowModel)),
		b.write("cvar.mod", text(fmt.Sprintf(cvarGMPL, b.path("scenarios.csv"), b.path("items.csv"), b.path("small.csv")))),
	)
}

// compile times the way from a long CSV to MPS, whole and aggregated, against
// glpsol's translation of the whole model, and again at ten times the size.
func (b *bench) compile() error {
	if err := b.writeInputs(); err != nil {
		return err
	}
	output := b.path("out.mps")
	glpsol, err := succeed("glpsol", "--check", "--model", b.path("cvar.mod"), "--wfreemps", output)
	if err != nil {
		return err
	}
	header("job", "seconds", "MB", "glpsol's time ÷ this", "time at 10 × the size", "memory at 10 × the size")
	row("glpsol, whole", figure(glpsol.seconds), figure(glpsol.megabytes), "1", "", "")
	compare := func(job string, versus float64, small, large []string) error {
		one, err := succeed(b.owac, append([]string{"compile", "-o", output}, small...)...)
		if err != nil {
			return err
		}
		ten, err := succeed(b.owac, append([]string{"compile", "-o", output}, large...)...)
		if err != nil {
			return err
		}
		ratio := ""
		if versus > 0 {
			ratio = figure(versus / one.seconds)
		}
		row(job, figure(one.seconds), figure(one.megabytes), ratio, "× "+figure(ten.seconds/one.seconds), "× "+figure(ten.megabytes/one.megabytes))
		return os.Remove(output) // or the next run would be timed deleting it
	}
	if err := os.Remove(output); err != nil {
		return err
	}
	// Each pair leaves about 100 scenarios at either size, where the method can.
	for _, pair := range [][2]string{
		{"none", "none"}, {"groups(100)", "groups(1000)"}, {"similar(100)", "similar(1000)"}, {"ratio(19)", "ratio(19)"},
		{"epsilon(0.02)", "epsilon(0.02)"}, {"elementwise", "elementwise"}, {"kmeans(100)", "kmeans(100)"}, {"clusters(100)", "clusters(100)"},
	} {
		args := func(table, method string) []string {
			return []string{b.path("cvar.owa"), "--set", "costs=" + b.path(table), "--aggregate", method}
		}
		if err := compare("owac, aggregate "+pair[0], glpsol.seconds, args("small.csv", pair[0]), args("large.csv", pair[1])); err != nil {
			return err
		}
	}
	flow := b.path("flow.owa")
	return compare("owac, a flow of 100,000 arcs", 0, []string{flow, "--set", "arcs=100000"}, []string{flow, "--set", "arcs=1000000"})
}
