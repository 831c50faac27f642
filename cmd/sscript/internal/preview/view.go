package preview

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sscript-lang/sscript/cmd/internal/cli"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/cmd/internal/project"
	"github.com/sscript-lang/sscript/cmd/sscript/internal/pdf"
	"github.com/sscript-lang/sscript/dialect"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/escape"
)

// These bounds keep the server small and the page quick, whatever a template writes.
const (
	keptResults = 8
	keptBytes   = 16 << 20 // of one result
	shownBytes  = 256 << 10
	shownLines  = 5000
	shownFields = 500
	shownValue  = 2000 // bytes of one field
)

// A view is what the page shows for one row, or for the only run.
type view struct {
	Row      int       `json:"row"` // 0 if there is none
	Line     int       `json:"line"`
	First    bool      `json:"first"` // no row is known to come before it
	Last     bool      `json:"last"`
	Fields   []field   `json:"fields"`
	Problems []problem `json:"problems"`
	Failed   bool      `json:"failed"`
	Result   *result   `json:"result"` // after a failure, the row's last good one; may be nil
}

// A field is one of a row's, with its value as text.
type field struct {
	Name     string `json:"name"`
	Value    string `json:"value"`
	IsString bool   `json:"isString"`
}

// A result is what a run has written.
type result struct {
	Row    int    `json:"row"`
	Text   string `json:"text"` // as much as the page shows as text
	IsCut  bool   `json:"isCut"`
	Size   int    `json:"size"`
	IsHTML bool   `json:"isHTML"`
	IsPDF  bool   `json:"isPDF"` // it has the pages of a Word document
	URL    string `json:"url"`

	id      string
	version string // of the build that made it
	line    int
	fields  []field
	bytes   []byte       // at most keptBytes
	pages   bytes.Buffer // the PDF
}

func (r *result) Write(p []byte) (int, error) {
	r.Size += len(p)
	r.bytes = append(r.bytes, p[:min(len(p), keptBytes-len(r.bytes))]...)
	return len(p), nil
}

// view runs the row that a move from the given one leads to. It fails only if ctx ends or a file changes first.
func (s *Server) view(ctx context.Context, from int, move string) (v view, _ error) {
	b, now, _ := s.current()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(b.ctx, cancel)()
	select {
	case <-b.loaded:
	case <-ctx.Done():
		return v, ctx.Err()
	}

	row, err := datafile.Row{}, b.err
	if err == nil && b.job.Rows != nil {
		row, v.First, v.Last, err = b.find(ctx, destination(from, move, now.Rows.failing), move == "previous")
		v.Row, v.Line, v.Fields = row.Index, row.Line, fieldsOf(row.Fields)
		if row.Members != nil {
			v.Fields = append(v.Fields, fieldsOf(host.NewRecord([]string{"rows"}, []any{row.MemberFields()}))...)
		}
	}
	r := &result{Row: v.Row, id: rand.Text(), version: now.Version, line: v.Line, fields: v.Fields}
	hasRun := err == nil && (b.job.Rows == nil || v.Row > 0)
	var document bytes.Buffer
	if hasRun {
		_, err = b.run(ctx, r, &document, row)
	}
	if hasRun && err == nil && b.job.Word != nil {
		v.Problems = s.addPages(ctx, r, &document)
	}
	if ended := cmp.Or(ctx.Err(), b.ctx.Err()); ended != nil {
		return v, ended
	}

	r.Text = prefix(string(r.bytes[:min(len(r.bytes), shownBytes+utf8.UTFMax)]), shownBytes, shownLines)
	v.Problems = slices.Concat(problemsOf(err), b.warned(), b.notes(r, hasRun, err), v.Problems)
	v.Failed = err != nil
	if v.Failed {
		v.Result = s.lastGood(cmp.Or(v.Row, from))
		if v.Row == 0 && v.Result != nil { // no row could be read, so the fields are those of the result
			v.Line, v.Fields = v.Result.line, v.Result.fields
		}
	} else if hasRun {
		// The result stands where its template does, so that its relative URLs lead to the files beside that.
		address := url.URL{Path: "/" + s.key + "/" + b.inRoot, RawQuery: fmt.Sprintf("result=%s&row=%d", r.id, r.Row)}
		r.IsCut, r.IsHTML, r.URL = len(r.Text) < r.Size, b.job.Word == nil && b.isHTML(r.Text), address.String()
		v.Result = s.keep(r)
	}
	return v, nil
}

// addPages gives a result the PDF of its document, or returns why it has none.
func (s *Server) addPages(ctx context.Context, r *result, document *bytes.Buffer) []problem {
	if _, err := pdf.Find(); err != nil {
		return []problem{note("this is only the text; to see the pages, install LibreOffice and put it on PATH")}
	}
	s.converting.Lock()
	defer s.converting.Unlock()
	ctx, cancel := cli.Within(ctx, s.request.Timeout)
	defer cancel()
	err := pdf.Convert(ctx, &r.pages, func(w io.Writer) error {
		_, err := document.WriteTo(w)
		return err
	})
	r.IsPDF = err == nil
	return problemsOf(err)
}

