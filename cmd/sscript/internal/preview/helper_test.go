package preview

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/cmd/internal/dataflags"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/render"
	"github.com/sscript-lang/sscript/locale"
)

// patience bounds a wait that would otherwise never end. No test depends on its length.
const patience = 2 * time.Minute

// inFolder makes the current folder a new one with the given files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for path, text := range files {
		save(t, path, text)
	}
}

// save writes a file as many editors do, by renaming another.
func save(t *testing.T, path, text string) {
	t.Helper()
	draft := filepath.Join(filepath.Dir(path), ".draft")
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(draft, []byte(text), 0o666))
	require.NoError(t, os.Rename(draft, path))
}

func link(t *testing.T, target, path string) {
	if err := os.Symlink(target, path); err != nil {
		t.Skip("there are no symbolic links here:", err)
	}
}

// A running is a server that lasts as long as a test.
type running struct {
	*Server
	t *testing.T
}

func serve(t *testing.T, path string, r render.Request, dataFlags ...string) running {
	r.Data, r.Config.Tables = new(dataflags.Flags), new(locale.Tables())
	_, err := kong.Must(r.Data).Parse(dataFlags)
	require.NoError(t, err)
	r.Path = path
	s, err := Listen(r, 0)
	require.NoError(t, err)
	done := make(chan error)
	go func() { done <- s.Serve(t.Context()) }()
	t.Cleanup(func() { assert.NoError(t, <-done) })
	return running{s, t}
}

// get sends the path just as it is written.
func (s running) get(path string, changes ...func(*http.Request)) (*http.Response, string) {
	r, err := http.NewRequest(http.MethodGet, s.URL(), nil)
	require.NoError(s.t, err)
	r.URL.Opaque = path
	for _, change := range changes {
		change(r)
	}
	response, err := http.DefaultTransport.RoundTrip(r)
	require.NoError(s.t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	require.NoError(s.t, err)
	return response, string(body)
}

func (s running) look(query string) (v view) {
	for {
		if response, body := s.get(own + "view?" + query); response.StatusCode != http.StatusConflict {
			require.NoError(s.t, json.Unmarshal([]byte(body), &v), body)
			return v
		}
	}
}

// until waits for a state of which the condition is true.
func (s running) until(condition func(state) bool) state {
	s.t.Helper()
	for limit := time.After(patience); ; {
		b, now, changed := s.current()
		if b != nil && condition(now) {
			return now
		}
		select {
		case <-changed:
		case <-limit:
			s.t.Fatalf("the state stayed %+v, and the view %+v", now, s.look(""))
		}
	}
}

func (s running) shows(text string) {
	s.t.Helper()
	s.until(func(state) bool { v := s.look(""); return !v.Failed && cmp.Or(v.Result, &result{}).Text == text })
}

func (s running) fails(words string) (v view) {
	s.t.Helper()
	s.until(func(state) bool { v = s.look(""); return v.Failed && strings.Contains(v.Problems[0].Message, words) })
	return v
}

// finds waits until the checker's findings are of just these rules.
func (s running) finds(rules string) {
	s.t.Helper()
	s.until(func(now state) bool {
		var found []string
		for _, p := range now.Findings {
			found = append(found, cmp.Or(p.Rule, p.Place))
		}
		return now.Checked && strings.Join(found, " ") == rules
	})
}
