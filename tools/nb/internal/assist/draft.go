package assist

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
)

const (
	header = "package main;"
	mark   = "ʘʘ" // letters that keep the cursor's place while the commands are cut out
)

// A draft is the Go of a cell that is being typed, on either side of the cursor.
type draft struct{ before, after string }

// newDraft reports false if the cursor is not in the cell's Go.
func newDraft(source string, cursor int) (draft, bool) {
	c, err := cell.Parse(1, source[:cursor]+mark+source[cursor:])
	if err != nil {
		return draft{}, false
	}
	before, after, found := strings.Cut(cell.StripDirectives(c.Code()), mark)
	return draft{before, after}, found
}

// The parser drops a go or defer statement whose call is not written yet.
var needsCall = regexp.MustCompile(`(?m)^[ \t]*(go|defer)[ \t]`)

// mended returns the nearest draft that parses, or else d. If the fault lies in
// an earlier line, it does without that line.
func (d draft) mended() draft {
	lines := strings.Split(needsCall.ReplaceAllString(d.before, ""), "\n")
	for {
		furthest := 0
		for _, try := range (draft{strings.Join(lines, "\n"), d.after}).completions() {
			_, err := parser.ParseFile(token.NewFileSet(), "", header+try.before+try.after, parser.SkipObjectResolution)
			faults, _ := errors.AsType[scanner.ErrorList](err)
			if len(faults) == 0 {
				return try
			}
			furthest = max(furthest, faults[0].Pos.Line)
		}
		if furthest < 1 || furthest >= len(lines) || lines[furthest-1] == "" {
			return d
		}
		lines[furthest-1] = ""
	}
}

// completions returns the whole cell, then the part before the cursor with its
// brackets closed, then that part as statements that lack their %%.
func (d draft) completions() []draft {
	line := strings.LastIndex(d.before, "\n") + 1
	all := []draft{d}
	for _, before := range []string{d.before, "func _() {" + d.before, d.before[:line] + "func _() {" + d.before[line:]} {
		closers := closersOf(before)
		all = append(all, draft{before, closers})
		if inner, outer, ok := strings.Cut(closers, "}"); ok {
			all = append(all, draft{before, inner + " {}}" + outer}) // as after if or range
		}
		all = append(all, draft{before, " _" + closers}) // as after an operator
	}
	return all
}

// closersOf returns what closes the brackets that code leaves open.
func closersOf(code string) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(code)), []byte(code), nil, 0)
	closers := ""
	for {
		switch _, tok, _ := s.Scan(); tok {
		case token.LPAREN:
			closers = ")" + closers
		case token.LBRACK:
			closers = "]" + closers
		case token.LBRACE:
			closers = "}" + closers
		case token.RPAREN, token.RBRACK, token.RBRACE:
			closers = strings.TrimPrefix(closers, tok.String())
		case token.EOF:
			return closers
		}
	}
}

// pathTo returns the nodes that hold the character before pos, innermost first.
func pathTo(file *ast.File, pos token.Pos) []ast.Node {
	var path []ast.Node
	ast.PreorderStack(file, nil, func(node ast.Node, stack []ast.Node) bool {
		if node.Pos() < pos && pos <= node.End() && len(stack) >= len(path) {
			path = append(slices.Clone(stack), node)
		}
		return true // a node with a fault may not span its children
	})
	slices.Reverse(path)
	return path
}
