package merge

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// A ledger knows which files a merge has written, so that no row overwrites another's.
// Its memory grows with the rows, by about the length of a path for each.
type ledger struct {
	paths map[string]int   // for each path, the line of the row that wrote it
	ids   map[files.ID]int // the same, for a file under another name

	unportable []string // the paths that Windows could not hold
}

func newLedger() *ledger { return &ledger{paths: map[string]int{}, ids: map[files.ID]int{}} }

// clash says why path must not be written, or returns "".
func (l *ledger) clash(path string) string {
	line, taken := l.paths[path]
	if id, exists := files.Identify(path); exists && !taken {
		line, taken = l.ids[id]
	}
	if !taken || files.IsStream(path) {
		return ""
	}
	return fmt.Sprintf("was already written for the row on line %d; "+
		"add something that differs, such as {index}", line)
}

func (l *ledger) add(path string, line int) {
	l.paths[path] = line
	if !isPortable(path) {
		l.unportable = append(l.unportable, path)
	}
	if id, ok := files.Identify(path); ok {
		l.ids[id] = line
	}
}

// makeFolder makes the folders that path lies in.
func makeFolder(path string) error {
	dir, _ := filepath.Split(path)
	if dir == "" {
		return nil
	}
	return files.Failure("make the folder", dir, os.MkdirAll(dir, 0o777))
}
