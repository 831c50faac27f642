package lsp

import (
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestFixAsCommand(t *testing.T) {
	c, src := newClient(t, `{"workspace": {"applyEdit": true}}`), "{a == b}"
	c.open("untitled:1", "", src)
	commands := ask[[]object](c, "codeAction", object{"range": between(0, 3, 3)})
	require.Len(t, commands, 1)
	assert.Equal(t, fixCommand, commands[0]["command"])
	execute := func(p object) error { return c.conn.Call(t.Context(), "workspace/executeCommand", p, nil) }
	require.NoError(t, execute(commands[0]))
	assert.Equal(t, "{a = b}", apply(src, (<-c.edits).Changes[c.uri]))

	c.change(2, object{"text": "typed " + src})
	assert.ErrorContains(t, execute(commands[0]), "the text has changed")
	assert.ErrorContains(t, execute(object{"command": fixCommand}), "one that a code action has given")
	assert.Empty(t, c.edits)

	c = newClient(t, "{}")
	c.open("untitled:1", "", src)
	assert.Empty(t, ask[[]object](c, "codeAction", object{"range": between(0, 3, 3)}), "nothing could apply it")
}

func TestServerEndsWithTheEditor(t *testing.T) {
	waitsForALook(t)
	if runtime.GOOS == "windows" {
		t.Skip("processes are not watched on Windows")
	}
	for _, byFlag := range []bool{true, false} {
		editor := exec.CommandContext(t.Context(), "sleep", "600")
		require.NoError(t, editor.Start())
		flag, parameter := 0, editor.Process.Pid
		if byFlag {
			flag, parameter = parameter, flag
		}
		in, client := io.Pipe()
		defer client.Close()
		go func() {
			// The last write returns only when the server has taken the messages before it.
			for _, m := range []string{call("0", "initialize", fmt.Sprintf(`{"processId":%d}`, parameter)), openOne, openOne} {
				io.WriteString(client, m)
			}
			editor.Process.Kill()
			editor.Wait()
		}()
		orderly, err := Serve(in, io.Discard, "test", flag)
		require.NoError(t, err)
		assert.False(t, orderly)

		var unseen processes
		unseen.watch(editor.Process.Pid)
		assert.Empty(t, unseen, "as from inside a container")
	}
}
