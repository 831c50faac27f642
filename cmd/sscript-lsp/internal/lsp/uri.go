package lsp

import (
	"net/url"
	"strings"
)

// pathOf returns the path in a document's URI, and whether that is a file on this system, named as by runtime.GOOS.
// It is lenient, as editors differ in what they escape.
func pathOf(uri, system string) (path string, isFile bool) {
	scheme, path, _ := strings.Cut(uri, ":")
	host := ""
	if rest, ok := strings.CutPrefix(path, "//"); ok {
		host, path, _ = strings.Cut(rest, "/")
		path = "/" + path
	}
	if !strings.EqualFold(scheme, "file") {
		path, _, _ = strings.Cut(path, "?")
	}
	if plain, err := url.PathUnescape(path); err == nil {
		path = plain
	}
	local := host == "" || strings.EqualFold(host, "localhost")
	switch {
	case !strings.EqualFold(scheme, "file"):
		return path, false
	case system != "windows":
		return path, local
	case len(host) == 2 && host[1] == ':': // file://C:/a, with a slash too few
		path = host + path
	case !local:
		path = "//" + host + path
	case len(path) > 2 && path[0] == '/' && path[2] == ':':
		path = path[1:]
	}
	return strings.ReplaceAll(path, "/", `\`), true
}

// uriOf is the reverse of [pathOf], for an absolute path.
func uriOf(path, system string) string {
	u := url.URL{Scheme: "file", Path: path}
	if system == "windows" {
		u.Path = strings.ReplaceAll(path, `\`, "/")
		if share, ok := strings.CutPrefix(u.Path, "//"); ok {
			u.Host, u.Path, _ = strings.Cut(share, "/")
		}
		u.Path = "/" + u.Path
	}
	return u.String()
}
