//go:build !unix

package pdf

import (
	"os/exec"
	"strconv"
)

// killAsGroup makes the end of the command's context kill its children too. soffice only starts the real program.
func killAsGroup(cmd *exec.Cmd, _ string) {
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
}
