package cli

import (
	"bufio"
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
			var held pieces
			to := io.Writer(&held)
			if stream {
				to = c.Stdout
			}
			if err := produce(to); err != nil {
				return err
			}
			for _, piece := range held {
				_, _ = c.Stdout.Write(piece)
			}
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

// pieces holds output. One growing buffer would need three times the memory.
type pieces [][]byte

const pieceSize = 1 << 20

func (h *pieces) Write(p []byte) (int, error) {
	if n := len(*h); n == 0 || len((*h)[n-1])+len(p) > pieceSize {
		// The first piece starts small, as most results are short.
		*h = append(*h, make([]byte, 0, min(n, 1)*pieceSize))
	}
	last := &(*h)[len(*h)-1]
	*last = append(*last, p...)
	return len(p), nil
}
