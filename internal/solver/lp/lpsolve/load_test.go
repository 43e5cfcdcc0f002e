//go:build !nolpsolve && !android && linux && (amd64 || arm64)

package lpsolve

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestLibraryWithAVersionInItsName(t *testing.T) {
	names, folders, _ := platform()
	at := slices.IndexFunc(folders, func(folder string) bool {
		_, err := os.Stat(fileIn(folder, names))
		return err == nil
	})
	if at < 0 {
		t.Skip("the lp_solve library is not in a usual folder")
	}
	folder := t.TempDir()
	if err := os.Symlink(fileIn(folders[at], names), filepath.Join(folder, "liblpsolve55.so.0")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("OWAC_LPSOLVE", folder)
	if _, err := load(); err != nil {
		t.Error(err)
	}
}
