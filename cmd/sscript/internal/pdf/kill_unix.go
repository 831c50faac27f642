//go:build unix

package pdf

import (
	"crypto/md5"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"unicode/utf16"
)

// killAsGroup makes the end of the command's context kill its children too. soffice only starts the real program.
func killAsGroup(cmd *exec.Cmd, profileURL string) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error {
		defer os.Remove(socketOf(profileURL))
		return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
	}
}

// socketOf returns the socket that LibreOffice makes for a profile, whatever TMPDIR says, and leaves if it is killed.
func socketOf(profileURL string) string {
	units, _ := binary.Append(nil, binary.NativeEndian, utf16.Encode([]rune(profileURL)))
	path := fmt.Sprintf("/tmp/OSL_PIPE_%d_SingleOfficeIPC_", os.Getuid())
	for _, b := range md5.Sum(units) {
		path += fmt.Sprintf("%x", b)
	}
	return path
}
