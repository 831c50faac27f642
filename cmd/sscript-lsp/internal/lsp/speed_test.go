package lsp

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// longPage returns the lines of a template of 64 KB, with a hole in about every 40 bytes.
func longPage() (lines []string) {
	for i, size := 0, 0; size < 63_900; i++ {
		line := fmt.Sprintf([]string{
			"<p>Dear {user.name%d}, this is your order:</p>\n",
			"{total%d := user.price * 2 + 1} and so on and on\n",
			"{if user.flag%d then}<b>It is on its way to you.</b>{else}<i>It is not on its way yet.</i>{end}\n",
			"<p>It is called {user.title%d.upper()} here.</p>\n",
			"<ul>{for row in user.rows%d do}<li class=row>This row has {row.price.round(2)} in it.</li>{end}</ul> and so on\n",
		}[i%5], i%200)
		lines, size = append(lines, line), size+len(line)
	}
	return lines
}

// BenchmarkTyping reports the time from an edit to the answer about its place, while the edit is being checked too.
func BenchmarkTyping(b *testing.B) {
	lines := longPage()
	page := strings.Join(lines, "")
	for _, file := range [][2]string{{"flat", "\n" + page}, {"loop", "{for item in items do}\n" + page + "{end}"}, {"if", "{if items? then}\n" + page + "{end}"}} {
		for i, place := range []string{"start", "middle", "end"} {
			for _, q := range []struct{ name, method, before, after string }{
				{"field", "completion", "{user.", "}"},
				{"unclosed", "completion", "{user.na", ""},
				{"variable", "completion", "{1 + to", "}"},
				{"signature", "signatureHelp", "{user.price.round(", "}"},
				{"hover", "hover", "{user", "}"},
			} {
				b.Run(file[0]+"/"+place+"/"+q.name, func(b *testing.B) {
					c, line := newClient(b, "{}"), uint32(1+i*len(lines)/2)
					c.open("untitled:1", "sscript", file[1])
					version, typed, waited := 1, 0, time.Duration(0)
					for b.Loop() {
						version++
						before := fmt.Sprintf("{x%d}%s", version, q.before)
						text, start := before+q.after+" ", time.Now()
						c.change(version, object{"range": between(line, 0, uint32(typed)), "text": text})
						require.NotNil(b, ask[any](c, q.method, at(line, uint32(len(before)))))
						typed, waited = len(text), waited+time.Since(start)
						c.next()
					}
					b.ReportMetric(waited.Seconds()*1000/float64(b.N), "ms/answer")
				})
			}
		}
	}
}

func BenchmarkRename(b *testing.B) {
	for name, src := range map[string]string{
		"function":  "{@def f(p) do p end}" + strings.Repeat("{@f(1)}\n", 30_000),
		"parameter": "{@def f(p) do p end}" + strings.Repeat("{@f(p: 1)}{@f(1)}\n", 15_000),
		"variable":  "{     f := 1}" + strings.Repeat("{v.map(x -> x + f)}\n", 30_000),
	} {
		b.Run(name, func(b *testing.B) {
			c, p := newClient(b, "{}"), at(0, map[string]uint32{"function": 6, "parameter": 8, "variable": 6}[name])
			c.open("untitled:1", "sscript", src)
			for p["newName"] = "g"; b.Loop(); {
				require.Greater(b, len(ask[workspaceEdit](c, "rename", p).Changes[c.uri]), 15_000)
			}
		})
	}
}
