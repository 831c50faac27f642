package charset

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

func wide(t testing.TB, text string, bigEndian bool) string {
	data, err := utf16Encoding(bigEndian).Encode(text)
	require.NoError(t, err)
	return string(data)
}

// decode also checks what must hold for every file that is read at all.
func decode(t *testing.T, data, label string) (string, Encoding, error) {
	t.Helper()
	text, enc, err := Decode([]byte(data), label)
	if err != nil {
		return text, enc, err
	}
	assert.True(t, utf8.ValidString(text))
	again, err := enc.Encode(text)
	require.NoError(t, err)
	assert.Equal(t, data, string(again), "encoded again")
	streamed, err := io.ReadAll(enc.Reader(strings.NewReader(data)))
	require.NoError(t, err)
	assert.Equal(t, text, string(streamed), "streamed")
	return text, enc, nil
}

func TestDecode(t *testing.T) {
	long := strings.Repeat("é€😀", 9000)
	for _, c := range []struct {
		name, data, label, want string
		guessedAt               int
	}{
		{name: "empty"},
		{name: "UTF-8", data: "Zoë\r\n\r", want: "Zoë\r\n\r"},
		{name: "longer than a chunk", data: long, want: long},
		{name: "mark", data: "\uFEFFZoë", want: "Zoë"},
		{name: "mark beats label", data: "\uFEFFZoë", label: "latin1", want: "Zoë"},
		{name: "UTF-32", data: "\xFF\xFE\x00\x00a\x00\x00\x00", want: "a"},
		{name: "a stray zero", data: "one and\x00two and three", want: "one and\x00two and three"},
		{name: "colours", data: "\x1b[1ma\x1b[0m", want: "\x1b[1ma\x1b[0m"},
		{name: "1252", data: "a\r\nZo\xEB \x80 \x81", want: "a\r\nZoë € \u0081", guessedAt: 2},
		{name: "1252 at the end", data: "caf\xE9", want: "café", guessedAt: 1},
		{name: "1252 that spells UTF-8", data: "\xAB\xA0caf\xE9\xA0\xBB", want: "«\u00a0café\u00a0»", guessedAt: 1},
		{name: "1252 by name", data: "Zo\xEB", label: "Latin1", want: "Zoë"},
		{name: "one bad byte", data: "Zoë\rRen\xE9", want: "Zoë\rRené", guessedAt: 2},
		{name: "one bad byte, late", data: long + "\n\x92", want: long + "\n’", guessedAt: 2},
		{name: "one bad byte after a mark", data: "\uFEFFRen\xE9", want: "René", guessedAt: 1},
		{name: "Cyrillic", data: "\xC8\xE2\xE0\xED", label: "cp1251", want: "Иван"},
		{name: "Japanese", data: "\x93\x8C\x8B\x9E", label: "sjis", want: "東京"},
		{name: "order left open", data: "\x00a\x00b", label: "utf-16", want: "ab"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text, enc, err := decode(t, c.data, c.label)
			require.NoError(t, err)
			assert.Equal(t, c.want, text)
			if c.guessedAt == 0 {
				assert.Nil(t, enc.Warning(""))
			} else if assert.NotNil(t, enc.Warning("")) {
				assert.Equal(t, c.guessedAt, enc.Warning("").Line)
				assert.Contains(t, enc.Warning("").Message, "--encoding")
			}
		})
	}
}

func TestUTF16(t *testing.T) {
	for _, want := range []string{
		"a", "{x}", "name,city\r\nZoë,Köln 😀\r\n", "Здравствуйте", "имя,город\nИван,Москва\n", "όνομα\nΝίκος",
		"姓名,城市\n王一,北京\n", "名前\nさくら\n", "이름,도시\n김민준,서울\n", "الاسم\nمحمد\n", "ชื่อ\nสมชาย\n",
		strings.Repeat("尊敬的客户您好感谢您一直以来的支持", 20) + "{名}\n", strings.Repeat("a😀", 3000),
	} {
		for _, mark := range []string{"", "\uFEFF"} {
			for _, bigEndian := range []bool{false, true} {
				text, enc, err := decode(t, wide(t, mark+want, bigEndian), "")
				require.NoError(t, err, want)
				assert.Equal(t, want, text)
				assert.Nil(t, enc.Warning(""))
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ data, label, want string }{
		{"PK\x03\x04\x14\x00", "", "workbook"},
		{"\xD0\xCF\x11\xE0\xA1\xB1", "latin1", "CSV UTF-8"},
		{"\x1F\x8B\x08\x00", "", "gunzip"},
		{"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "", "binary"},
		{"\x00\x00\x00\x00", "", "binary"},
		{"\x00\x01\x02\x03", "", "binary"},
		{"a", "klingon", `--encoding "klingon"`},
		{"a\nb\xE9", "utf-8", "line 2: this text is not UTF-8"},
		{"a\r\n\x93", "sjis", "line 2: this text is not shift_jis"},
		{"\xFF\xFEa\x00\n\x00b", "", "line 2: the file is UTF-16LE, but is damaged"},
		{"\xFE\xFF\xD8\x3D\x00a", "", "line 1: the file is UTF-16BE, but is damaged"},
	} {
		_, _, err := decode(t, c.data, c.label)
		assert.ErrorContains(t, err, c.want, "%q", c.data)
	}
}

func TestEncodeChangedText(t *testing.T) {
	_, enc, _ := Decode([]byte("{ a }\xE9"), "")
	data, err := enc.Encode("{a}é")
	require.NoError(t, err)
	assert.Equal(t, "{a}\xE9", string(data))
	_, err = enc.Encode("東")
	assert.ErrorContains(t, err, "Windows-1252 lacks")

	_, enc, err = Decode([]byte("{ a }é \xE9"), "")
	require.NoError(t, err)
	_, err = enc.Encode("{a}é é")
	assert.ErrorContains(t, err, "save it as UTF-8")
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a", "\uFEFFé", "é\xE9", "\xFF\xFEa\x00", "\x00a\x00\n", "\x80\x81"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, _, err := decode(t, string(data), ""); err != nil {
			_, err = Detect(bytes.NewReader(data), "")
			var fault *files.Error
			require.ErrorAs(t, err, &fault)
			assert.LessOrEqual(t, fault.Line, 1+bytes.Count(data, []byte("\n"))+bytes.Count(data, []byte("\r")))
		}
	})
}
