package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// allowEscapes asks a console to obey escape sequences, and reports whether it will.
func allowEscapes(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
