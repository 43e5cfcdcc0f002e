package lp

import (
	"os"
	"strconv"
)

var Pivots, Evals, Cuts int

func Tune(name string, standard float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("T_"+name), 64); err == nil {
		return v
	}
	return standard
}
