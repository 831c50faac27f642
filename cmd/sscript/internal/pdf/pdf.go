// Package pdf converts Word documents to PDF with the user's LibreOffice.
package pdf

import (
	"bufio"
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/internal/wording"
)

// profile is the settings that LibreOffice starts with. With the user's own, it would hand the work to the
// LibreOffice that is open. They hold a macro, as LibreOffice silently drops all but some 250 arguments.
//
//go:embed profile
var profile embed.FS

// Find returns the path of LibreOffice, or an error that says how to get it.
func Find() (string, error) {
	for _, name := range []string{"soffice", "libreoffice"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("a PDF is made with LibreOffice, which was not found; install it from libreoffice.org " +
		"and put the folder of its program soffice on PATH, or write a .docx")
}

// Convert writes to w the PDF of the one document that write makes.
func Convert(ctx context.Context, w io.Writer, write func(io.Writer) error) error {
	b, err := NewBatch()
	if err != nil {
		return err
	}
	defer b.Close()
	if err := b.Add(write); err != nil {
		return err
	}
	if err := b.Convert(ctx); err != nil {
		return err
	}
	return b.Copy(w, 0)
}

// A Batch is documents that are converted in one start of LibreOffice, which takes seconds.
type Batch struct {
	dir   string // only its owner can open it; it holds 0.docx, 1.docx and so on, and then their PDFs
	count int
}

// NewBatch returns an empty batch, which the caller must close.
func NewBatch() (*Batch, error) {
	dir, err := os.MkdirTemp("", "sscript-pdf-")
	if err == nil {
		dir, err = filepath.Abs(dir)
	}
	return &Batch{dir: dir}, files.Failure("make a temporary folder in", os.TempDir(), err)
}

// Close removes all the batch's files.
func (b *Batch) Close() { os.RemoveAll(b.dir) }

func (b *Batch) path(n int, extension string) string {
	return filepath.Join(b.dir, fmt.Sprint(n, extension))
}

// Add takes in the document that write makes. Documents are numbered from 0.
func (b *Batch) Add(write func(io.Writer) error) error {
	path := b.path(b.count, ".docx")
	file, err := os.Create(path)
	if err != nil {
		return files.Failure("write", path, err)
	}
	buffered := bufio.NewWriter(file)
	err = write(buffered)
	err = cmp.Or(files.Failure("write", path, cmp.Or(buffered.Flush(), file.Close())), err)
	if err == nil {
		b.count++
	}
	return err
}

// Convert runs LibreOffice. If ctx ends, that is killed with all that it has started.
func (b *Batch) Convert(ctx context.Context) error {
	program, err := Find()
	if err != nil || b.count == 0 {
		return err
	}
	if err := os.CopyFS(b.dir, profile); err != nil {
		return files.Failure("write to", b.dir, err)
	}
	folder := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(b.dir), "/")}
	profileURL := folder.String() + "/profile"
	args := []string{"-env:UserInstallation=" + profileURL, "--headless"}
	if b.count > 1 {
		args = append(args, "macro:///Standard.Batch.ConvertTheRest")
	}
	// --convert-to also makes LibreOffice end, whatever becomes of the macro.
	args = append(args, "--convert-to", "pdf", "--outdir", b.dir, b.path(0, ".docx"))
	cmd := exec.CommandContext(ctx, program, args...)
	// LibreOffice's own temporary files hold the letters too.
	cmd.Env = append(os.Environ(), "SSCRIPT_BATCH="+folder.String(), "TMPDIR="+b.dir, "TMP="+b.dir, "TEMP="+b.dir)
	cmd.WaitDelay = time.Second
	killAsGroup(cmd, profileURL)
	said, err := cmd.CombinedOutput()
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case err != nil && !errors.Is(err, exec.ErrWaitDelay):
		return fmt.Errorf("LibreOffice failed (%w) and said %s; see that %s starts, or write a .docx",
			err, wording.Quote(strings.TrimSpace(string(said))), program)
	}
	return nil
}

// Copy writes to w the PDF of document n, after [Batch.Convert]. LibreOffice reports success even if it has made none.
func (b *Batch) Copy(w io.Writer, n int) error {
	file, err := os.Open(b.path(n, ".pdf"))
	if errors.Is(err, fs.ErrNotExist) {
		return errors.New("LibreOffice made no PDF of the document; " +
			"see that LibreOffice Writer is installed, or write a .docx and open that")
	}
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}
