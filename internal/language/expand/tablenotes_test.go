package expand

import (
	"strings"
	"testing"
)

func TestRowsThatFitAreData(t *testing.T) {
	long := withDefault(longModel)
	checkLayouts(t, []layoutCase{
		{"a source above years", listModel, "", "node,cap\nSource,unlimited\n2001,5\n2002,6\n", "Source=1 2001=1 2002=1", ""},
		{"a shift above hours", long, "", "shift,size\nDay,\n1400,5\n2200,6\n", "Day=9 1400=5 2200=6", ""},
		{"a floor with a letter", listModel, "", "room,floor,note\nLab,1,noisy\nLobby,G,\nOffice,2,\nHall,4,\n", "Lab=1 Lobby=1 Office=1 Hall=1", ""},
		{"a third option", long, "", "option,size\n(a) build,3\n(b) rent,4\n(c) Do nothing,\n", "(a) build=3 (b) rent=4 (c) Do nothing=9", ""},
		{"seeds", long, "", "team,size\n# 1 seed,3\nb,4\n# top seed,\n", "# 1 seed=3 b=4 # top seed=9", ""},
		{"a filing", listModel, "", "task,after\nDraft,\nSign,Draft\nCopyright filing 2025,\n", "Draft=1 Sign=1 Copyright filing 2025=1", ""},
		{"a long first task", listModel, "", "task,after\nObtain the building permit,\nDig,Obtain\nRoof,Dig\n", "", ""},
		{"kinds of shift", listModel, "", "Shift type\nDay\nEvening\n", "Day=1 Evening=1", ""},
		{"cars", listModel, "", "model name\nGolf 1.4\nPolo 1.2\n", "Golf 1.4=1 Polo 1.2=1", ""},
		{"a financial year", wideModel, "", "unit 1,10,11,12,1,2,3\nnorth,10,20,50,7,8,9\nsouth,30,40,80,9,6,5\n", "", ""},
		{"an average scenario", longModel, "", "scenario,size\nlow,80\nhigh,120\naverage,100\n", "low=80 high=120 average=100", ""},
		{"the farmer's", wideModel, "", "scenario,wheat,corn\naverage,2.5,3\ngood,3,3.6\nbad,2,2.4\n", "", ""},
		{"Max works most", wideModel, "", "name,hours,rate\nAnn,38,21\nBob,20,24\nCid,35,19\nMax,38,24\n", "", ""},
	})
}

func TestStrongEvidenceWarns(t *testing.T) {
	const returns = "AAPL,GLD\n0.031,-0.012\n0.024,0.015\n0.027,-0.006\n"
	checkLayouts(t, []layoutCase{
		{"no header above whole numbers", listModel, "", "Ann,30,40\nBob,45,35\nCid,50,20\n", "", "doubtful-header"},
		{"no header above a matrix", wideModel, "", "Ann,1.5,2.5,4.25\nBob,4.1,1.2,3.5\nCid,5.5,1.1,2.0\n", "", "doubtful-header"},
		{"a total of more rows", longModel, "", "land,size\nTotal,450\nDE,83\nFR,68\n", "", "total-as-member"},
		{"a total with a noun", longModel, "", "item,size\na,13\nb,24\nc,35\nTotal cost,202\n", "", "total-as-member"},
		{"a column of sums", wideModel, "", "item,q1,q2,q3,q4,FY\na,11,12,13,14,50\nb,41,52,63,74,230\n", "", `total-as-member … "FY"`},
		{"a column of two sums", wideModel, "", "item,H1,H2,FY\na,111,123,234\nb,41,52,93\nc,7,8,15\n", "", "total-as-member"},
		{"a larger whole", longModel, "", "land,size\nWorld,8000\nDE,83\nFR,68\nIT,59\n", "", `note: … "World" … may be a summary`},
		{"the largest firm", longModel, "", "firm,size\nShell,10\nBP,12\nEni,5\nTotal Energies,40\n", "",
			`note: … "Total Energies" … may be a summary`},
		{"titles that fit a list", listModel, "", "Staff list\nAcme Ltd\n\nWorker\nAnn\nBob\nCy\n", "",
			`note: … looks like a title above the header "Worker"`},
		{"titles that fit a table", listModel, "", "Report,Staff\nAuthor,Ann\n\nWorker,Team\nAnn,red\nBob,blue\n", "",
			`note: … header(4)`},
		{"a lone Date", listModel, "", "k,size\nDate,\n1,5\n2,6\n3,7\n", "", `note: … "Date" is read as data`},
		{"no keys", wideModel, "", returns, "", `no-key-column … key("AAPL")`},
		{"no keys, as stated", wideModel, "key(AAPL)", returns, "0.031,GLD=-0.012 0.024,GLD=0.015 0.027,GLD=-0.006", ""},
		{"doses as keys", longModel, "", "dose,size\n0.5,1.25\n1.5,2.5\n4.5,3.5\n", "0.5=1.25 1.5=2.5 4.5=3.5", ""},
	})
}

