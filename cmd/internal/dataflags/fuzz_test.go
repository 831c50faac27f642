package dataflags

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/host"
)

// tableFlags lead to the parts of the table reader that its guesses do not.
var tableFlags = []Options{
	{Number: []string{"a"}, Missing: []string{"NA"}},
	{HeaderLine: []string{"none"}, Decimal: []string{"comma"}},
	{HeaderLine: []string{"2"}, Separator: []string{";"}, Text: []string{"b"}},
}

// fuzz checks that a fault has a line inside the file, that CRLF changes nothing, and that
// streaming agrees with reading whole. peer, if not nil, is another reader that must agree too.
func fuzz(f *testing.F, format string, seeds []example, peer func([]byte, any) error) {
	for _, e := range seeds {
		if len(e.text) < 500 {
			f.Add([]byte(e.text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _, err := charset.Decode(data, "")
		if err != nil {
			return
		}
		text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
		lines := 1 + strings.Count(text, "\n")
		if format == "csv" {
			for _, flags := range tableFlags {
				if _, err := piped(flags, format, string(data)).Read("-"); err != nil {
					require.IsType(t, &files.Error{}, err)
				}
			}
		}
		value, err := piped(Options{}, format, string(data)).Read("-")
		if err != nil {
			require.IsType(t, &files.Error{}, err)
			fault := err.(*files.Error)
			require.LessOrEqual(t, fault.Line, lines)
			require.True(t, fault.Line > 0 || strings.Contains(fault.Message, "empty"), fault.Error())
			return
		}
		again, err := piped(Options{}, format, "\uFEFF"+strings.ReplaceAll(text, "\n", "\r\n")).Read("-")
		require.NoError(t, err)
		require.Equal(t, show(value), show(again))

		var theirs any
		if peer != nil && peer([]byte(text), &theirs) == nil {
			require.Equal(t, shape(theirs), shape(value))
		}
		rows, err := openRows(piped(Options{}, format, string(data)), "-")
		require.False(t, err != nil && format == "csv", err)
		if list, ok := value.([]any); ok && err == nil {
			all := collect(t, rows)
			require.Equal(t, show(list), show(fieldsOf(all)))
			for _, row := range all {
				require.True(t, 1 <= row.Line && row.Line <= lines)
			}
		}
	})
}

// shape keeps the keys and lengths of a value, on which readers with other types can agree.
func shape(value any) string {
	inner := map[string]string{}
	switch v := value.(type) {
	case []any:
		for i, item := range v {
			inner[fmt.Sprint("#", i)] = shape(item)
		}
	case map[string]any:
		for name, field := range v {
			inner[name] = shape(field)
		}
	case *host.Record:
		for i, name := range v.Names() {
			inner[name] = shape(v.Values[i])
		}
	default:
		return "_"
	}
	return fmt.Sprint(inner)
}

func FuzzJSON(f *testing.F)      { fuzz(f, "json", jsonExamples, json.Unmarshal) }
func FuzzJSONLines(f *testing.F) { fuzz(f, "jsonl", jsonLinesExamples, nil) }
func FuzzYAML(f *testing.F)      { fuzz(f, "yaml", yamlExamples, nil) }
func FuzzTOML(f *testing.F)      { fuzz(f, "toml", tomlExamples, toml.Unmarshal) }
func FuzzTable(f *testing.F)     { fuzz(f, "csv", tableExamples, nil) }
