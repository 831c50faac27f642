package lsp

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/aymanbagabas/go-udiff"

	"github.com/sscript-lang/sscript/cmd/sscript-lsp/internal/assist"
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/editor"
	"github.com/sscript-lang/sscript/internal/layout"
	"github.com/sscript-lang/sscript/source"
)

// A request is a question about one version of a document.
type request struct {
	params
	*snapshot
	view   *view // with that version in it
	server *server
	ctx    context.Context // ends when the client cancels it
}

// A method is one kind of request about a document.
type method struct {
	answer        func(request) (any, error)
	atCursor      bool // it needs a position
	onlyTemplates bool // the answer is null for all languages but Simple-Script
}

var methods = map[string]method{
	"textDocument/codeAction":          {answer: request.codeActions},
	"textDocument/formatting":          {answer: request.format},
	"textDocument/semanticTokens/full": {answer: request.semanticTokens},
	"textDocument/completion":          {answer: request.complete, atCursor: true},
	"textDocument/signatureHelp":       {answer: request.signatureHelp, atCursor: true, onlyTemplates: true},
	"textDocument/hover":               {answer: request.hover, atCursor: true},
	"textDocument/definition":          {answer: request.definition, atCursor: true},
	"textDocument/prepareRename":       {answer: request.prepareRename, atCursor: true, onlyTemplates: true},
	"textDocument/rename":              {answer: request.rename, atCursor: true, onlyTemplates: true},
}

func (r request) cursor() source.Pos { return r.offset(*r.At) }

func (r request) template() *assist.Template {
	with := r.doc.settings()
	return assist.New(r.Text(), with.config(r.ctx, newOverlay(with.root, r.view)))
}

// A guide answers the questions that every language has answers to.
type guide interface {
	Highlights() []assist.Highlight
	Complete(source.Pos) ([]assist.Completion, source.Pos)
	Describe(source.Pos) (assist.Description, source.Span, bool)
	Definitions(source.Pos) []assist.Place
}

func (r request) guide() guide {
	language, isSmall := r.doc.language.(editor.Describer)
	if !isSmall {
		return r.template()
	}
	config := r.doc.settings().CheckConfig
	config.Context = r.ctx
	return assist.Small{Language: language, Source: r.Text(), Config: config}
}

// format changes only the lines that differ, so that the editor keeps its cursor and marks.
func (r request) format() (any, error) {
	if r.doc.settings().excluded {
		return nil, nil
	}
	formatted, err := r.doc.language.FormatContext(r.ctx, r.Name(), []byte(r.Text()), source.Limits{})
	budget.Poll(r.ctx)
	if fault, ok := errors.AsType[*source.Diagnostic](err); ok {
		if !errors.Is(err, layout.ErrUnsafe) && !errors.Is(err, source.ErrLimit) {
			return nil, nil // a syntax error is on the screen, and must not get in the way of saving
		}
		return nil, errors.New(messageOf(fault))
	} else if err != nil {
		return nil, err
	}
	var edits []source.Edit
	for _, e := range udiff.Lines(r.Text(), string(formatted)) {
		// A line end that stays is left out. Neovim sends one even for a last line
		// that has none, and would add an empty line if it got that one back.
		old := r.Text()[e.Start:e.End]
		if end := lineEnd(old); end == lineEnd(e.New) {
			e.End, e.New = e.End-len(end), strings.TrimSuffix(e.New, end)
		}
		span := source.Span{Start: source.Pos(e.Start), End: source.Pos(e.End)}
		edits = append(edits, source.Edit{Span: span, NewText: e.New})
	}
	return r.edits(edits), nil
}

func lineEnd(s string) string {
	if rest, ok := strings.CutSuffix(s, "\n"); ok {
		return s[len(strings.TrimSuffix(rest, "\r")):]
	}
	return ""
}

// semanticTokens cuts each token at its line ends, as few clients take one that spans lines.
func (r request) semanticTokens() (any, error) {
	data, last := []uint32{}, position{}
	for _, h := range r.guide().Highlights() {
		at, class := h.Span.Start, uint32(slices.Index(assist.TokenTypes[:], h.Class))
		for piece := range strings.FieldsFuncSeq(r.Slice(h.Span), func(c rune) bool { return c == '\r' || c == '\n' }) {
			at += source.Pos(strings.IndexByte(r.Text()[at:], piece[0]))
			start := r.position(at)
			at += source.Pos(len(piece))
			if start.Line > last.Line {
				last.Character = 0
			}
			length := r.position(at).Character - start.Character
			data = append(data, start.Line-last.Line, start.Character-last.Character, length, class, 0)
			last = start
		}
	}
	return object{"data": data}, nil
}

