package table

import (
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
)

func grouped(in dgsmal.Input, group string) dgsmal.Input {
	in.Group = group
	return in
}

var (
	a01, b02  = dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 2)
	plain     = dgsmal.Inputs{a01, b02}
	normalA   = dgsmal.Inputs{dgsmal.Normal("a", 0, 1), b02}
	everyDist = dgsmal.Inputs{
		dgsmal.LogUniform("l", 1, 100), dgsmal.Normal("n", 5, 2), dgsmal.LogNormal("g", 0, 0.5),
		dgsmal.TruncatedNormal("c", 0, 10, 5, 2), dgsmal.Triangular("t", 2, 6, 0.25),
		grouped(dgsmal.Weibull("w", 2, 3, 1), "G"), dgsmal.Uniform("f", 10, 10),
	}
)

var inputsFiles = []struct {
	name, text string
	want       dgsmal.Inputs
	warnings   string
}{
	{"spaces", "a 0 1\nb 0 2\n", plain, ""},
	{"semicolons", "a;0;1\n\nb;0;2", plain, ""},
	{"commas", "a, 0, 1\nb, 0, 2\n", plain, ""},
	{"comment first", "# name lower upper\na 0 1\n#c 0 3\nb 0 2\n", plain, `line 3: "#c 0 3" is left out as a comment`},
	{"aligned", "a   0  1\nb  0    2\n", plain, ""},
	{"spaces and tabs", "a 0 1\nb\t0\t2\n", plain, ""},
	{"header", "name,lo,hi\na,0,1\nb,0,2\n", plain, ""},
	{"inline comments", "a 0 1 # mA, at 20 C\nb 0 2 #V\n", plain, ""},
	{"inline comments after commas", "a,0,1 # mA\nb,0,2,#V\n", plain, ""},
	{"trailing space", "a 0 1 \nb 0 2 \n", plain, ""},
	{"empty group", "a,0,1,\nb,0,2,\n", plain, ""},
	{"no groups", "a 0 1 NA unif\nb 0 2 b\n", plain, ""},
	{"BOM", "\ufeffa 0 1\r\nb 0 2\r\n", plain, ""},
	{"units row and fence", "```csv\nname,lower,upper\n,mm,mm\na,0,1\nb,0,2\n```\n", plain, ""},
	{"totals", "name,lower,upper\na,1,2\nb,1,3\nTotal,2,5\n", dgsmal.Inputs{dgsmal.Uniform("a", 1, 2), dgsmal.Uniform("b", 1, 3)}, "line 4: left out"},
	{"stray byte", "débité\xb5 0 1\n", dgsmal.Inputs{dgsmal.Uniform("débitéµ", 0, 1)}, "line 1: not UTF-8"},
	{"title", "Wing study\na 0 1\nb 0 2\n", plain, "line 1"},
	{"further columns", "a 0 1 NA unif mm\nb 0 2\n", plain, "line 1: what follows"},
	{"columns in any order", "Wing study\nMax;Unit;Parameter;Min\n1;mm;a;0\n2,0;;b;0\n", plain, ""},
	{"aligned header", "name  lower bound  upper bound  description\na  0  1  chord of the wing\nb  0  2\n", plain, ""},
	{"unknown column", "name,lower,upper,log\na,0,1,no\nb,0,2,\n", plain, `"log": not used`},
	{"distributions under another heading", "name,type,min,max\nk,loguniform,1,10\nb,uniform,0,2\n", dgsmal.Inputs{dgsmal.LogUniform("k", 1, 10), b02}, `"type" is taken as the column dist`},
	{"numbers that are not used", "name,min,max,scale,value\na,0,1,1000,0.5\nb,0,2,,1\n", plain, `line 2: input "a" is unif, so its scale is not used`},
	{"percent of what", "name,mean,sd\nk,50,10%\n", dgsmal.Inputs{dgsmal.Normal("k", 50, 0.1)}, `"10%" is read as 0.1`},
	{"unknown header in a comment", "# name nominal tolerance\na 0 1\nb 0 2\n", plain, "line 1: could be a header"},
	{"a phrase as a name", "% by weight of Cr,0,1\n# cells in the mesh,2,8\nb,0,2\n", dgsmal.Inputs{dgsmal.Uniform("% by weight of Cr", 0, 1), b02}, "line 1: \"% by|line 2: \"# cells"},
	{"pandas' column numbers and more", "name,0,1,group\na,0,1,\nb,0,2,\n", plain, "is taken as a header"},
	{"colours", "\x1b[1;32ma\x1b[0m 0 1\nb 0 2\n", plain, ""},
	{"ragged groups", "a 0 1 G\nb 0 2\n", dgsmal.Inputs{grouped(a01, "G"), b02}, "line 1: the fourth column (\"G\") is taken as a group"},
	{"several tabs", "a\t\t0\t1\nb\t\t0\t2\n", plain, ""},
	{"log scale", "name,min,max,scale\nk,1,10,log\nb,0,2,linear\n", dgsmal.Inputs{dgsmal.LogUniform("k", 1, 10), b02}, ""},
	{"one group", "a 0 1 G\nb 0 2 G\n", dgsmal.Inputs{grouped(a01, "G"), grouped(b02, "G")}, ""},
	{"numbered groups", "a 0 1 1\nb 0 2 1\n", dgsmal.Inputs{grouped(a01, "1"), grouped(b02, "1")}, "taken as groups"},
	{"group named after an input", "a 0 1 NA\nb 0 2 a\n", dgsmal.Inputs{grouped(a01, "a"), grouped(b02, "a")}, ""},
	{"group named like a distribution", "a 0 1 normal unif\n", dgsmal.Inputs{grouped(a01, "normal")}, ""},
	{"distribution", "a 0 1 NA norm\nb 0 2 NA unif\n", normalA, ""},
	{"distribution in the fourth column", "a 0 1 norm\nb 0 2 unif\n", normalA, "lines 1, 2: the fourth column"},
	{"SALib's numbers under a header", "name,lower,upper,dist\na,0,1,Normal\nb,0,2,\n", normalA, "mean and sd"},
	{"short forms", "t 4 0.25 NA triang\nw 2 3 NA weibull\n", dgsmal.Inputs{dgsmal.Triangular("t", 0, 4, 0.25), dgsmal.Weibull("w", 2, 3, 0)}, "line 1: as in SALib"},
	{"every distribution", "l 1 100 NA logunif\nn 5 2 NA norm\ng 0 0.5 NA lognorm\nc 0 10 5 2 truncnorm\nt 2 6 0.25 NA triang\nw 2 3 1 G weibull\nf 10 10\n", everyDist, ""},
	{"every distribution by header", "name,dist,lower,upper,mean,sd,mode,shape,scale,location,value,group\nl,log-uniform,1,100\nn,,,,5,2\ng,lognormal,-,-,0,0.5\n" +
		"c,truncnorm,0,10,5,2\nt,triang,2,6,,,3\nw,Weibull,,,,,,2,3,1,,G\nf,,,,,,,,,,10\n", everyDist, ""},
	{"decimal commas", "a 0,5 1,250\n", dgsmal.Inputs{dgsmal.Uniform("a", 0.5, 1.25)}, ""},
	{"names with spaces", "'wall size' 0 1\ndébit d'eau 0 2\nLayer 1   0  3\n", dgsmal.Inputs{
		dgsmal.Uniform("wall size", 0, 1), dgsmal.Uniform("débit d'eau", 0, 2), dgsmal.Uniform("Layer 1", 0, 3)}, ""},
	{"names with numbers", "Layer 1\t0\t1\nValve #2\t0\t2\n", dgsmal.Inputs{dgsmal.Uniform("Layer 1", 0, 1), dgsmal.Uniform("Valve #2", 0, 2)}, ""},
	{"pandas' column numbers", "name,0,1\na,0.0,1.0\nb,0.0,2.0\n", plain, "line 1: \"name 0 1\" is taken as a header"},
	{"pandas' column numbers and no name", ",0,1\na,0,1\nb,0,2\n", plain, "is taken as a header"},
	{"pandas' three column numbers", "0,1,2\na,0,1\nb,0,2\n", plain, "is taken as a header"},
	{"pandas' column numbers under any word", "a 0 1\nb 0.0 2.0\n", plain, `line 1: "a 0 1" is taken as an input, though`},
	{"groups spelt alike", "a 0 1 Geo unif\nb 0 2 geo. unif\n", dgsmal.Inputs{grouped(a01, "Geo"), grouped(b02, "geo.")}, `line 2: "geo." is taken as another group than "Geo"`},
	{"an input called factor", "factor 0 1\nb 0 2\n", dgsmal.Inputs{dgsmal.Uniform("factor", 0, 1), b02}, ""},
	{"names under another heading", "Nr,Größe,min,max,unit\n1,a,0,1,mm\n2,b,0,2,N\n", plain, ""},
	{"names as symbols", "min,max,symbol\n0,1,a\n0,2,b\n", plain, ""},
	{"header in a comment", "# name max min remark\na 1 0 chord\nb 2 0 span\n", plain, ""},
	{"percent in SALib's file", "%Cr 0 1\nb 0 2\n", dgsmal.Inputs{dgsmal.Uniform("%Cr", 0, 1), b02}, `line 1: "%Cr" is taken as an input`},
	{"percent as the comment mark", "% Wing study\na,0,1\n%c,0,3\nb,0,2\n", plain, `line 3: "%c 0 3" is left out as a comment`},
	{"commented out above the header", "#c,0,3\nname,lower,upper\n// d,0,4\na,0,1\nb,0,2\n", plain, `line 3: "// d 0 4" is left out`},
	{"lognormal by its moments", "name,dist,mean,sd\nspan,lognormal,5,0.05\n", dgsmal.Inputs{dgsmal.LogNormal("span", 5, 0.05)},
		"from 135 to 164; if 5 and 0.05 are the mean and sd of x itself, write 1.60939 and 0.00999975 in columns headed mu and sigma"},
	{"lognormal by its logarithm", "name,dist,mu,sigma\nspan,lognormal,5,0.05\n", dgsmal.Inputs{dgsmal.LogNormal("span", 5, 0.05)}, ""},
	{"SALib's lognormal", "span 5 0.05 NA lognorm\n", dgsmal.Inputs{dgsmal.LogNormal("span", 5, 0.05)}, ""},
	{"names like headings", "mu 0 1\nsigma 0 2\n", dgsmal.Inputs{dgsmal.Uniform("mu", 0, 1), dgsmal.Uniform("sigma", 0, 2)}, ""},
}

