package structured

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// This file gets YAML 1.2 past a parser that knows 1.1. No change to the text moves a value.

// parseYAML returns the first two documents that are not empty.
func parseYAML(text string) ([]*yaml.Node, error) {
	before, after, ok := strings.Cut(text, "%YAML 1.2")
	if ok && datafile.TrimBlanks(withoutComments(before)) == "" {
		text = before + "%YAML 1.1" + after
	}
	roots, err := decodeYAML(text)
	if err != nil {
		signs := newStandIns(text)
		if mended := mendTabs(signs.hide(text)); mended != text {
			roots, err = decodeYAML(mended)
		}
		for _, root := range roots {
			signs.restore(root)
		}
	}
	for _, root := range roots {
		mendColons(root)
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
		if !isEmpty(root.Content[0]) {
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

// mendColons finds the keys of {b:, c: 1} and [b:], whose colon the parser takes for text.
func mendColons(n *yaml.Node) {
	const quoted = yaml.SingleQuotedStyle | yaml.DoubleQuotedStyle
	for i, below := range n.Content {
		mendColons(below)
		name, hasColon := strings.CutSuffix(below.Value, ":")
		if !hasColon || n.Style&yaml.FlowStyle == 0 || below.Style&quoted != 0 {
			continue
		}
		if n.Kind == yaml.SequenceNode {
			below.Value = name
			pair := []*yaml.Node{below, {Kind: yaml.ScalarNode, Line: below.Line, Column: below.Column}}
			n.Content[i] = &yaml.Node{Kind: yaml.MappingNode, Content: pair, Line: below.Line, Column: below.Column}
		} else if i%2 == 0 && isEmpty(n.Content[i+1]) {
			below.Value = name
		}
	}
}

func isEmpty(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value == "" }

// mendTabs rewrites what the parser refuses: a blank line with a tab, which is emptied unless it is text
// of a block, and a block whose text starts with a tab, whose header gets the number for its indentation.
func mendTabs(text string) string {
	if !strings.Contains(text, "\t") {
		return text
	}
	// The groups are what stands before a key, the key, and the marks after | or >.
	header := regexp.MustCompile(`^( *(?:[-?:] +)*)([^#\s].*?:[ \t]+)??(?:[!&]\S* +)*[|>]([-+1-9]{0,2})\s*(?:#.*)?$`)
	lines := strings.Split(text, "\n")
	var (
		opening, marks = -1, 0 // the line of the header of the open block, and the offset of its marks
		parent, indent int     // the columns of the block's key or dash, and of its text, or 0 before that
	)
	for i, line := range lines {
		rest := strings.TrimLeft(line, " ")
		spaces := len(line) - len(rest)
		if opening >= 0 && indent == 0 && rest != "" && spaces > parent {
			indent = spaces
			if rest[0] == '\t' && indent-parent <= 9 {
				lines[opening] = lines[opening][:marks] + strconv.Itoa(indent-parent) + lines[opening][marks:]
			}
		}
		if rest == "" || indent > 0 && spaces >= indent {
			continue
		}
		if strings.Trim(rest, blanks) == "" {
			lines[i] = ""
			continue
		}
		m := header.FindStringSubmatchIndex(line)
		opening, indent = -1, 0
		switch {
		case m == nil || m[4] >= 0: // The line may have a key.
			parent = len(line) - len(strings.TrimLeft(line, " -?:"))
		case m[3] > spaces:
			parent = len(strings.TrimRight(line[:m[3]], " ")) - 1
		}
		if m != nil {
			opening, marks = i, m[6]
			if digit := strings.Trim(line[m[6]:m[7]], "+-"); digit != "" {
				indent = parent + int(digit[0]-'0')
			}
		}
	}
	return strings.Join(lines, "\n")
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
