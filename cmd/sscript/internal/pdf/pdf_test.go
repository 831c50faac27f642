package pdf

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/wordtest"
)

func TestBatchIsLongerThanACommandLine(t *testing.T) {
	if _, err := Find(); err != nil || testing.Short() {
		t.Skip("this needs LibreOffice, and seconds")
	}
	temp := filepath.Join(t.TempDir(), "a #1 é 100%")
	require.NoError(t, os.Mkdir(temp, 0o777))
	t.Setenv("TMPDIR", temp)
	b, err := NewBatch()
	require.NoError(t, err)
	const count, damaged = 260, 5
	for n := range count {
		document := wordtest.Build("<w:p><w:r><w:t>Dear Ann</w:t></w:r></w:p>")
		if n == damaged {
			document = document[:len(document)/2]
		}
		require.NoError(t, b.Add(func(w io.Writer) error { _, err := w.Write(document); return err }))
	}
	require.NoError(t, b.Convert(t.Context()))
	for n := range count {
		var result bytes.Buffer
		if err := b.Copy(&result, n); n == damaged {
			assert.ErrorContains(t, err, "made no PDF")
		} else {
			require.NoError(t, err, n)
			assert.Contains(t, result.String(), "%%EOF")
		}
	}
	b.Close()
	left, _ := os.ReadDir(temp)
	assert.Empty(t, left)
}