// itemKinds are the protocol's kinds of completion item.
var itemKinds = map[string]int{
	editor.Function: 3, editor.Field: 5, editor.Variable: 6, editor.Parameter: 6,
	editor.Keyword: 14, assist.File: 17, assist.Folder: 19,
}

func (r request) complete() (any, error) {
	const snippetFormat = 2
	client := r.server.client.TextDocument.Completion.CompletionItem
	found, from := r.guide().Complete(r.cursor())
	if trigger := r.Context.TriggerCharacter; trigger == `"` || trigger == "/" {
		// These ask for a path or a key. They also end a string and divide, where a list would be in the way.
		found = slices.DeleteFunc(found, func(c assist.Completion) bool {
			return c.Class != assist.File && c.Class != assist.Folder && c.Class != editor.Field
		})
	}
	typed := r.rangeOf(source.Span{Start: from, End: r.cursor()})
	items := make([]completionItem, len(found))
	for i, c := range found {
		item := completionItem{
			Label: c.Name, Kind: itemKinds[c.Class], Detail: c.Detail, Documentation: c.Doc,
			SortText: fmt.Sprintf("%07d", i), TextEdit: textEdit{typed, c.Insert},
		}
		if c.After != nil && client.SnippetSupport {
			item.InsertTextFormat, item.TextEdit.NewText = snippetFormat, snippet(c)
		}
		items[i] = item
	}
	return object{"isIncomplete": false, "items": items}, nil
}

// snippet writes a completion with a tab stop before each later piece. The last stop is where the cursor ends.
func snippet(c assist.Completion) string {
	escape := strings.NewReplacer(`\`, `\\`, "$", `\$`, "}", `\}`)
	text := escape.Replace(c.Insert)
	for i, piece := range c.After {
		text += fmt.Sprintf("$%d%s", (i+1)%len(c.After), escape.Replace(piece))
	}
	return text
}

func (r request) signatureHelp() (any, error) {
	client := r.server.client.TextDocument.SignatureHelp.SignatureInformation
	signatures, active := r.template().Signatures(r.cursor())
	if len(signatures) == 0 {
		return nil, nil
	}
	units := func(s string) int { return len(utf16.Encode([]rune(s))) }
	var list []object
	likeliest := -1 // the first that takes so many arguments
	for i, s := range signatures {
		parameters, start := []object{}, units(s.Before)
		for _, text := range s.Params {
			var label any = text
			if client.ParameterInformation.LabelOffsetSupport {
				label = [2]int{start, start + units(text)}
			}
			parameters, start = append(parameters, object{"label": label}), start+units(text+assist.Separator)
		}
		list = append(list, object{
			"label": s.String(), "documentation": s.Doc, "parameters": parameters, "activeParameter": active[i],
		})
		if likeliest < 0 && active[i] < len(s.Params) {
			likeliest = i
		}
	}
	likeliest = max(0, likeliest)
	return object{"signatures": list, "activeSignature": likeliest, "activeParameter": active[likeliest]}, nil
}

// markdownMarks matches what would not show as it is in Markdown, such as the <li> in a user's comment.
var markdownMarks = regexp.MustCompile("(?m)[\\\\`*<\\[&~]|\\b_|_\\b|^[#>]")

func (r request) hover() (any, error) {
	about, name, ok := r.guide().Describe(r.cursor())
	if !ok {
		return nil, nil
	}
	kind, code, doc := "plaintext", strings.Join(about.Code, "\n"), about.Doc
	if slices.Contains(r.server.client.TextDocument.Hover.ContentFormat, "markdown") {
		kind, doc = "markdown", markdownMarks.ReplaceAllString(doc, `\$0`)
		code = "```\n" + strings.ReplaceAll(code, "```", "'''") + "\n```" // a field's name must not end the fence
	}
	contents := object{"kind": kind, "value": strings.TrimSpace(code + "\n\n" + doc)}
	return object{"contents": contents, "range": r.rangeOf(name)}, nil
}

func (r request) definition() (any, error) {
	var places []location
	targets := r.targets(r.doc.settings(), r.view)
	for _, p := range r.guide().Definitions(r.cursor()) {
		places = append(places, targets.of(p.File).location(p.Span))
	}
	return places, nil
}
