package table

import (
	"fmt"
	"strings"
	"testing"
)

// layOut writes twelve runs of height, width and stress. The format gets those,
// the run's number from 1, and a number from 0 that is shuffled.
func layOut(format string) string {
	var text strings.Builder
	for i := range 12 {
		height, width := 1.5+float64(i*7%12)/4, 2.0625+float64(i*5%12)/8
		fmt.Fprintf(&text, format+"\n", height, width, 10*height+width, i+1, (i*5+3)%12)
	}
	return text.String()
}

var (
	withSpaces = layOut("%.2[1]f %[2]v %[3]v")
	withCommas = layOut("%.2[1]f,%[2]v,%[3]v")
	beamInputs = Options{Inputs: uniform("width", "height")}
)

// layouts are one table as programs write it. The inputs file lists the inputs
// in another order, so that a match by position shows.
var layouts = []struct {
	name, text  string
	needsInputs bool // without them, the names are others
}{
	{"COMSOL, close names", "% Model:  beam.mph\n% height (mm)    width (mm) stress (MPa)\n" + withSpaces, false},
	{"COMSOL, CSV", "% Model,beam.mph\n% Date,\"Nov 15 2026, 10:00\"\n% height,width,\"stress (MPa), Point: 1\"\n" + withCommas, false},
	{"NumPy, commas over spaces", "# height, width, stress\n" + withSpaces, false},
	{"NumPy, no comment mark", "height,width,stress\n" + withSpaces, false},
	{"NumPy, spaces over commas", "height width stress\n" + withCommas, true},
	{"NumPy, units", "# height [mm] width [mm] stress [N / mm2]\n" + withSpaces, false},
	{"another comment mark", "* height width stress\n" + withSpaces, false},
	{"a mark that could be a cell", "-- height width stress\n" + withSpaces, false},
	{"a mark in a cell of its own", "#,height,width,stress\n" + withCommas, false},
	{"a mark in quotes", "\"# height\",\"width\",\"stress\"\n" + withCommas, false},
	{"numbered names", "# 1:height [2]width 3:stress\n" + withSpaces, false},
	{"Fluent", "(\"Iteration\" \"height\" \"width\" \"stress\")\n" + layOut("%[5]v %[1]v %[2]v %[3]v"), false},
	{"pandas, saved twice", ",Unnamed: 0.1,height,width,stress\n" + layOut("%[4]v,%[5]v,%[1]v,%[2]v,%[3]v"), false},
	{"pandas, printed", "   height width stress\n" + layOut("%[5]v  %[1]v %[2]v %[3]v") + "\n[12 rows x 3 columns]\n", false},
	{"caption", "# columns: height width stress\n" + withSpaces, false},
	{"remark below the header", "# height width stress\n# made by hand\n" + withSpaces, false},
	{"Tecplot", "TITLE = \"beam\"\nVARIABLES = \"height\", \"width\", \"stress\"\nZONE T=\"runs\", I=12, F=POINT\n" + withSpaces, false},
	{"ANSYS, a name a line", "# P1 - height [mm]\n# P2 - width [mm]\n# P3 - stress\nName,P1,P2,P3\n" + layOut("DP %[4]v,%[1]v,%[2]v,%[3]v"), true},
	{"ANSYS, names in another order", "#,P2 - width,P3 - stress,P1 - height\n#\nName,P1,P2,P3\nUnits,mm,mm,MPa\n" + layOut("DP %[4]v,%[1]v,%[2]v,%[3]v"), true},
	{"ANSYS, copied", "Name\tP1 - height\tP2 - width\tP3 - stress\nUnits\tmm\tmm\tMPa\n" + layOut("DP %[4]v\t%[1]v\t%[2]v\t%[3]v"), false},
	{"unknown units", "Height\tWidth\tStress\nZoll\tFuß\tPfund\n" + layOut("%[1]v\t%[2]v\t%[3]v"), false},
	{"unknown units between spaces", "height width stress\nhands palms stones\n" + withSpaces, false},
	{"three rows of words", "height,width,stress\nof beam,of flange,at root\nmm,mm,MPa\n" + withCommas, false},
	{"words in the first runs", "height,width,stress\nnominal,3,25.1\nlow,3,failed\n" + withCommas, false},
	{"word below a commented header", "# height width stress\nnominal 3 25.1\n" + withSpaces, false},
	{"R, row names", "height width stress\n" + layOut("%[5]v %[1]v %[2]v %[3]v"), false},
	{"R, row names and commas", "height,width,stress\n" + layOut("%[5]v,%[1]v,%[2]v,%[3]v"), false},
	{"R, matrix", "     height width stress\n" + layOut("[%[4]v,] %[1]v %[2]v %[3]v"), false},
	{"R, data.table", "    height width stress\n     <num> <num>  <num>\n" + layOut("%[4]v: %[1]v %[2]v %[3]v"), false},
	{"pandas, labels that repeat", "   height width stress\n" + layOut("0  %[1]v %[2]v %[3]v"), false},
	{"pandas, describe", ",height,width,stress\n" + layOut("%[5]v,%[1]v,%[2]v,%[3]v") + "mean,3,3,30\nmin,1,2,17\n25%,2,2,24\n75%,4,3,38\nmax,5,4,46\n", false},
	{"optiSLang, gaps", "Id,height,width,stress\n" + layOut("0.%[4]v1,%[1]v,%[2]v,%[3]v"), false},
	{"optiSLang, shuffled", "Id;height;width;stress\n" + layOut("0.%[5]v;%[1]v;%[2]v;%[3]v"), false},
	{"optiSLang, through a spreadsheet", "Id,height,width,stress\n" + strings.Replace(layOut("0.%[4]v,%[1]v,%[2]v,%[3]v"), "0.10,", "0.1,", 1), false},
	{"Minitab", "StdOrder,RunOrder,height,width,stress\n" + layOut("%[5]v,%[4]v,%[1]v,%[2]v,%[3]v"), false},
	{"log lines", "height,width,stress\n" + strings.ReplaceAll(withCommas, "625\n", "625\nwarning: residual=1e-3\n"), false},
	{"double spacing", "height,width,stress\n\n" + layOut("%[1]v,%[2]v,%[3]v\n"), false},
}

