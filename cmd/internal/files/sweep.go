package files

import (
	"os"
	"strconv"
	"strings"
)

const tempStart, tempEnd = ".sscript-", ".tmp"

// tempName returns the name of a draft's temporary file. It always has 13 digits and letters, of which
// the first is a digit, so that it is not one that a person would choose.
func tempName(n uint64) string { return tempStart + strconv.FormatUint(n|1<<63, 36) + tempEnd }

func isTempName(name string) bool {
	middle, ok := strings.CutPrefix(name, tempStart)
	if !ok {
		return false
	}
	n, err := strconv.ParseUint(strings.TrimSuffix(middle, tempEnd), 36, 64)
	return err == nil && name == tempName(n)
}

// Sweep removes the temporary files that killed commands have left in a folder, which is empty or ends in a
// separator. Those of running commands stay, and so does whatever cannot be removed.
func Sweep(folder string) {
	dir, err := os.Open(folder + ".")
	if err != nil {
		return
	}
	defer dir.Close()
	for err == nil {
		var entries []os.DirEntry
		entries, err = dir.ReadDir(1024)
		for _, entry := range entries {
			if isTempName(entry.Name()) && entry.Type().IsRegular() {
				removeUnclaimed(folder + entry.Name())
			}
		}
	}
}
