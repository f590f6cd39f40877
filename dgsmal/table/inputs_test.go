package table

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

func grouped(in dgsmal.Input, group string) dgsmal.Input {
	in.Group = group
	return in
}

var (
	a01, b02       = dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 2)
	plain          = dgsmal.Inputs{a01, b02}
	normalA        = dgsmal.Inputs{dgsmal.Normal("a", 0, 1), b02}
	discrete       = dgsmal.Inputs{dgsmal.Integer("layers", 2, 8), dgsmal.Choice("climate", "cold", "mild", "hot")}
	skewed         = dgsmal.Inputs{dgsmal.Exponential("e", 4, 0), dgsmal.Beta("b", 0, 10, 2, 3), dgsmal.Gamma("g", 4, 0.5, 0), dgsmal.Gumbel("m", 5, 2)}
	cutOff         = dgsmal.Inputs{dgsmal.Normal("n", 5, 2).Cut(0, math.Inf(1)), dgsmal.Gamma("g", 2, 3, 0).Cut(math.Inf(-1), 9), dgsmal.LogNormal("l", 0, 1).Cut(0.5, 4)}
	standardGumbel = dgsmal.Gumbel("m", -0.5772156649015329*(math.Sqrt(6)/math.Pi), math.Sqrt(6)/math.Pi)
	everyDist      = dgsmal.Inputs{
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
		"from 135 to 164; if 5 and 0.05 are the mean and sd of x itself, write lognorm_moments as"},
	{"lognormal by its logarithm", "name,dist,mu,sigma\nspan,lognormal,5,0.05\n", dgsmal.Inputs{dgsmal.LogNormal("span", 5, 0.05)}, ""},
	{"SALib's lognormal", "span 5 0.05 NA lognorm\n", dgsmal.Inputs{dgsmal.LogNormal("span", 5, 0.05)}, ""},
	{"discrete", "layers 2 8 NA int\nclimate cold mild hot NA choice # outside\n", discrete, ""},
	{"discrete with commas", "layers,2,8,NA,Integer\nclimate,cold,mild,hot,,categorical\n", discrete, ""},
	{"words after a choice", "climate cold mild hot NA choice at the site\nlayers 2 8 NA int of glass\n", dgsmal.Inputs{discrete[1], discrete[0]}, "line 1: what follows the distribution|line 2: what follows the distribution"},
	{"discrete under SALib's header", "name,lower,upper,group,dist\nlayers,2,8,NA,int\nclimate,cold,mild,hot,NA,choice\n", discrete, ""},
	{"levels in one cell", "layers 2 8 int\nclimate cold|mild|hot choice\n", discrete, "line 1: the fourth column"},
	{"levels as a list", "name,dist,min,max,choices\nlayers,int,2,8,\nclimate,,,,\"['cold', 'mild', 'hot']\"\n", discrete, ""},
	{"levels column", "name;dist;lower;upper;levels\nlayers;int;2;8\nclimate;choice;;;cold | mild | hot\n", discrete, ""},
	{"only levels", "name,levels\nm,a/b|c\nsize,10|20|50\n", dgsmal.Inputs{dgsmal.Choice("m", "a/b", "c"), dgsmal.Choice("size", "10", "20", "50")}, ""},
	{"levels like headings", "mode low high NA choice\n'air speed' 1|2|5 NA choice\n#c x y NA choice\n", dgsmal.Inputs{dgsmal.Choice("mode", "low", "high"), dgsmal.Choice("air speed", "1", "2", "5")}, "line 3"},
	{"a choice in a group", "c none 'cast iron' G choice\na 0 1 G\n", dgsmal.Inputs{grouped(dgsmal.Choice("c", "none", "cast iron"), "G"), grouped(a01, "G")}, ""},
	{"a level or a group", "c x y z choice\n", dgsmal.Inputs{grouped(dgsmal.Choice("c", "x", "y"), "z")}, `"z" is taken as the group`},
	{"groups named in Greek", "a 0 1 alpha\nb 0 2 beta\nc 0 1 alpha\n", dgsmal.Inputs{grouped(a01, "alpha"), grouped(b02, "beta"), grouped(dgsmal.Uniform("c", 0, 1), "alpha")}, `"beta" is taken as a group`},
	{"skewed", "e 4 NA expon\nb 0 10 2 3 NA beta\ng 4 0.5 NA gamma\nm 5 2 NA gumbel\n", skewed, ""},
	{"skewed by name", "e NA exponential rate=0.25\nb 0 10 NA beta alpha=2 beta=3\ng NA gamma mean=2 sd=1\nm loc=5 scale=2 NA gumbel_r\n", skewed, ""},
	{"skewed by header", "name,dist,lower,upper,alpha,beta,rate,mean,loc,scale\ne,exp,,,,,,4\nb,beta,0,10,2,3\ng,gamma,,,4,,2\nm,Gumbel,,,,,,,5,2\n", skewed, ""},
	{"beta in two orders", "b 2 5 10 20 NA beta\n", dgsmal.Inputs{dgsmal.Beta("b", 2, 5, 10, 20)}, "from 2 to 5, with the shapes 10 and 20"},
	{"cut", "n 5 2 NA norm min=0\ng 2 3 NA gamma max=9\nl 0 1 NA lognorm min=0.5 max=4\n", cutOff, ""},
	{"truncated", "n 0 inf 5 2 NA truncnorm\ng -inf 9 2 3 NA truncgamma\nl 0.5 4 0 1 NA truncated_lognormal\n", cutOff, ""},
	{"cut by bounds", "name,dist,min,max,mu,sigma,shape,scale\nn,normal,0,,5,2\ng,gamma,,9,,,2,3\nl,lognormal,0.5,4,0,1\n", cutOff, ""},
	{"bounded and cut", "name,dist,lower,upper,mode,cut_upper\nt,triang,2,6,3,5\n", dgsmal.Inputs{dgsmal.Triangular("t", 2, 6, 0.25).Cut(math.Inf(-1), 5)}, ""},
	{"Gumbel under mu", "name,dist,mu,sigma\nm,gumbel,0,1\n", dgsmal.Inputs{standardGumbel}, "mu is taken as its mean, so its median is -0.1643"},
	{"Gumbel with mu=", "m NA gumbel μ=0 sd=1\n", dgsmal.Inputs{standardGumbel}, "its median is -0.1643"},
	{"Gumbel under its mean", "name,dist,mean,sigma\nm,gumbel,0,1\n", dgsmal.Inputs{standardGumbel}, ""},
	{"SALib's problem", `{"num_vars": 2, "names": ["a", "b"], "bounds": [[0, 1], [0.0, 2e0]], "groups": null, "outputs": ["y"]}`, plain, ""},
	{"SALib's problem in Python", "# the wing\nproblem = {\n    'names': ('a', 'b'),\n    'bounds': [[0., 1], (0, 2), # it's b\n],  # mm\n    'dists': ['norm', 'unif'],\n}\n", normalA, ""},
	{"SALib's problem, pasted", "```json\n// wing\n" + `{"num_vars": 2.0, "names": ["a", "b"], "bounds": [["0", "1"], [0, 2]]}` + "\n```\n", plain, ""},
	{"SALib's problem in full", "\ufeff{\r\n\"names\": [\"l\", \"n\", \"g\", \"c\", \"t\", \"w\", \"f\"],\r\n" + `"bounds": [[1, 100], [5, 2], [0, 0.5], [0, 10, 5, 2], [2, 6, 0.25], [2, 3, 1], [10, 10]],
		"dists": ["logunif", "norm", "lognorm", "truncnorm", "triang", "weibull", "unif"], "groups": ["l", "n", "g", "c", "t", "G", "f"]}`, everyDist, ""},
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