// notes explains what the result and the error of a run do not.
func (b *build) notes(r *result, hasRun bool, err error) (notes []problem) {
	switch {
	case err == nil && !hasRun && b.job.IsEmpty():
		notes = append(notes, note("%s has no rows", b.job.Rows.Name))
	case err == nil && !hasRun:
		notes = append(notes, note("--where is true for no row of %s", b.job.Rows.Name))
	case err == nil && r.Size > keptBytes:
		notes = append(notes,
			note("only the first %d MiB of the result are kept; sscript run writes it all", keptBytes>>20))
	case err != nil && b.job.Streams && r.Size > 0:
		written := note("the program wrote this before it failed")
		written.Excerpt = r.Text
		notes = append(notes, written)
	}
	if err != nil && hasRun && b.job.Rows == nil && len(b.job.Variables.Record().Names()) == 0 {
		if sample := project.Sample(b.request.Path); sample != "" {
			notes = append(notes,
				note("this run has no data; to use the sample, start the preview with --data %s", sample))
		}
	}
	return notes
}

// destination returns the row that a move aims at. The moves among failing rows wrap around.
func destination(from int, move string, failing []int) int {
	at, fails := slices.BinarySearch(failing, from)
	switch {
	case move == "next":
		return from + 1
	case move == "previous":
		return from - 1
	case len(failing) == 0:
		return from
	case move == "next-failing" && fails:
		return failing[(at+1)%len(failing)]
	case move == "next-failing":
		return failing[at%len(failing)]
	case move == "previous-failing":
		return failing[(at+len(failing)-1)%len(failing)]
	}
	return from
}

// find returns the row at index. If --where leaves that out, or there is none, it is the nearest one in the
// direction given, or else in the other. The rows are read again, as a table may be too large to hold.
func (b *build) find(ctx context.Context, index int, back bool) (found datafile.Row, isFirst, isLast bool, _ error) {
	ctx, cancel := cli.Within(ctx, b.request.Timeout)
	defer cancel()
	for row, err := range b.job.Rows.All() {
		if err != nil || ctx.Err() != nil {
			return found, isFirst, false, cmp.Or(err, context.Cause(ctx))
		}
		if b.job.LeavesOut(ctx, row) {
			continue
		}
		if found.Index > 0 && (found.Index >= index || back && row.Index > index) {
			return found, isFirst, false, nil
		}
		found, isFirst = row, found.Index == 0
	}
	return found, isFirst, true, nil
}

// isHTML reports whether a result is a page: by the template's name or --escape, or, if the name
// does not say, by its start.
func (b *build) isHTML(text string) bool {
	name := b.request.Path
	if _, known := dialect.ForFile(name); known {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	mode := escape.ForText(name, text)
	return mode == escape.HTML && escape.Extension(name) != ".svg" ||
		b.request.Config.Escape == string(escape.HTML) && !mode.IsCode()
}

func (s *Server) keep(r *result) *result {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.good = append(slices.Delete(s.good, 0, max(0, len(s.good)+1-keptResults)), r)
	return r
}

// kept returns the newest good result that matches, or nil.
func (s *Server) kept(matches func(*result) bool) *result {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, r := range slices.Backward(s.good) {
		if matches(r) {
			return r
		}
	}
	return nil
}

// lastGood returns the last good result of a row, or nil. An empty one is not worth showing beside an error.
func (s *Server) lastGood(row int) *result {
	return s.kept(func(r *result) bool { return r.Size > 0 && (r.Row == row || s.request.Each == "") })
}

// prefix returns the start of text, in whole characters, with at most so many bytes and lines.
func prefix(text string, bytes, lines int) string {
	for i, c := range text {
		if lines == 0 || i+utf8.RuneLen(c) > bytes {
			return text[:i]
		}
		if c == '\n' {
			lines--
		}
	}
	return text
}

func fieldsOf(row *host.Record) (fields []field) {
	if row == nil {
		return nil
	}
	for i, value := range row.Values[:min(len(row.Values), shownFields)] {
		text, isString := value.(string)
		if !isString {
			text = string(appendValue(nil, value))
		}
		if len(text) > shownValue {
			text = prefix(text, shownValue, shownLines) + "…"
		}
		fields = append(fields, field{row.Header.Names()[i], text, isString})
	}
	return fields
}

// appendValue writes a value of a data file for people to read. It stops soon after shownValue bytes.
func appendValue(text []byte, value any) []byte {
	list := func(open, end byte, names []string, items []any) []byte {
		text = append(text, open)
		for i := 0; i < len(items) && len(text) <= shownValue; i++ {
			if i > 0 {
				text = append(text, ", "...)
			}
			if names != nil {
				text = append(text, names[i]+": "...)
			}
			text = appendValue(text, items[i])
		}
		return append(text, end)
	}
	switch value := value.(type) {
	case nil:
		return append(text, "null"...)
	case string:
		return strconv.AppendQuote(text, value)
	case *host.Spelled:
		return append(text, value.Text...)
	case *host.Broken:
		return append(text, "(no value)"...)
	case float64:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	case []any:
		return list('[', ']', nil, value)
	case *host.Record:
		return list('{', '}', value.Header.Names(), value.Values)
	}
	return fmt.Append(text, value)
}