func TestLayouts(t *testing.T) {
	for _, c := range layouts {
		for _, opts := range []Options{beamInputs, {}} {
			if c.needsInputs && opts.Inputs == nil {
				continue
			}
			runs, err := parseRuns(textFile(c.text), nil, opts)
			if err != nil {
				t.Errorf("%s: %v", c.name, err)
				continue
			}
			names, x := append(runs.Inputs.Names(), runs.Outputs...), append(runs.X[0], runs.Y[0]...)
			want := map[string]float64{"height": 1.5, "width": 2.0625, "stress": 17.0625}
			for i, name := range names {
				for word, value := range want {
					if strings.Contains(strings.ToLower(name), word) && x[i] == value {
						delete(want, word)
					}
				}
			}
			if len(want) > 0 || len(names) != 3 || len(runs.X) != 12 {
				t.Errorf("%s: %d runs of %q, the first %v", c.name, len(runs.X), names, x)
			}
		}
	}
}

var doubtfulLayouts = []struct{ text, want string }{
	{"# h w s\n" + withSpaces, `no column for the input "width"; the columns are "h", "w", "s". If the comment on line 1 is no header`},
	{"# height width\n" + withSpaces, `line 1: "height width" could be a header`},
	{"# inputs: height width\n" + withSpaces, "could be a header"},
	{"# height and width\n" + withSpaces, "could be a header"},
	{"# column 1: height\n# column 2: width\n" + withSpaces, `line 2: "column 2: width" could be a header`},
	{"# plate thk applied force max stress\n" + withSpaces, "could be a header"},
	{"REM height width stress\n" + withSpaces, "could be a header"},
	{"? height width stress\n" + withSpaces, "could be a header"},
	{"my run height width u v\n" + layOut("%[4]v %[1]v %[2]v %[3]v %[3]v"), "could be a header"},
	{withCommas + "height,width,stress\n", `line 13: "height width stress" could be a header`},
	{"# height width stress\n" + withSpaces + "# width height mass\n1 2 3\n", "line 14: \"width height mass\" starts a second table"},
	{layOut("%[1]v %[2]v %[1]v\n%[2]v %[3]v"), "wrapped over 2 lines"},
	{layOut("%[1]v %[2]v %[1]v\n%[1]v %[2]v %[1]v\n%[2]v %[3]v"), "wrapped over 3 lines"},
	{layOut("%[4]v %[1]v %[2]v\n%[1]v %[2]v %[3]v"), "wrapped over 2 lines"},
	{"height width stress\n" + layOut("%[1]v %[2]v\n%[3]v"), "wrapped over 2 lines"},
	{"n height width\nstress\n" + layOut("%[4]v %[1]v %[2]v\n%[3]v"), "wrapped over 2 lines"},
	{"Columns 1 through 3\n" + withSpaces + "Columns 4 through 5\n" + layOut("%[1]v %[3]v"), "line 15: starts a second block of columns"},
	{"A =\n\n1.0e+03 *\n\n" + withSpaces, `line 3: "1.0e+03 *" scales the numbers`},
}

func TestDoubtfulLayoutsAreRefused(t *testing.T) {
	for _, c := range doubtfulLayouts {
		_, err := parseRuns(textFile(c.text), nil, beamInputs)
		checkError(t, err, c.want)
	}
	_, err := parseRuns(textFile(withSpaces), &file{name: "results", data: "# first drag then lift\n" + layOut("%[1]v %[3]v")}, Options{Outputs: []string{"lift", "drag"}, ByID: true})
	checkError(t, err, `results, line 1: "first drag then lift" could be a header`)
}

