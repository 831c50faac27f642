package interp_test

import (
	"encoding/base64"
	"html"
	"io"
	"mime"
	"mime/multipart"
	"net/mail"
	"net/textproto"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/interp"
)

func TestPlacesInMailHeaders(t *testing.T) {
	checkWritten(t, "t.eml", []writtenCase{
		{"Subject: Hi {x}\n", `"Ann", <b>`, "Subject: Hi \"Ann\", <b>\n"},
		{"Subject: Hi {x}, bye", "Zoë Li", "Subject: Hi =?utf-8?q?Zo=C3=AB_Li=2C?= bye"},
		{"Subject: {x}\r\n {x}\r\n", "é", "Subject: =?utf-8?q?=C3=A9_=C3=A9?=\r\n"},
		{"Subject: {x}", "=?a?q?b?=", "Subject: =?utf-8?q?=3D=3Fa=3Fq=3Fb=3F=3D?="},
		{"Subject: =?utf-8?b?{x.base64()}?=", "é", "Subject: =?utf-8?b?w6k=?="},
		{"Subject: a\n {x}\nTo: b@c\n", "", "Subject: a\nTo: b@c\n"},
		{"Subject: {x}\n", "a\nBcc: b@c", "refused: a line end"},
		{"Subject: {x}\n", map[string]any{"a": 1}, "refused: a record"},
		{"Message-ID: <{x}@b>", strings.Repeat("a", 999), "refused: at most 998"},
		{"X-{x}: 1", "Id", "X-Id: 1"},
		{"X-{x}: 1", "a: b", "refused: the name of a header"},
		{"{x}\nTo: a@b\n", "Bcc: c@d", "refused: the name of a header"},
		{"{x}\nTo: a@b\n", nil, "To: a@b\n"},
		{"{if x then \"Cc: c@d\\n\" end}To: a@b\n", 1, "Cc: c@d\nTo: a@b\n"},
		{"To: {x} <a@b>", "Ann Lee", "To: Ann Lee <a@b>"},
		{"To: Dr {x} {x}\n <a@b>", "L, A", "To: \"Dr L, A L, A\"\n <a@b>"},
		{`To: "{x}" <a@b>`, `a"\`, `To: "a\"\\" <a@b>`},
		{`To: "{x}" <a@b>`, "é,", "To: =?utf-8?q?=C3=A9=2C?= <a@b>"},
		{"To: {x} <a@b>", "日本語日本語日", "To: =?utf-8?b?5pel5pys6Kqe5pel5pys6Kqe5pel?= <a@b>"},
		{"From {x} Sat Jan 2 10:00\nA: b", "a@b", "From a@b Sat Jan 2 10:00\nA: b"},
		{`To: {x} <a@b>`, nil, "To:  <a@b>"},
		{`To: {x.default("Sir, Madam")} <a@b>`, nil, `To: "Sir, Madam" <a@b>`},
		{"To: a@b ({x})", "c) d@e", "To: a@b (=?utf-8?q?c=29_d=40e?=)"},
		{"To: {x}: a@b;", "c, d", `To: "c, d": a@b;`},
		{"To: {x}", "o'lee+a@b.test", "To: o'lee+a@b.test"},
		{"To: {x}", `"Lee, Ann" <a@b>`, `To: "Lee, Ann" <a@b>`},
		{"To: {x}", "Lee, Ann <a@b>", `To: "Lee, Ann" <a@b>`},
		{"Cc: {x}", []string{"a@b", "Zoë <c@d>"}, "Cc: a@b, =?utf-8?q?Zo=C3=AB?= <c@d>"},
		{"Cc: {for a in x do}{a}, {end}e@f", []string{"a@b", "c@d"}, "Cc: a@b, c@d, e@f"},
		{`To: a@b{if x then ", c@d" end}`, 1, "To: a@b, c@d"},
		{"To: {x}", "a@b, c@d", "refused: one address"},
		{"To: {x}", "a@b, C <c@d>", "refused: one address"},
		{"To: A <{x}>", "a@b>, <c@d", "refused: one address"},
		{"To: {x}@b", "a@c", "refused: one address"},
		{"Content-Type: {x}", "text/csv; charset=utf-8", "Content-Type: text/csv; charset=utf-8"},
		{"Content-Type: {x}", "multipart/mixed; boundary=a", "refused: as a type"},
		{`Content-Type: a/b; name="{x}"`, `c";.pdf`, `Content-Type: a/b; name="c\";.pdf"`},
		{"Content-Type: a/b; name={x}.pdf", "c", "Content-Type: a/b; name=c.pdf"},
		{"Content-Type: a/b; name={x}.pdf", "c d", `Content-Type: a/b; name="c d.pdf"`},
		{`Content-Type: a/b; name="{x}.pdf"`, "é", "Content-Type: a/b; name*=utf-8''%C3%A9.pdf"},
		{"Content-Type: a/b; name*=utf-8''{x}", "é;", "Content-Type: a/b; name*=utf-8''%C3%A9%3B"},
	})
}

func TestPlacesInMailBodies(t *testing.T) {
	const (
		outer   = "Content-Type: multipart/mixed;\n boundary=\"out\"\n\n--out\n"
		inner   = outer + "Content-Type: multipart/alternative; boundary=in\n\n--in\n"
		page    = inner + "Content-Type: TEXT/HTML\n\n"
		quoted  = "Content-Transfer-Encoding: quoted-printable\n\n"
		encoded = "Content-Transfer-Encoding: base64\r\n\r\n"
		message = outer + "Content-Type: message/rfc822\n\n"
	)
	checkWritten(t, "t.eml", []writtenCase{
		{"A: b\n\nTo: {x}", "<é>\n--\n", "A: b\n\nTo: <é>\n--\n"},
		{inner + "\n{x}", "a\n--out", "refused: the boundary"},
		{inner + "\n{x}", "a\r--in--", "refused: the boundary"},
		{inner + "\n--i{x}\n", "n", "refused: the boundary"},
		{inner + "\n--in{x}\n", "--", "refused: the boundary"},
		{inner + "\n{x}-in\n", "a\n-", "refused: the boundary"},
		{inner + "\n{x}", "a --in\n-- \n", inner + "\na --in\n-- \n"},
		{inner + "\n{if x then \"--in--\" end}\n", 1, inner + "\n--in--\n"},
		{page + "<a\nhref=\"{x}\">", "javascript:go()", "refused: at the start of the URL"},
		{page + `<a href="/a/{x}/b">`, "..", "refused: out of the folder"},
		{page + `<p style="color: {x}">`, "red; top: 0", "refused: in the value of style"},
		{page + `<a href="?q={x}&r={x.url()}">{x}`, "a&b", page + `<a href="?q=a%26b&r=a%26b">a&amp;b`},
		{page + `<script>f({x})</script>`, "a", "refused: part of the code"},
		{page + `<script>f({x.json()}, '{x}')</script>`, "'", page + `<script>f("'", '\u0027')</script>`},
		{"Content-Type: text/html\n" + quoted + "<a hr=\nef=3D\"{x}\">", "javascript:go()", "refused: the URL"},
		{page + "{x}\n--out\n\n{x}", "<&", page + "&lt;&amp;\n--out\n\n<&"},
		{
			"Content-Type: multipart/mixed; boundary={x}\n\n--{x}\nSubject: {\"é\"}\n\n--{x}--\n", "b=1",
			"Content-Type: multipart/mixed; boundary=\"b=1\"\n\n--b=1\nSubject: =?utf-8?q?=C3=A9?=\n\n--b=1--\n",
		},
		{message + "To: {x} <a@b>\n", "c,", message + "To: \"c,\" <a@b>\n"},
		{message + "{x}\n", "A: b\n\nc", message + "A: b\n\nc\n"},
		{quoted + "a=3D{x}\n", "é= \nb ", quoted + "a=3D=C3=A9=3D=20\nb=20\n"},
		{quoted + "{x}", strings.Repeat("a", 80), quoted + strings.Repeat("a", 75) + "=\naaaaa"},
		{encoded + "{x.base64()}\r\n", strings.Repeat("\x00", 60), encoded + strings.Repeat("A", 76) + "\r\nAAAA\r\n"},
		{encoded + "{x}", "Hello!", "refused: base64()"},
	})
}

func TestAPageIsNotEscapedAgainInAMail(t *testing.T) {
	fsys := files("t.eml", "Content-Type: text/html\n\n<style>{@read(\"a.css\")}</style>{@include(\"p.html\")}\n",
		"p.html", "<p>{x}</p>\n", "a.css", "a > b { top: 0 }")
	got, err := renderFS(fsys, "t.eml", map[string]any{"x": "<"})
	require.NoError(t, err)
	assert.Equal(t, "Content-Type: text/html\n\n<style>a > b { top: 0 }</style><p>&lt;</p>\n", got)
}

// readMail lists the decoded headers and bodies that Go's readers find, or an error's message.
func readMail(text string) []string {
	message, err := mail.ReadMessage(strings.NewReader(text))
	if err != nil {
		return []string{err.Error()}
	}
	return readMailPart(textproto.MIMEHeader(message.Header), message.Body)
}

func readMailPart(header textproto.MIMEHeader, body io.Reader) (found []string) {
	for name, values := range header {
		found = append(found, name+strings.Repeat("+", len(values)))
	}
	slices.Sort(found)
	subject, _ := new(mime.WordDecoder).DecodeHeader(header.Get("Subject"))
	_, disposition, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	found = append(found, subject, disposition["filename"])
	addresses, _ := mail.ParseAddressList(header.Get("To"))
	for _, a := range addresses {
		found = append(found, a.Name, a.Address)
	}
	mediaType, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if strings.HasPrefix(mediaType, "multipart/") {
		parts := multipart.NewReader(body, parameters["boundary"])
		for {
			part, err := parts.NextPart() // which decodes quoted-printable
			if err != nil {
				return append(found, err.Error())
			}
			found = append(found, readMailPart(part.Header, part)...)
		}
	}
	if header.Get("Content-Transfer-Encoding") == "base64" {
		body = base64.NewDecoder(base64.StdEncoding, body)
	}
	content, _ := io.ReadAll(body)
	if mediaType == "text/html" {
		tags := strings.Repeat("<", strings.Count(string(content), "<"))
		return append(found, tags, html.UnescapeString(string(content)))
	}
	return append(found, string(content))
}

var mailHeaders = []string{
	"Subject: {s}\nTo: {s} <a@b>\nContent-Disposition: inline; filename=\"{s}\"\n\n",
	"Subject: {a}{b}\r\nTo: \"{a}{b}\" <a@b>,\r\n {s}\r\n <c@d>\r\n" +
		"Content-Disposition: inline; filename={s}.a; b=c\r\n\r\n",
	"Subject: [{s}] a {s} {s} b={s}?\nTo: \"Dr {s}, {s}\" <a@b>\n\n",
	"Subject: =?utf-8?q?a?= <{s}> =?utf-8?q?b?=\n\n",
}

const mailBodies = `Content-Type: multipart/mixed; boundary="%4"

--%4
Content-Type: multipart/alternative; boundary=a1

--a1

{a}{b}.
--{s}.
--a1
Content-Type: text/html

<p title="{s}">{s}</p>
--a1
Content-Transfer-Encoding: quoted-printable

a {s}{s}{s}=
{s}.
--a1--
--%4
Content-Transfer-Encoding: base64

{s.base64()}
--%4--
`

var mayBeBoundary = matching(`--|%4|a1`)

func TestMailIsReadBack(t *testing.T) {
	for _, template := range mailHeaders {
		readBack(t, oneLine.documents(t, "t.eml", template), readMail, unchanged)
	}
	rule := placeRule{mayBeBoundary.not(), matching(`^(%4|a1)`)}
	readBack(t, rule.documents(t, "t.eml", mailBodies), readMail, unchanged)
}

func TestAnAddressStaysOneAddress(t *testing.T) {
	rule := placeRule{matching(`^[\w+'-]+$`), matching(`^[^"<]*[,;:\r\n][^">]*$`)}
	for _, template := range []string{"To: {s}@b\n\n", "To: A <a@{s}>\n\n", "To: {s}\n\n"} {
		for _, d := range rule.documents(t, "t.eml", template) {
			message, err := mail.ReadMessage(strings.NewReader(d.text))
			require.NoError(t, err)
			addresses, _ := message.Header.AddressList("To")
			assert.LessOrEqual(t, len(addresses), 1, d.text)
		}
	}
}

func TestLongHeadersAreFolded(t *testing.T) {
	for _, template := range mailHeaders {
		p, err := interp.Compile("t.eml", template)
		require.NoError(t, err)
		var written []document
		for _, piece := range []string{"", "a", "a b", "a  b", "é ", `"\ a`, "\U0001F600"} {
			s := harmless + strings.Repeat(piece, 1500)
			text, err := p.Render(t.Context(), map[string]any{"s": s, "a": s, "b": ""})
			require.NoError(t, err)
			for line := range strings.Lines(text) {
				require.LessOrEqual(t, len(strings.TrimRight(line, "\r\n")), 998)
			}
			written = append(written, document{template, s, text})
		}
		readBack(t, written, readMail, unchanged)
	}
}

func FuzzMailHeaders(f *testing.F) {
	fuzzReadBack(f, "t.eml", mailHeaders[1], readMail, unchanged, matching(`[\r\n\x00]`))
}

func FuzzMailBodies(f *testing.F) {
	fuzzReadBack(f, "t.eml", mailBodies, readMail, unchanged, mayBeBoundary)
}
