package formula

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

func TestAPanicOfOursIsAnInternalFault(t *testing.T) {
	p := &Program{unit: engine.NewUnit[int](source.NewFile("t", ""), engine.NewConfig[func(*engine.Config)](nil))}
	p.text = func(*Run) Value { panic("bug") }
	require.ErrorIs(t, p.Execute(t.Context(), io.Discard, nil), engine.ErrPanic)
}
