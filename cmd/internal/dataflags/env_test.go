package dataflags

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

var envExamples = []example{
	{name: "strings in order", text: "# c\r\n\r\nZ=80\r\n export A = true \r\nexport=\r\na.b-c=x=y", want: `{Z:"80" A:"true" export:"" a.b-c:"x=y"}`},
	{name: "empty", text: "", want: "{}"},
	{name: "comments", text: "A=x # c # d\nB=#fff\nC= # c\nD=a#b\nE='a # b' # c", want: `{A:"x" B:"#fff" C:"" D:"a#b" E:"a # b"}`},
	{name: "dollars", text: "A=pa$WORD\nB=\"$HOME ${A} \\$ $(id)\"", want: `{A:"pa$WORD" B:"$HOME ${A} $ $(id)"}`},
	{name: "escapes", text: `A="a\nb \"c\" \\ \d"` + "\n" + `B='C:\new\'` + "\n" + `C=C:\new it's`, want: `{A:"a\nb \"c\" \\ \\d" B:"C:\\new\\" C:"C:\\new it's"}`},
	{name: "several lines", text: "A=\"1\r\nB=2\"\nC='\n'", want: `{A:"1\nB=2" C:"\n"}`},
	{name: "twice alike", text: "A=1\nA='1'", want: `{A:"1"}`},
	{name: "twice", text: "A='\n'\nB=1\nA=2", fault: `4: error: the name "A" is given twice; the first is on line 1`},
	{name: "no sign", text: "A=1\nB: 2", fault: "2: error: this line is not NAME=VALUE"},
	{name: "no name", text: "=1", fault: "1: error: this line is not NAME=VALUE"},
	{name: "open quote", text: "A=\"x\nB=\"y\"", fault: "1: error: the quote that starts this value must close"},
	{name: "never closed", text: "A=1\nB='x", fault: "2: error: the quote that starts this value must close"},
}

func TestEnv(t *testing.T) { check(t, "env", envExamples) }

func FuzzEnv(f *testing.F) { fuzz(f, "env", envExamples, nil) }

func TestNamesOfEnvFiles(t *testing.T) {
	for name, want := range map[string]string{
		".env": `{a:"1"}`, "prod.ENV": `{a:"1"}`, ".env.local": `{a:"1"}`, ".env.toml": "{a:1}",
	} {
		inFolder(t, name, "a = 1")
		value, err := Options{}.Read(name)
		require.NoError(t, err)
		assert.Equal(t, want, show(value), name)
	}
}

func TestEnvErrorsShowNoValue(t *testing.T) {
	for _, text := range []string{"A=plum\nA=plum2", "A='plum", "A=x\nplum"} {
		_, err := piped(Options{}, "env", text).Read("-")
		require.IsType(t, &files.Error{}, err)
		assert.NotContains(t, err.Error()+err.(*files.Error).Excerpt, "plum")
	}
}
