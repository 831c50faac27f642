package dataflags

import (
	"encoding/json"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// show writes a value so that its type shows: 3 and 3.0, "a", big(…), [a b], {key:value}.
func show(value any) string {
	var parts []string
	switch v := value.(type) {
	case nil:
		return "nil"
	case bool, int64:
		return fmt.Sprint(v)
	case *host.Spelled:
		if v.IsInt {
			return show(int64(v.Number))
		}
		return show(v.Number)
	case *host.Broken:
		return "broken(" + v.Err.Error() + ")"
	case float64:
		text := fmt.Sprint(v)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return text
	case json.Number:
		return "big(" + string(v) + ")"
	case string:
		return strconv.Quote(v)
	case []any:
		for _, item := range v {
			parts = append(parts, show(item))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case *host.Record:
		for _, name := range v.Names() {
			layer := v
			for layer.Header.Find(name) < 0 {
				layer = layer.Under
			}
			parts = append(parts, name+":"+show(layer.Values[layer.Header.Find(name)]))
		}
		return "{" + strings.Join(parts, " ") + "}"
	}
	panic(fmt.Sprintf("a %T is not data", value))
}

// piped returns o with text on standard input.
func piped(o Options, format, text string) Options {
	o.Format, o.Stdin = format, strings.NewReader(text)
	return o
}

// openRows opens a file as --each does.
func openRows(o Options, path string) (*datafile.Rows, error) {
	_, rows, err := (&Flags{Options: o}).Load(path)
	return rows, err
}

// An example is a file, and the value or the error that it gives.
type example struct {
	name, text  string
	options     Options
	want, fault string // fault is the start of the message, from the line number on
	warning     string // part of the one warning
}

func check(t *testing.T, format string, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			var warnings []string
			e.options.Warn = func(f *files.Error) { warnings = append(warnings, f.Error()) }
			value, err := piped(e.options, format, e.text).Read("-")
			if e.fault != "" {
				require.IsType(t, &files.Error{}, err, show(value))
				assert.Contains(t, err.Error(), "<stdin>:"+e.fault)
			} else {
				require.NoError(t, err)
				assert.Equal(t, e.want, show(value))
			}
			if e.warning == "" {
				assert.Empty(t, warnings)
			} else if assert.Len(t, warnings, 1) {
				assert.Contains(t, warnings[0], e.warning)
			}
		})
	}
}

// inFolder makes a new current folder of files, given as name, text, name, text, …
func inFolder(t testing.TB, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		require.NoError(t, os.WriteFile(files[i], []byte(files[i+1]), 0o666))
	}
}

func nested(opening, middle, closing string, depth int) string {
	return strings.Repeat(opening, depth) + middle + strings.Repeat(closing, depth)
}
