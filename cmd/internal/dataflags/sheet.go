package dataflags

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/wording"
)

// splitSheet splits FILE[#SHEET]. Both may have a # of their own, so the longest name of a file wins.
// If there is no such file, the extension of a workbook shows where its name ends.
func splitSheet(path string) (file, sheet string) {
	file = path
	for i := len(path); i > 0 && strings.Contains(path, "#"); i = strings.LastIndexByte(path[:i], '#') {
		before, after := path[:i], strings.TrimPrefix(path[i:], "#")
		info, err := os.Stat(before)
		if err == nil && !info.IsDir() || before == files.Stdin {
			return before, after
		}
		if formatNamed(filepath.Ext(before)) == datafile.Workbook {
			file, sheet = before, after
		}
	}
	return file, sheet
}

// fileOf returns a path without its #SHEET.
func fileOf(path string) string {
	file, _ := splitSheet(path)
	return file
}

// covers reports whether the FILE of FILE=VALUE is meant for a path. Without a #SHEET it is meant for every sheet.
func covers(named, path string) bool {
	namedFile, namedSheet := splitSheet(named)
	file, sheet := splitSheet(path)
	return isSameFile(namedFile, file) && (namedSheet == "" || strings.EqualFold(namedSheet, sheet))
}

// sheetOf returns the sheet that a path or --sheet names, or "".
func (b *batch) sheetOf(path string) (string, error) {
	// A --sheet for all files may stand beside one for this file, if it is meant for another workbook.
	hasOther := slices.ContainsFunc(b.paths, func(other string) bool {
		return b.formatOf(other) == datafile.Workbook && !isSameFile(fileOf(other), fileOf(path))
	})
	chosen := b.one(b.Sheet, path, nil)
	if all := b.all(b.Sheet, path); len(all) > 2 || len(all) == 2 && (!hasOther || len(b.all(b.Sheet, "")) != 1) {
		return "", flagError("--sheet is given twice for one file, as %s and %s; "+
			"write each sheet behind its file instead, as in -d %s",
			wording.Quote(all[0]), wording.Quote(all[1]), wording.Quote("a=FILE.xlsx#"+all[0]))
	}
	if _, own := splitSheet(path); own != "" {
		return own, nil
	}
	return chosen, nil
}
