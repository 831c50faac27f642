package dataflags

import (
	"os"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/source"
)

func parseFlags(t *testing.T, args string) *Flags {
	var command struct {
		Flags `embed:""`
	}
	_, err := kong.Must(&command).Parse(strings.Fields(args))
	require.NoError(t, err)
	return &command.Flags
}

func TestLoad(t *testing.T) {
	inFolder(t, "a.JSON", `{"x": 1, "y": 1}`, "b.yml", "y: 2", "price-list,v2.csv", "n\n1", "2024.ndjson", "7",
		"k=v.toml", "z = 3", "yaml.json", "q: 1", "data.txt", "n\n1", "book.xlsx", "PK\x03\x04", "huge.json", "")
	require.NoError(t, os.Truncate("huge.json", datafile.DefaultRoom+1))
	for _, c := range []struct{ args, stdin, want, fault string }{
		{want: "{}"},
		{args: "-d a.JSON -d b.yml", want: "{x:1 y:2}"},
		{args: "-d b=b.yml", want: "{b:{y:2}}"},
		{args: "-d price-list,v2.csv -d 2024.ndjson", want: "{price_list_v2:[{n:1}] data_2024:[7]}"},
		{args: "-d k=v.toml", want: "{z:3}"},
		{args: "-d -", stdin: "[1]", want: "{data:[1]}"},
		{args: "-d yaml.json --data-format YAML", want: "{q:1}"},
		{args: "-d b.yml -d t=- --data-format csv", stdin: "n\n1", want: "{y:2 t:[{n:1}]}"},
		{args: "-d r=a.JSON --merge r=b.yml", want: "{r:{x:1 y:2}}"},
		{args: "--merge=r=a.JSON -dr=b.yml", want: "{r:{y:2}}"},
		{args: "--data=r=b.yml --merge=r=a.JSON -d r=b.yml --merge r=k=v.toml", want: "{r:{y:2 z:3}}"},
		{args: "-d r=a.JSON -s r.y=5 --set-string r.n.a-b=6", want: `{r:{x:1 y:5 n:{a-b:"6"}}}`},
		{args: "-d r=a.JSON -s r.y=5 -s r=6", want: "{r:6}"},
		{args: "-s y=5 -d a.JSON", want: "{y:5 x:1}"},
		{args: "-s a=3.10 -s b=01234 -s c=true -s d= -s e=1,5 -s f=x=y -s g=9007199254740993 --set-string h=3.10",
			want: `{a:3.1 b:"01234" c:true d:"" e:"1,5" f:"x=y" g:"9007199254740993" h:"3.10"}`},

		{args: "-s a", fault: `error: --set needs NAME=VALUE, but "a" has no =`},
		{args: "--set-string a-b=1", fault: `"a-b" is not a name`},
		{args: "-s a..b=1", fault: `--set cannot set "a..b"`},
		{args: "-s a.0=1", fault: `--set cannot set "a.0"`},
		{args: "-d a.JSON -s x.port=1", fault: "x is not a record, so it has no field to set"},
		{args: "--merge x=", fault: `--merge "x=" names no file`},
		{args: "-d x=", fault: "names no file"},
		{args: "-d none.csv", fault: "none.csv: error: there is no such file"},
		{args: "-d .", fault: "this is a folder"},
		{args: "-d data.txt", fault: "the extension .txt does not say what format the data has; give --data-format"},
		{args: "-d book.xlsx", fault: "book.xlsx: error: the workbook is damaged"},
		{args: "-d huge.json", fault: "would pass the limit of 1 GiB"},
		{args: "-d - -d x=-", fault: "standard input can be read only once"},
		{args: "--data-format xml", fault: `--data-format must be json, jsonl, yaml, toml, env, csv, tsv or xlsx, not "xml"`},
		{args: "--separator ab", fault: "--separator must be one character"},
		{args: "--header-line=-1", fault: "--header-line counts from 1"},
		{args: "--encoding klingon", fault: `--encoding "klingon"`},
	} {
		t.Run(c.args, func(t *testing.T) {
			flags := parseFlags(t, c.args)
			flags.Stdin = strings.NewReader(c.stdin)
			vars, _, err := flags.Load("")
			if c.fault != "" {
				assert.ErrorContains(t, err, c.fault)
				assert.IsType(t, &files.Error{}, err)
				assert.Empty(t, source.Diagnostics(err))
				return
			}
			require.NoError(t, err)
			assert.Equal(t, c.want, show(vars.Record()))
		})
	}
}

func TestLayersOfARow(t *testing.T) {
	inFolder(t, "a.json", `{"x": "file", "y": "file", "z": "file", "row": "file"}`, "t.csv", "x,y,index\nrow,row,9\n", "u.csv", "n\n5\n")
	for each, want := range map[string]string{
		"t.csv": `{x:"set" y:"row" index:9 row:{x:"row" y:"row" index:9} z:"file"}`,
		"u.csv": `{x:"set" n:5 row:{n:5} index:1 y:"file" z:"file"}`,
	} {
		vars, rows, err := parseFlags(t, "-d a.json -s x=set").Load(each)
		require.NoError(t, err)
		assert.Equal(t, want, show(vars.WithRow(collect(t, rows)[0])))
	}
}

func TestTextOfNoTable(t *testing.T) {
	inFolder(t, "t.csv", "price\n1\n", "u.csv", "zip\n1\n")
	_, rows, err := parseFlags(t, "-d t.csv --text zip").Load("u.csv")
	require.NoError(t, err)
	assert.Equal(t, `{zip:"1"}`, show(collect(t, rows)[0].Fields))
	_, _, err = parseFlags(t, "-d t.csv --text pirce").Load("u.csv")
	assert.EqualError(t, err, `error: --text "pirce" names no column of a table; did you mean price?`)
}
