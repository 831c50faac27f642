package merge

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// A ledger knows which files a merge must not write: its inputs, and what it has written.
// Its memory grows with the rows, by about the length of a path for each.
type ledger struct {
	paths map[string]int   // the line of the row that wrote each
	ids   map[files.ID]int // the same, for a file under another name; 0 for an input
}

func newLedger(inputs []string) *ledger {
	l := &ledger{paths: map[string]int{}, ids: map[files.ID]int{}}
	for _, input := range inputs {
		if id, ok := files.Identify(input); ok {
			l.ids[id] = 0
		}
	}
	return l
}

// clash says why path must not be written, or returns "".
func (l *ledger) clash(path string) string {
	line, taken := l.paths[path]
	if id, exists := files.Identify(path); exists && !taken {
		line, taken = l.ids[id]
	}
	switch {
	case !taken || files.IsStream(path):
		return ""
	case line == 0:
		return "is a file that this command reads; write to another folder"
	}
	return fmt.Sprintf("was already written for the row on line %d; add something that differs, such as {index}", line)
}

func (l *ledger) add(path string, line int) {
	l.paths[path] = line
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
