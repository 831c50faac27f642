package lsp

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSchema(t *testing.T) {
	c, dir := newClient(t, "{}"), t.TempDir()
	write := func(name, text string) {
		// In one step, or the server might look in between.
		require.NoError(t, os.WriteFile(filepath.Join(dir, "draft"), []byte(text), 0o666))
		require.NoError(t, os.Rename(filepath.Join(dir, "draft"), filepath.Join(dir, name)))
	}
	save := func(name, text string) []diagnostic {
		write(name, text)
		c.notify("didSave", object{})
		return c.next().Diagnostics
	}
	write(".sscript.toml", "[schemas]\n'*.sscript' = 'all.yaml'")
	write("all.yaml", "{required: [user], properties: {user: {$ref: user.yaml, description: Who gets it.}}}")
	broken := c.open(fileURI(filepath.Join(dir, "a.sscript")), "", "{user.name}")
	require.Len(t, broken, 1)
	assert.Contains(t, broken[0].Message, "all.yaml:1:40: error: $ref leads nowhere")

	assert.Empty(t, save("user.yaml", "{type: object, required: [name], properties: {name: {type: string, description: In full.}}}"))
	assert.Contains(t, ask[hover](c, "hover", at(0, 2)).Contents.Value, "Who gets it.")
	assert.Equal(t, "name: string\n\nIn full.", ask[hover](c, "hover", at(0, 8)).Contents.Value)
	for column, want := range map[uint32]string{1: "Who gets it.", 6: "In full."} {
		assert.Equal(t, want, ask[completionList](c, "completion", at(0, column)).Items[0].Documentation)
	}

	assert.Equal(t, []string{"field"}, rules(save("user.yaml", "{type: object, additionalProperties: false}")))
	assert.Empty(t, save("a.schema.json", `{"required": ["user"]}`))
}
