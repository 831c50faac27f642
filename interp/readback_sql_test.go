package interp_test

import (
	"encoding/json"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

func TestSQLPlaces(t *testing.T) {
	mixed := []any{"it's", 2, nil, true}
	checkWritten(t, "a.sql", []writtenCase{
		{`a = {x} or a<>{x} or a <= {x} or a not like {x}`, "b", `a = 'b' or a<>'b' or a <= 'b' or a not like 'b'`},
		{`a between {x} and {x} and {x} is not {x}`, "b", `a between 'b' and 'b' and b is not 'b'`},
		{`a = lower({x}) || {x} order by lower({x})`, "b", `a = lower('b') || 'b' order by lower(b)`},
		{`a = t.{x} and b = {x}.id and c = {x}_id`, "b", `a = t.b and b = b.id and c = b_id`},
		{`a = cast({x} as {x})`, "b", `a = cast('b' as b)`},
		{"into {x} ({x}) values ({x}, f({x}))", "b", "into b (b) values ('b', f('b'))"},
		{"values (1),\n({x}) returning ({x})", "b", "values (1),\n('b') returning (b)"},
		{`a in ({x}) and a in (select b, {x})`, "NULL", `a in ('NULL') and a in (select b, NULL)`},
		{`update a = values({x})`, "b", `update a = values(b)`},
		{`a in ({x})`, mixed, `a in ('it''s', 2, NULL, TRUE)`},
		{`a in {x} or a = any(array[{x}])`, []any{"b", 1}, `a in ('b', 1) or a = any(array['b', 1])`},
		{`select {x}`, []any{"a", "t.b"}, `select a, t.b`},
		{`select {x}`, mixed, "refused: not a plain name"},
		{`a = {x}`, mixed, "refused: IN (…)"},
		{`values {x}`, []any{[]any{1, 2}}, "refused: IN (…)"},
		{`from {x}`, "a; b", "refused: not a plain name"},
		{`from {x}`, "", "refused: not a plain name"},
		{`from log_{x} limit {x}`, "10", `from log_10 limit 10`},
		{`select 1-{x}, {x}`, -1, `select 1- -1, -1`},
		{`a = {x}{x}`, "b", "refused: beside a literal"},
		{`a = {x}{if x? then "," end} b {if x? then "NOT NULL" end}`, "b", `a = 'b', b NOT NULL`},
		{`a = {x}`, `b\`, "refused: its backslash"},
		{`a = '{x}'`, "\x00", "refused: U+0000"},
		{"'{x}' \"{x}\" `{x}`", "'\"`", "'''\"`' \"'\"\"`\" `'\"```"},
		{`select [{x}]`, "a b", `select [a b]`},
		{`select [{x}]`, "a]", "refused: between [ and ]"},
		{`E'\'{x}'`, `\'`, `E'\'\\'''`},
		{`E'\x4{x}'`, "1", "refused: after a backslash"},
		{`'it\'s {x}'`, "'", "refused: whether that ends the quotes"},
		{"escape '\\'\nand a = {x}", "'", "refused: whether that ends the quotes"},
		{"`a` = \"\\\"\" and b = {x}", "b", "refused: whether that ends the quotes"},
		{`escape '\' limit {x}`, 5, `escape '\' limit 5`},
		{`'a\\', 'b\n', 'C:\{x}', a = {x}`, "b", `'a\\', 'b\n', 'C:\b', a = 'b'`},
		{"'\\'' -- '\na = {x}", "'", "'\\'' -- '\na = ''''"},
		{`select $a$it's {x}$a$, '{x}'`, `'$$`, `select $a$it's '$$$a$, '''$$'`},
		{`select $$ {x}$$`, "a$", `refused: before "$$"`},
		{`do $$ begin a = {x}; b = '{x}'; end $$`, "'", `do $$ begin a = ''''; b = ''''; end $$`},
		{`as $f$ select '{x}' $f$`, "$f$", `refused: before "$f$"`},
		{"-- it's {x}\n# it's\n/* ' {x} */ a = {x} --{x}", "'", "-- it's '\n# it's\n/* ' ' */ a = '''' -- '"},
		{`-- {x}`, "a\rb", "refused: in a comment"},
		{`/* {x}/ */`, "*", `refused: before "*/"`},
		{`/* /* */ a = {x} */`, "*/", `refused: before "*/"`},
		{`/*!40101 set a = {x} */`, "b", `/*!40101 set a = 'b' */`},
		{"copy t from stdin;\nit's\t{x}\n\\.\na = {x}", "b\n", "copy t from stdin;\nit's\tb\\n\n\\.\na = 'b\n'"},
		{"copy t from stdin;\n{x}\ta{x}\n", nil, "copy t from stdin;\n\\N\ta\n"},
	})
}

var noBackslash = only(matching(`\\`).not())

var sqlPlaces = []struct {
	query string
	rule  placeRule
}{
	{`select '{s}' as a, 'it''s{a}{b}''' as b`, noBackslash},
	{`select '{s}' as a where '{s}' = {s} and '{s}' between {s} and {s} and '{s}' in ({[s, 1]})`, noBackslash},
	{`values (1, {s}, {[s, s]}, coalesce(null, {s}) || {s})`, noBackslash},
	{`select 1 as "a{s}"`, noBackslash},
	{"select 1 as `a{s}`", anyString},
	{`select 1 as [a{s}]`, only(matching(`[\]'();]`).not())},
	{"select -- it's {s}\n 1 as `a{s}`", oneLine},
	{"select /* ' {a}{b} */ 1 as `a{s}`", only(matching(`[\r\n]|\*/|/\*`).not())},
}

func TestSQLReadsBack(t *testing.T) {
	skipWithout(t, "sqlite3")
	checkSQL(t, append([]string{"' or ''='", "'); select 1; --", "NULL", "a]", "*/ 1, /*"}, samples()...))
}

func FuzzSQLReadsBack(f *testing.F) {
	skipWithout(f, "sqlite3")
	f.Add("it's \"`--")
	f.Fuzz(func(t *testing.T, s string) {
		if utf8.ValidString(s) && !strings.Contains(s, "\x00") {
			checkSQL(t, []string{s})
		}
	})
}

// checkSQL gives the queries to sqlite3 as arguments, since it would drop a CR from the lines of its input.
func checkSQL(t *testing.T, values []string) {
	for _, place := range sqlPlaces {
		written := place.rule.documentsOf(t, "a.sql", place.query, values)
		var queries []string
		for _, d := range written {
			queries = append(queries, d.text)
		}
		cmd := exec.Command("sqlite3", append([]string{"-safe", "-json", ":memory:"}, queries...)...)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s: %s", place.query, out)
		results, found := json.NewDecoder(strings.NewReader(string(out))), map[string][]string{}
		for _, query := range queries {
			var rows []map[string]any
			require.NoError(t, results.Decode(&rows), query)
			require.Len(t, rows, 1, query)
			found[query] = nil
			for _, name := range slices.Sorted(maps.Keys(rows[0])) {
				text, _ := rows[0][name].(string)
				found[query] = append(found[query], name, text)
			}
		}
		readBack(t, written, func(query string) []string { return found[query] }, unchanged)
	}
}
