package yasl

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/internal/testkit/conformance"
	"github.com/sscript-lang/sscript/internal/testkit/golden"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/source"
)

func TestPrograms(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/programs.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for _, f := range archive.Files {
		t.Run(f.Name, func(t *testing.T) {
			src, result, _ := strings.Cut(string(f.Data), "==\n")
			want, message, fails := strings.Cut(result, "!")
			out, err := execute(src, nil)
			if fails {
				require.ErrorContains(t, err, strings.TrimSpace(message))
			} else {
				require.NoError(t, err)
			}
			require.Equal(t, want, out)
		})
	}
}

func TestEncoding(t *testing.T) {
	const src = "\uFEFFbegin\r\n\t\r\n\t// a tab is fine here\r\n  print\t1\r\n  end"
	out, err := execute(src, nil)
	require.NoError(t, err)
	assert.Equal(t, "1\n", out)
	assert.Equal(t, "\uFEFFbegin\r\n    // a tab is fine here\r\n    print 1\r\n    end\r\n", language.Promises(t, src))
	for _, bad := range []string{"print 1\rprint 2", "// heading\rprint 2", "print \"\xff\"", "// \xff", "print é"} {
		_, err := Parse("bad", bad)
		assert.Error(t, err, bad)
	}
}

func TestMessages(t *testing.T) {
	golden.Messages(t, "testdata/messages", func(name, src string) error {
		_, err := execute(src, nil)
		return err
	})
}

func checkText(name, src string, config CheckConfig) []source.Diagnostic {
	return Check(name, []byte(src), config)
}

func TestCheck(t *testing.T) {
	linttest.Run(t, "testdata/check.txt", rules(), checkText)
	linttest.Examples(t, rules(), checkText)
}

func TestCheckPassesWhatRuns(t *testing.T) {
	for _, c := range conformance.Load(t, "yasl") {
		for _, d := range checkText(c.Name, c.Source, CheckConfig{}) {
			assert.False(t, c.Error == "" && d.Severity == source.Error, d.Error())
		}
	}
}

func TestInputs(t *testing.T) {
	inputs, err := Inputs("in", []byte("sum := 0\nloop p = prices[]\n  sum := sum + p * rate\n  end loop\nloud => print name <floor sum>"), CheckConfig{})
	require.NoError(t, err)
	var got []string
	for _, in := range inputs {
		got = append(got, in.Name+": "+in.Type)
	}
	require.Equal(t, []string{"prices: table", "rate: number", "loud: boolean", "name: any"}, got)
}
