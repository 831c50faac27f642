package interp

import (
	"math"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
)

// This file compiles @t. The template's own text of a message is data, as a translation is, so both are
// escaped alike: the value is what ++ would make of the text and the arguments, if that text came from the data.

// A messageCall is one @t, with its text in every language.
type messageCall struct {
	errorSite
	shared    *shared
	args      []messageArgument
	count     int // the argument that picks the form; -1 without a plural
	own       []form
	byCatalog [][]translation // for each of the catalogues, its translation and those that it falls back to
}

type messageArgument struct {
	eval valueFunc
	at   errorSite
}

type translation struct {
	rule  func(uint64) int
	forms []form // an empty one is nil
}

// A form is the singular or one of the plurals.
type form []formPart

type formPart struct {
	text    string
	escaped literal // the text as a hole writes it where the mode's table is all that it needs
	arg     int     // the argument after the text; -1 for the last part
}

// messageOf returns the call of @t that e is, or nil.
func (c *compiler) messageOf(e ast.Expr) *resolve.Message {
	if call, ok := node.Unparen(e).(*ast.CallExpr); ok {
		return c.names.Callee(call.Name).Message
	}
	return nil
}

func (c *compiler) messageCall(m *resolve.Message) *messageCall {
	call, positions := &messageCall{errorSite: *siteOf(m.Call), shared: c.shared, count: -1}, map[string]int{"": -1}
	for i, arg := range m.Args {
		positions[arg.Name.Name] = i
		var eval valueFunc
		if m.IsCount(arg) {
			call.count, eval = i, c.typed(arg.Value, fault.PluralCount, builtin.Number)
		} else {
			eval = c.value(arg.Value)
		}
		call.args = append(call.args, messageArgument{eval, *siteOf(arg.Value)})
	}
	call.own = c.forms([]string{m.Singular, m.Plural}, positions, call)
	found := map[*message.Catalog][]translation{}
	for _, catalog := range c.shared.catalogs {
		if e := catalog.Find(m.Message); e != nil {
			t := translation{catalog.Rule, c.forms(e.Forms, positions, call)}
			if e.Plural == "" {
				t.rule = func(uint64) int { return 0 }
			}
			found[catalog] = []translation{t}
		}
	}
	for _, chain := range c.fallbacks {
		var translations []translation
		for _, catalog := range chain {
			translations = append(translations, found[catalog]...)
		}
		call.byCatalog = append(call.byCatalog, translations)
	}
	return call
}

func (c *compiler) forms(texts []string, positions map[string]int, call *messageCall) []form {
	forms := make([]form, len(texts))
	for i, text := range texts {
		if text == "" {
			continue
		}
		parts, _ := message.Parse(text)
		for _, part := range parts {
			escaped := part.Text
			if t := c.unit.escapes; t != nil && t.Index(escaped) < len(escaped) {
				escaped = string(t.Append(make([]byte, 0, len(escaped)*escape.LongestReplacement), escaped))
			}
			forms[i] = append(forms[i], formPart{part.Text, newLiteral(escaped, call.at), positions[part.Name]})
		}
	}
	return forms
}

// readCatalogs reads the translations. A broken one is a fault even if no message needs it.
func (c *compiler) readCatalogs() {
	catalogs, faults := message.Read(c.config.translations)
	c.shared.catalogs, c.faults = catalogs, append(c.faults, faults...)
	for _, catalog := range catalogs {
		c.fallbacks = append(c.fallbacks, catalogs.For(catalog.Tag))
	}
}

// A runCatalog is the catalogue that a run has picked.
type runCatalog struct {
	tag   string  // as the run was given it, which may say more than the locale's own
	in    *shared // whose catalogues it was looked for among; each entry of a session has its own
	index int     // -1 for none
}

// findCatalog looks for the catalogue that is nearest to the run's locale.
func (r *run) findCatalog(in *shared) {
	l := r.localeOf(nil, 0)
	i := in.catalogs.Nearest(r.catalog.tag)
	if l.Tag != r.catalog.tag && (i < 0 || !strings.Contains(in.catalogs[i].Tag, "-")) {
		i = max(i, in.catalogs.Nearest(l.Tag)) // The locale zh-TW has the tag zh-Hant.
	}
	r.catalog.in, r.catalog.index = in, i
}

// start puts the arguments on the stack, and returns them with the text to write. The caller takes them off.
func (m *messageCall) start(r *run) (form, []value) {
	base := len(r.stack)
	for i := range m.args {
		v := m.args[i].eval(r)
		v.kind &^= isLiteral
		r.stack = append(r.stack, v)
	}
	r.enter(&m.errorSite)
	args, n := r.stack[base:], uint64(1)
	if m.count >= 0 {
		n = countOf(args[m.count].num)
	}
	f := m.formFor(r, n)
	r.Step(len(f))
	return f, args
}

