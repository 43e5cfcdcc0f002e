package mipfile

import "testing"

// lpWith returns a file with more rows or sections from line 5 on.
func lpWith(rest string) string {
	return "Minimize\n o: x + 2 y\nSubject To\n c: x - y >= 1\n" + rest + "End\n"
}

var lpReadings = []reading{
	{lpWith(""), "min o: 1 x, 2 y; c: 1 x, -1 y in [1 +Inf]; x [0 +Inf]; y [0 +Inf]", ""},
	{"max 3x+2e1y-4\nst\nx+y=<3\n-x=>-2 end", "max obj: 3 x, 20 y, -4; R1: 1 x, 1 y in [-Inf 3]; R2: -1 x in [-2 +Inf]", ""},
	{"Minimize\n obj:\nSubject To:\n 2 e1 < 1\n R1: e1 > 0\nEnd", "min obj: ; R1_: 2 e1 in [-Inf 1]; R1: 1 e1 in [0 +Inf]", ""},
	{"Minimize\n x + 2 x + -1 y - - y + 10\nEnd", "min obj: 3 x, 10; x [0 +Inf]; y", ""},
	{"Minimize\n o: x\n\\* constant term = -10 *\\\nEnd", "min o: 1 x, -10;", "GLPK"},
	{lpWith(" d: y - 1 + x >= 2\n"), "d: 1 x, 1 y in [3 +Inf]", ""},
	{lpWith(" d: 2 <= x + 1 <= 5\n e: 5 >= y >= -inf\n"), "d: 1 x in [1 4]; e: 1 y in [-Inf 5]", ""},
	{lpWith(" d: >= -1\n e: 0 >= 1\n f: 0 x = 2\n"), "d:  in [-1 +Inf]; e:  in [1 +Inf]; f:  in [2 2]", ""},
	{lpWith(" 1-a : x[1,-2]\n + 3\n y(a,b)\n <=\n 4\n"), "1-a: 1 x[1,-2], 3 y(a,b) in [-Inf 4]", ""},
	{lpWith(" end: bin + gen + 2 st <= 1\n bounds >= 2\nBounds\n gen free\nGeneral\n bin\n st\n"), "int bin [0 +Inf]; gen [-Inf +Inf]; int st [0 +Inf]; bounds [0 +Inf]", ""},
	{lpWith(" d: bin >= 0\nGeneral\nbin\ny\n"), "int y [0 1]", "also the name of a column"},
	{lpWith("Bounds\n -infinity <= x <= -2\n 1e30 >= y >= 3\n"), "x [-Inf -2]; y [3 +Inf]", ""},
	{lpWith("Bounds\n x = 2\n -3 <= y\n z FREE\n"), "x [2 2]; y [-3 +Inf]; z [-Inf +Inf]", ""},
	{lpWith("Bounds\n x <= -2\n"), "x [0 -2]", "no solution"},
	{lpWith("Bounds\n x <= -2\n x Free\n"), "x [-Inf -2]", "which is kept"},
	{lpWith("Bounds\n x = 0\n y <= 2.5\nBin\n x\nGen\n y\nsemi\n"), "int x [0 0]; int y [0 2]", ""},
	{lpWith("Bounds\n x free\nBinaries\n x y\n"), "int x [0 1]; int y [0 1]", "beyond 0 and 1"},
	{lpWith("Integers\n z\n"), "int z [0 +Inf]", "occurs nowhere before"},
	{lpWith("Integers\n x\n"), "int x [0 +Inf]", "under Integers"},
	{lpWith("Bounds\n x <= 9\n y <= +inf\nInt\n x y\n"), "int x [0 9]; int y [0 +Inf]", ""},
	{"\\Problem name: by CBC\n\n" + lpWith("Integers\n x\n"), "int x [0 +Inf]", ""},
	{lpWith("Bounds\n X <= 4\n"), "X [0 4]", `did you mean "x"`},
	{lpWith(" d: steel >= 1\nBounds\n steal free\n"), "steal [-Inf +Inf]", `did you mean "steel"`},
	{lpWith(" d: steel >= 1\nBounds\n steel <= 4\n steal <= 4\n"), "steal [0 4]", ""},
	{lpWith(" d: x1 >= 1\nBounds\n x2 <= 4\n"), "x2 [0 4]", ""},
	{"Minimize\n o: prodcut\nSubject To\n c: product >= 1\nEnd", "1 prodcut", `did you mean "product"`},
	{"Minimize\n o: ship_a + ship_b\nSubject To\n c: ship_a >= 1\nEnd", "1 ship_b", ""},
	{lpWith(" d: X + y >= 1\n"), "1 X", "occurs only here"},
	{"\\ Compiled by owac.\n" + lpWith(" d: X + y >= 1\n"), "1 X", ""},
	{lpWith(" d: X + y >= 1\n e: X <= 3\n"), "1 X", ""},
	{lpWith(" d: x–y >= 1\n"), "1 x–y", "no operator"},
	{lpWith(" d: x/2 >= 1\n"), "1 x/2", "no operator"},
	{lpWith(" d: x² >= 1\n"), "1 x²", "no operator"},
	{lpWith(" d: 2×z >= 1\n"), "2 ×z", "no operator"},
	{lpWith(" d: 2\u2009x >= 1\n"), "2 \u2009x", "no operator"},
	{lpWith(" d: 2,5x >= 1\n"), "2 ,5x", "no operator"},
	{lpWith(" d: 3(x + y) >= 1\n"), "3 (x", "no operator"},
	{lpWith(" d: x/2 >= 1\nBounds\n x/2 >= 0\n"), "1 x/2", ""},
	{lpWith(" d: north–south + km/h + x(y,−1) + x[y] >= 1\n"), "1 north–south", ""},
}

