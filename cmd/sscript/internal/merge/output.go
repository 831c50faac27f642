package merge

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// This file has where results go: to standard output, to one file, or to a file for each row.

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func isDocument(path string) bool { return hasExtension(path, ".docx") || hasExtension(path, ".pdf") }

const onlyFromWord = "names a kind of file that only a Word template can make; " +
	"write the template as a .docx, or end the name in another way, such as .txt or .html"

// CheckOut fails if the job cannot make the kind of file that Out names.
func (job *Job) CheckOut() error {
	if isDocument(job.Out) {
		return fmt.Errorf("--out %s %s", job.Out, onlyFromWord)
	}
	return nil
}

// deliverAll runs the rows, and sends their results where Out says.
func (m *merger) deliverAll(ctx context.Context) error {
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

// errIncomplete discards the one file of a merge, because a row has failed or none was taken.
var errIncomplete = errors.New("the file would be incomplete")

// toOne writes all the results to one file, or none of them.
func (m *merger) toOne(ctx context.Context) error {
	return m.command.Deliver(ctx, m.Out, false, func(w io.Writer) error {
		m.put = func(_ datafile.Row, _ string, text []byte) error {
			_, err := w.Write(text)
			return err
		}
		if err := m.all(ctx); err != nil {
			return err
		}
		if m.failed > 0 || m.leftOut == m.Rows.Count {
			return errIncomplete
		}
		return nil
	})
}

// toFiles writes a file for each row.
func (m *merger) toFiles(ctx context.Context) error {
	m.put = func(row datafile.Row, path string, result []byte) error { return m.save(ctx, path, row.Line, result) }
	return m.all(ctx)
}

// save writes the file of the row on a line.
func (m *merger) save(ctx context.Context, path string, line int, text []byte) error {
	if isDocument(path) {
		return m.namer.refuse(path, onlyFromWord)
	}
	if err := m.ledger.prepareFolder(path); err != nil {
		return err
	}
	if _, isInput := m.Inputs.Find(path); isInput {
		return m.namer.refuse(path, "is a file that this command reads; write to another folder")
	}
	if fault := m.ledger.clash(path); fault != "" {
		return m.namer.refuse(path, fault)
	}
	if !m.Overwrite && files.HoldsOther(path, text) && m.Inputs.Beside(path) {
		return m.namer.refuse(path, "is a file that exists, with other contents; "+
			"add --overwrite to replace it, or write to a folder of its own, such as letters/")
	}
	err := m.command.Deliver(ctx, path, false, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if err == nil {
		m.ledger.add(path, line)
	}
	return err
}
