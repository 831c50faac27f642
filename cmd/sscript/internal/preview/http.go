package preview

import (
	"cmp"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"net"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/project"
)

//go:embed page
var page embed.FS

// own starts the URLs of the preview's own parts. It is a hidden name, so no file of the root can have it.
const own = "/.preview/"

const (
	pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
		"connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; " +
		"frame-ancestors 'none'; require-trusted-types-for 'script'"
	// What a user wrote has an origin of its own, even in a tab of its own, so to the browser it is another site.
	userPolicy = "sandbox allow-scripts; frame-ancestors 'self'"
)

// ServeHTTP answers one request. It sends no CORS header, except for fonts, so only the page can read an answer.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Content-Security-Policy", userPolicy)
	header.Set("X-Content-Type-Options", "nosniff")
	header.Set("Referrer-Policy", "no-referrer")
	header.Set("Cache-Control", "no-store")
	part, isOwn := strings.CutPrefix(r.URL.Path, own)
	name, hasKey := strings.CutPrefix(r.URL.Path, "/"+s.key+"/")
	switch {
	case !s.isOwnHost(r.Host): // another site may point its own name at 127.0.0.1
		http.Error(w, "the preview answers only at "+s.URL(), http.StatusForbidden)
	case r.Method != http.MethodGet:
		header.Set("Allow", http.MethodGet)
		http.Error(w, "the preview takes only GET", http.StatusMethodNotAllowed)
	case r.URL.Path == "/":
		header.Set("Content-Security-Policy", pagePolicy)
		servePart(w, r, "index.html")
	case isOwn && !slices.Contains([]string{"", "none", "same-origin"}, r.Header.Get("Sec-Fetch-Site")):
		http.Error(w, "this is only for the preview's own page", http.StatusForbidden)
	case isOwn && part == "state":
		s.serveState(w, r)
	case isOwn && part == "view":
		s.serveView(w, r)
	case isOwn:
		servePart(w, r, part)
	case hasKey && r.URL.Query().Has("result"):
		s.serveResult(w, r)
	default:
		s.serveFile(w, r, strings.TrimPrefix(name, "/"), hasKey)
	}
}

func (s *Server) isOwnHost(host string) bool {
	if !strings.Contains(host, ":") {
		host += ":80"
	}
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	return host == "127.0.0.1:"+port || strings.EqualFold(host, "localhost:"+port)
}

func servePart(w http.ResponseWriter, r *http.Request, name string) {
	content, err := fs.ReadFile(page, "page/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", contentType(name))
	_, _ = w.Write(content)
}

// serveState sends the state as server-sent events, now and at each change.
func (s *Server) serveState(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	for {
		_, now, changed := s.current()
		text, _ := json.Marshal(now)
		fmt.Fprintf(w, "retry: 1000\ndata: %s\n\n", text)
		_ = http.NewResponseController(w).Flush() // a failure ends the request's context
		select {
		case <-changed:
		case <-r.Context().Done():
			return
		}
	}
}

