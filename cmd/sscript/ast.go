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
	importPaths := regexp.MustCompile(`\[[\w./-]+/(\w+\.\w+\]\{\n)`) // of type arguments
	text = importPaths.ReplaceAllString(text, "[$1")
	const pos = `source\.Pos\((\d+)\),\n`
	places := regexp.MustCompile(`(?:source\.Span)?\{\n(?: *Start: ` + pos + `)? *End: ` + pos + ` *\},\n|` + pos)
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
