//go:build !nolpsolve && !android && !ios && (((linux || darwin) && (amd64 || arm64)) || (windows && amd64))

package lpsolve

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/ebitengine/purego"
)

func load() (*library, error) {
	names, folders, advice := platform()
	if path := os.Getenv("OWAC_LPSOLVE"); path != "" {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = fileIn(path, names)
		}
		lib, err := bind(path)
		if err != nil {
			return nil, fmt.Errorf("cannot load the lp_solve library that OWAC_LPSOLVE names: %w; correct or unset it, and if need be %s", err, advice)
		}
		return lib, nil
	}
	if program, err := os.Executable(); err == nil {
		folders = append(folders, filepath.Dir(program))
	}
	problem := "is not installed"
	for _, folder := range folders {
		for _, name := range names {
			path := filepath.Join(folder, name)
			lib, err := bind(path)
			if err == nil {
				return lib, nil
			}
			if _, missing := os.Stat(path); missing == nil && folder != "" {
				problem = fmt.Sprintf("cannot be loaded (%v)", err)
			}
		}
	}
	return nil, fmt.Errorf("the lp_solve library %s; %s, or set OWAC_LPSOLVE to the path of %s", problem, advice, names[0])
}

// fileIn returns the path of the first name that the folder holds, or else of the very first.
func fileIn(folder string, names []string) string {
	for _, name := range names {
		if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
			return filepath.Join(folder, name)
		}
	}
	return filepath.Join(folder, names[0])
}

// platform returns the library's file names and its usual folders, where ""
// leaves the search to the system.
func platform() (names, folders []string, advice string) {
	switch runtime.GOOS {
	case "windows":
		return []string{"lpsolve55.dll"}, filepath.SplitList(os.Getenv("PATH")),
			"unpack lp_solve 5.5's dev_win64 archive from SourceForge next to owac.exe"
	case "darwin":
		return []string{"liblpsolve55.dylib"}, []string{"/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"},
			"install it with `brew install lp_solve`"
	}
	// Some systems have the plain name only in their package for developers.
	return []string{"liblpsolve55.so", "liblpsolve55.so.0"}, []string{"/usr/lib/lp_solve", "", "/usr/local/lib", "/usr/lib64", "/home/linuxbrew/.linuxbrew/lib"},
		"install it with `sudo apt-get install lp-solve` (Debian, Ubuntu) or `sudo dnf install lpsolve` (Fedora)"
}

func bind(path string) (*library, error) {
	find, err := open(path)
	if err != nil {
		return nil, err
	}
	lib := &library{}
	for _, f := range []struct {
		name     string
		function any
	}{
		{"lp_solve_version", &lib.version}, {"make_lp", &lib.makeLP}, {"delete_lp", &lib.deleteLP},
		{"add_columnex", &lib.addColumn}, {"set_constr_type", &lib.setRowKind}, {"set_rh", &lib.setRowSide},
		{"add_constraintex", &lib.addRow}, {"del_constraint", &lib.deleteRow}, {"set_rh_range", &lib.setRowRange},
		{"set_bounds", &lib.setBounds}, {"set_int", &lib.setInteger}, {"set_basis", &lib.setBasis},
		{"set_timeout", &lib.setTimeout},
		{"set_outputfile", &lib.setOutputFile}, {"set_mip_gap", &lib.setGap}, {"set_verbose", &lib.setVerbose},
		{"set_scaling", &lib.setScaling}, {"set_simplextype", &lib.setSimplexType}, {"set_pivoting", &lib.setPivoting},
		{"set_improve", &lib.setImprove}, {"set_anti_degen", &lib.setAntiDegen},
		{"set_bb_depthlimit", &lib.setDepthLimit}, {"set_solutionlimit", &lib.setSolutionLimit},
		{"set_bb_rule", &lib.setBranchRule}, {"set_bb_floorfirst", &lib.setFloorFirst},
		{"set_epsint", &lib.setEpsInt}, {"set_epsb", &lib.setEpsPrimal}, {"set_epspivot", &lib.setEpsPivot},
		{"set_negrange", &lib.setSplitFrom}, {"put_abortfunc", &lib.putAbort}, {"put_msgfunc", &lib.putMessage},
		{"solve", &lib.solve}, {"get_variables", &lib.getVariables}, {"get_dual_solution", &lib.getDuals},
		{"get_basis", &lib.getBasis}, {"get_working_objective", &lib.workingObjective},
		{"get_total_nodes", &lib.nodes}, {"get_max_level", &lib.depth}, {"get_total_iter", &lib.pivots},
	} {
		address, err := find(f.name)
		if err != nil {
			return nil, fmt.Errorf("%s is not lp_solve 5.5, as it lacks %s", path, f.name)
		}
		purego.RegisterFunc(f.function, address)
	}
	keepFreedMemory(find)
	lib.onAbort = purego.NewCallback(lib.shouldAbort)
	lib.onMessage = purego.NewCallback(lib.noteProgress)
	return lib, nil
}

// keepFreedMemory stops glibc from handing memory back to the system at once.
// lp_solve shrinks and regrows its arrays at every solve, and the page faults
// would cost as much as the simplex.
func keepFreedMemory(find func(string) (uintptr, error)) {
	const trimThreshold, mmapThreshold, size = -1, -3, 16 << 20
	if address, err := find("mallopt"); err == nil {
		var mallopt func(option, value int32) int32
		purego.RegisterFunc(&mallopt, address)
		mallopt(trimThreshold, size)
		mallopt(mmapThreshold, size)
	}
}