func TestWhatIsLeftOutIsNoted(t *testing.T) {
	const shares = "Price,Close,Close,Volume,Volume\nTicker,AAA,BBB,AAA,BBB\nDate,,,,\n2024-01-02,100,50,900,700\n"
	oneColumn := strings.Replace(wideModel, `set I from "d.csv" columns @`, `set I = {"A"}`, 1)
	checkLayouts(t, []layoutCase{
		{"titles", longModel, "", "Parts\nin stock\n" + sizes, sizeValues, `note: … d.csv:1: the rows "Parts", "in stock" are left out … "item" on line 3`},
		{"a footer", longModel, "", sizes + "Source: us,\n1) rounded up,\n", sizeValues, `note: … d.csv:4: the rows "Source: us", "1) rounded up" are left out`},
		{"a copyright below options", longModel, "", "option,size\n(a) build,3\n(b) rent,4\n(c) Acme 2024\n",
			"(a) build=3 (b) rent=4", `note: … "(c) Acme 2024" is left out`},
		{"a sentence set apart", longModel, "", sizes + "\nAll sizes are in metres,\n", sizeValues, `note: … "All sizes are in metres" is left out`},
		{"a footer that is kept", listModel, `keep("Source: us")`, sizes + "Source: us,\n", "bolt=1 nut=1 Source: us=1", ""},
		{"a row of units", longModel, "", "year,size\nUnit,kg\n2001,5\n", "2001=5", `note: … "Unit" is taken into the header`},
		{"a unit that is kept", listModel, "keep(Unit)", "year,size\nUnit,kg\n2001,5\n", "Unit=1 2001=1", ""},
		{"a group", strings.ReplaceAll(wideModel, "columns", "columns value(Close)"), "", shares, "", `note: … the column "Volume" is left out`},
		{"row numbers", longModel, "", ",item,size\n0,bolt,2.5\n1,nut,3\n", sizeValues, "note: … column 1 has no name"},
		{"a spare column", oneColumn, "", matrix, "low,A=2.5 high,A=3", `note: … the column "B" is left out`},
		{"a skipped row", longModel, "skip(Total)", sizes + "Total,5.5\n", sizeValues, `note: … d.csv:4: the row "Total" is left out`},
		{"a stated header", longModel, "header(2)", "a,1\n" + sizes, sizeValues, "note: … d.csv:2: all above this line is left out"},
		{"a lower table", longModel, "table(1)", sizes + "\n" + sizes, sizeValues, "note: … d.csv:5: another table starts here"},
	})
	if got := readWith(t, wideModel, "", matrix); got.notes != "" {
		t.Errorf("a plain table draws %s", got.notes)
	}
}

func TestTrueAndFalse(t *testing.T) {
	const flags = "item,size\na,True\nb,FALSE\n"
	where := func(condition string) string {
		return `set I from "d.csv"; param size[I] from "d.csv"; var x[i in I where ` + condition + `]; minimize z: 0;`
	}
	checkLayouts(t, []layoutCase{
		{"as numbers", longModel, "", flags, "a=1 b=0", ""},
		{"as a condition", where("size[i]"), "", flags, "a=0", "unused"},
		{"compared with a number", where("size[i] == 0"), "", flags, "b=0", "unused"},
		{"compared with text", where(`size[i] == "True"`), "", flags, "a=0", "unused"},
		{"among other words", where("size[i] == 1"), "", flags + "c,Maybe\nd,1\n", "d=0", "unused"},
	})
}
