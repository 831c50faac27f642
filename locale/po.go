package locale

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// This file reads gettext's .po files. It is ours because the parser of leonelquinteros/gotext
// returns no errors, and does not know the flag fuzzy.

// A field is a keyword with its strings joined.
type field struct {
	keyword string
	text    []byte
	at      source.Span // the line of the keyword
	flags   string      // from the "#," comments before it
}

// A poReader reads one file. After a fault it reads no further.
type poReader struct {
	*message.Catalog
	fields []field // those that are not yet part of an entry
	fault  *source.Diagnostic
}

// readCatalog returns either the catalogue in a file or its first fault.
func readCatalog(name, text string) (*message.Catalog, *source.Diagnostic) {
	tag := strings.TrimSuffix(path.Base(name), path.Ext(name))
	r := poReader{Catalog: &message.Catalog{
		Tag:  strings.NewReplacer("_", "-", "@latin", "-Latn").Replace(tag),
		File: source.NewFile(name, decode(text)), Entries: map[message.Key]*message.Entry{},
		Forms: 2, Rule: func(n uint64) int { return int(oneIf(n != 1)) },
	}}
	r.readFields()
	for r.fault == nil && len(r.fields) > 0 {
		r.readEntry()
	}
	if r.fault != nil {
		return nil, r.fault
	}
	delete(r.Entries, message.Key{})
	return r.Catalog, nil
}

func (r *poReader) fail(at source.Span, format string, args ...any) {
	if r.fault == nil {
		r.fault = &source.Diagnostic{File: r.File, Span: at, Rule: message.Rule, Message: fmt.Sprintf(format, args...)}
	}
}

// decode returns a file as UTF-8. A byte-order mark decides, and for what is not UTF-8 already, the header does.
// If neither helps, the bytes stay as they are, and the first string with a wrong one is refused.
func decode(text string) string {
	var decoder transform.Transformer = transform.Nop
	if !utf8.ValidString(text) {
		charset := regexp.MustCompile(`(?i)"Content-Type:[^"]*charset=([\w-]+)|$`).FindStringSubmatch(text)[1]
		if named, err := htmlindex.Get(charset); err == nil && named != unicode.UTF8 {
			decoder = named.NewDecoder()
		}
	}
	decoded, _, _ := transform.String(unicode.BOMOverride(decoder), text) // Decoders replace what they cannot read.
	if !strings.Contains(decoded, "\n") {                                 // Its lines end in CR.
		return strings.ReplaceAll(decoded, "\r", "\n")
	}
	return decoded
}

func (r *poReader) readFields() {
	var end source.Pos
	var flags string
	for line := range strings.Lines(r.File.Text()) {
		at := source.Span{Start: end, End: end + source.Pos(len(strings.TrimRight(line, "\r\n")))}
		end += source.Pos(len(line))
		line = strings.TrimSpace(line)
		switch {
		case r.fault != nil:
			return
		case strings.HasPrefix(line, "#,") && len(flags) < longestRule:
			flags += line[1:]
		case strings.HasPrefix(line, "#~"): // The flags were those of this obsolete entry.
			flags = ""
		case line == "" || line[0] == '#':
		case line[0] == '"' && r.fields != nil:
			r.readStrings(line, at)
		default:
			keyword, _, _ := strings.Cut(line, `"`)
			if !strings.HasPrefix(keyword, "msg") {
				r.fail(at, `a line of a catalogue starts with msgid, msgstr or the like, with # or with a quote`)
			}
			r.fields = append(r.fields, field{keyword: strings.Join(strings.Fields(keyword), ""), at: at, flags: flags})
			flags = ""
			r.readStrings(line[len(keyword):], at)
		}
	}
}

// readStrings adds the quoted strings that are the rest of a line to the last field.
func (r *poReader) readStrings(rest string, at source.Span) {
	f := &r.fields[len(r.fields)-1]
	for rest != "" && rest[0] != '#' {
		if rest[0] != '"' {
			r.fail(at, `this line has text outside its quotes; write \" for a quote inside a text`)
			return
		}
		rest = rest[1:]
		for !strings.HasPrefix(rest, `"`) {
			c, size := unescape(rest)
			if rest == "" {
				r.fail(at, "this text has no closing quote; add one at the end of the line")
			} else if size == 0 {
				r.fail(at, `this text has a backslash that starts no escape such as \n; write \\ for a backslash`)
			}
			if r.fault != nil {
				return
			}
			f.text, rest = append(f.text, c), rest[size:]
		}
		rest = strings.TrimSpace(rest[1:])
	}
}

// unescape returns the first byte that s stands for, and how much of s spells it. That is 0 for a wrong escape.
func unescape(s string) (c byte, size int) {
	if s != "" && s[0] != '\\' {
		return s[0], 1
	}
	if len(s) < 2 {
		return 0, 0
	}
	if i := strings.IndexByte(`ntrabfv\"'?`, s[1]); i >= 0 {
		return "\n\t\r\a\b\f\v\\\"'?"[i], 2
	}
	start, base := 1, 8
	if s[1] == 'x' {
		start, base = 2, 16
	}
	for end := min(4, len(s)); end > start; end-- {
		if n, err := strconv.ParseUint(s[start:end], base, 8); err == nil {
			return byte(n), end
		}
	}
	return 0, 0
}

