//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} }

// surviveClosedPipe makes a write to a closed pipe return an error. Otherwise SIGPIPE would end the
// process before it could clean up.
func surviveClosedPipe() { signal.Ignore(syscall.SIGPIPE) }
