package cli

import (
	"bufio"
	"bytes"
	"context"
	"io"

	"github.com/sscript-lang/sscript/cmd/internal/files"
)

// ToStdout reports whether a value of --out means standard output.
func ToStdout(out string) bool { return out == "" || out == "-" }

// Deliver sends what produce writes to the file out, or to standard output. If
// produce fails, nothing arrives; but on standard output a stream arrives as it comes.
func (c *Command) Deliver(ctx context.Context, out string, stream bool, produce func(io.Writer) error) error {
	if ToStdout(out) {
		return c.Await(ctx, func() error {
			var held bytes.Buffer
			to := io.Writer(&held)
			if stream {
				to = c.Stdout
			}
			if err := produce(to); err != nil {
				return err
			}
			_, _ = held.WriteTo(c.Stdout) // Flush returns the error
			return c.Flush()
		})
	}
	draft, err := files.Create(out)
	if err != nil {
		return err
	}
	defer draft.Discard()
	buffered := bufio.NewWriter(draft)
	err = produce(buffered)
	if failed := buffered.Flush(); failed != nil {
		return failed // err would blame the source for it.
	}
	if err != nil {
		return err
	}
	if draft.MayBlock() {
		return c.Await(ctx, draft.Commit)
	}
	return draft.Commit()
}
