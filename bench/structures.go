package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// structures shows how the methods for recourse and for choices grow with the model.
func (b *bench) structures() error {
	header("model", "size", "method", "seconds", "MB")
	for _, c := range [][2]string{
		{"two-stage", "K=200"}, {"two-stage", "K=2000"}, {"fair-assignment", "n=25"}, {"fair-assignment", "n=50"}, {"fair-assignment", "n=100"},
	} {
		runs, megabytes := make([]solved, b.peerSeeds), 0.0
		for i := range runs {
			var err error
			runs[i], err = b.solve(b.limit, filepath.Join(fieldFolder, c[0]+".owa"), "--set", c[1], "--seed", strconv.Itoa(i+1), "--solver", "builtin")
			if err != nil {
				return err
			}
			megabytes = max(megabytes, runs[i].megabytes)
		}
		row(c[0], strings.Replace(c[1], "=", " = ", 1), runs[0].plan, times(runs...), figure(megabytes))
	}
	fmt.Println(starNote)
	return nil
}
