package assist

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/message"
	"github.com/sscript-lang/sscript/source"
)

// translates reports whether a name means the built-in @t, which a template or its host may have replaced.
func (a *analysis) translates(name string) bool {
	f := a.atFunction(name)
	return f.Def == nil && !f.Host && f.Has(func(form *builtin.Func) bool { return form.Gives == builtin.Translation })
}

// messageSignature returns that of @t, whose texts cannot be given by name.
func messageSignature(t *builtin.Func) Signature {
	s := builtIn(t, "@"+t.Name)
	s.Params, s.names = append(s.Params, message.Context+"?"), []string{"", "", message.Context}
	return s
}

// addPlaceholders adds to the signature of @t the names that its texts ask for. The tokens follow its parenthesis.
func (s *Signature) addPlaceholders(arguments []token) {
	var m message.Message
	if len(arguments) > 0 && arguments[0].Kind == grammar.String {
		m.Singular = arguments[0].text
	}
	if len(arguments) > 2 && arguments[2].Kind == grammar.String {
		m.Plural = arguments[2].text
	}
	beforeContext := len(s.Params) - 1
	s.Params = slices.Insert(s.Params, beforeContext, m.Names()...)
	s.names = slices.Insert(s.names, beforeContext, m.Names()...)
}

// describeMessage is [Template.Describe] for the texts of a @t. It has a line for each catalogue.
func (t *Template) describeMessage(at source.Pos) (d Description, texts source.Span, found bool) {
	a := t.analysis()
	for _, m := range a.names.Messages {
		texts = m.Call.Args[0].Span().To(m.Call.Args[len(m.Call.Args)-1].Span())
		if m.File != a.file || at < texts.Start || texts.End < at {
			continue
		}
		catalogs, _ := message.Read(t.config.Translations) // The check shows the faults.
		for _, c := range catalogs {
			d.Code = append(d.Code, c.Tag+": "+translation(m.Message, catalogs.For(c.Tag)))
		}
		return d, texts, d.Code != nil
	}
	return d, texts, false
}

// translation returns the forms of m in the first of the catalogues that has it.
func translation(m message.Message, catalogs message.Catalogs) string {
	for _, c := range catalogs {
		if e := c.Find(m); e != nil {
			var forms []string
			for _, form := range e.Forms {
				forms = append(forms, strconv.QuoteToGraphic(form))
			}
			return strings.Join(forms, ", ")
		}
	}
	return "not translated"
}
