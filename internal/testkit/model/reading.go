package model

import (
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/source"
)

// The walker's functions on markup, which work on the text that it reads as.

// A letter is a byte of a string, or one of its escapes, with what that reads as.
type letter struct {
	written, read string
	isTag         bool
}

func (w *walker) letters(x str) (all []letter) {
	hasEscapes := w.isMarkup(x) && w.mode.Table() != nil
	for s := x.s; s != ""; {
		read, size := s[:1], 1
		if hasEscapes {
			read, size = w.mode.Next(s, 1)
		}
		if size == len(read) {
			for i := range size {
				all = append(all, letter{s[i : i+1], s[i : i+1], w.mode.IsTag(read, size)})
			}
		} else {
			all = append(all, letter{written: s[:size], read: read})
		}
		s = s[size:]
	}
	return all
}

// reading returns what x reads as. For a function that encodes, markup with tags stays as it is.
func (w *walker) reading(x str, encodes bool) str {
	read := ""
	for _, l := range w.letters(x) {
		if l.isTag && encodes {
			return x
		}
		read += l.read
	}
	if read == x.s {
		return x
	}
	return str{s: read}
}

func (w *walker) toCompare(x str) str { return w.reading(x, false) }
func (w *walker) toEncode(x str) str  { return w.reading(x, true) }

func (w *walker) toJSON(x str) str {
	if w.mode == escape.HTML && escape.LooksLikeHTML(w.toEncode(x).s) {
		return x
	}
	return w.toEncode(x)
}

// readingAll applies read to each string in v. Seen has the copies of the vectors so far, as one may hold itself.
func (w *walker) readingAll(v any, read func(str) str, seen map[*vec]*vec) any {
	switch v := v.(type) {
	case str:
		return read(v)
	case *vec:
		if seen[v] == nil {
			seen[v] = &vec{}
			for _, item := range v.items {
				copied := w.readingAll(item, read, seen)
				seen[v].items = append(seen[v].items, copied)
			}
		}
		return seen[v]
	case rec:
		copied := rec{}
		for _, name := range v.names {
			copied = copied.with(name, w.readingAll(v.get(name), read, seen))
		}
		return copied
	}
	return v
}

// compared returns v as "=" sees it.
func (w *walker) compared(v any) any { return w.readingAll(v, w.toCompare, map[*vec]*vec{}) }

// between returns the part of x that reads as the bytes from one offset to another.
func (w *walker) between(x str, from, to int) str {
	part, offset := str{markup: x.markup}, 0
	for _, l := range w.letters(x) {
		if from <= offset && offset < to {
			part.s += l.written
		}
		offset += len(l.read)
	}
	return part
}

// onReading calls a function with what x and the arguments read as. Text that was escaped stays escaped.
func (w *walker) onReading(f *builtin.Func, x any, args []any, at source.Span, call func(x any) any) any {
	s, isString := x.(str)
	if !f.ReadsMarkup() {
		return call(x)
	}
	if w.inRaw && f.Result != builtin.Number {
		if isString {
			x = str{s: s.s}
		}
		result := call(x)
		if made, ok := result.(str); ok && s.hasData && (!f.Encodes || f.Name == "string") {
			made.hasData = true
			return made
		}
		return result
	}
	wasEscaped := false
	if isString && (f.Name != "json" || w.mode != escape.HTML) {
		x = w.reading(s, f.Encodes)
		wasEscaped = x != any(s)
	}
	if v, ok := x.(*vec); ok && f.Writes {
		x, isString = w.readingAll(v, w.toEncode, map[*vec]*vec{}), true
		wasEscaped = w.string(x, at) != w.string(v, at)
	}
	for i, arg := range args {
		if values, ok := arg.(*vec); ok && f.Params[i].Repeats {
			args[i] = w.readingAll(values, w.toEncode, map[*vec]*vec{})
			wasEscaped = wasEscaped || w.string(args[i], at) != w.string(values, at)
		}
		if given, ok := arg.(str); ok && f.Params[i].Type != builtin.Any {
			args[i] = w.reading(given, false)
			wasEscaped = wasEscaped || args[i] != arg
		}
	}
	if !wasEscaped || !isString {
		return call(x)
	}
	return w.escapedAgain(call(x))
}

func (w *walker) escapedAgain(v any) any {
	switch v := v.(type) {
	case *vec:
		for i, item := range v.items {
			v.items[i] = w.escapedAgain(item)
		}
	case str:
		table := w.mode.Table()
		if !v.json && table.Index(v.s) < len(v.s) {
			return w.rendered(string(table.Append(make([]byte, 0, len(v.s)*escape.LongestReplacement), v.s)), nil)
		}
	}
	return v
}

func (w *walker) replace(x, old, replacement str) (parts []str) {
	old, offset := w.reading(old, false), 0
	for i, s := range strings.Split(strings.ReplaceAll(w.reading(x, false).s, old.s, "\xff"), "\xff") {
		if i > 0 {
			parts, offset = append(parts, replacement), offset+len(old.s)
		}
		parts, offset = append(parts, w.between(x, offset, offset+len(s))), offset+len(s)
	}
	return parts
}