func TestInputsFiles(t *testing.T) {
	for _, c := range inputsFiles {
		t.Run(c.name, func(t *testing.T) {
			got, _, warnings, err := parseInputs(textFile(c.text))
			if err != nil || !slices.Equal(got, c.want) {
				t.Errorf("got  %v, %v\nwant %v", got, err, c.want)
			}
			checkWarnings(t, warnings, c.warnings)
		})
	}
}

var badInputsFiles = []struct{ text, want string }{
	{"# nothing\n", "holds no inputs"},
	{"a 0 1\na 0 2\n", `line 2: the name "a" is on line 1 too`},
	{"a nan inf\n", `line 1: input "a": lower is "nan"`},
	{"a -pi pi\nb 0 1\n", `line 1: input "a": lower is "-pi"`},
	{"a 0\nb 0 1\n", "line 1"},
	{"a 0 1\nb 2 1\n", `line 2: input "b": the lower bound 2 is above`},
	{"k 0 1 NA logunif\n", `input "k": a log-uniform input needs a lower bound above 0`},
	{"a 0 1 NA beta\n", `unknown distribution "beta"; known:`},
	{"a 0 1 NA truncnorm\n", "truncnorm takes 4 numbers"},
	{"a 0 1 NA triang\n", "triang takes 3 numbers"},
	{"Stage 1 5 10\nb 0 1\n", "quote a name that ends in a number"},
	{"a 0 1 normal\nb 0 1 shear\n", "may be a distribution, or a group"},
	{"a 1 1,000\n", `"1,000" may be 1 or 1000`},
	{"a,1 mm,2 cm\n", "mixes units"},
	{"name,lower,upper,mean,sd\na,0,1,0.5,0.1\n", "sd is given but no distribution"},
	{"name,dist,lower,upper,mean,sd\na,norm,0,1,0.5,0.1\n", "use truncnorm"},
	{"name,min,lower,upper\na,0,0,1\n", "both give the lower"},
	{"factor,0,1\nb,0,2\n", "line 1: \"factor 0 1\" may be an input, or a header"},
	{"Name,Mittelwert,Streuung\na,0,1\n", "line 1: \"Name Mittelwert Streuung\" could be a header"},
	{"name nominal spread\na 0 1\n", "could be a header"},
	{",a,b\nlower,0,0\nupper,1,2\n", "could be a header"},
	{"unit,lower,upper\nmm,0,1\n", `no column is headed "name"`},
	{"Einheit,min,max\nmm,0,1\nN,0,2\n", `no column is headed "name"`},
	{"type,min,max\nuniform,0,1\nlogunif,1,2\n", `no column is headed "name"`},
	{"name,5%,95%\na,0,1\n", "may be an input, or a header"},
	{"key,0,1\na,0.0,1.0\n", "may be an input, or a header"},
	{"lower,upper,Einheit\n0,1,mm\n", `no column is headed "name"`},
	{"name,dist,mean,sd\nE,lognormal,210000,9000\n", "write 12.2539 and 0.0428375"},
}

func TestBadInputsFiles(t *testing.T) {
	for _, c := range badInputsFiles {
		_, _, _, err := parseInputs(textFile(c.text))
		checkError(t, err, c.want)
	}
}

func TestEveryLineOfAnInputsFileIsNamed(t *testing.T) {
	_, reading, _, err := parseInputs(textFile("Wing study\nname,min,max,unit\n,mm,mm\na,0,1,m\n# later\n\nb,0,2\n"))
	if want := `runs: header on line 2; inputs "a", "b"; unused "unit"; skipped lines 1, 3, 5`; err != nil || reading.String() != want || reading.Inputs[1].Line != 7 {
		t.Errorf("got %+v, %v", reading, err)
	}
}
