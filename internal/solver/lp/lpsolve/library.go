// Package lpsolve drives the system's lp_solve 5.5 library, which it loads on
// first use: as a simplex engine for branch-and-cut, or as a whole MIP solver.
package lpsolve

import (
	"fmt"
	"sync"
)

// handle is a pointer to one of the library's problems.
type handle uintptr

// library holds the C functions. They number rows and columns from 1, and
// row 0 is the objective.
type library struct {
	version  func(major, minor, release, build *int32)
	makeLP   func(rows, columns int32) handle
	deleteLP func(handle)

	addColumn   func(h handle, count int32, coefs *float64, rows *int32) bool
	setRowKind  func(h handle, row, kind int32) bool
	setRowSide  func(h handle, row int32, side float64) bool
	addRow      func(h handle, count int32, coefs *float64, cols *int32, kind int32, side float64) bool
	deleteRow   func(h handle, row int32) bool
	setRowRange func(h handle, row int32, width float64) bool
	setBounds   func(h handle, col int32, lower, upper float64) bool
	setInteger  func(h handle, col int32, on bool) bool
	setBasis    func(h handle, basis *int32, nonbasic bool) bool

	setOutputFile                                      func(h handle, name string) bool
	setGap                                             func(h handle, absolute bool, gap float64)
	setVerbose, setScaling, setSimplexType             func(handle, int32)
	setPivoting, setImprove, setAntiDegen              func(handle, int32)
	setDepthLimit, setSolutionLimit, setTimeout        func(handle, int32)
	setBranchRule, setFloorFirst                       func(handle, int32)
	setEpsInt, setEpsPrimal, setEpsPivot, setSplitFrom func(handle, float64)
	putAbort                                           func(h handle, callback uintptr, w *watch)
	putMessage                                         func(h handle, callback uintptr, w *watch, mask int32)

	solve            func(handle) int32
	getVariables     func(handle, *float64) bool
	getDuals         func(handle, *float64) bool
	getBasis         func(h handle, basis *int32, nonbasic bool) bool
	workingObjective func(handle) float64
	nodes, pivots    func(handle) int64
	depth            func(handle) int32

	// A process can make only so many callbacks, so all problems share these.
	onAbort, onMessage uintptr
	// Making and deleting a problem set global variables of the library.
	lifetime sync.Mutex
}

// Values from lp_lib.h.
const (
	kindAtMost, kindAtLeast, kindEqual = 1, 2, 3

	resultOptimal, resultSuboptimal, resultInfeasible, resultUnbounded = 0, 1, 2, 3

	scaleNone, scaleGeometric, scaleEquilibrate, scaleIntegers = 0, 4, 64, 128
	primalThenPrimal, dualThenPrimal                           = 5, 6
	priceDantzig, priceDevex, priceAdaptive                    = 1, 2, 32
	improveSolution, improveDualFeasible, improveThetaGap      = 1, 2, 4
	perturbNever, perturbOnTrouble                             = 0, 1 | 4 | 8 | 16

	branchByPseudocost, branchToNearest         = 5, 2
	messageRelaxed, messageFirst, messageBetter = 16, 128, 512

	infinity = 1e30
)

var loaded = sync.OnceValues(load)

// Version loads the library. The error says how to install it.
func Version() (string, error) {
	lib, err := loaded()
	if err != nil {
		return "", err
	}
	var major, minor, release, build int32
	lib.version(&major, &minor, &release, &build)
	return fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build), nil
}
