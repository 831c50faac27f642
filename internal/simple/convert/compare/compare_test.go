package compare

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/internal/simple/convert"
)

func TestPagesThatAreTheSame(t *testing.T) {
	for old, new := range map[string]string{
		`<p title="a &#43; &#34;b&#34;">&#39;</p>`:  `<p title='a + "b"'>'</p>`,
		`<a href="/a%20b%c3%a9?q=a%20b%26">`:        `<a href="/a b%C3%A9?q=a+b%26">`,
		`<script>f( 1 , "\u003c\/\u0027")</script>`: `<script>f(1, "\x3c/'")</script>`,
		`<b onclick="f('\ud83d\ude00\n')">`:         `<b onclick="f('😀\u000a')">`,
	} {
		assert.Empty(t, Diff(convert.File{Engine: convert.HTML}, old, new))
		assert.NotEmpty(t, Diff(convert.File{Engine: convert.Text}, old, new))
	}
}

func TestPagesThatDiffer(t *testing.T) {
	for old, new := range map[string]string{
		`&lt;b&gt;`:                   `<b>`,
		`<td>a</td>`:                  `a`,
		`a b`:                         `a  b`,
		`a`:                           `a<!-- private -->`,
		`a<b title="x`:                `a<b title="y`,
		`<a href="/?q=a%26b">`:        `<a href="/?q=a&amp;b">`,
		`<a href="/?q=a%2bb">`:        `<a href="/?q=a+b">`,
		`<a href="/a%2fb">`:           `<a href="/a/b">`,
		`<a title="%41">`:             `<a title="A">`,
		`<script>f("1")</script>`:     `<script>f(1)</script>`,
		`<script>f("a b")</script>`:   `<script>f("ab")</script>`,
		`<script>f("\\n")</script>`:   `<script>f("\n")</script>`,
		`<script>f("\",\"")</script>`: `<script>f("","")</script>`,
	} {
		assert.NotEmpty(t, Diff(convert.File{Engine: convert.HTML}, old, new), old)
	}
}
