package datafile

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"strings"
)

// endMark is the byte with which some programs of DOS end a text file.
const endMark = "\x1a"

// Lines gives the lines of a text one by one, without their ends.
type Lines struct {
	Number int   // of the last line given
	Err    error // why there are no more, unless that is the end of the file

	file   *File
	source *io.LimitedReader
	r      *bufio.Reader
}

const bufferSize = 32 << 10

// Lines returns the lines of text, which is [File.Reader] or a part of it.
func (f *File) Lines(text io.Reader) *Lines {
	source := &io.LimitedReader{R: text}
	return &Lines{file: f, source: source, r: bufio.NewReaderSize(source, bufferSize)}
}

// Next returns the next line, if there is one.
func (l *Lines) Next() (line string, ok bool) {
	l.source.N = l.file.Room.Left()/4 + bufferSize // A line is copied a few times.
	start, err := l.r.ReadSlice('\n')
	line = string(start)
	if err == bufio.ErrBufferFull {
		var rest string
		rest, err = l.r.ReadString('\n')
		line += rest
	}
	switch {
	case err == nil:
		line = line[:len(line)-1]
	case l.source.N == 0:
		l.Err = l.file.TooLarge()
		return "", false
	case err != io.EOF:
		l.Err = l.file.Failure(err)
		return "", false
	case line == "" || line == endMark:
		return "", false
	default:
		line = strings.TrimSuffix(line, endMark)
	}
	l.Number++
	return line, true
}

// lineFeeds turns CRLF and CR into LF. It stops when ctx ends, unless that is nil.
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
	kept := p[:0]
	for rest := p[:n]; len(rest) > 0; {
		if l.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, l.afterCR = bytes.Cut(rest, []byte("\r"))
		kept = append(kept, line...)
		if l.afterCR {
			kept = append(kept, '\n')
		}
	}
	return len(kept), err
}
