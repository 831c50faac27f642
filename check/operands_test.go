package check_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/interp"
)

// TestEveryOperationOnEveryType holds each operator and function to the promise about errors,
// also for the empty and mixed vectors that generated templates seldom have.
func TestEveryOperationOnEveryType(t *testing.T) {
	skipIfShort(t)
	data := map[string]any{"r": map[string]any{"a": 1}}
	values := []string{"(0)", `"a"`, "(t := 1)", "r", "[]", "[1]", `["a"]`, `[1, "a"]`, "[r]", "[[]]"}
	forms := []string{"sum (‹)", "count (‹)", "average (‹)", "#‹", "-‹", "~‹", "‹.a", "‹[‹]", "v := ‹; v[‹] := 1", "for i in ‹ do i end"}
	for op := range strings.FieldsSeq(`+ / ++ ,.. = < /\ \/ =>`) {
		forms = append(forms, "‹ "+op+" ‹")
	}
	for _, name := range builtin.Names() {
		for n := range 3 {
			if slices.ContainsFunc(builtin.Lookup(name), func(f *builtin.Func) bool { return f.Takes(n) }) {
				forms = append(forms, fmt.Sprintf("‹.%s(%s)", name, []string{"", "‹", `"a", ‹`}[n]))
			}
		}
	}
	passed := 0
	for len(forms) > 0 {
		form := forms[0]
		if forms = forms[1:]; strings.Contains(form, "‹") {
			for _, v := range values {
				forms = append(forms, strings.Replace(form, "‹", v, 1))
			}
			continue
		}
		src := "{" + form + "}"
		if _, err := interp.Render(src, data); err == nil {
			passed++
			assert.Empty(t, errorsOf(check.Source("", []byte(src), check.WithSample(data))), src)
		}
	}
	assert.Greater(t, passed, 400)
}
