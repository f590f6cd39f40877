package convert

import (
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

// A mention is a text in a notebook that may be a path, or a pattern of paths.
type mention struct {
	text   string
	dir    string // the current folder there, relative to the notebook's
	wordOf string // the longer text that it stands in, unless that is known to be a command
}

var (
	quoted    = regexp.MustCompile(`"[^"\n]+"|'[^'\n]+'`)
	shellWord = regexp.MustCompile("[^\\s\"'`<>|;&()=,]+")
)

// mentions returns the strings in the cells' Go, what their comments quote, and
// the words of their commands.
func mentions(parts []*part) []mention {
	var all []mention
	dirs := []string{"."}
	add := func(text, wordOf string) {
		for _, dir := range dirs { // a function may be called after a later %cd, or an earlier
			all = append(all, mention{text, dir, wordOf})
		}
	}
	addQuoted := func(text string) {
		for _, text := range quoted.FindAllString(text, -1) {
			add(text[1:len(text)-1], "")
		}
	}
	addWords := func(text, wordOf string) {
		addQuoted(text)
		for _, word := range shellWord.FindAllString(strings.ReplaceAll(text, "$GONB_DIR/", ""), -1) {
			add(word, wordOf)
		}
	}
	for _, p := range parts {
		if p.cell == nil {
			continue
		}
		for _, c := range p.cell.Commands {
			if c.Verb == cell.Chdir {
				dirs = append(dirs, dirs[len(dirs)-1]+"/"+c.Args[0])
			}
		}
	}
	for _, p := range parts {
		if p.cell == nil {
			continue
		}
		for _, c := range p.cell.Commands {
			switch c.Verb {
			case cell.Shell, cell.Script, cell.Env:
				addWords(strings.Join(c.Args, " ")+"\n"+c.Body, "")
			case cell.WriteFile, cell.AppendFile:
				addWords(c.Body, c.Body)
			}
		}
		addWords(strings.Join(p.cell.Args, " "), "")
		for tok, text := range literals(p.cell.Code()) {
			if tok == token.COMMENT {
				addQuoted(text)
			} else if text, err := strconv.Unquote(text); err == nil {
				add(text, "")
				addWords(text, text)
			}
		}
	}
	return all
}

// writers are the calls whose first argument is a file that they replace, which is then a result and no data.
var writers = []string{"os.Create(", "os.WriteFile(", "show.Save("}

// literals yields the strings and comments of Go source, except the names of files that it writes.
func literals(code string) func(yield func(token.Token, string) bool) {
	return func(yield func(token.Token, string) bool) {
		var s scanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(code))
		s.Init(file, []byte(code), nil, scanner.ScanComments)
		for {
			pos, tok, text := s.Scan()
			if slices.ContainsFunc(writers, func(call string) bool { return tok == token.STRING && strings.HasSuffix(code[:file.Offset(pos)], call) }) {
				continue
			}
			if tok == token.EOF || (tok == token.STRING || tok == token.COMMENT) && !yield(tok, text) {
				return
			}
		}
	}
}
