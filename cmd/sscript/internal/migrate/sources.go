package migrate

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template/parse"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/convert"
	"github.com/sscript-lang/sscript/source"
)

// find returns the files that are named, and the templates in the folders that are. Go's templates may have any name.
// So a file is one if its extension says so, or if it or another file with that extension has an action.
// A file that may be data must have one itself.
func (j Job) find(c *cli.Command) (templates, skipped []string) {
	isTemplate := map[string]bool{".tmpl": true, ".tpl": true, ".gotmpl": true, ".gohtml": true, ".html": true}
	var found []string
	for file := range files.Find(j.Paths, files.Filter{
		Wanted: func(path string) bool {
			extension, isHidden := filepath.Ext(path), strings.HasPrefix(filepath.Base(path), ".")
			return isTemplate[extension] || !isHidden && extension != ".go" && extension != ".sscript"
		},
		Excluded: func(string) (bool, error) { return false, nil },
	}) {
		if file.Err != nil {
			c.Report(file.Err)
			continue
		}
		found = append(found, file.Path)
	}
	isSure := map[string]bool{}
	for _, path := range found {
		isSure[path] = slices.Contains(j.Paths, path) || j.hasAction(path)
		if isSure[path] && filepath.Ext(path) != "" && !mayBeData(path) {
			isTemplate[filepath.Ext(path)] = true
		}
	}
	for _, path := range found {
		if isSure[path] || isTemplate[filepath.Ext(path)] {
			templates = append(templates, path)
		} else {
			skipped = append(skipped, path)
		}
	}
	return templates, skipped
}

func mayBeData(path string) bool {
	return slices.Contains([]string{".json", ".jsonl", ".yaml", ".yml", ".toml", ".csv", ".tsv"}, filepath.Ext(path))
}

// hasAction reports whether a file is text with the left delimiter. One that cannot be read may be, and fails later.
func (j Job) hasAction(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, int64(budget.Resolved(source.Limits{}).Source)))
	if err != nil {
		return true
	}
	text, _, err := charset.Decode(start, j.Data.EncodingOf(path))
	if err != nil {
		text = string(start) // a template in the wrong encoding is to be reported, not passed over
	}
	if json.Valid([]byte(text)) { // Data may quote a template of another language.
		tree := parse.New(path)
		tree.Mode = parse.SkipFuncCheck
		_, err := tree.Parse(text, j.Options.Left, j.Options.Right, map[string]*parse.Tree{})
		if err != nil {
			return false
		}
	}
	return strings.Contains(text, j.Options.Left) && !strings.Contains(text, "\x00")
}

// read returns the sources, and by their paths in the set the names that the user knows them by.
func (j Job) read(c *cli.Command, paths []string) (sources []convert.Source, names map[string]string) {
	names = map[string]string{}
	root := commonFolder(j.Paths)
	for _, path := range paths {
		src, err := cli.Reader{EncodingOf: j.Data.EncodingOf}.Read(path)
		if err != nil {
			c.Report(err)
			continue
		}
		inSet := "stdin"
		if path != files.Stdin {
			inSet = filepath.ToSlash(strings.TrimPrefix(absolute(path), root))
		}
		names[inSet] = src.Name
		sources = append(sources, convert.Source{Path: inSet, Text: src.Text})
	}
	return sources, names
}

// commonFolder returns the deepest folder that is or holds each of the paths. It is absolute, and ends in a separator.
func commonFolder(paths []string) (common string) {
	for i, path := range paths {
		folder, _ := filepath.Split(absolute(path))
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folder, _ = filepath.Split(filepath.Join(absolute(path), "file"))
		}
		if i == 0 {
			common = folder
		}
		for !strings.HasPrefix(folder, common) {
			common, _ = filepath.Split(common[:len(common)-1])
		}
	}
	return common
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return filepath.Clean(path)
}
