// Package conformance reads the cases under testdata/conformance for the tests of every stage.
package conformance

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A Case is a source with the output or the kind of error that it must give.
type Case struct {
	Name        string
	Source      string
	Data        json.RawMessage   // an object of variables; may be empty
	File        string            // a name that picks the escape mode; may be empty
	Files       map[string]string // others, by path
	Locale, Now string            // of the run; may be empty
	Template    bool              // simplex only
	Output      string
	Error       string // "", "syntax" or "runtime"
}

// Root returns the folder of the module that is being tested.
func Root(t testing.TB) string {
	dir, err := os.Getwd()
	require.NoError(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "testdata", "conformance")); err == nil {
			return dir
		}
		require.NotEqual(t, dir, filepath.Dir(dir), "no testdata/conformance above the test")
		dir = filepath.Dir(dir)
	}
}

// SimpleScript returns the cases of all parts of Simple-Script.
func SimpleScript(t testing.TB) []Case {
	return slices.Concat(Load(t, "simple-script"), Load(t, "parts"), Load(t, "everyday"), Load(t, "locale"))
}

// Path returns the name of the case's source in [Case.FS].
func (c Case) Path() string { return cmp.Or(c.File, "t.sscript") }

// Moment returns the time of the case's run. One that names none has the start of 1970.
func (c Case) Moment(t testing.TB) time.Time {
	moment, err := time.Parse(time.RFC3339, cmp.Or(c.Now, "1970-01-01T00:00:00Z"))
	require.NoError(t, err)
	return moment
}

// FS returns the case's source and its other files.
func (c Case) FS() fstest.MapFS {
	files := fstest.MapFS{c.Path(): {Data: []byte(c.Source)}}
	for name, text := range c.Files {
		files[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return files
}

// Rewritten returns the case with its source changed, and each other file whose name ends in ".sscript".
func (c Case) Rewritten(change func(src string) string) Case {
	c.Source, c.Files = change(c.Source), maps.Clone(c.Files)
	for _, name := range slices.Sorted(maps.Keys(c.Files)) {
		if strings.HasSuffix(name, ".sscript") {
			c.Files[name] = change(c.Files[name])
		}
	}
	return c
}

// Load returns the cases in one file: "simple-script", "adam", "simplex", "esc", "yasl" and so on.
func Load(t testing.TB, language string) (cases []Case) {
	lines, err := os.ReadFile(filepath.Join(Root(t), "testdata", "conformance", language+".jsonl"))
	require.NoError(t, err)
	for dec := json.NewDecoder(bytes.NewReader(lines)); ; {
		var c Case
		err := dec.Decode(&c)
		if err == io.EOF {
			require.NotEmpty(t, cases)
			return cases
		}
		require.NoError(t, err)
		cases = append(cases, c)
	}
}

// Variables returns the case's data as host data, with its fields in order; nil if it has none.
func (c Case) Variables(t testing.TB) any {
	if len(c.Data) == 0 {
		return nil
	}
	dec := json.NewDecoder(bytes.NewReader(c.Data))
	dec.UseNumber()
	return decode(t, dec)
}

func decode(t testing.TB, dec *json.Decoder) any {
	token, err := dec.Token()
	require.NoError(t, err)
	opening, nests := token.(json.Delim)
	if !nests {
		return token
	}
	var names []string
	values := []any{}
	for dec.More() {
		if opening == '{' {
			names = append(names, decode(t, dec).(string))
		}
		values = append(values, decode(t, dec))
	}
	_, err = dec.Token()
	require.NoError(t, err)
	if opening == '{' {
		return host.NewRecord(names, values)
	}
	return values
}

// Expect fails the test unless a run's output and error are the case's.
func (c Case) Expect(t testing.TB, output string, err error) {
	t.Helper()
	if c.Error == "" {
		require.NoError(t, err, c.Source)
		require.Equal(t, c.Output, output, c.Source)
		return
	}
	fault, ok := errors.AsType[*source.Diagnostic](err)
	require.True(t, ok, "%s: want a %s error, got %q and %v", c.Source, c.Error, output, err)
	want := source.Error
	if c.Error == "runtime" {
		want = source.RuntimeError
	}
	require.Equal(t, want, fault.Severity, "%s: %v", c.Source, err)
}
