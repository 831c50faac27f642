package merge

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// This file has where results go: to standard output, to one file, or to a file for each row.

// deliverAll runs the rows, and sends their results where Out says.
func (m *merger) deliverAll(ctx context.Context) error {
	if cli.ToStdout(m.Out) && m.Word != nil {
		return m.toOne(ctx)
	}
	if cli.ToStdout(m.Out) {
		return m.command.Await(ctx, func() error { return m.all(ctx) })
	}
	namer, err := newNamer(m.Out, m.Config)
	if err != nil {
		return err
	}
	defer func() { m.command.Warn(unportableWarning(m.ledger.unportable)) }()
	if !namer.constant {
		m.namer = namer
		return m.toFiles(ctx)
	}
	defer removeIfEmpty(missingFolders(m.Out))
	// The folders come first, as new/../data.csv leads nowhere until new exists.
	if err := m.ledger.prepareFolder(m.Out); err != nil {
		return err
	}
	if err := m.Inputs.Guard(m.Out); err != nil {
		return err
	}
	err = m.toOne(ctx)
	if err == nil {
		m.ledger.add(m.Out, 0)
	}
	return err
}

// missingFolders returns the folders of a path that do not exist, the deepest first.
func missingFolders(path string) (missing []string) {
	for dir := filepath.Dir(path); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Lstat(dir); errors.Is(err, fs.ErrNotExist) {
			missing = append(missing, dir)
		}
	}
	return missing
}

func removeIfEmpty(folders []string) {
	for _, folder := range folders {
		os.Remove(folder)
	}
}

// errIncomplete discards the one file of a merge, because a row has failed or none was taken.
var errIncomplete = errors.New("the file would be incomplete")

// toOne writes all the results to one file, or none of them.
func (m *merger) toOne(ctx context.Context) error {
	if isPDF(m.Out) && m.Word.HasEndnotes() && m.Rows.Count > 1 {
		return errors.New("in one PDF, LibreOffice would print the endnotes of all letters after the last; " +
			"make them footnotes, or write a .docx, or a PDF for each row")
	}
	return m.deliver(ctx, m.command, func(w io.Writer) error {
		add, end := func(text []byte) error { return writing(text)(w) }, func() error { return nil }
		if m.Word != nil {
			document := m.newWriter(w, true)
			add, end = document.Add, document.Close
		}
		m.put = func(_ datafile.Row, _ string, result []byte) error { return add(result) }
		if err := m.all(ctx); err != nil {
			return err
		}
		if m.failed > 0 || m.leftOut == m.Rows.Count {
			return errIncomplete
		}
		return end()
	})
}

// toFiles writes a file for each row.
func (m *merger) toFiles(ctx context.Context) error {
	if isPDF(m.Out) {
		return m.toPDFs(ctx)
	}
	m.put = func(row datafile.Row, path string, result []byte) error { return m.save(ctx, path, row.Line, result) }
	return m.all(ctx)
}

// writing returns a function that writes a finished result.
func writing(result []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(result)
		return err
	}
}

// save writes the file of the row on a line.
func (m *merger) save(ctx context.Context, path string, line int, text []byte) error {
	if m.Word == nil && isDocument(path) {
		return m.namer.refuse(path, onlyFromWord)
	}
	if err := m.ledger.prepareFolder(path); err != nil {
		return err
	}
	if _, isInput := m.Inputs.Find(path); isInput {
		return m.namer.refuse(path, "is a file that this command reads; write to another folder")
	}
	if m.Word != nil && guardPicture(path) != nil {
		return m.namer.refuse(path, "is a picture; write to another folder")
	}
	if fault := m.ledger.clash(path); fault != "" {
		return m.namer.refuse(path, fault)
	}
	if !m.Overwrite && files.HoldsOther(path, text) && m.Inputs.Beside(path) {
		return m.namer.refuse(path, "is a file that exists, with other contents; "+
			"add --overwrite to replace it, or write to a folder of its own, such as letters/")
	}
	err := m.command.Deliver(ctx, path, false, writing(text))
	if err == nil {
		m.ledger.add(path, line)
	}
	return err
}
