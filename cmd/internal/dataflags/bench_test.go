package dataflags

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
)

// BenchmarkRows streams 100,000 rows, both passes included, beside one pass of the standard library's reader.
func BenchmarkRows(b *testing.B) {
	const count = 100_000
	var table, lines strings.Builder
	table.WriteString("id,name,city,zip,sum\n")
	for i := range count {
		fmt.Fprintf(&table, "%d,\"Lee, Ann\",Köln,0%d,%d.25\n", i, i%9999, i%500)
		fmt.Fprintf(&lines, `{"id":%d,"name":"Lee, Ann","city":"Köln","zip":"0%d","sum":%d.25}`+"\n", i, i%9999, i%500)
	}
	inFolder(b, "t.csv", table.String(), "t.jsonl", lines.String())
	peers := map[string]func(*os.File) int{
		"t.csv": func(file *os.File) (n int) {
			for r := csv.NewReader(file); ; n++ {
				if _, err := r.Read(); err != nil {
					return n - 1
				}
			}
		},
		"t.jsonl": func(file *os.File) (n int) {
			for r := json.NewDecoder(file); r.Decode(new(any)) == nil; {
				n++
			}
			return n
		},
	}
	for path, peer := range peers {
		b.Run(path+"/datafile", func(b *testing.B) {
			for b.Loop() {
				rows, err := openRows(Options{}, path)
				require.NoError(b, err)
				var last datafile.Row
				for last = range rows.All() {
				}
				rows.Close()
				require.Equal(b, count, last.Index)
			}
		})
		b.Run(path+"/standard", func(b *testing.B) {
			for b.Loop() {
				file, err := os.Open(path)
				require.NoError(b, err)
				require.Equal(b, count, peer(file))
				file.Close()
			}
		})
	}
}
