package dataflags

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// collect returns all the rows, and closes them.
func collect(t testing.TB, rows *datafile.Rows) (all []datafile.Row) {
	defer rows.Close()
	for row, err := range rows.All() {
		require.NoError(t, err)
		all = append(all, row)
	}
	require.Len(t, all, rows.Count)
	return all
}

func TestRows(t *testing.T) {
	for _, c := range []struct{ format, text, want, fault string }{
		{format: "csv", text: "sep=,\ra,b\r1,\"x\ry\"\r\r2\r", want: `[a b] 1@3{a:1 b:"x\ny"} 2@6{a:2 b:""}`},
		{format: "jsonl", text: "{\"a\":1}\n\n{\"b\":2}\n", want: "[a b] 1@1{a:1} 2@3{b:2}"},
		{format: "json", text: "[\n{\"a\":\n1},\n{\"b\":2}]", want: "[a b] 1@2{a:1} 2@4{b:2}"},
		{format: "json", text: `{"tags": [1], "items": [{"a":1}]}`, want: "[a] 1@1{a:1}"},
		{format: "json", text: `{"items": []}`, want: "[]"},
		{format: "yaml", text: "# c\n- &x\n  a: 1\n- *x\n", want: "[a] 1@2{a:1} 2@4{a:1}"},
		{format: "toml", text: "n = 1\n[[p]]\na = 1\n[[p]]\n", want: "[a] 1@2{a:1} 2@4{}"},
		{format: "toml", text: "p = [\n{a = 1},\n{a = 2}]\n", want: "[a] 1@2{a:1} 2@3{a:2}"},

		{format: "jsonl", text: "{}\n{\n", fault: "<stdin>:2: error"},
		{format: "jsonl", text: "{}\n[]\n", fault: "<stdin>:2: error: --each needs a record with named fields for each row, but this is a list"},
		{format: "yaml", text: "- a: 1\n- x\n", fault: "<stdin>:2: error: --each needs a record"},
		{format: "json", text: `{"a": 1}`, fault: "the file holds one record; for a single run, give it with --data"},
		{format: "toml", text: "[[a]]\n[[b]]\n", fault: `the file has both "a" and "b"`},
	} {
		rows, err := openRows(piped(Options{}, c.format, c.text), "-")
		if c.fault != "" {
			assert.ErrorContains(t, err, c.fault)
			continue
		}
		require.NoError(t, err)
		got := fmt.Sprint(rows.Columns)
		for _, row := range collect(t, rows) {
			got += fmt.Sprintf(" %d@%d%s", row.Index, row.Line, show(row.Fields))
		}
		assert.Equal(t, c.want, got)
	}
}

func TestFileThatChanges(t *testing.T) {
	for _, changed := range []string{"a\n1\nx\n", "a\n1\n"} {
		inFolder(t, "t.csv", "a\n1\n2\n")
		rows, err := openRows(Options{}, "t.csv")
		require.NoError(t, err)
		require.NoError(t, os.WriteFile("t.csv", []byte(changed), 0o666))
		for _, err = range rows.All() {
		}
		rows.Close()
		assert.ErrorContains(t, err, "the file changed")
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestRowsAreNotHeld(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads several megabytes")
	}
	const count = 40_000
	filler := strings.Repeat("x", 100)
	for format, text := range map[string]string{
		"csv":   "a,b\n" + strings.Repeat("1,"+filler+"\n", count),
		"jsonl": strings.Repeat(`{"b":"`+filler+"\"}\n", count),
	} {
		temp := t.TempDir()
		t.Setenv("TMPDIR", temp)
		before := liveBytes()
		rows, err := openRows(piped(Options{}, format, text), "-")
		require.NoError(t, err)
		require.Equal(t, count, rows.Count)
		for row, err := range rows.All() {
			require.NoError(t, err)
			if row.Index == count {
				assert.Less(t, liveBytes()-before, int64(len(text)/8), format)
			}
		}
		rows.Close()
		runtime.KeepAlive(text)
		left, _ := os.ReadDir(temp)
		assert.Empty(t, left)
	}
}