var lpRefusals = []refusal{
	{"Minimize\n o: x + [ x ^ 2 ] / 2\nEnd", 2, "quadratic terms"},
	{lpWith(" d: [ x * y ] <= 1\n"), 5, "quadratic terms"},
	{lpWith(" d: x * y <= 1\n"), 5, "quadratic terms"},
	{lpWith(" d: x^2 <= 1\n"), 5, "quadratic terms"},
	{lpWith(" d: x = 1 -> y <= 1\n"), 5, "indicator constraints"},
	{lpWith(" d: x = 1\n -> y <= 1\n"), 6, "indicator constraints"},
	{lpWith("SOS\n s: S1:: x:1 y:2\n"), 5, "special ordered sets"},
	{lpWith(" s: S1:: x:1 y:2\n"), 5, "special ordered sets"},
	{lpWith("General\n x\nSemi-Continuous\n y\n"), 7, "semicontinuous"},
	{lpWith("General\n x\nSemi Integers\n y\n"), 7, "semicontinuous"},
	{lpWith("semis\n y\n"), 5, "semicontinuous"},
	{lpWith("Lazy Constraints\n d: x <= 1\n"), 5, "lazy constraints"},
	{lpWith("User Cuts\n d: x <= 1\n"), 5, "user cuts"},
	{lpWith("General Constraints\n d: x = MAX ( y )\n"), 5, "general constraints"},
	{"Minimize multi-objectives\n a: Priority=1\n x\nEnd", 1, "several objectives"},
	{"/* a */\nmin: x;\n", 1, "lp_solve's LP format"},
	{"max: 3x + 2y;\nc1: x <= 2;\n", 1, "lp_solve's LP format"},
	{lpWith(" d: x >= y\n"), 5, "a number on the right side"},
	{lpWith(" d: x >= 2 y\n e: x >= 1\n"), 5, "one number"},
	{lpWith(" d: x >= 2 + 1\n"), 5, "one number"},
	{lpWith(" d: x y >= 2\n"), 5, "expected a sign"},
	{lpWith(" d: 2 * y >= 2\n"), 5, "expected a sign"},
	{lpWith(" d: 1 <= x >= 2\n"), 5, "two limits"},
	{lpWith(" d: 1.2.3 x >= 2\n"), 5, "expected a number"},
	{lpWith(" d: x + inf >= 2\n"), 5, "not a name"},
	{lpWith(" d: 2 x−y >= 2\n"), 5, "Unicode minus"},
	{lpWith(" d: x − y >= 2\n"), 5, "Unicode minus"},
	{lpWith(" d: x >= −2\n"), 5, "Unicode minus"},
	{lpWith(" c: x >= 2\n"), 5, "already a row"},
	{lpWith("Bounds\n x >= 1e30\n"), 6, "no number can meet"},
	{lpWith("") + "x >= 1\n", 6, "after End"},
	{"Minimize\n x\nSubject To\n x >= 1\n", 4, "without End"},
	{"x + y", 1, "expected Minimize or Maximize"},
}

func TestLP(t *testing.T)         { testReadings(t, "a.lp", lpReadings) }
func TestLPRefusals(t *testing.T) { testRefusals(t, "a.lp", lpRefusals) }
