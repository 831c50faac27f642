package lsp

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorkspaceFoldersAreFollowed(t *testing.T) {
	s := newWorkspace(t, "{}", tree{"parts/head.sscript": "Hello"})
	tell := func(change string) {
		event := object{change: []folder{{fileURI(s.dir) + "/"}}}
		require.NoError(t, s.conn.Notify(t.Context(), "workspace/didChangeWorkspaceFolders", object{"event": event}))
	}
	assert.Empty(t, s.open(s.uriOf("pages/a.sscript"), "sscript", `{@include("../parts/head.sscript")}`))

	tell("removed")
	shown := s.next().Diagnostics
	require.Len(t, shown, 1)
	assert.Contains(t, shown[0].Message, "outside the root")
	assert.Contains(t, shown[0].Message, "; the nearest .sscript.toml marks that folder")
	assert.NotContains(t, shown[0].Message, "--root")

	tell("added")
	assert.Empty(t, s.next().Diagnostics)
	assert.Empty(t, s.open(s.uriOf("pages/b.sscript"), "sscript", `{@read("../parts/head.sscript")}`))
}

func TestALimitAdvisesNoFlag(t *testing.T) {
	shown := newClient(t, "{}").open("untitled:1", "sscript", "{"+strings.Repeat("(", 5000)+"}")
	require.Len(t, shown, 1)
	assert.Regexp(t, `^[^;]*nest[^;]*; only the commands can raise that limit$`, shown[0].Message)
}
