package formula

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/source"
)

func TestAPanicOfOursIsAnInternalFault(t *testing.T) {
	p := &Program[int]{unit: engine.NewUnit[int](source.NewFile("t", ""), engine.NewConfig[func(*engine.Config)](nil))}
	p.text = func(*Run[int]) int { panic("bug") }
	require.ErrorIs(t, p.Execute(t.Context(), io.Discard, nil), engine.ErrPanic)
}