func (s *Server) serveView(w http.ResponseWriter, r *http.Request) {
	v, err := s.view(r.Context(), rowOf(r), r.FormValue("move"))
	if err != nil {
		http.Error(w, "a file has changed; ask again", http.StatusConflict)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(v)
}

func rowOf(r *http.Request) int {
	row, _ := strconv.ParseInt(r.FormValue("row"), 10, 31) // what is out of range becomes the nearest row
	return int(row)
}

// resultFor returns the result that a URL names. After a save, a tab of its own gets a new run of the same row.
func (s *Server) resultFor(r *http.Request) (*result, error) {
	found := s.kept(func(kept *result) bool { return kept.id == r.FormValue("result") })
	_, now, _ := s.current()
	isFrame := r.FormValue("as") == "frame"
	if found != nil && (isFrame || found.version == now.Version) {
		return found, nil
	}
	if isFrame {
		return nil, errors.New("this result is out of date; reload the page")
	}
	v, err := s.view(r.Context(), rowOf(r), "")
	switch {
	case err != nil:
		return nil, errors.New("a file has just changed; reload this tab")
	case v.Failed || v.Result == nil:
		return nil, fmt.Errorf("there is no result now; to see why, open %s", s.URL())
	}
	return v.Result, nil
}

// doctype matches the start of a page up to the end of its doctype, if only comments come before that.
var doctype = regexp.MustCompile(`(?i)^\x{FEFF}?((\s|<!--([^>]|[^-!>]-?>)*-->|<\?[^>]*>)*<!doctype[^>]*>)?`)

// serveResult sends a result as it was written. Only the copy for the frame gets a script, frame.js.
func (s *Server) serveResult(w http.ResponseWriter, r *http.Request) {
	found, err := s.resultFor(r)
	if err != nil {
		http.Error(w, err.Error(), http.StatusNotFound)
		return
	}
	content, as := found.bytes, r.FormValue("as")
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	if found.IsPDF && as != "text" {
		// A browser shows no PDF in a sandbox. Its viewer has an origin of its own.
		w.Header().Set("Content-Security-Policy", "frame-ancestors 'self'")
		w.Header().Set("Content-Type", "application/pdf")
		content = found.pages.Bytes()
	}
	if found.IsHTML && as != "text" {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
	}
	if found.IsHTML && as == "frame" {
		// The script must run before the result's own, but before the doctype it would put the page in quirks mode.
		// It takes one line, to keep the page's line numbers.
		at := len(doctype.FindString(found.Text))
		script, _ := page.ReadFile("page/frame.js")
		tag := `<script src="data:text/javascript;base64,` + base64.StdEncoding.EncodeToString(script) + `"></script>`
		content = slices.Concat(content[:at], []byte(tag), content[at:])
	}
	_, _ = w.Write(content)
}

// serveFile sends a file of the root. A URL that starts with "/" lacks the key, so any other site could request it too.
// Without the key only images, fonts, media and style sheets are served: a script would run in
// the site that asked for it.
func (s *Server) serveFile(w http.ResponseWriter, r *http.Request, name string, hasKey bool) {
	b, _, _ := s.current()
	kind := contentType(name)
	class, _, _ := strings.Cut(kind, "/")
	isMedia := slices.Contains([]string{"image", "font", "audio", "video"}, class)
	if !hasKey && !isMedia && !strings.HasPrefix(kind, "text/css") {
		http.NotFound(w, r)
		return
	}
	file, ok := b.open(name)
	if !ok {
		http.NotFound(w, r)
		return
	}
	defer file.Close()
	if class == "font" && r.Header.Get("Sec-Fetch-Dest") == "font" { // a browser loads a font only with CORS
		w.Header().Set("Access-Control-Allow-Origin", "*")
	}
	w.Header().Set("Content-Type", kind)
	http.ServeContent(w, r, "", time.Time{}, file)
}

// open opens and watches a plain file in the root. Neither its name nor what its links lead to may be hidden.
func (b *build) open(name string) (_ *os.File, ok bool) {
	local, err := filepath.Localize(name)
	if err != nil || b.root == "" || isHidden(local) {
		return nil, false
	}
	b.request.Watch.Add(filepath.Join(b.root, local))
	target, err := filepath.EvalSymlinks(filepath.Join(b.root, local))
	local, inside := project.Within(b.root, target)
	if err != nil || !inside || isHidden(local) {
		return nil, false
	}
	if info, err := os.Stat(target); err != nil || !info.Mode().IsRegular() { // opening a pipe would never return
		return nil, false
	}
	file, err := os.OpenInRoot(b.root, local)
	return file, err == nil
}

// isHidden reports whether any name in a relative path starts with a dot.
func isHidden(local string) bool { return strings.Contains("/"+filepath.ToSlash(local), "/.") }

// contentType does not leave the types that matter most to the system's table, which may lack them or have them wrong.
func contentType(name string) string {
	switch extension := strings.ToLower(path.Ext(name)); extension {
	case ".woff", ".woff2", ".ttf", ".otf":
		return "font/" + extension[1:]
	case ".css":
		return "text/css; charset=utf-8"
	case ".js":
		return "text/javascript; charset=utf-8"
	default:
		return cmp.Or(mime.TypeByExtension(extension), "application/octet-stream")
	}
}
