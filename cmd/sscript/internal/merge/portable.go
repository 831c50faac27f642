package merge

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// isPortable reports whether a file of this path could be copied to Windows.
func isPortable(path string) bool {
	names := strings.Split(filepath.ToSlash(path[len(filepath.VolumeName(path)):]), "/")
	return !slices.ContainsFunc(names, windowsRefuses)
}

// unportableWarning returns the one warning for all the paths that are not portable, or "" if there are none.
func unportableWarning(paths []string) string {
	if len(paths) == 0 {
		return ""
	}
	shown := fmt.Sprintf("%q", paths[0])
	if len(paths) > 1 {
		shown += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	return "warning: wrote " + shown + ", which Windows cannot hold: a name there cannot be a device's, such as CON, " +
		`have any of \ : * ? " < > |, or end in a dot or space`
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
