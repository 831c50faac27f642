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
	own       []form
	byCatalog [][]translation // for each of the catalogues, its translation and those that it falls back to
}

type messageArgument struct {
	slot  int // of a variable, which needs no eval once it is set; otherwise noSlot
	eval  valueFunc
	at    errorSite
	count *requirement // nil unless it picks the form
}

type translation struct {
	rule  func(uint64) int
	forms []form // an empty one is nil
}

// A form is the singular or one of the plurals.
type form []formPart

type formPart struct {
	text    string
	escaped literal // the text as its hole writes it; see escapeFor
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
	call, positions := &messageCall{errorSite: *siteOf(m.Call), shared: c.shared}, map[string]int{"": -1}
	for i, arg := range m.Args {
		positions[arg.Name.Name] = i
		compiled := messageArgument{slot: c.slotOf(arg.Value), eval: c.value(arg.Value), at: *siteOf(arg.Value)}
		if m.IsCount(arg) {
			compiled.count = &requirement{arg.Value.Span(), fault.PluralCount, builtin.Number}
		}
		call.args = append(call.args, compiled)
	}
	call.own = formsOf([]string{m.Singular, m.Plural}, positions)
	found := map[*message.Catalog][]translation{}
	for _, catalog := range c.shared.catalogs {
		if e := catalog.Entries[m.Key()]; e != nil && e.Fault != nil && !slices.Contains(c.faults, e.Fault) {
			c.faults = append(c.faults, e.Fault)
		}
		if e := catalog.Find(m.Message); e != nil {
			t := translation{catalog.Rule, formsOf(e.Forms, positions)}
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

// formsOf splits texts into their parts. Positions has the argument for each placeholder.
func formsOf(texts []string, positions map[string]int) []form {
	forms := make([]form, len(texts))
	for i, text := range texts {
		if text == "" {
			continue
		}
		parts, _ := message.Parse(text)
		for _, part := range parts {
			forms[i] = append(forms[i], formPart{text: part.Text, arg: positions[part.Name]})
		}
	}
	return forms
}

// readCatalogs reads the translations. A broken one is a fault even if no message needs it, unless they are lazy.
func (c *compiler) readCatalogs() {
	if c.config.lazyCatalogs && len(c.names.Messages) == 0 {
		return
	}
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

// start puts the arguments on the stack, and returns them with the text to write and the bits of all their kinds.
// The caller takes them off.
func (m *messageCall) start(r *run) (f form, args []value, kinds kind) {
	base, n := len(r.stack), uint64(1)
	for i := range m.args {
		arg := &m.args[i]
		v := r.vars[arg.slot]
		if v.kind == unset {
			v = arg.eval(r)
		}
		if arg.count != nil && !v.is(kindNumber) {
			r.wrongType(v, arg.count)
		} else if arg.count != nil {
			n = countOf(v.num)
		}
		v.kind &^= isLiteral // It is data here, even in a script.
		r.stack, kinds = append(r.stack, v), kinds|v.kind
	}
	r.enter(&m.errorSite)
	f = m.formFor(r, n)
	r.Step(len(f))
	return f, r.stack[base:], kinds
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
	if n := int32(x); float64(n) == x && n >= 0 {
		return uint64(n)
	}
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
	f, args, _ := m.start(r)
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
	isPlain, isWhole := !h.place.Special(), !h.place.TakesPieces() || !m.escapeFor(&h)
	var needsWhole kind
	if !h.place.IsText() || h.place.InScriptString() {
		needsWhole = markup | trustedCode | isURL | kindVector
	}
	if len(m.args) == 0 && m.own[0] != nil && !isWhole { // Most messages are one piece of text.
		return func(r *run) {
			r.enter(&m.errorSite)
			r.Step(1)
			if part := &m.formFor(r, 1)[0]; !r.tryLiteral(&part.escaped) {
				r.writeAt(part.escaped.text, &m.errorSite)
			}
		}
	}
	return func(r *run) {
		f, args, kinds := m.start(r)
		if isWhole || kinds&needsWhole != 0 {
			r.emit(m.join(r, f, args, (*run).borrow), &h)
			r.dropArguments(args)
			return
		}
		for i := range f {
			part := &f[i]
			if !r.tryLiteral(&part.escaped) {
				r.writeAt(part.escaped.text, &m.errorSite)
			}
			if part.arg < 0 {
				break
			}
			switch v := &args[part.arg]; {
			case isPlain && v.kind == kindString:
				r.writeEscaped(v.string(), h.escapes, &m.errorSite)
			case v.kind == kindNumber:
				r.writeNumber(v.num, &m.errorSite)
			default:
				r.emit(*v, &holes[part.arg])
			}
		}
		r.dropArguments(args)
	}
}

// escapeFor escapes the text of every form for a hole, once for all runs. It reports whether the hole allows them all.
func (m *messageCall) escapeFor(h *hole) (isAllowed bool) {
	forms := slices.Clone(m.own)
	for _, t := range slices.Concat(m.byCatalog...) {
		forms = append(forms, t.forms...)
	}
	for _, f := range forms {
		for i := range f {
			s := f[i].text
			switch {
			case h.place.Refusal(s) != "":
				return false
			case h.place.Encodes(s):
				s = string(h.place.Append(nil, s, 0, len(s)))
			case h.escapes != nil:
				s = string(h.escapes.Append(make([]byte, 0, len(s)*escape.LongestReplacement), s))
			}
			f[i].escaped = newLiteral(s, m.at)
		}
	}
	return true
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
			return m.value(r, (*run).capture)
		}
		return m.value(r, (*run).captureForRun)
	}
}
