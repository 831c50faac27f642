package main

import (
	"fmt"
	"regexp"
	"strconv"

	"github.com/alecthomas/repr"

	"github.com/sscript-lang/sscript/source"
)

// showTree returns the tree of file as Go syntax, without empty fields or the file
// itself, and with each place as line:column.
func showTree(tree any, file *source.File) string {
	text := repr.String(tree, repr.Indent("  "), repr.OmitEmpty(true), repr.Hide[*source.File]())

	// No match can lie inside a string: repr writes line ends in strings as \n.
	text = regexp.MustCompile(`\[[\w./-]+/(\w+\.\w+\]\{\n)`).ReplaceAllString(text, "[$1") // a type argument has its import path
	places := regexp.MustCompile(`(?:source\.Span)?\{\n(?: *Start: source\.Pos\((\d+)\),\n)? *End: source\.Pos\((\d+)\),\n *\},\n|source\.Pos\((\d+)\),\n`)
	at := func(offset string) string {
		n, _ := strconv.Atoi(offset) // repr leaves out a start of 0
		p := file.Position(source.Pos(n))
		return fmt.Sprintf("%d:%d", p.Line, p.Column)
	}
	return places.ReplaceAllStringFunc(text, func(match string) string {
		parts := places.FindStringSubmatch(match)
		if parts[3] != "" {
			return at(parts[3]) + ",\n"
		}
		return at(parts[1]) + "-" + at(parts[2]) + ",\n"
	}) + "\n"
}
