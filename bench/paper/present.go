package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/owac/owac/internal/files/atomicfile"
	"github.com/owac/owac/internal/present/chart"
)

func (s *study) chart(title string, over []family) chart.Chart {
	c := chart.Chart{
		Title: title,
		X:     chart.Axis{Label: "scenarios after aggregation", Log: true},
		Y:     chart.Axis{Label: "% above the optimum", Cover: []float64{0}},
	}
	for pen, method := range methods {
		series := chart.Series{Name: method, Shape: chart.Marked, Pen: pen}
		for _, kept := range levels[over[0].k] {
			series.Points = append(series.Points, chart.Point{X: float64(kept), Y: s.excess(over, method, kept).mean()})
		}
		c.Series = append(c.Series, series)
	}
	return c
}

func (s *study) draw(folder string) error {
	figures := map[string][]chart.Chart{}
	for _, kind := range costs {
		figures["aggregation"] = append(figures["aggregation"], s.chart("200 scenarios, "+kind+" costs", families(200, kind)))
		for place := range weightsFor(sizes[0]) {
			for _, k := range sizes {
				f := families(k, kind)[place]
				figures["experiment-"+kind] = append(figures["experiment-"+kind], s.chart(fmt.Sprintf("K = %d, %s", k, f.weights), []family{f}))
			}
		}
	}
	for name, charts := range figures {
		figure := chart.Figure{
			Description: "How far each aggregation method misses the optimum, against the scenarios that it keeps",
			Width:       840, Height: 270, Columns: 2, Charts: charts,
		}
		err := atomicfile.Write(filepath.Join(folder, name+".svg"), func(w io.Writer) error {
			_, err := io.WriteString(w, figure.SVG())
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func printRow(w io.Writer, cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }

func printHeader(w io.Writer, title string, cells ...string) {
	fmt.Fprintf(w, "\n%s\n\n", title)
	printRow(w, cells...)
	fmt.Fprintf(w, "|%s\n", strings.Repeat("---|", len(cells)))
}

func (s *study) printTables(w io.Writer) {
	fmt.Fprintf(w, "%d runs over %d seeds; every optimum proved.\n", len(s.runs), s.seeds)
	s.printGuarantees(w)
	for _, k := range sizes {
		s.printExcess(w, k)
	}
	s.printLeads(w)
}

func (s *study) printGuarantees(w io.Writer) {
	printHeader(w, "The value of groups over the optimum:", "K", "aggregation", "guarantee", "mean", "worst")
	for _, k := range sizes {
		for _, kept := range []int{k / 2, 10, 1} {
			var ratios, guarantees sample
			for _, f := range slices.Concat(families(k, costs[0]), families(k, costs[1])) {
				for seed := range s.seeds {
					row, ratio := s.run(f, seed+1, "groups", kept)
					ratios, guarantees = append(ratios, ratio), append(guarantees, *row.Guarantee)
				}
			}
			printRow(w, fmt.Sprint(k), "`"+aggregation("groups", k, kept)+"`", fmt.Sprintf("%.2f to %.2f", slices.Min(guarantees), slices.Max(guarantees)),
				fmt.Sprintf("%.3f", ratios.mean()), fmt.Sprintf("%.3f", slices.Max(ratios)))
		}
	}
}

func (s *study) printExcess(w io.Writer, k int) {
	header := []string{"costs", "method"}
	for _, kept := range levels[k] {
		header = append(header, fmt.Sprint(kept))
	}
	printHeader(w, fmt.Sprintf("Mean %% above the optimum at K = %d, by scenarios kept:", k), header...)
	for _, kind := range costs {
		for _, method := range methods {
			cells := []string{kind, "`" + method + "`"}
			for _, kept := range levels[k] {
				cells = append(cells, fmt.Sprintf("%.2f", math.Abs(s.excess(families(k, kind), method, kept).mean()))) // never -0.00
			}
			printRow(w, cells...)
		}
	}
}

func (s *study) printLeads(w io.Writer) {
	header := []string{"costs", "K", "weights"}
	for _, method := range methods[1:] {
		header = append(header, "`"+method+"`")
	}
	printHeader(w, "Lead over groups in points, over all levels above 1, with two standard errors:", header...)
	for _, kind := range costs {
		for _, k := range sizes {
			for _, f := range families(k, kind) {
				cells := []string{kind, fmt.Sprint(k), "`" + f.weights + "`"}
				for _, method := range methods[1:] {
					over, kept := []family{f}, levels[k][1:]
					lead := s.excess(over, "groups", kept...).minus(s.excess(over, method, kept...))
					cells = append(cells, fmt.Sprintf("%+.2f ± %.2f", lead.mean(), 2*lead.standardError()))
				}
				printRow(w, cells...)
			}
		}
	}
}
