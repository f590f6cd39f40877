package convert

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheFilesThatANotebookNamesGoWithIt(t *testing.T) {
	root := t.TempDir()
	for name := range strings.SplitSeq("shared.csv|here/runs.csv|here/my runs.csv|here/other.ipynb|here/sim.sh|"+
		"here/raw/1.txt|here/raw/2.txt|here/raw/.git/x|here/raw/deep/3.dat", "|") {
		check(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o755))
		check(t, os.WriteFile(filepath.Join(root, name), []byte(name), 0o644))
	}
	for source, want := range map[string]string{
		`const a = "runs.csv"`:                             ". runs.csv",
		"const a = `./my runs.csv`":                        ". my runs.csv",
		`const a, b = "../shared.csv", "runs.csv"`:         "here here/runs.csv shared.csv",
		`const a = "raw"`:                                  ". raw/1.txt raw/2.txt raw/deep/3.dat",
		`const a = "raw/*.txt"`:                            ". raw/1.txt raw/2.txt",
		`const a = "raw/%d.txt"`:                           ". raw/1.txt raw/2.txt",
		`const a = "bash sim.sh raw"`:                      ". sim.sh",
		`const a = 1 // reads "runs.csv", and not sim.sh`:  ". runs.csv",
		`!wc -l <runs.csv "my runs.csv"`:                   ". my runs.csv runs.csv",
		"%% -table=runs.csv\nprint()":                      ". runs.csv",
		"%cd raw\nconst a = \"1.txt\"":                     ". raw/1.txt",
		"%%\nos.Create(`runs.csv`); os.Open(`sim.sh`)":     ". sim.sh",
		`const a, b, c, d, e = "", ".", "..", "*", "%d"`:   ".",
		`const a, b = "other.ipynb", "the raw DGSM"`:       ".",
		"const a = `" + filepath.Join(root, "here") + "/`": ".",
	} {
		parts, err := partsOf(t, source)
		check(t, err)
		files, err := (&Folder{dir: root}).dataFiles(filepath.Join(root, "here"), parts)
		check(t, err)
		var list data
		check(t, json.Unmarshal(files[dataList].bytes, &list))
		if got := strings.Join(append([]string{list.Folder}, list.Files...), " "); got != want {
			t.Errorf("%q: got the folder and files %q, want %q", source, got, want)
		}
		for _, name := range list.Files {
			if held := string(files[dataFolder+"/"+name].bytes); !strings.HasSuffix(held, name) {
				t.Errorf("%q: the copy of %s holds %q", source, name, held)
			}
		}
	}
}

func TestTooMuchDataIsRefused(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "huge.bin"), nil, 0o644))
	check(t, os.Truncate(filepath.Join(dir, "huge.bin"), maxData+1))
	parts, err := partsOf(t, `const a = "huge.bin"`)
	check(t, err)
	if _, err := (&Folder{dir: dir}).dataFiles(dir, parts); err == nil || !strings.Contains(err.Error(), "huge.bin") {
		t.Errorf("got %v", err)
	}
}