func (r *run) dropArguments(args []value) { r.stack = r.stack[:len(r.stack)-len(args)] }

func (m *messageCall) formFor(r *run, n uint64) form {
	if m.byCatalog != nil && r.catalog.in != m.shared {
		r.findCatalog(m.shared)
	}
	if m.byCatalog != nil && r.catalog.index >= 0 {
		for _, t := range m.byCatalog[r.catalog.index] {
			if i := t.rule(n); i < len(t.forms) && t.forms[i] != nil {
				return t.forms[i]
			}
		}
	}
	if n == 1 {
		return m.own[0]
	}
	return m.own[1]
}

// countOf returns the whole number whose form x takes, since gettext's rules know no others. The sign does not count.
func countOf(x float64) uint64 {
	const million = 1e6
	x = math.Abs(x)
	switch whole := builtin.Whole(x); {
	case !builtin.Near(x, whole):
		return 3 // Most languages treat a fraction so: 1.5 files, and 1,5 файла. Some have a dual for 2.
	case whole >= math.MaxInt64:
		return uint64(math.Mod(whole, million) + million) // Rules look at no more than the last six digits.
	default:
		return uint64(whole)
	}
}

// value returns the message. If that is a plain string, capture takes it from the output.
func (m *messageCall) value(r *run, capture func(*run, int) string) value {
	f, args := m.start(r)
	v := m.join(r, f, args, capture)
	r.dropArguments(args)
	return v
}

func (m *messageCall) join(r *run, f form, args []value, capture func(*run, int) string) value {
	if len(f) == 1 && len(args) == 0 {
		return text(f[0].text)
	}
	var bits kind
	var h *hole
	for _, arg := range args {
		if !arg.is(markup | hasData | formatBits | kindVector) {
			continue
		}
		if r.joinsScanned(arg, 0) || r.unit.isScanned && arg.is(htmlMarkup) {
			return r.markedBy(func() { m.writeMarks(r, f, args) })
		}
		if h == nil && !r.unit.mode.IsCode() { // In a script the message is one string, and nothing in it is code.
			bits, h = r.joined(arg, trivial)
		}
	}
	start := r.hold()
	for i := range f {
		part := &f[i]
		if h == nil {
			r.write(part.text)
		} else {
			r.writeValue(text(part.text), h, 0)
		}
		if part.arg >= 0 {
			r.enter(&m.args[part.arg].at)
			r.writeValue(args[part.arg], h, 0)
		}
	}
	r.enter(&m.errorSite)
	return text(capture(r, start)).with(bits)
}

// writeMarks writes a message of a scanned mode in pieces, so that the markup in its arguments stays that.
func (m *messageCall) writeMarks(r *run, f form, args []value) {
	for _, part := range f {
		if part.text != "" {
			r.enter(&m.errorSite)
			r.writeScanned(text(part.text), false)
		}
		if part.arg >= 0 {
			r.enter(&m.args[part.arg].at)
			r.writeJoined(args[part.arg], 0)
		}
	}
}

// emit returns what writes the message for a hole. Where a place judges a value as a whole,
// as that of a URL does, or takes markup apart, the message is put together first.
func (m *messageCall) emit(h hole) action {
	h.loops = 0 // A message is a string, so no pass of a loop can change it any more.
	holes := make([]hole, len(m.args))
	for i := range holes {
		holes[i] = h
		holes[i].errorSite = m.args[i].at
	}
	isWhole := h.place.Special() || h.place.TakesJSON()
	mayBeMarkup := func(v value) bool { return v.is(markup | kindVector) }
	return func(r *run) {
		f, args := m.start(r)
		if isWhole || h.decodes != 0 && slices.ContainsFunc(args, mayBeMarkup) {
			r.emit(m.join(r, f, args, (*run).borrow), &h)
		} else {
			for i := range f {
				part := &f[i]
				if !r.tryLiteral(&part.escaped) {
					r.writeAt(part.escaped.text, &m.errorSite)
				}
				if part.arg >= 0 {
					r.emit(args[part.arg], &holes[part.arg])
				}
			}
		}
		r.dropArguments(args)
	}
}

// queuedValue compiles the value that a hole of a scanned mode writes. Unless the output is held, the text of a
// message goes straight to the scanner, and nobody keeps it after the run.
func (c *compiler) queuedValue(e ast.Expr) valueFunc {
	if c.messageOf(e) == nil {
		return c.value(e)
	}
	m := c.messageCall(c.messageOf(e))
	return func(r *run) value {
		if r.holds > 0 {
			return m.value(r, (*run).capturePart)
		}
		return m.value(r, (*run).captureForRun)
	}
}
