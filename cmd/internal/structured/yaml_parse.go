package structured

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// This file gets YAML 1.2 past a parser that knows 1.1. No change to the text moves a line or a column.

// parseYAML returns the first two documents that are not empty.
func parseYAML(text string) ([]*yaml.Node, error) {
	before, after, ok := strings.Cut(text, "%YAML 1.2")
	if ok && datafile.TrimBlanks(withoutComments(before)) == "" {
		text = before + "%YAML 1.1" + after
	}
	roots, err := decodeYAML(text)
	if err == nil {
		return roots, nil
	}
	signs := newStandIns(text)
	hidden := signs.hide(text)
	// The parser refuses a blank line with a tab. A tab after spaces may be text of a block, so it goes last.
	for _, mended := range []string{hidden, emptyBlankLines(hidden, "\t"), emptyBlankLines(hidden, "")} {
		if mended != text && err != nil {
			text = mended
			roots, err = decodeYAML(text)
		}
	}
	for _, root := range roots {
		signs.restore(root)
	}
	return roots, err
}

func decodeYAML(text string) (roots []*yaml.Node, err error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for len(roots) < 2 {
		root := new(yaml.Node)
		if err := decoder.Decode(root); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if n := root.Content[0]; n.Kind != yaml.ScalarNode || n.Style != 0 || n.Value != "" {
			roots = append(roots, root)
		}
	}
	return roots, nil
}

func withoutComments(text string) string {
	for strings.HasPrefix(datafile.TrimBlanks(text), "#") {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// emptyBlankLines empties each line that starts with the prefix and has a tab, but nothing visible.
func emptyBlankLines(text, prefix string) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		rest := strings.TrimLeft(line, " \t")
		if (rest == "" || rest == "\n") && strings.HasPrefix(line, prefix) && strings.Contains(line, "\t") {
			line = rest
		}
		kept.WriteString(line)
	}
	return kept.String()
}

// standIns are characters that take the place of those that the parser would refuse:
// the backslash of \/, and a question mark inside a word.
type standIns struct{ backslash, question string }

// newStandIns picks two private characters that the text has neither as they are nor as an escape.
// If it finds none it returns the zero value, which hides nothing.
func newStandIns(text string) standIns {
	const first, last = '\U0010F000', '\U0010F010'
	lower := strings.ToLower(text)
	isFree := func(c rune) bool {
		return !strings.ContainsRune(text, c) && !strings.Contains(lower, fmt.Sprintf(`\u%08x`, c))
	}
	for c := first; c < last; c++ {
		if isFree(c) && isFree(c+1) {
			return standIns{string(c), string(c + 1)}
		}
	}
	return standIns{}
}

func (s standIns) hide(text string) string {
	if s == (standIns{}) {
		return text
	}
	// The pairs that stay as they are keep the others from matching there.
	text = strings.NewReplacer(`\\`, `\\`, `\/`, s.backslash+"/").Replace(text)
	questions := strings.NewReplacer(
		"\n?", "\n?", " ?", " ?", "\t?", "\t?", "[?", "[?", "{?", "{?", ",?", ",?", "?", s.question)
	return questions.Replace("\n" + text)[1:]
}

func (s standIns) restore(n *yaml.Node) {
	if s == (standIns{}) {
		return
	}
	backslash := `\`
	if n.Style&yaml.DoubleQuotedStyle != 0 {
		backslash = ""
	}
	n.Value = strings.ReplaceAll(strings.ReplaceAll(n.Value, s.backslash, backslash), s.question, "?")
	for _, below := range n.Content {
		s.restore(below)
	}
}
