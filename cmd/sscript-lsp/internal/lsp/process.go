package lsp

import (
	"errors"
	"os"
	"syscall"
)

// processes are those that the client has named as its own.
type processes []*os.Process

// watch adds a process, unless it cannot be seen even now. That is so for a server
// in a container or on another machine, which ends with its input alone.
func (list *processes) watch(id int) {
	if id <= 0 {
		return
	}
	if p, err := os.FindProcess(id); err == nil && !hasGone(p) {
		*list = append(*list, p)
	}
}

// hasGone asks with the null signal, which is never delivered. Windows has none, so there the answer is always no.
func hasGone(p *os.Process) bool { return errors.Is(p.Signal(syscall.Signal(0)), os.ErrProcessDone) }
