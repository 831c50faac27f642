package interp

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
)

func TestAPanicOfOursIsAnInternalFault(t *testing.T) {
	p, err := Compile("t", "")
	require.NoError(t, err)
	p.write = func(*run) { panic("bug") }
	err = p.Execute(t.Context(), io.Discard, nil)
	require.ErrorIs(t, err, engine.ErrPanic)
	require.EqualError(t, err, "t:1:1: run-time error: internal fault of sscript: bug")
}
