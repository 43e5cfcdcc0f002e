package mipfile

import (
	"strings"
	"testing"
)

const mpsStart = "NAME t\nROWS\n N o\n E c\nCOLUMNS\n x o 1 c 2\n m 'MARKER' 'INTORG'\n y c 3\n m 'MARKER' 'INTEND'\n"

// mpsWith returns a file with more sections from line 12 on.
func mpsWith(sections string) string { return mpsStart + "BOUNDS\n PL b y\n" + sections + "ENDATA\n" }

func changed(text, old, replacement string) string { return strings.Replace(text, old, replacement, 1) }

const fixedMPS = `NAME          two words
ROWS
 N  the cost
 L  row 1
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    café 1    the cost  1.5D+1                                          00000010
              row 1     -2             $ a remark
    MARK 2    'MARKER'                 'INTEND'
    x 2       row 1     3              the cost  4
RHS
              row 1     5
BOUNDS
 UP set 1     café 1    6
 FR           x 2
ENDATA
`

var mpsReadings = []reading{
	{mpsWith(""), "min o: 1 x; c: 2 x, 3 y in [0 0]; x [0 +Inf]; int y [0 +Inf]", ""},
	{fixedMPS, "min the cost: 15 café 1, 4 x 2; row 1: -2 café 1, 3 x 2 in [-Inf 5]; int café 1 [0 6]; x 2 [-Inf +Inf]", ""},
	{strings.ReplaceAll(mpsWith("RHS\nRHS c 4\n"), "\n ", "\n"), "c: 2 x, 3 y in [4 4]", ""},
	{changed(mpsWith(""), "ROWS", "OBJSENSE MAX\nROWS"), "max o: 1 x;", ""},
	{changed(mpsWith(""), "ROWS", "OBJSENSE\nMAXIMIZE\nROWS"), "max o: 1 x;", ""},
	{"OBJSENSE\n    MIN\n" + mpsWith(""), "min o: 1 x;", ""},
	{"*SENSE:Maximize\n" + mpsWith(""), "min o: 1 x;", "only a comment"},
	{mpsWith("RHS\n r o 10\n"), "min o: 1 x, -10;", ":13:6: the objective has the right side 10"},
	{"* Format:     Free MPS\n" + mpsWith("RHS\n r o 10\n"), "min o: 1 x, 10;", "since GLPK wrote"},
	{mpsWith("RHS\n o 0 c 4 $ a remark\n"), "min o: 1 x; c: 2 x, 3 y in [4 4]", ""},
	{mpsWith("RHS\n r c 4\nRANGES\n r c 2\n"), "in [4 6]", ""},
	{mpsWith("RHS\n r c 4\nRANGES\n r c -2\n"), "in [2 4]", ""},
	{mpsWith("RHS\n r c 4\nRANGES\n r c -1e30\n"), "in [-Inf 4]", ""},
	{changed(mpsWith("RHS\n r c 4\nRANGES\n r c -2\n"), "E c", "G c"), "in [4 6]", ""},
	{changed(mpsWith("RHS\n r c 4\nRANGES\n r c 2\n"), "E c", "L c"), "in [2 4]", ""},
	{changed(mpsWith("RHS\n r c 4\nRANGES\n r c 0\n"), "E c", "L c"), "in [4 4]", ""},
	{changed(mpsWith("RHS\n r c 1e30\n"), "E c", "L c"), "min o: 1 x; x [", ""},
	{mpsWith("RHS\n r c 4\n s c 5\n"), "in [4 4]", `only the first set, "r"`},
	{mpsWith(" UP other x 4\n UP other y 4\n"), "x [0 +Inf]; int y [0 +Inf]", "(and 1 more like it)"},
	{changed(mpsWith(""), "E c", "N c"), "min o: 1 x; x [", `the row "c" is ignored`},
	{"OBJNAME c\n" + changed(mpsWith(""), "E c", "N c"), "min c: 2 x, 3 y; x [", ""},
	{changed(mpsWith(""), "N o", "G o"), "min obj: ; o: 1 x in [0 +Inf]", ""},
	{mpsWith(" UP b x -2\n"), "x [-Inf -2]", "negative upper bound"},
	{mpsWith(" UP b x -2\n LO b x 0\n"), "x [0 -2]", ""},
	{mpsWith(" UP b x 0\n"), "x [0 0]", ""},
	{mpsWith(" MI b x\n"), "x [-Inf +Inf]", ""},
	{mpsWith(" LO b x -1e20\n UP b x Infinity\n"), "x [-Inf +Inf]", ""},
	{mpsWith(" FX x 2\n"), "x [2 2]", ""},
	{mpsWith(" BV x 1\n"), "int x [0 1]", ""},
	{mpsWith(" LI b x 0.5\n UI b x 2.9999999999999996\n"), "int x [1 3]", ""},
	{mpsWith(" BV b x\n UP b x 0\n"), "int x [0 0]", "second upper bound"},
	{mpsStart + "ENDATA", "int y [0 1]", "read as binary"},
	{mpsStart + "BOUNDS\n LO b y 2\nENDATA", "int y [2 +Inf]", ""},
	{mpsWith("SOS\nQUADOBJ\n"), "min o: 1 x;", ""},
	{"ROWS\n N 1\n L 2\n G 3\nCOLUMNS\n 007 1 1 2 2 3 3\n 7 2 0\nBOUNDS\n FR 1 7\nENDATA", "2: 2 007 in [-Inf 0]; 3: 3 007 in [0 +Inf]; 007 [0 +Inf]; 7 [-Inf +Inf]", ""},
}

