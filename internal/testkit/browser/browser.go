// Package browser lets a test ask headless Chromium how it reads something.
package browser

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// page calls a function on an input, and leaves the result percent-encoded in its title. Its
// policy, which the frames that it makes inherit, lets nothing be loaded from a file or the network.
const page = `<!DOCTYPE html><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title></title><body><script>
let answer
try { answer = {result: (%s)(%s)} } catch (e) { answer = {failure: e.stack} }
document.title = encodeURIComponent(JSON.stringify(answer))
</script>`

var title = regexp.MustCompile(`<title>([^<]+)</title>`)

// Call runs a JavaScript function in an empty page. Its input and its result travel as JSON.
// Each call starts the browser, so give it all the work at once. Without Chromium on PATH the test is skipped.
func Call[Result any](t *testing.T, function string, input any) Result {
	t.Helper()
	argument, err := json.Marshal(input)
	require.NoError(t, err)
	dom, log := load(t, fmt.Sprintf(page, function, argument))
	found := title.FindStringSubmatch(dom)
	require.NotNil(t, found, "the page gave no answer:\n%s", log)
	text, err := url.PathUnescape(found[1])
	require.NoError(t, err)
	var answer struct {
		Result  Result
		Failure string
	}
	require.NoError(t, json.Unmarshal([]byte(text), &answer))
	require.Empty(t, answer.Failure)
	return answer.Result
}

// load returns a page as it stands after its scripts have run, and the browser's log.
func load(t *testing.T, content string) (dom, log string) {
	t.Helper()
	program := Find(t)
	dir := t.TempDir()
	file := filepath.Join(dir, "page.html")
	require.NoError(t, os.WriteFile(file, []byte(content), 0o600))
	args := append(Flags(), "--user-data-dir="+filepath.Join(dir, "profile"))
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, append(args, "--dump-dom", address.String())...)
	command.Stderr, command.WaitDelay = &stderr, time.Minute
	out, err := command.Output()
	require.NoError(t, err, "%s", &stderr)
	return string(out), stderr.String()
}

// Flags returns the flags for a headless Chromium that can reach no host but 127.0.0.1.
func Flags() []string {
	flags := []string{
		"--headless", "--disable-gpu", "--no-first-run",
		// The browser has errands of its own on the network.
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	}
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise.
		flags = append(flags, "--no-sandbox")
	}
	return flags
}

// Find returns the path of Chromium, or skips the test if there is none.
func Find(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("it starts a browser")
	}
	for _, name := range []string{"chromium", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("there is no Chromium on PATH")
	return ""
}
