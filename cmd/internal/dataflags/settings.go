package dataflags

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/table"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/wording"
)

// settingsOf returns what the options say about a file, or for "" about the files that no flag names.
func (b *batch) settingsOf(path string) (encoding string, s table.Settings, _ error) {
	encoding = b.one(b.Encoding, path, hasFile)
	if err := charset.CheckLabel(encoding); err != nil {
		return "", s, flagError("%s", err)
	}
	sheet, err := b.sheetOf(path)
	if err != nil {
		return "", s, err
	}
	s = table.Settings{
		Separator: b.one(b.Separator, path, hasFile), Sheet: sheet,
		Missing: b.all(b.Missing, path), AsNumber: b.all(b.Number, path), AsText: b.all(b.Text, path),
		TotalsRow: b.one(b.TotalsRow, path, hasFile), Allow: b.all(b.Allow, path),
	}
	s.HiddenRows = strings.ToLower(b.one(b.HiddenRows, path, hasFile))
	if s.HiddenRows != "" && s.HiddenRows != "keep" && s.HiddenRows != "skip" {
		return "", s, flagError("--hidden-rows must be keep or skip, not %q", s.HiddenRows)
	}
	if strings.EqualFold(s.Separator, "tab") || s.Separator == `\t` {
		s.Separator = "\t"
	}
	if s.Separator != "" && !table.IsSeparator(s.Separator) {
		return "", s, flagError(
			"--separator must be one character other than a quote, or the word tab, not %q", s.Separator)
	}
	if s.TotalsRow != "" && s.TotalsRow != "keep" && s.TotalsRow != "skip" {
		return "", s, flagError("--totals-row must be keep or skip, not %q", s.TotalsRow)
	}
	for _, what := range s.Allow {
		if what != table.TrailingSeparators && what != table.MultilineCells && !hasFile(what) {
			return "", s, flagError(
				"--allow must be %s or %s, not %q", table.TrailingSeparators, table.MultilineCells, what)
		}
	}
	line := cmp.Or(b.one(b.HeaderLine, path, hasFile), "0")
	switch n, err := strconv.ParseInt(line, 0, 0); {
	case strings.EqualFold(line, "none"):
		s.HeaderLine = table.NoHeader
	case err != nil:
		return "", s, flagError("--header-line must be the number of a line, or the word none, not %q", line)
	case n < 0:
		return "", s, flagError("--header-line counts from 1, so it cannot be %d", n)
	default:
		s.HeaderLine = int(n)
	}
	switch mark := b.one(b.Decimal, path, hasFile); strings.ToLower(mark) {
	case "":
	case "point":
		s.Decimal = datafile.DecimalPoint
	case "comma":
		s.Decimal = datafile.DecimalComma
	default:
		return "", s, flagError("--decimal must be point or comma, not %q", mark)
	}
	return encoding, s, nil
}

// hasFile reports whether the argument of a flag whose values are words, numbers or one character is FILE=VALUE.
func hasFile(arg string) bool { return strings.LastIndexByte(arg, '=') > 0 }

// checkSettings refuses a wrong value, and a FILE= that names no file of the command.
func (b *batch) checkSettings() error {
	for _, flag := range []struct {
		name string
		args []string
	}{
		{"--encoding", b.Encoding}, {"--separator", b.Separator},
		{"--header-line", b.HeaderLine}, {"--decimal", b.Decimal}, {"--hidden-rows", b.HiddenRows},
		{"--totals-row", b.TotalsRow}, {"--allow", b.Allow},
	} {
		for _, arg := range flag.args {
			if file, _ := b.split(arg); file == "" && hasFile(arg) {
				return flagError("%s %s names no file that this command reads; write FILE=VALUE with the path that gives the file",
					flag.name, wording.Quote(arg))
			}
		}
	}
	for _, path := range append([]string{""}, b.paths...) {
		if _, _, err := b.settingsOf(path); err != nil {
			return err
		}
	}
	return nil
}

// checkSharedEncoding stops an --encoding that is meant for one file, such as a CSV from Excel,
// from garbling the letters of another that is UTF-8, such as the template.
func (b *batch) checkSharedEncoding() error {
	paths := slices.DeleteFunc(slices.Clone(b.paths), func(path string) bool { return path == "" })
	label := b.one(b.Encoding, "", hasFile)
	if label == "" || len(paths) < 2 {
		return nil
	}
	for _, path := range paths {
		isOwn := func(arg string) bool { file, _ := b.split(arg); return isSameFile(file, path) }
		if err := charset.CheckShared(label, startOf(path)); err != nil && !slices.ContainsFunc(b.Encoding, isOwn) {
			return files.Errorf(path, 0, "%s", err)
		}
	}
	return nil
}

// startOf returns the first lines of a file, or nothing if it cannot be read twice.
func startOf(path string) []byte {
	const size = 1 << 20
	start := files.Peek(path, size)
	if len(start) == size {
		return start[:bytes.LastIndexByte(start, '\n')+1]
	}
	return start
}

// checkColumns refuses a --text or --number that did nothing, since a typo there would drop digits in silence.
func (b *batch) checkColumns(flag string, args []string) error {
	for _, arg := range args {
		file, name := b.split(arg)
		var columns []string
		found := false
		for _, t := range b.tables {
			if file == "" || covers(nameOf(file), t.Name) {
				columns = append(columns, t.Columns...)
				found = found || len(t.Columns) == 0 || host.NewTableHeader(t.Columns).Find(name) >= 0
			}
		}
		if !found {
			hint := wording.Hint(name, columns)
			return flagError("%s %s names no column of a table%s", flag, wording.Quote(arg), hint)
		}
	}
	return nil
}

// split splits [FILE=]VALUE. What stands before an = is a FILE only if it is one of the command's.
func (b *batch) split(arg string) (file, value string) {
	for i := len(arg) - 1; i > 0; i-- {
		if arg[i] == '=' && slices.ContainsFunc(b.paths, func(path string) bool { return covers(arg[:i], path) }) {
			return arg[:i], arg[i+1:]
		}
	}
	return "", arg
}

func isSameFile(a, b string) bool {
	if a == "" || b == "" {
		return false
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// one returns the last value that is given for this file, or else the last that is given for all.
// isForOther, which may be nil, recognises an argument for a file outside the batch.
func (b *batch) one(args []string, path string, isForOther func(arg string) bool) (forAll string) {
	found := false
	for _, arg := range slices.Backward(args) {
		switch file, value := b.split(arg); {
		case covers(file, path):
			return value
		case file == "" && !found && (isForOther == nil || !isForOther(arg)):
			forAll, found = value, true
		}
	}
	return forAll
}

// all returns the values that are given for this file or for all.
func (b *batch) all(args []string, path string) (values []string) {
	for _, arg := range args {
		if file, value := b.split(arg); file == "" || covers(file, path) {
			values = append(values, value)
		}
	}
	return values
}

// EncodingOf returns the label that --encoding gives a file, or for "" the files that it does not name.
func (o Options) EncodingOf(path string) string {
	return o.batchOf(path).one(o.Encoding, path, hasFile)
}
