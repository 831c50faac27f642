package esc

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
)

func TestAPanicOfOursIsAnInternalFault(t *testing.T) {
	p, err := Compile("t", "")
	require.NoError(t, err)
	p.main = nil
	require.ErrorIs(t, p.Execute(t.Context(), io.Discard, nil), engine.ErrPanic)
}