func TestParametersThatAreWorkedOut(t *testing.T) {
	// A lognormal with mean 10 and sd 10 has σ² = ln 2; one with a 5% quantile of 1 and a 95% one of 100 has the median 10.
	byMoments, byQuantiles := dgsmal.LogNormal("k", 1.956012, 0.832555), dgsmal.LogNormal("k", 2.302585, 1.399872)
	for text, want := range map[string]dgsmal.Input{
		"k 10 10 NA lognorm_moments":                     byMoments,
		"name,dist,mean,sd\nk,lognormal-mean-sd,10,10":   byMoments,
		"k 5% 1 95% 100 NA lognorm_quantiles":            byQuantiles,
		"k 1 100 NA lognorm_quantiles":                   byQuantiles,
		"k NA lognormal q05=1 q95=100":                   byQuantiles,
		"name,dist,median,P95\nk,lognormal,10,100":       byQuantiles,
		"name,dist,mean,sd\nk,gumbel,1.154431,2.565100":  dgsmal.Gumbel("k", 0, 2),
		"name,dist,min,max,mean,sd\nk,beta,10,20,14,2.0": dgsmal.Beta("k", 10, 20, 2, 3),
	} {
		inputs, _, _, err := parseInputs(textFile(text))
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		numbers := func(in dgsmal.Input) []float64 {
			return []float64{in.Lower, in.Upper, in.Mean, in.SD, in.Shape, in.Shape2, in.Scale, in.Location}
		}
		if got := inputs[0]; got.Dist != want.Dist || !floats.EqualApprox(numbers(got), numbers(want), 1e-5) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

var badInputsFiles = []struct{ text, want string }{
	{"name,dist,mu,beta\nm,gumbel,5,2\n", "no number for location"},
	{`{"num_vars": 3, "names": ["a", "b"], "bounds": [[0, 1], [0, 2]]}`, "it has 2 names and 2 bounds"},
	{`{"names": ["a", "b"], "bounds": [[0, 1], [0, 2]], "dists": ["norm"]}`, `as many "bounds", "groups", "dists"`},
	{`{"names": ["a"], "bounds": [[0, 1, 2]]}`, `runs: input "a": unif takes 2 numbers`},
	{`{"names": ["a", "a"], "bounds": [[0, 1], [0, 2]]}`, `two inputs are named "a"`},
	{`{"names": ["a"], "bounds": [[-pi, pi]]}`, "this is not SALib's problem"},
	{`{"a": [0, 1]}`, `"names"`},
	{"g 9.81\n", "to fix the input, give its value twice"},
	{"cultivar c52\n", `fixed as "climate cold NA choice"`},
	{"day d16 d20\n", "a choice is written"},
	{"# nothing\n", "holds no inputs"},
	{"a 0 1\na 0 2\n", `line 2: the name "a" is on line 1 too`},
	{"a nan inf\n", `line 1: input "a": lower is "nan"`},
	{"a -pi pi\nb 0 1\n", `line 1: input "a": lower is "-pi"`},
	{"a 0\nb 0 1\n", "line 1"},
	{"a 0 1\nb 2 1\n", `line 2: input "b": the lower bound 2 is above`},
	{"k 0 1 NA logunif\n", `input "k": a log-uniform input needs a lower bound above 0`},
	{"a 0 1 NA cauchy\n", `unknown distribution "cauchy"; known:`},
	{"a 0 1 NA truncnorm\n", "truncnorm takes 4 numbers"},
	{"a 0 1 NA triang\n", "triang takes 3 numbers"},
	{"Stage 1 5 10\nb 0 1\n", "quote a name that ends in a number"},
	{"a 0 1 normal\nb 0 1 shear\n", "may be a distribution, or a group"},
	{"a 1 1,000\n", `"1,000" may be 1 or 1000`},
	{"a,1 mm,2 cm\n", "mixes units"},
	{"name,lower,upper,mean,sd\na,0,1,0.5,0.1\n", "sd is given but no distribution"},
	{"a 0 1 NA beta\n", "both shapes must be above 0"},
	{"n 1.5 8 NA int\n", "whole numbers"},
	{"n 1 8 NA int min=2\n", "only a continuous distribution"},
	{"c on off choice\n", `"off" stands where the group does`},
	{"c light heavy none choice\n", `"none" stands where the group does`},
	{"c 10 20 50 choice\n", `"50" stands where the group does`},
	{"c on on NA choice\n", `two levels are named "on"`},
	{"a 0 1\nc cold hot\n", "a choice is written"},
	{"name,dist,lower,upper\nc,choice,0,1\n", "a choice needs levels"},
	{"name,dist,levels\nc,int,1|2|5\n", "int has no levels"},
	{"k 0.05 9 0.95 1 NA lognorm_quantiles\n", "values above 0 that rise"},
	{"k -1 1 NA lognorm_moments\n", "own mean and sd are above 0"},
	{"name,dist,q05,median,q95\nk,lognormal,1,2,4\n", "two quantiles, not 3"},
	{"k 0 1 NA norm min=3 max=2\n", "nothing is left"},
	{"k 0 1 NA norm sd=2\n", "given twice"},
	{"name,dist,alpha,beta\nk,gamma,2,3\n", "no number for scale"},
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
	{"name,dist,mean,sd\nE,lognormal,210000,9000\n", "write lognorm_moments"},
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

func TestChangesAreSpeltAsTheStudyIs(t *testing.T) {
	own := dgsmal.Inputs{dgsmal.Uniform("t", 0, 1), dgsmal.Uniform("T", 0, 1), grouped(dgsmal.Uniform("air speed", 0, 1), "Flow"), dgsmal.Choice("Climate", "cold", "Hot")}
	changed := dgsmal.Inputs{dgsmal.Choice("CLIMATE", "hot", "wet"), grouped(dgsmal.Uniform("Air_Speed", 0, 2), "flow"), dgsmal.Uniform("T", 0, 3), dgsmal.Uniform("other", 0, 4)}
	want := dgsmal.Inputs{dgsmal.Choice("Climate", "Hot", "wet"), grouped(dgsmal.Uniform("air speed", 0, 2), "Flow"), changed[2], changed[3]}
	if got := Respell(changed, own); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
