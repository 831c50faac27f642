package merge

import (
	"cmp"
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
	swept map[string]bool  // the folders that hold no temporary file of a killed merge

	unportable []string // the paths that Windows could not hold
}

func newLedger() *ledger {
	return &ledger{paths: map[string]int{}, ids: map[files.ID]int{}, swept: map[string]bool{}}
}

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

// prepareFolder makes the folders that path lies in, and clears away what a killed merge has left there.
func (l *ledger) prepareFolder(path string) error {
	dir, _ := filepath.Split(path)
	if l.swept[dir] {
		return nil
	}
	if err := os.MkdirAll(cmp.Or(dir, "."), 0o777); err != nil {
		return files.Failure("make the folder", dir, err)
	}
	files.Sweep(dir)
	l.swept[dir] = true
	return nil
}
