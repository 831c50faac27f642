package preview

import (
	"bytes"
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"image/color"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/internal/testkit/browser"
)

// A tab is one of headless Chromium.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func open(t *testing.T, url string) tab {
	if testing.Short() {
		t.Skip("Chromium takes seconds to start")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(browser.Find(t))}
	for _, flag := range browser.Flags() {
		if name, value, hasValue := strings.Cut(flag[2:], "="); hasValue {
			options = append(options, chromedp.Flag(name, value))
		} else {
			options = append(options, chromedp.Flag(name, true))
		}
	}
	ctx, end := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(end)
	ctx, end = chromedp.NewContext(ctx)
	t.Cleanup(end)
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1000, 600), chromedp.Navigate(url))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
}

// eval returns the value of an expression as text. In it, $(id) is an element.
func (b tab) eval(expression string) (string, error) {
	return chromedp.Run(b.ctx, chromedp.Evaluate[string]("(async $ => String(await ("+expression+")))(id => document.getElementById(id))", chromedp.EvalAwaitPromise))
}

func (b tab) until(expression, want string) {
	b.t.Helper()
	require.EventuallyWithT(b.t, func(c *assert.CollectT) {
		got, err := b.eval(expression)
		assert.NoError(c, err)
		assert.Equal(c, want, got, expression)
	}, patience, 20*time.Millisecond)
}

// prefer sets the system's color scheme.
func (b tab) prefer(scheme string) {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	require.NoError(b.t, err)
}

func TestBrowserStepsThroughRows(t *testing.T) {
	const template = "{name} \t{[7, 8][n]}\r\n{for i in 0,..200 do}\nline\n{end}\n"
	inFolder(t, map[string]string{"a.txt.sscript": template, "rows.csv": "name,n,<i>x\nAnn,0,1\n<img src=x>,1,1\nCy,5,1\n"})
	s := serve(t, "a.txt.sscript", render.Request{Each: "rows.csv"})
	b := open(t, s.URL())
	const firstLine = `$("text").firstChild.textContent`
	b.until(firstLine, "Ann \t7\r\n")
	b.until(`$("survey").textContent`, "1 row fails")
	b.do(chromedp.KeyEvent("nb"))
	b.until(firstLine, "<img src=x> \t8\r\n")
	b.until(`[...$("text").firstChild.children].map(e => e.className)`, "space,space,tab,cr,lf")
	b.until(`$("fields").textContent`, "name<img src=x>n1<i>x1")

	b.until(`new Promise(done => { $("text").onscroll = () => done("scrolled"); $("text").scrollTop = 700 })`, "scrolled")
	save(t, "a.txt.sscript", "<b>{name")
	b.until(`$("notice").textContent`, "This is the last good result, from row 2.")
	b.until(`$("problems").querySelector("pre").textContent.includes("<b>{name")`, "true")
	b.until(`document.querySelectorAll("main img, main b, main i").length`, "0")
	save(t, "a.txt.sscript", "!"+template)
	const place = `[` + firstLine + `.trim(), $("row").value, $("text").scrollTop, $("blanks").ariaChecked, $("status").textContent]`
	b.until(place, "!<img src=x> \t8,2,700,true,Up to date")
	b.do(chromedp.Reload())
	b.until(place, "!<img src=x> \t8,2,700,true,Up to date")

	b.until(`$("failing").hidden`, "false")
	b.do(chromedp.Click("#next-failing"))
	b.until(`[$("row").value, $("status").textContent, $("next").ariaDisabled]`, "3,1 error,true")
}

// report is the next text that the result sends to the page.
const report = `new Promise(done => { onmessage = e => typeof e.data == "string" && done(e.data) })`

// remembered is whether the page has heard that the result is scrolled to 900, which takes until the next paint.
const remembered = `dispatchEvent(new Event("pagehide")) && sessionStorage.choices.includes("[0,900]")`

// reporter is a page that tells the test what it sees, and scrolls when it is told to.
const reporter = `<!DOCTYPE html><link rel="stylesheet" href="near.css"><link rel="stylesheet" href="/far.css">
<img src="../dot.svg"><img src="/dot.svg"><div style="height: 5000px"></div><script>
const tried = ["/", "/.preview/state", "/.preview/view", "/data.json", "../data.json", "near.css"].map(url => fetch(url).then(() => url, () => ""))
tried.push(Promise.resolve().then(() => parent.document.title).catch(() => ""))
onmessage = e => scrollTo(0, e.data)
setInterval(async () => {
	const style = getComputedStyle(document.body), read = (await Promise.all(tried)).join("")
	parent.postMessage([style.marginTop, style.marginLeft, ...[...document.images].map(i => i.width), document.compatMode, scrollY, "read:" + read].join(" "), "*")
}, 20)
</script>`

