package testmodel

import (
	"strconv"

	"github.com/owac/owac/model"
	"github.com/owac/owac/owa"
)

// Machines returns a seeded model of bounded integers that puts jobs on equal machines,
// under an OWA of the loads. In about half, some number sets one machine apart.
func Machines(seed uint64) *model.Model {
	s := newSketch(seed, 0x73796d)
	machines := 3 + s.IntN(2)
	jobs, most := 7-machines, 1.0
	if s.IntN(4) == 0 {
		jobs, most = 6-machines, 2
	}
	odd, flaw := s.IntN(machines), s.IntN(14)
	apart := func(machine, kind int) float64 {
		if machine == odd && kind == flaw {
			return 1
		}
		return 0
	}
	put := &model.Family{Name: "put", Arity: 2}
	loads, room := make([][]float64, machines), make([]map[int]float64, machines)
	for k := range machines {
		loads[k], room[k] = make([]float64, jobs*machines), map[int]float64{}
	}
	for j := range jobs {
		placed, cost, length, size := map[int]float64{}, s.draw(-3, 1), s.draw(1, 9), s.draw(1, 5)
		for k := range machines {
			col := s.column(0, most-apart(k, 7*j), true, cost-apart(k, 1))
			put.Labels = append(put.Labels, strconv.Itoa(j), strconv.Itoa(k))
			placed[col], loads[k][col], room[k][col] = 1, length-2*apart(k, 2), size-apart(k, 3)/2
		}
		copies := s.draw(1, 2) * most
		s.row(copies-s.draw(0, 1), placed, copies)
	}
	m, capacity := s.model(), s.draw(5, 10)*most
	weights := must(owa.Named([]string{"worst", "gini"}[s.IntN(2)]))
	term := &model.Term{Factor: 1, Scenarios: Family("machine", machines)}
	var probabilities []float64
	for k := range machines {
		coefs := make([]float64, jobs*machines)
		for col, coef := range room[k] {
			coefs[col] = coef
		}
		row := model.Row{Name: m.Rows[0].Name, Lower: -inf, Upper: capacity - 3*apart(k, 4)}
		row.Linear = Linear(coefs...)
		load := Linear(loads[k]...)
		load.Constant = 4 * apart(k, 5)
		m.Rows, term.Outcomes = append(m.Rows, row), append(term.Outcomes, load)
		if flaw == 6 {
			probabilities = append(probabilities, (1+3*apart(k, 6))/float64(machines+3))
		}
	}
	term.Criterion = must(weights.Over(machines, probabilities))
	m.Objective.Terms, m.Variables = []*model.Term{term}, []*model.Family{put}
	for j := range m.Columns {
		m.Columns[j].Name = model.Name{Family: put, Member: j}
	}
	return m
}

// Colouring returns a seeded model that gives some nodes of a graph one of two equal
// colours, with a row for each edge and colour. In some, one colour lacks a row.
func Colouring(seed uint64) *model.Model {
	const nodes, colours = 13, 2
	s, paint := newSketch(seed, 0x636f6c), &model.Family{Name: "paint", Arity: 2}
	for v := range nodes {
		gain, once := s.draw(1, 9), map[int]float64{}
		for c := range colours {
			once[s.column(0, 1, true, -gain)] = 1
			paint.Labels = append(paint.Labels, strconv.Itoa(v), strconv.Itoa(c))
		}
		s.row(-inf, once, 1)
		for u := range v {
			for c := range colours * min(1, s.IntN(3)) {
				if s.IntN(400) > 0 {
					s.row(-inf, map[int]float64{u*colours + c: 1, v*colours + c: 1}, 1)
				}
			}
		}
	}
	m := s.model()
	m.Variables = []*model.Family{paint}
	for j := range m.Columns {
		m.Columns[j].Name = model.Name{Family: paint, Member: j}
	}
	return m
}
