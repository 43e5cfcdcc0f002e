package mipfile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// smpsNotes says so if the MPS file at path is the core of a stochastic program,
// which is known by the file of its scenarios beside it.
func smpsNotes(path string) []string {
	stem, _ := splitName(path)
	for _, extension := range []string{".sto", ".stoch", ".stoc"} {
		upper := strings.ToUpper(extension)
		for _, ending := range []string{extension, upper, extension + ".gz", upper + ".gz"} {
			if info, err := os.Stat(filepath.Join(filepath.Dir(path), stem+ending)); err == nil && !info.IsDir() {
				return []string{fmt.Sprintf("Only the core of this SMPS problem, %s, is solved: the scenarios in %s are not read.",
					filepath.Base(path), info.Name())}
			}
		}
	}
	return nil
}