func TestBrowserShowsAPageInASandbox(t *testing.T) {
	inFolder(t, map[string]string{
		"pages/a.html.sscript": `{page.raw()}`, "pages/near.css": "body { margin-top: 1px }", "far.css": "body { margin-left: 2px }",
		"dot.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="3" height="3"/>`, "data.json": `{"a": 1}`, "a.js": "leak = 1",
	})
	s := serve(t, "pages/a.html.sscript", render.Request{}, "--data", "data.json", "--set-string", "page="+reporter)
	b := open(t, s.URL())
	b.until(report, "1px 2px 3 3 CSS1Compat 0 read:")
	b.until(`document.querySelector("iframe").sandbox`, "allow-scripts")
	b.until(`frames[0].postMessage(900, "*"), `+remembered, "true")
	save(t, "far.css", "body { margin-left: 4px }")
	b.until(report, "1px 4px 3 3 CSS1Compat 900 read:")

	b.do(chromedp.Click("#as-source"), chromedp.Reload())
	b.until(`[$("text").textContent.slice(0, 20), frames.length]`, "<!DOCTYPE html><link,0")
	b.do(chromedp.KeyEvent("v"))
	b.until(report, "1px 4px 3 3 CSS1Compat 900 read:")

	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `<!DOCTYPE html><script src="%sa.js"></script>`, s.URL())
	}))
	defer other.Close()
	b.do(chromedp.Navigate(other.URL))
	b.until(`Promise.all(["", ".preview/view", "data.json", "far.css"].map(p => fetch("`+s.URL()+`" + p).then(() => "read", () => "no")))`, "no,no,no,no")
	b.until(`typeof leak`, "undefined")
}

// openPage previews an HTML page, which keeps reporting the value of an expression.
func openPage(t *testing.T, html, expression string) tab {
	inFolder(t, map[string]string{"a.html.sscript": "<!DOCTYPE html>{page.raw()}", "d.json": "{}"})
	savePage(t, html, expression)
	return open(t, serve(t, "a.html.sscript", render.Request{}, "--data", "d.json").URL())
}

func savePage(t *testing.T, html, expression string) {
	script := `<script>setInterval(() => parent.postMessage(String(` + expression + `), "*"), 20)</script>`
	data, err := json.Marshal(map[string]string{"page": html + script})
	require.NoError(t, err)
	save(t, "d.json", string(data))
}

func TestBrowserGivesAPageTheBackgroundOfItsColorScheme(t *testing.T) {
	b := openPage(t, "plain", "1")
	b.prefer("dark")
	untilGray := func(least, most uint8) {
		require.EventuallyWithT(t, func(c *assert.CollectT) {
			shot, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
			require.NoError(c, err)
			picture, err := png.Decode(bytes.NewReader(shot))
			require.NoError(c, err)
			gray := color.GrayModel.Convert(picture.At(500, 400)).(color.Gray).Y
			assert.True(c, least <= gray && gray <= most, "the gray is %d", gray)
		}, patience, 20*time.Millisecond)
	}
	b.until(report, "1")
	untilGray(255, 255)
	savePage(t, `<meta name="color-scheme" content="light dark">text`, "2")
	b.until(`frames.length == 1 && `+report, "2")
	untilGray(0, 60)
}

func TestBrowserScrollsAPageByKeyboard(t *testing.T) {
	b := openPage(t, `<div style="height: 5000px"></div>`, "[document.readyState, document.hasFocus(), scrollY > 0]")
	b.until(report, "complete,false,false")
	b.do(chromedp.Focus("#open"), chromedp.KeyEvent(kb.Tab))
	b.until(report, "complete,true,false")
	b.do(chromedp.KeyEvent(kb.PageDown))
	b.until(report, "complete,true,true")
}

func TestBrowserOpensAClickedLinkInANewTab(t *testing.T) {
	visits := make(chan string, 10)
	other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { visits <- r.URL.Path }))
	defer other.Close()
	// The page also asks for tabs by itself, which it must not get.
	b := openPage(t, `<a href="#end" style="display: block; height: 200px">down</a>
<a href="`+other.URL+`/clicked" style="display: block; height: 200px">away</a>
<a id="end" href="`+other.URL+`/unasked" target="_blank"></a>
<script>onmessage = () => {
	end.click()
	const { port1, port2 } = new MessageChannel()
	parent.postMessage(null, "*", [port2])
	port1.postMessage({ link: end.href })
}</script>`, "[document.readyState, location.hash]")
	b.until(report, "complete,")
	b.until(`window.asked = [], window.real = open, window.open = (...a) => (asked.push(a[0]), real(...a)), 1`, "1")
	b.until(`frames[0].postMessage("ask", "*"), `+report, "complete,")
	b.do(chromedp.MouseClickXY(500, 150))
	b.until(report, "complete,#end")
	b.do(chromedp.MouseClickXY(500, 350))
	select {
	case path := <-visits:
		assert.Equal(t, "/clicked", path)
	case <-time.After(patience):
		t.Fatal("the link did not open")
	}
	b.until(`asked`, other.URL+"/clicked")
	b.until(report, "complete,#end")

	_, err := chromedp.Call(b.ctx, cdppage.BringToFront, struct{}{})
	require.NoError(t, err)
	savePage(t, `<meta http-equiv="refresh" content="0; `+other.URL+`">`, "1")
	b.until(`$("notice").textContent.includes("another site")`, "true")
}

