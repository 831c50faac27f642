package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/sscript-lang/sscript/cmd/internal/charset"
	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/word"
	"github.com/sscript-lang/sscript/source"
)

// Sources yields what [files.Find] does for the sources of every language that neither settings nor git leave out.
func Sources(paths []string, settings *project.Finder) iter.Seq[files.Found] {
	return files.Find(paths, files.Filter{
		Wanted:   IsSourceName,
		Excluded: settings.Excluded,
		AsksGit:  true,
	})
}

// IsSourceName reports whether the search of a folder takes a file. Word's lock files start with ~$.
func IsSourceName(path string) bool {
	_, known := dialect.ForFile(path)
	return known || load.IsWordName(path) && !word.IsLockFile(path)
}

// A Reader reads sources as a command's flags say. The zero Reader has the defaults.
type Reader struct {
	Lang      Lang
	Encoding  string        // a WHATWG label; empty for UTF-8
	Limits    source.Limits // only Source counts
	StdinName string        // the name of standard input, which also picks its language; may be empty

	EncodingOf func(path string) string // overrules Encoding for each file; may be nil
}

// A Source is a source file, decoded.
type Source struct {
	Name     string // for messages
	Text     string // UTF-8, without a byte-order mark
	Data     []byte // as saved
	Encoding charset.Encoding
	Language dialect.Language
	Word     *word.Document // nil unless the file is a Word document, whose text Text then is
}

// Document returns Word as the configurations of package dialect take it.
func (s *Source) Document() source.Document {
	if s.Word == nil {
		return nil
	}
	return s.Word
}

// Read reads the file at path, or standard input for "-". It stops at the source
// limit, which is a diagnostic; any other error is no fault of the source.
func (r Reader) Read(path string) (*Source, error) {
	if r.EncodingOf != nil {
		r.Encoding = r.EncodingOf(path)
	}
	if err := charset.CheckLabel(r.Encoding); err != nil {
		return nil, err
	}
	name, file := cmp.Or(r.StdinName, "<stdin>"), os.Stdin
	if path != files.Stdin {
		opened, err := os.Open(path)
		if err != nil {
			return nil, files.Failure("read", path, err)
		}
		defer opened.Close()
		name, file = path, opened
	}
	if load.IsWordName(name) {
		return r.readWord(name, file)
	}
	limit := budget.Resolved(r.Limits).Source
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return nil, files.Failure("read", name, err)
	}
	if len(data) > limit {
		refusal := budget.SourceError(r.Limits)
		return nil, &source.Diagnostic{File: source.NewFile(name, ""), Message: refusal.Error(), Err: refusal}
	}
	text, encoding, err := charset.Decode(data, r.Encoding)
	if e, ok := errors.AsType[*charset.Error](err); ok && e.Line > 0 {
		return nil, files.Errorf(name, e.Line, "%s", e.Message)
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", name, err)
	}
	return &Source{Name: name, Text: text, Data: data, Encoding: encoding, Language: r.Lang.For(name)}, nil
}

func (r Reader) readWord(name string, file io.Reader) (*Source, error) {
	data, err := io.ReadAll(io.LimitReader(file, word.Largest+1))
	if err != nil {
		return nil, files.Failure("read", name, err)
	}
	document, err := word.Open(name, data, r.Limits)
	if err != nil {
		return nil, err
	}
	return &Source{Name: name, Text: document.Text, Data: data, Language: dialect.All()[0], Word: document}, nil
}
