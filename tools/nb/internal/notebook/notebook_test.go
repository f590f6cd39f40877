package notebook

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// saved is laid out as Jupyter saves it, with a little of everything.
const saved = `{
 "cells": [
  {
   "attachments": {
    "a.png": {
     "image/png": "AAAA"
    }
   },
   "cell_type": "markdown",
   "id": "intro",
   "metadata": {},
   "source": [
    "Größe <b>&</b>\n",
    "∂f/∂x"
   ]
  },
  {
   "cell_type": "code",
   "execution_count": 1,
   "id": "one",
   "metadata": {
    "big": 12345678901234567890,
    "scale": 1.0
   },
   "outputs": [
    {
     "name": "stdout",
     "output_type": "stream",
     "text": [
      "a\n",
      "b\n"
     ]
    },
    {
     "data": {
      "image/png": "AAAA",
      "text/plain": [
       "a picture"
      ]
     },
     "metadata": {},
     "output_type": "display_data"
    },
    {
     "ename": "ERROR",
     "evalue": "no",
     "output_type": "error",
     "traceback": []
    }
   ],
   "source": []
  }
 ],
 "metadata": {},
 "nbformat": 4,
 "nbformat_minor": 5
}
`

func rewrite(t *testing.T, data []byte) []byte {
	t.Helper()
	n, err := Parse(data)
	if err != nil {
		t.Fatal(err)
	}
	out, err := n.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestEveryWayOfSavingGivesTheSameNotebook(t *testing.T) {
	utf16 := func(order unicode.Endianness) string {
		text, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(saved)
		return text
	}
	for name, text := range map[string]string{
		"as it is":        saved,
		"byte-order mark": "\ufeff" + saved,
		"CRLF":            strings.ReplaceAll(saved, "\n", "\r\n"),
		"UTF-16 LE":       utf16(unicode.LittleEndian),
		"UTF-16 BE":       utf16(unicode.BigEndian),
		"whole strings":   strings.Replace(saved, "[\n      \"a\\n\",\n      \"b\\n\"\n     ]", `"a\nb\n"`, 1),
		"nbformat 4.2":    strings.Replace(saved, `"nbformat_minor": 5`, `"nbformat_minor": 2`, 1),
	} {
		if got := rewrite(t, []byte(text)); string(got) != saved {
			t.Errorf("%s: got\n%s", name, got)
		}
	}
}

var faulty = map[string]string{
	"":                                    "the file is empty",
	saved[:200]:                           "cut short",
	saved + "}":                           "text follows",
	"[]":                                  "line 1: unexpected array",
	"{\n\n,}":                             "line 3: invalid character",
	`{"cells":[]}`:                        `no "nbformat"`,
	`{"nbformat":3}`:                      "nbformat 3.0 is not supported",
	`{"nbformat":4}`:                      `no "cells"`,
	"{\n\"Gr\xf6\xdfe\":1}":               "line 2 is not UTF-8",
	"{\n<<<<<<< HEAD\n":                   "merge conflict",
	`{"nbformat":4,"cells":[null]}`:       "entry 1",
	`{"nbformat":4,"cells":[{"id":"a"}]}`: "unknown cell type",
	`{"nbformat":4,"cells":[{"cell_type":"code","source":7}]}`:       "list of strings",
	`{"nbformat":4,"cells":[{"cell_type":"code","outputs":[null]}]}`: "no known type",
}

func TestFaultsAreNamed(t *testing.T) {
	for text, want := range faulty {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if _, err := Parse(make([]byte, MaxSize+1)); err == nil || !strings.Contains(err.Error(), "64 MiB") {
		t.Errorf("too large a file: got %v", err)
	}
}

const withoutIDs = `{"nbformat":4,"cells":[{"cell_type":"raw"},{"cell_type":"raw"},
	{"cell_type":"raw","id":"kept"},{"cell_type":"raw","id":"kept"},{"cell_type":"raw","id":"not valid"}]}`

func TestIDsAreStable(t *testing.T) {
	first := rewrite(t, []byte(withoutIDs))
	if !bytes.Equal(first, rewrite(t, []byte(withoutIDs))) || bytes.Count(first, []byte(`"kept"`)) != 1 {
		t.Errorf("got\n%s", first)
	}
}

func TestReplaceFollowsLinksAndKeepsPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege there")
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	n, _ := Parse([]byte(saved))
	for _, err := range []error{os.WriteFile(target, nil, 0o700), os.Symlink(target, link), n.Replace(link)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	data, _ := os.ReadFile(target)
	info, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(data) != saved || info.Mode().Perm() != 0o700 || len(entries) != 2 {
		t.Errorf("got mode %v, files %v and\n%s", info.Mode(), entries, data)
	}
}

// Whatever parses has valid, distinct ids, and is written in a form that stays.
func FuzzParse(f *testing.F) {
	f.Add([]byte(saved))
	f.Add([]byte(withoutIDs))
	for text := range faulty {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		n, err := Parse(data)
		if err != nil {
			return
		}
		seen := map[string]bool{}
		for _, c := range n.Cells {
			if seen[c.ID] || !validID.MatchString(c.ID) {
				t.Errorf("id %q", c.ID)
			}
			seen[c.ID] = true
		}
		once := rewrite(t, data)
		if twice := rewrite(t, once); !bytes.Equal(once, twice) {
			t.Errorf("written as\n%s\nand then as\n%s", once, twice)
		}
	})
}