func TestBlocksAreNotRuns(t *testing.T) {
	for _, text := range []string{
		layOut("# height=%[1]v\n0 0\n1 %[3]v"),
		layOut("0 0\n0.5 %[1]v\n1 %[3]v\n"),
		layOut("time,v\n0,0\n0.5,%[1]v\n1,%[3]v"),
		"t v\n" + layOut("Run %[4]v\n0 0\n1 %[3]v"),
		"t\tv\n" + layOut("height: %[1]v\n%[2]v\t%[3]v"),
		"u v\n" + layOut("Step Information: Height=%[1]v\n%[2]v %[3]v"),
	} {
		_, err := parseRuns(textFile(text), nil, Options{})
		checkError(t, err, "the second of 12 blocks")
	}
	_, err := parseRuns(textFile(",run1,run2,run3,run4\na,1,2,3,4\nb,4,5,6,7\ny,7,8,9,1\n"), nil, Options{})
	checkError(t, err, "transpose it")
	_, err = parseRuns(textFile("a,b,y\n0,5,2,25,3,5\n1,5,2,75,4,5\n"), nil, Options{})
	checkError(t, err, "commas seem to mark decimals")
}

func TestWhatOnlyLooksLikeBlocksIsRead(t *testing.T) {
	for text, want := range map[string]int{
		layOut("0 %[4]v %[1]v\n1 %[4]v %[3]v\n"):                     24, // a grid, as gnuplot wants it
		"a,b,y\n" + layOut("%[1]v,%[2]v,%[3]v\n%[2]v,%[1]v"):         24, // every second run failed
		strings.Repeat(layOut("%[4]v %[1]v %[3]v"), 2):               24, // files joined
		"# seed=1\n" + withSpaces + "# seed=2\n" + withSpaces:        24,
		"a,b,y\n0,1,2\n" + withCommas:                                13, // a run, not column numbers
		withSpaces + layOut("%[1]v %[2]v") + withSpaces + withSpaces: 48,
	} {
		if runs, err := parseRuns(textFile(text), nil, Options{}); err != nil || len(runs.X) != want {
			t.Errorf("%.40q: %v", text, err)
		}
	}
}

func TestReadingsByPosition(t *testing.T) {
	for text, want := range map[string]string{
		"# made by numpy\n# rows: 12\n" + withSpaces:         `no header, so columns go by position; inputs column 1 as "width", column 2 as "height"; outputs column 3 as "y"; skipped lines 1, 2`,
		layOut("%[5]v,%[1]v,%[2]v,%[3]v"):                    `no header, so columns go by position; inputs column 2 as "width", column 3 as "height"; outputs column 4 as "y"; ids column 1`,
		",0,1,stress\n" + layOut("%[5]v0,%[1]v,%[2]v,%[3]v"): `header on line 1; inputs "0" as "width", "1" as "height"; outputs "stress"; unused column 1`,
		"    0 1 2\n" + layOut("%[5]v %[1]v %[2]v %[3]v"):    `header on line 1; inputs "0" as "width", "1" as "height"; outputs "2" as "y"; ids column 1`,
	} {
		runs, err := parseRuns(textFile(text), nil, beamInputs)
		if err != nil || runs.Readings[0].String() != "runs: "+want {
			t.Errorf("got  %v, %v\nwant %s", runs.Readings, err, want)
		}
	}
}

func TestWordsAboveColumnsThatGoByPositionGetAWarning(t *testing.T) {
	for _, opts := range []Options{{}, beamInputs} {
		runs, err := parseRuns(textFile("h w stress at 20 C\n"+withSpaces), nil, opts)
		if err != nil {
			t.Fatal(err)
		}
		checkWarnings(t, runs.Warnings, `line 1: "h w stress at 20 C" is taken as a title`)
	}
}

func TestEveryColumnIsNamed(t *testing.T) {
	samples := "run,material,a,b,minutes,empty\n1,oak,0.5,2,9\n2,steel,,3,8\n3,oak,0.25,1,7\n"
	runs, err := parseRuns(textFile(samples), &file{name: "results", data: "run,a,u,v\n1,0.5,7,1\n2,0,8,2\n3,0.25,9,3\n"}, Options{Inputs: ab, Outputs: []string{"v"}})
	const want = `[runs: header on line 1; inputs "a", "b"; ids "run"; unused "material", "minutes", "empty"; skipped line 3 ` +
		`results: header on line 1; outputs "v"; ids "run"; unused "a", "u"; skipped line 3]`
	if err != nil || fmt.Sprint(runs.Readings) != want {
		t.Errorf("got %v, %v", runs.Readings, err)
	}
}
