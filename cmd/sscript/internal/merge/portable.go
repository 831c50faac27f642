package merge

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// unportable counts the paths that were written but could not be copied to Windows.
type unportable struct {
	count int
	first string
}

func (u *unportable) note(path string) {
	names := strings.Split(filepath.ToSlash(path[len(filepath.VolumeName(path)):]), "/")
	if !slices.ContainsFunc(names, windowsRefuses) {
		return
	}
	if u.count++; u.count == 1 {
		u.first = path
	}
}

// warning returns the one warning for all of them, or "".
func (u *unportable) warning() string {
	if u.count == 0 {
		return ""
	}
	paths := fmt.Sprintf("%q", u.first)
	if u.count > 1 {
		paths += fmt.Sprintf(" and %d more", u.count-1)
	}
	return "warning: wrote " + paths + `, which Windows cannot hold: a name there cannot be a device's, such as CON, have any of \ : * ? " < > |, or end in a dot or space`
}

func windowsRefuses(name string) bool {
	if name == "." || name == ".." {
		return false
	}
	stem, _, _ := strings.Cut(name, ".") // CON.txt is the device too
	stem = strings.ToUpper(strings.TrimRight(stem, " "))
	if strings.HasPrefix(stem, "COM") || strings.HasPrefix(stem, "LPT") {
		if port := []rune(stem[3:]); len(port) == 1 && strings.ContainsRune("123456789¹²³", port[0]) {
			return true
		}
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL"}, stem) ||
		strings.ContainsAny(name, `\:*?"<>|`) || strings.TrimRight(name, ". ") != name
}
