package check_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/format"
	"github.com/sscript-lang/sscript/interp"
)

func TestAMovedDirectiveKeepsTheFirstLineFirst(t *testing.T) {
	for _, first := range []string{"#!/bin/sh\n", "<?xml version=\"1.0\"?>\r\n", "\n"} {
		src := first + "{/* sscript delims << >> */}\n<<1 + 1>>"
		findings := check.Source("t", []byte(src))
		require.Len(t, findings, 1)
		for _, edit := range slices.Backward(findings[0].Fix.Edits) {
			src = src[:edit.Span.Start] + edit.NewText + src[edit.Span.End:]
		}
		require.Empty(t, check.Source("t", []byte(src)))
		out, err := interp.Render(src, nil)
		require.NoError(t, err)
		require.Equal(t, first+"2", out)
	}
}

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
