package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/source"
)

func TestTrailFollowsExcerpt(t *testing.T) {
	d := &source.Diagnostic{
		File: source.NewFile("part", "{x}"), Span: source.Span{Start: 1, End: 2}, Message: "wrong",
		Via: &source.Caller{File: source.NewFile("page", ""), What: "included"},
	}
	assert.Equal(t, "part:1:2: error: wrong [rule]\n  1 | {x}\n    |  ^\n  included at page:1:1\n", Style{}.Diagnostic(d, " [rule]"))
	assert.Equal(t, "\x1b[1mpart:1:2: \x1b[0m\x1b[1;31merror:\x1b[0m wrong\n  1 | {x}\n    |  \x1b[1;31m^\x1b[0m\n  included at page:1:1\n",
		Style{colour: true}.Diagnostic(d, ""))
}
