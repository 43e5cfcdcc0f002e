// Package coinsamples gives tests the Netlib and MIPLIB problems that come with
// COIN-OR's CoinUtils, and their published optima.
package coinsamples

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/owac/owac/internal/files/mipfile"
	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/testsupport/testmodel"
	"github.com/owac/owac/model"
)

// Sample is a minimisation with a known optimum.
type Sample struct {
	Name    string
	Optimum float64
	Integer bool
}

// All lists the linear programs, and then the integer ones.
func All() []Sample {
	return []Sample{
		{"afiro", -464.75314286, false},
		{"brandy", 1518.5098965, false},
		{"e226", -18.751929066 + 7.113, false}, // the published value leaves out the constant
		{"finnis", 172791.06559, false},
		{"p0033", 3089, true},
		{"lseu", 1120, true},
		{"p0201", 7615, true},
		{"p0548", 8691, true},
	}
}

// Load reads the sample. Without the samples, it ends the test as testmodel.RequireFound does.
func (s Sample) Load(t testing.TB) *model.Model {
	t.Helper()
	path := filepath.Join(Folder(t), s.Name+".mps")
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	file, err := mipfile.Read(t.Context(), path, data, limits.Set{})
	if err != nil {
		t.Fatal(err)
	}
	return file.Model
}

// Folder returns the folder of the samples, or ends the test as Load does.
func Folder(t testing.TB) string {
	t.Helper()
	var folders []string
	for _, prefix := range []string{"/usr", "/usr/local", "/opt/homebrew", "/home/linuxbrew/.linuxbrew"} {
		folders = append(folders, prefix+"/share/coin/Data/Sample", prefix+"/opt/coinutils/share/coinutils/coin/Data/Sample")
	}
	if folder, err := exec.Command("pkg-config", "--variable=datadir", "coindatasample").Output(); err == nil {
		folders = append(folders, strings.TrimSpace(string(folder)))
	}
	for _, folder := range folders {
		if _, err := os.Stat(filepath.Join(folder, "afiro.mps")); err == nil {
			return folder
		}
	}
	testmodel.RequireFound(t, errors.New("the CoinUtils samples were not found"))
	return ""
}