func TestBrowserKeepsThePlaceInsideAnElement(t *testing.T) {
	const box = `<div style="height: 100px; overflow: auto"><p style="height: 5000px"></div>`
	const top = `document.querySelector("div").scrollTop`
	b := openPage(t, box+`<script>onmessage = e => `+top+` = e.data</script>`, top)
	b.until(`frames[0]?.postMessage(900, "*"), `+report, "900")
	b.until(remembered, "true")
	savePage(t, "<h1>New</h1>"+box, `"new " + `+top)
	b.until(report, "new 900")
}

func TestBrowserShowsOneRowThroughout(t *testing.T) {
	inFolder(t, map[string]string{"a.sscript": "Dear {name}", "rows.csv": "name\nAnn\nBo\nCy\n"})
	b := open(t, serve(t, "a.sscript", render.Request{Each: "rows.csv"}).URL())
	const shown = `[$("status").textContent, $("row").value,
		$("text").hidden ? "" : $("text").textContent, $("fields").textContent]`
	goTo := func(row string) {
		b.until(`$("row").value = `+row+`, $("row").dispatchEvent(new Event("change"))`, "true")
	}
	b.until(shown, "Up to date,1,Dear Ann,nameAnn")
	goTo("3")
	b.until(shown, "Up to date,3,Dear Cy,nameCy")
	save(t, "a.sscript", "Dear {name")
	b.until(shown, "1 error,3,Dear Cy,nameCy")
	goTo("1")
	b.until(shown, "1 error,1,Dear Ann,nameAnn")
	goTo("2")
	b.until(shown, "1 error,2,,")
	save(t, "a.sscript", "Dear {name.a}")
	b.until(shown, "1 error,2,,nameBo")
}

func TestBrowserShowsAFaultOnceAndInView(t *testing.T) {
	rows := "[" + strings.Repeat(`{"customer": {"name": "a\u200bb"}},`, 1200) + `{"customer": {"name": ""}}]`
	inFolder(t, map[string]string{"a.sscript": "{customer.name}", "rows.json": rows})
	b := open(t, serve(t, "a.sscript", render.Request{Each: "rows.json", Where: new("index < 1100")}).URL())
	b.do(chromedp.EmulateViewport(375, 600), chromedp.KeyEvent("b"))
	b.until(`$("text").querySelector(".other").offsetWidth > 4`, "true")
	save(t, "a.sscript", strings.Repeat("word ", 14)+"{customer.nme}")
	b.until(`[$("result").ariaBusy, $("survey").textContent,
		$("list").children.length, $("list").textContent.includes("[field]")]`, "false,1,099 rows fail,1,true")
	b.until(`document.documentElement.scrollWidth`, "375")
	b.until(`$("list").querySelector(".carets").getBoundingClientRect().right < 375`, "true")
}

var update = flag.Bool("update", false, "remake docs/preview.png")

// The manual's picture is remade by: go test ./cmd/sscript/internal/preview -run Screenshot -update
func TestScreenshot(t *testing.T) {
	picture, _ := filepath.Abs("../../../../docs/preview.png")
	inFolder(t, map[string]string{
		"customers.csv": "name,city,balance,due\nAnn Lee,Springfield,1250.5,2027-01-15\nJosé García,Madrid,310,soon\nZoë Müller,Dresden,89.9,2027-02-01\n",
		"reminder.html.sscript": `{fee := 5}
<!DOCTYPE html>
<body style="font: 16px/1.5 serif; margin: 1.5em 2.5em">
<h2>Oak &amp; Iron</h2>
<p>Dear {name},</p>
<p>Our records show <b>{balance.money("EUR")}</b> still open on your account.<br>Please pay it by {due.date()}.</p>
`,
	})
	b := open(t, serve(t, "reminder.html.sscript", render.Request{Each: "customers.csv"}).URL())
	b.do(chromedp.EmulateViewport(880, 440))
	b.prefer("light")
	b.until(`[$("status").textContent, $("survey").textContent, frames.length]`, "1 warning,1 row fails,1")
	if *update {
		b.do(chromedp.Sleep(time.Second)) // the page cannot see when its frame has been painted
		shot, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(picture, shot, 0o666))
	}
}
