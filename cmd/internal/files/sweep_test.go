package files

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSweepSparesOpenDrafts(t *testing.T) {
	dir := t.TempDir() + string(filepath.Separator)
	left, old := dir+tempName(7), time.Now().Add(-time.Hour)
	require.NoError(t, os.WriteFile(left, nil, 0o666))
	draft, err := Create(dir + "a.txt")
	require.NoError(t, err)
	require.NoError(t, os.Chtimes(left, old, old))
	require.NoError(t, os.Chtimes(draft.temp.Name(), old, old))

	Sweep(dir)
	assert.NoFileExists(t, left)
	assert.NoError(t, draft.Commit())
	assert.FileExists(t, dir+"a.txt")
}
