//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

func stopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} }

// surviveClosedPipe makes a write to a closed pipe fail, where it would end the process untidied.
func surviveClosedPipe() { signal.Ignore(syscall.SIGPIPE) }
