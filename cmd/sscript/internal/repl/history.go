package repl

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// mostRemembered is how many lines are kept for the next time that the REPL starts.
const mostRemembered = 1000

// A history is the lines typed so far, oldest first. It is kept in a file if that can be done.
type history struct {
	lines []string
	path  string // may be empty
}

func loadHistory(language string) *history {
	cache, err := os.UserCacheDir()
	if err != nil {
		return &history{}
	}
	h := &history{path: filepath.Join(cache, "sscript", language+".history")}
	saved, _ := os.ReadFile(h.path)
	h.lines = strings.FieldsFunc(string(saved), func(c rune) bool { return c == '\n' })
	if extra := len(h.lines) - mostRemembered; extra > 0 {
		h.lines = h.lines[extra:]
		_ = files.Replace(h.path, []byte(strings.Join(h.lines, "\n")+"\n"))
	}
	return h
}

// remember appends to the file at once, so that two REPLs running together lose none of each other's lines.
func (h *history) remember(line string) {
	if strings.TrimSpace(line) == "" || h.Len() > 0 && h.At(0) == line {
		return
	}
	h.lines = append(h.lines, line)
	if h.path == "" || os.MkdirAll(filepath.Dir(h.path), 0o700) != nil {
		return
	}
	if f, err := os.OpenFile(h.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600); err == nil {
		f.WriteString(line + "\n")
		f.Close()
	}
}

// Add does nothing, since the editor also calls it for a line that was dropped.
func (*history) Add(string) {}

// Len returns the number of lines.
func (h *history) Len() int { return len(h.lines) }

// At returns a line, counting back from the latest.
func (h *history) At(back int) string { return h.lines[len(h.lines)-1-back] }