// take returns the text of the next field, if that has the keyword.
func (r *poReader) take(keyword string) (text string, at source.Span, ok bool) {
	if len(r.fields) == 0 || r.fields[0].keyword != keyword {
		return "", at, false
	}
	f := r.fields[0]
	r.fields = r.fields[1:]
	return string(f.text), f.at, true
}

func (r *poReader) readEntry() {
	all := r.fields
	e := &message.Entry{IsFuzzy: strings.Contains(all[0].flags, "fuzzy")}
	var hasID, hasPlural bool
	e.Context, _, _ = r.take("msgctxt")
	e.Singular, e.At, hasID = r.take("msgid")
	e.Plural, _, hasPlural = r.take("msgid_plural")
	wanted := "msgid"
	for hasID && (hasPlural || e.Forms == nil) {
		wanted = "msgstr"
		if hasPlural {
			wanted = fmt.Sprintf("msgstr[%d]", len(e.Forms))
		}
		form, _, ok := r.take(wanted)
		if !ok {
			break
		}
		e.Forms = append(e.Forms, form)
	}
	own := all[:len(all)-len(r.fields)]
	hasMoreForms := len(r.fields) > 0 && strings.HasPrefix(r.fields[0].keyword, "msgstr")
	switch first := r.Entries[e.Key()]; {
	case hasMoreForms && (hasPlural || e.Forms == nil), !hasID && len(r.fields) > 0:
		r.fail(r.fields[0].at, "%s cannot stand here; write %s", wording.Quote(r.fields[0].keyword), wanted)
	case e.Forms == nil:
		r.fail(all[0].at, "this entry has no %s; add one after it", wanted)
	case first != nil:
		r.fail(e.At, "the message %s is already on line %d; keep only one of the two",
			wording.Quote(e.Singular), r.File.Position(first.At.Start).Line)
	case e.Key() == message.Key{}:
		r.readHeader(e)
		r.Entries[e.Key()] = e
	default:
		r.add(e, own)
	}
}

// add keeps an entry, which was read from the fields, if its translation is sound.
func (r *poReader) add(e *message.Entry, fields []field) {
	for _, f := range fields {
		if !utf8.Valid(f.text) {
			r.fail(f.at, "this text is neither UTF-8 nor in a charset that the header names; save the file as UTF-8")
		}
	}
	r.Entries[e.Key()] = e
	name := e.Lacks(e.Forms...)
	if name == "" || e.IsFuzzy || r.fault != nil {
		return
	}
	i := slices.IndexFunc(e.Forms, func(form string) bool { return slices.Contains(message.Placeholders(form), name) })
	r.fail(fields[len(fields)-len(e.Forms)+i].at, "the translation has the placeholder {%s}, which its message %s "+
		"lacks; keep the message's names as they are, or write {{ for a brace",
		wording.Shorten(name), wording.Quote(e.Singular))
	if isForeign(e, fields[0].flags) {
		e.Fault, r.fault = r.fault, nil
	}
}

// isForeign reports whether a message is for another program, to which braces may be plain text.
func isForeign(e *message.Entry, flags string) bool {
	_, isSound := message.Parse(e.Singular + " " + e.Plural)
	hasFormat := slices.ContainsFunc(strings.Split(flags, ","), func(flag string) bool {
		flag = strings.TrimSpace(flag)
		return strings.HasSuffix(flag, "-format") && !strings.HasPrefix(flag, "no-") && !strings.Contains(flag, "brace")
	})
	texts := e.Singular + strings.Join(e.Forms, "")
	hasSign := func(sign string) bool { return strings.Contains(texts, sign) }
	return !isSound || hasFormat || slices.ContainsFunc([]string{"%s", "%d", "${", `\`}, hasSign)
}

// readHeader reads the plural rule. As in gettext, a header counts even if it is fuzzy.
func (r *poReader) readHeader(e *message.Entry) {
	const name = "Plural-Forms:"
	_, rule, found := strings.Cut(e.Forms[0], name)
	rule, _, _ = strings.Cut(rule, "\n")
	if !found || strings.TrimSpace(rule) == "" || strings.Contains(rule, "EXPRESSION") { // as a .pot file has it
		return
	}
	var err error
	r.Forms, r.Rule, err = readPluralForms(rule)
	if err != nil {
		at := e.At
		if i := strings.Index(r.File.Text()[at.Start:], name); i >= 0 {
			at = source.Span{Start: at.Start + source.Pos(i), End: at.Start + source.Pos(i+len(name))}
		}
		r.fail(at, "Plural-Forms %v; that of English is nplurals=2; plural=(n != 1);", err)
	}
}
