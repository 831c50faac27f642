package charset

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// decode also checks that a stream gives the same text or error, however it is cut.
func decode(t *testing.T, data, label string) (string, error) {
	t.Helper()
	text, e, err := Decode([]byte(data), label)
	if _, refusal := Of([]byte(data), label); refusal == nil {
		streamed, streamErr := io.ReadAll(e.Reader(iotest.OneByteReader(strings.NewReader(data))))
		assert.Equal(t, err, streamErr)
		assert.Equal(t, text, string(streamed))
	}
	return text, err
}

func TestDecode(t *testing.T) {
	long := strings.Repeat("é€😀", 2000)
	for _, c := range []struct{ name, data, label, want string }{
		{name: "empty"},
		{name: "UTF-8", data: "Zoë\r\n\r\uFFFD", want: "Zoë\r\n\r\uFFFD"},
		{name: "long", data: long, want: long},
		{name: "mark beats label", data: "\uFEFFZoë", label: "latin1", want: "Zoë"},
		{name: "UTF-16", data: "\xFE\xFF\x00a\xD8\x3D\xDE\x00\xFF\xFD", want: "a😀\uFFFD"},
		{name: "UTF-16 by name", data: "\x00a\x00b", label: "utf-16be", want: "ab"},
		{name: "UTF-32", data: "\xFF\xFE\x00\x00a\x00\x00\x00", want: "a"},
		{name: "a stray zero", data: "one and\x00two", want: "one and\x00two"},
		{name: "colours", data: "\x1b[1ma\x1b[0m", want: "\x1b[1ma\x1b[0m"},
		{name: "Western", data: "Zo\xEB \x80", label: "Latin1", want: "Zoë €"},
		{name: "Cyrillic", data: "\xC8\xE2\xE0\xED", label: "cp1251", want: "Иван"},
		{name: "Japanese", data: "\x93\x8C\x8B\x9E", label: "sjis", want: "東京"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text, err := decode(t, c.data, c.label)
			require.NoError(t, err)
			assert.Equal(t, c.want, text)
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, label, want string }{
		{"PK\x03\x04\x14\x00", "", "workbook"},
		{"\xD0\xCF\x11\xE0\xA1\xB1", "latin1", "CSV UTF-8"},
		{"\x1F\x8B\x08\x00", "", "gunzip"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "latin1", "binary"},
		{"\x00\x00\x00\x00", "", "binary"},
		{"a", "klingon", `--encoding "klingon"`},
		{"a\r\nb\rZo\xEB", "", "line 3: this text is not UTF-8"},
		{"Zoë\uFFFD\n" + strings.Repeat("é\r\n", 3000) + "\x92", "", "line 3002: this text is not UTF-8"},
		{"caf\xE9", "", "--encoding windows-1252"},
		{"\uFEFFa\nRen\xE9", "latin1", "line 2: the file starts as UTF-8"},
		{"a\r\n\x93", "sjis", "line 2: this text is not shift_jis"},
		{"\xFF\xFEa\x00\n\x00b", "", "line 2: the file starts as UTF-16"},
		{"\xFE\xFF\xD8\x3D\x00a", "", "line 1: the file starts as UTF-16"},
		{"a\x00b\x00", "", "--encoding utf-16le"},
		{"a\x00\xEB\x00", "windows-1252", "--encoding utf-16le"},
		{"\x04\x18\x04\x32\x00\n", "", "--encoding utf-16be"},
		{"\x00a\x00b", "utf-16", "--encoding utf-16be"},
	} {
		_, err := decode(t, c.data, c.label)
		assert.ErrorContains(t, err, c.want, "%.20q", c.data)
	}
}

func TestRewrite(t *testing.T) {
	rewrite := func(data, label, new string) (string, error) {
		old, e, err := Decode([]byte(data), label)
		require.NoError(t, err)
		rewritten, err := e.Rewrite([]byte(data), old, new)
		return string(rewritten), err
	}
	data, err := rewrite("{ a }\xE9", "latin1", "{a}é")
	require.NoError(t, err)
	assert.Equal(t, "{a}\xE9", data)
	_, err = rewrite("a", "latin1", "東")
	assert.ErrorContains(t, err, "save it as UTF-8")

	const secondWay = "\x87\x90" // Shift JIS also has ≒ at 81 E0.
	data, err = rewrite(secondWay, "sjis", "≒")
	require.NoError(t, err)
	assert.Equal(t, secondWay, data)
	_, err = rewrite(secondWay+" ", "sjis", "≒")
	assert.ErrorContains(t, err, "save it as UTF-8")
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a", "\uFEFFé", "é\xE9", "\xFF\xFEa\x00", "\x00a\x00\n", "\x80\x81"} {
		f.Add([]byte(seed))
	}
	f.Add([]byte("\xFF\xFEa\xFD\xFF")) // half a unit at the end, with the bytes of U+FFFD across two units
	f.Add([]byte("\xFF\xFE\x00\x00`\x00\xFD\xFF\x00\x00\x00\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, e, err := Decode(data, ""); err == nil {
			assert.True(t, utf8.ValidString(text))
			again, _ := e.encode(text)
			assert.Equal(t, string(data), string(again))
		}
	})
}
