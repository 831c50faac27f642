// Package golden compares what tests get with files, which "go test -update" writes anew.
package golden

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/source"
)

var update = flag.Bool("update", false, "write the golden files anew")

// Updates reports whether the files are to be written anew.
func Updates() bool { return *update }

// Equal tests that the file at path holds got.
func Equal(t testing.TB, path, got string) {
	t.Helper()
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(got), 0o666))
	}
	want, err := os.ReadFile(path)
	require.NoError(t, err, "go test -update writes it")
	require.Equal(t, string(want), got)
}

// Messages tests that every source in the archive stem.txtar fails, with the
// messages in stem.golden. A source is given without its last newline.
func Messages(t testing.TB, stem string, try func(name, src string) error) {
	t.Helper()
	archive, err := txtar.ParseFile(stem + ".txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	var got strings.Builder
	for _, f := range archive.Files {
		faults := source.Diagnostics(try(f.Name, strings.TrimSuffix(string(f.Data), "\n")))
		require.NotEmpty(t, faults, "%s gives no message", f.Name)
		for _, d := range faults {
			got.WriteString(d.Error() + "\n" + d.Excerpt())
			if d.Fix != nil {
				got.WriteString("  fix: " + d.Fix.Title + "\n")
			}
		}
		got.WriteString("\n")
	}
	Equal(t, stem+".golden", got.String())
}
