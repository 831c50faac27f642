package charset

import (
	"context"
	"io"
	"slices"
)

// Lines is [Encoding.Reader] with LF at the end of every line. The reading stops when ctx ends, unless that is nil.
func (e Encoding) Lines(ctx context.Context, file io.ReaderAt) io.Reader {
	return &lineFeeds{r: e.Reader(file), ctx: ctx}
}

// lineFeeds turns CRLF and CR into LF.
type lineFeeds struct {
	r       io.Reader
	ctx     context.Context
	afterCR bool
}

func (l *lineFeeds) Read(p []byte) (int, error) {
	if l.ctx != nil && l.ctx.Err() != nil {
		return 0, context.Cause(l.ctx)
	}
	n, err := l.r.Read(p)
	if !l.afterCR && !slices.Contains(p[:n], '\r') {
		return n, err
	}
	kept := p[:0]
	for _, c := range p[:n] {
		switch {
		case c == '\r':
			kept = append(kept, '\n')
		case c != '\n' || !l.afterCR:
			kept = append(kept, c)
		}
		l.afterCR = c == '\r'
	}
	return len(kept), err
}
