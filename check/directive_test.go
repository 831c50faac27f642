package check_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/format"
)

func TestFormattingNeitherHidesNorMakesATrimMark(t *testing.T) {
	for src, warnings := range map[string]int{
		"{{- n }}": 1, "{{-\n  n}}": 1, "{{- n +\n 1}}": 1, "{{- /* c */ n}}": 1, "{{- if a then\n1 else 2 end}}": 1,
		"{{- n * 2 -}}": 1, "{{-n}}": 0, "{{ - n}}": 0, "{{1 - n}}": 0,
	} {
		src = "{/* sscript delims {{ }} */}" + src
		formatted, err := format.Source("t", []byte(src))
		require.NoError(t, err, src)
		require.Len(t, check.Source("t", []byte(src)), warnings, src)
		require.Len(t, check.Source("t", formatted), warnings, string(formatted))
	}
}
