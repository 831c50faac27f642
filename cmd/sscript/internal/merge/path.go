package merge

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/wording"
)

// A namer makes each row's path from the template given as --out.
//
// Only the template's own text may shape the path; a value from the data must not add a folder or
// "..". To tell the two apart, a namer also runs a twin of the template, whose text has marks in place
// of its separators and dots. Where the two results differ, the character came from the template's
// text.
type namer struct {
	*flagTemplate
	twin     *flagTemplate
	constant bool // it has no holes, so all rows go to one file
}

// The marks of the twin.
const (
	markEnd      = '_' // a separator after a name that values have a part in
	markFixedEnd = '-' // a separator after a name that is all the template's, which may be ".." or empty
	markDot      = '+'
	markLateDot  = '=' // a dot right after a hole
)

func newNamer(template string, config dialect.Config) (*namer, error) {
	const name = "--out"
	tree, err := grammar.Parse(name, template, grammar.WithLimits(config.Limits))
	if err != nil {
		return nil, err
	}
	twin := []byte(template)
	markItems(twin, tree.Items)
	ast.Inspect(tree, func(n ast.Node) bool {
		if block, ok := n.(*ast.TextBlock); ok {
			markItems(twin, block.Items)
		}
		return true
	})

	if config.Seed == nil { // both runs must make the same draws
		config.Seed = new(rand.Uint64())
	}
	n := &namer{constant: len(tree.Tags) == 0}
	n.flagTemplate, err = compileFlag(name, template, config)
	if err != nil {
		return nil, err
	}
	if n.constant && judge(template, string(twin)) != "" {
		return nil, n.refuse(template, "names no file; with --each, write one such as letters/{index}.txt")
	}
	n.twin, err = compileFlag(name, string(twin), config)
	return n, err
}

// markItems replaces the dots and separators in the text among items by their marks.
func markItems(twin []byte, items []ast.Item) {
	for i, item := range items {
		text, ok := item.(*ast.Text)
		if !ok {
			continue
		}
		fixed := text.At.Start == 0
		for at := text.At.Start; at < text.At.End; at++ {
			switch c := twin[at]; {
			case c == '.' && at == text.At.Start && i > 0:
				twin[at] = markLateDot
			case c == '.':
				twin[at] = markDot
			case isSeparator(c) && fixed:
				twin[at] = markFixedEnd
			case isSeparator(c):
				twin[at], fixed = markEnd, true
			}
		}
	}
}

// isSeparator is the same on every system, so that files made on one can be copied to another.
func isSeparator(c byte) bool { return c == '/' || c == '\\' }

// path returns the path for one row.
func (n *namer) path(ctx context.Context, in rowInput) (string, error) {
	path, err := n.render(ctx, in)
	if err != nil {
		return "", err
	}
	twin, err := n.twin.render(ctx, in)
	var fault string
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil || len(twin) != len(path):
		fault = "is made by changing the template's own text; write each / and . outside the holes"
	default:
		fault = judge(path, twin)
	}
	if fault != "" {
		return "", n.refuse(path, fault)
	}
	return path, nil
}

// judge says what is wrong with a path, given the twin's result, or returns "".
func judge(path, twin string) string {
	if strings.ContainsFunc(path, unicode.IsControl) {
		return "holds a line end or another control character"
	}
	start := 0 // of the name that is being read
	for i := 0; i <= len(path); i++ {
		end := i == len(path)
		switch {
		case !end && isSeparator(path[i]) && twin[i] != markEnd && twin[i] != markFixedEnd:
			return fmt.Sprintf(`gets a %c from a value, and only the text outside the holes may name folders; `+
				`take it out with .replace(%q, "-")`, path[i], path[i:i+1])
		case strings.HasPrefix(twin[i:], ".."):
			return `gets .. from a value; take it out with .replace("..", "")`
		case !end && !os.IsPathSeparator(path[i]):
			continue
		case !end && twin[i] == markFixedEnd:
		case strings.Trim(path[start:i], ". ") == "" || path[start] == '.' && twin[start] == markLateDot:
			return `lacks the name of a file or folder; if a value can be empty, write .default("unnamed") after it`
		case !filepath.IsLocal(path[start:i]): // on Windows, such as NUL or C:
			return "has a name that this system keeps for a drive or device"
		}
		start = i + 1
	}
	return ""
}

// longestShown is how many bytes of a path a message repeats in full.
const longestShown = 300

// refuse returns the error "the path PATH FAULT".
func (n *namer) refuse(path, fault string) error {
	if len(path) > longestShown {
		path = wording.Shorten(path)
	}
	return flagError(n.file, fmt.Sprintf("the path %q %s", path, fault))
}