var mpsRefusals = []refusal{
	{mpsWith("QUADOBJ\n x x 1\n"), 12, "quadratic terms (QUADOBJ)"},
	{mpsWith("QCMATRIX c\n x x 1\n"), 12, "(QCMATRIX)"},
	{mpsWith("") + "NAME t\nQMATRIX\n x x 1\nENDATA\n", 14, "(QMATRIX)"},
	{mpsWith("SOS\n S1 SOS s 1\n"), 12, "special ordered sets"},
	{mpsWith("CSECTION k 0 QUAD\n x\n"), 12, "cones"},
	{mpsWith("indicators\n IF c y 1\n"), 12, "indicator constraints"},
	{changed(mpsWith(""), "COLUMNS", "LAZYCONS\n L d\nCOLUMNS"), 5, "lazy constraints"},
	{changed(mpsWith(""), "COLUMNS", "USERCUTS\n L d\nCOLUMNS"), 5, "user cuts"},
	{mpsWith("BRANCH\n"), 12, `unknown section "BRANCH"`},
	{mpsWith(" SC b x 4\n"), 12, "semicontinuous"},
	{changed(mpsWith(""), "INTORG", "SOSORG"), 7, "special ordered sets"},
	{changed(mpsWith(""), "N o", "N o 2 1 0 0"), 3, "several objectives"},
	{mpsStart, 9, "without ENDATA"},
	{mpsWith("") + mpsWith(""), 14, "after ENDATA"},
	{mpsWith("") + " UP b x 1\n", 13, "after ENDATA"},
	{changed(mpsWith(""), "c 2", "o 2"), 6, "second value"},
	{mpsWith("RHS\n r c 1\n r c 2\n"), 14, "second value"},
	{changed(mpsWith(""), "E c", "E o"), 4, "already a row"},
	{mpsStart + " x o 1\nENDATA", 10, "must stay together"},
	{changed(mpsWith(""), "c 2", "d 2"), 6, `no row "d"`},
	{mpsWith(" UP b z 1\n"), 12, `no column "z"`},
	{mpsWith(" UP b x\n"), 12, "expected a number"},
	{mpsWith(" LO b x 1e30\n"), 12, "no number can meet"},
	{mpsWith("RHS\n r c 1e30\n"), 13, "no number can meet"},
	{mpsWith("RANGES\n r o 1\n"), 13, "cannot have a range"},
	{changed(mpsWith(""), "c 2", "c NaN"), 6, "expected a number"},
	{changed(mpsWith(""), "c 2", "c 2,5"), 6, "expected a number"},
	{changed(mpsWith(""), "c 2", "c 0x1p2"), 6, "expected a number"},
	{changed(mpsWith(""), "c 2", "c 1e20"), 6, "infinite"},
	{changed(mpsWith(""), " x ", " \x1bx "), 6, "cannot be printed"},
	{changed(mpsWith(""), "ROWS", "OBJSENSE\nROWS"), 2, "MAX or MIN"},
	{changed(fixedMPS, "row 1     5", "row 2     5"), 12, `no row "row 2"`},
	{"item,cost\n", 1, "expected NAME or ROWS"},
}

func TestMPS(t *testing.T)         { testReadings(t, "a.mps", mpsReadings) }
func TestMPSRefusals(t *testing.T) { testRefusals(t, "a.mps", mpsRefusals) }
