package datafile

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
)

// settings are what the options say about one file. The zero value detects everything.
type settings struct {
	encoding, separator, sheet string
	headerLine                 int      // 0 to detect it, or noHeader
	decimal                    notation // the zero value to detect it
	missing, number, text      []string
}

const noHeader = -1

// settingsOf returns the settings of a file, or for "" those of a file that no flag names.
func (b *batch) settingsOf(path string) (s settings, _ error) {
	s = settings{
		encoding: b.one(b.Encoding, path, hasFile), separator: b.one(b.Separator, path, hasFile), sheet: b.one(b.Sheet, path, nil),
		missing: b.all(b.Missing, path), number: b.all(b.Number, path), text: b.all(b.Text, path),
	}
	if err := charset.CheckLabel(s.encoding); err != nil {
		return s, flagFault("%s", err)
	}
	if strings.EqualFold(s.separator, "tab") || s.separator == `\t` {
		s.separator = "\t"
	}
	if s.separator != "" && !isSeparator(s.separator) {
		return s, flagFault("--separator must be one character other than a quote, or the word tab, not %q", s.separator)
	}
	line := cmp.Or(b.one(b.HeaderLine, path, hasFile), "0")
	switch n, err := strconv.ParseInt(line, 0, 0); {
	case strings.EqualFold(line, "none"):
		s.headerLine = noHeader
	case err != nil:
		return s, flagFault("--header-line must be the number of a line, or the word none, not %q", line)
	case n < 0:
		return s, flagFault("--header-line counts from 1, so it cannot be %d", n)
	default:
		s.headerLine = int(n)
	}
	switch mark := b.one(b.Decimal, path, hasFile); strings.ToLower(mark) {
	case "":
	case "point":
		s.decimal = pointedGrouped
	case "comma":
		s.decimal = commaGrouped
	default:
		return s, flagFault("--decimal must be point or comma, not %q", mark)
	}
	return s, nil
}

func isSeparator(s string) bool {
	return utf8.ValidString(s) && utf8.RuneCountInString(s) == 1 && !strings.ContainsAny(s, "\"\r\n")
}

// hasFile reports whether the argument of a flag whose values are words, numbers or one character is FILE=VALUE.
func hasFile(arg string) bool { return strings.LastIndexByte(arg, '=') > 0 }

// checkSettings refuses a wrong value, and a FILE= that names no file of the command.
func (b *batch) checkSettings() error {
	for _, flag := range []struct {
		name string
		args []string
	}{{"--encoding", b.Encoding}, {"--separator", b.Separator}, {"--header-line", b.HeaderLine}, {"--decimal", b.Decimal}} {
		for _, arg := range flag.args {
			if file, _ := b.split(arg); file == "" && hasFile(arg) {
				return flagFault("%s %s names no file that this command reads; write FILE=VALUE with the path that gives the file", flag.name, quote(arg))
			}
		}
	}
	for _, path := range append([]string{""}, b.files...) {
		if _, err := b.settingsOf(path); err != nil {
			return err
		}
	}
	return nil
}

// split splits [FILE=]VALUE. What stands before an = is a FILE only if it is one of the command's.
func (b *batch) split(arg string) (file, value string) {
	for i := len(arg) - 1; i > 0; i-- {
		if arg[i] == '=' && slices.ContainsFunc(b.files, func(path string) bool { return isSameFile(path, arg[:i]) }) {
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
		case isSameFile(file, path):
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
		if file, value := b.split(arg); file == "" || isSameFile(file, path) {
			values = append(values, value)
		}
	}
	return values
}

// EncodingOf returns the label that --encoding gives a file, or for "" the files that it does not name.
func (o Options) EncodingOf(path string) string {
	return o.batchOf(path).one(o.Encoding, path, hasFile)
}
