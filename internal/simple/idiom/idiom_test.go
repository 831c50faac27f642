package idiom_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/interp"
)

var data = map[string]any{"a": 1, "b": 2, "To": "Ada"}

func ran(t *testing.T, src string) string {
	_, err := interp.Render(src, data)
	require.Error(t, err, src)
	return err.Error()
}

func vetted(src string, opts ...check.Option) (messages string) {
	for _, d := range check.Source("t", []byte(src), opts...) {
		messages += d.Message + "\n"
	}
	return messages
}

// requireAdvice checks a run, and the checker with and, if it should not need any, without sample data.
func requireAdvice(t *testing.T, src, advice string, needsSample bool) {
	assert.Contains(t, ran(t, src), advice, src)
	assert.Contains(t, vetted(src, check.WithSample(data)), advice, src)
	if !needsSample {
		assert.Contains(t, vetted(src), advice, src)
	}
}

func TestEveryRowGivesItsAdvice(t *testing.T) {
	uses := map[idiom.Kind][]string{
		idiom.Operator:  {"{a %s b}"},
		idiom.Infix:     {"{a %s b}", "{a; %s; b}"},
		idiom.Prefix:    {"{%s a}", "{b := %s a; b}"},
		idiom.Statement: {"{%s a}", "{%s; a}", `{%s("a")}`},
		idiom.Constant:  {"{%s}"},
		idiom.Function:  {`{%s("a")}`, "{%s; (a)}", "{%s(a, b)}"},
		idiom.Method:    {"{a.%s()}", "{a | %s}"},
	}
	for _, row := range idiom.Table {
		switch row.Kind {
		case idiom.Tag:
			requireAdvice(t, row.Theirs+" a #}", row.Advice, false)
		case idiom.Phrase, idiom.Block:
			requireAdvice(t, "{"+row.Theirs+"a ^}", row.Advice, false)
			requireAdvice(t, "{{ "+row.Theirs+"a }}{{end}}", row.Advice, false)
			requireAdvice(t, "{/* sscript delims << >> */}<<- "+row.Theirs+"a ^>>", idiom.InDelims(row.Advice, ast.Delims{Open: "<<", Close: ">>"}), false)
		case idiom.Keyword:
			if row.Ours == "end" {
				requireAdvice(t, "{if a then}{"+row.Theirs+"}", "is closed by end", false)
			} else {
				requireAdvice(t, "{if a then}{"+row.Theirs+" b then}{end}", row.Advice, false)
			}
			if !row.Likely {
				requireAdvice(t, "{"+row.Theirs+"}", row.Advice, true)
			}
		default:
			require.NotEmpty(t, uses[row.Kind], row.Theirs)
			for _, use := range uses[row.Kind] {
				// Without a sample, true may be an input.
				requireAdvice(t, fmt.Sprintf(use, row.Theirs), row.Advice, row.Kind == idiom.Constant)
			}
		}
	}
}

// When a function is added, the advice to do without it must go.
func TestAdviceNamesOnlyWhatExists(t *testing.T) {
	call := regexp.MustCompile(`\.(\w+)\(`)
	for _, row := range idiom.Table {
		for _, match := range call.FindAllStringSubmatch(row.Advice, -1) {
			assert.NotEmpty(t, builtin.Lookup(match[1]), row.Advice)
		}
		if row.Kind == idiom.Method {
			assert.False(t, slices.ContainsFunc(builtin.Names(), func(name string) bool { return strings.EqualFold(name, row.Theirs) }), row.Theirs)
		}
	}
}

func TestNumbersAndCalls(t *testing.T) {
	for src, advice := range map[string]string{
		"{1e3}": "write out its digits", "{0xFF}": "numbers are written in decimal",
		"{2.pow(3)}": "write (2).pow(…)", "{sqrt(a)}": ".sqrt()", "{a AND b}": `write /\`,
		"{strip(a)}": "write x.trim()", "{a.to_json()}": "write x.json()", "{a.startswith(b)}": "did you mean startsWith?",
		"{range .a}x{end}": "a loop is written", "{with .a}": "there is no with", "{[a].size}": "write x.length()",
		`{"a".size}`: "write x.length()", "{[a].first}": "parentheses",
	} {
		requireAdvice(t, src, advice, false)
	}
}

func TestALikelyVariableKeepsItsSpellingHint(t *testing.T) {
	for _, src := range []string{"{to}", "{if to then 1 end}", "{b := to; b}", "{to[0]}", "{to ++ a}"} {
		requireAdvice(t, src, "did you mean To", true)
	}
}
