package word

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/picture"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file turns the fields of Word's own mail merge into tags. Every other field stays a field.

const mergeField = "MERGEFIELD"

// unfillable has the other fields of a mail merge, each with what to do instead.
var unfillable = map[string]string{
	"NEXT": oneRow, "NEXTIF": oneRow, "DATABASE": oneRow,
	"SKIPIF":   "delete it, and choose the rows with --where",
	"MERGEREC": "write {index}", "MERGESEQ": "write {index}",
	"ASK": asks, "FILLIN": asks,
	"ADDRESSBLOCK": spellOut, "GREETINGLINE": spellOut,
	"MERGEBARCODE": "write {@image(path)} for a picture of the code",
}

const (
	oneRow   = "to have several rows in one document, use --group-by and {for r in rows do}"
	asks     = "write a hole, and give its value with --set"
	spellOut = "write its lines with a hole for each column"
)

// A field is one of Word's, after the fields in it have been read.
type field struct {
	pieces  []*piece // what stands for it
	value   string   // an expression for its text; empty if it has none, as PAGE and text with formatting do not
	isMerge bool     // it reads the data
	shown   string
}

func codeName(code string) string {
	name, _, _ := strings.Cut(strings.TrimSpace(code), " ")
	return strings.ToUpper(name)
}

// isMergeCode reports whether the code of a field has to do with a mail merge.
func isMergeCode(code string) bool {
	return strings.Contains(strings.ToUpper(code), mergeField) || unfillable[codeName(code)] != ""
}

// simpleField adds a field that is saved as one element in the form that all others have.
func (r *paragraphReader) simpleField(e *element, wrappers []*element) {
	in := &run{cmp.Or(e.child("w:r"), newElement("w:r")), wrappers}
	r.object(newElement("w:fldChar", "w:fldCharType", "begin"), in)
	r.object(&element{name: "w:instrText", text: e.get("w:instr")}, in)
	r.object(newElement("w:fldChar", "w:fldCharType", "end"), in)
}

// fieldMark returns "begin", "separate" or "end" for a piece that is such a mark of a field.
func (p *piece) fieldMark() string {
	if p.element == nil || p.element.name != "w:fldChar" {
		return ""
	}
	return p.element.get("w:fldCharType")
}

// deepestField is more than the 20 levels that Word allows.
const deepestField = 50

// readFields replaces the fields among the pieces of a container.
func (r *reader) readFields(pieces []*piece) (done []*piece) {
	var starts []int // of the fields that are open
	for _, p := range pieces {
		done = append(done, p)
		switch mark := p.fieldMark(); {
		case mark == "begin" && len(starts) == deepestField:
			r.report(p, "fields are nested more than %d deep here", deepestField)
			return pieces
		case mark == "begin":
			starts = append(starts, len(done)-1)
		case mark == "end" && len(starts) > 0:
			start := starts[len(starts)-1]
			whole := done[start].with(fieldPiece, "")
			whole.field = r.readField(slices.Clone(done[start:]))
			done, starts = append(done[:start], whole), starts[:len(starts)-1]
		}
	}
	for _, start := range starts {
		if words := wordsOf(done[start+1:]); len(words) > 0 && (isMergeCode(words[0].text()) || readsData(words)) {
			r.report(done[start], "this field is never closed; delete it, and insert it again")
			break
		}
	}
	return expanded(done)
}

// expanded returns pieces with each field replaced by what stands for it.
func expanded(pieces []*piece) (all []*piece) {
	for _, p := range pieces {
		if p.kind == fieldPiece {
			all = append(all, p.field.pieces...)
		} else {
			all = append(all, p)
		}
	}
	return all
}

// readField reads the pieces from the beginning of a field to its end.
func (r *reader) readField(pieces []*piece) *field {
	words := wordsOf(pieces[1:])
	name := ""
	if len(words) > 0 {
		name = strings.ToUpper(words[0].text())
	}
	var f *field
	var err error
	switch {
	case name == mergeField:
		f, err = r.mergeField(formattedAs(pieces, words), words[1:])
	case name == "IF" && readsData(words):
		f, err = r.ifField(pieces[0], words[1:])
	case unfillable[name] != "":
		err = fmt.Errorf("the field %s cannot be filled; %s", name, unfillable[name])
	case readsData(words):
		err = fmt.Errorf("a MERGEFIELD cannot be filled inside the field %s; write a hole in place of both, "+
			"with @image for a picture or @link for a link", wording.Shorten(name))
	case name == "HYPERLINK" && len(words) > 1 && r.delims.Open == "{" && nameInBraces().MatchString(words[1].text()):
		err = errHoleInAddress
	default:
		return &field{pieces: expanded(pieces), shown: "«" + name + "»"}
	}
	if err != nil {
		at := pieces[0].with(tagPiece, placeholder)
		at.fieldName = "«" + wording.Shorten(name) + "»"
		r.report(at, "%v", err)
		return &field{pieces: []*piece{at}, shown: at.fieldName}
	}
	return f
}

// formattedAs returns the piece whose formatting a field's value has: the first of the text that Word shows for it.
func formattedAs(pieces []*piece, words []fieldWord) *piece {
	if slices.ContainsFunc(words, func(w fieldWord) bool { return strings.EqualFold(w.text(), "CHARFORMAT") }) {
		return words[0].pieces[0]
	}
	separator := slices.IndexFunc(pieces, func(p *piece) bool { return p.fieldMark() == "separate" })
	if separator >= 0 {
		result := pieces[separator:]
		if i := slices.IndexFunc(result, func(p *piece) bool { return p.kind == textPiece }); i >= 0 {
			return result[i]
		}
	}
	return pieces[0]
}

// tag returns a tag that stands for a field, or for a part of one.
func (r *reader) tag(like *piece, code, shown string) *piece {
	p := like.with(tagPiece, r.delims.Open+code+r.delims.Close)
	p.fieldName = shown
	return p
}

func (r *reader) mergeField(like *piece, words []fieldWord) (*field, error) {
	if len(words) == 0 || words[0].isSwitch() || readsData(words) {
		return nil, errors.New("this MERGEFIELD names no column, or has another field in it")
	}
	column := words[0].text()
	value := column
	if !lexicon.IsWord(column) || lexicon.IsReserved(column) {
		value = "@data()[" + quoted(column) + "]"
	}
	arguments, err := r.switches(words[1:], like)
	if err != nil {
		return nil, err
	}
	if arguments != nil {
		value += "." + builtin.MergeField + "(" + strings.Join(arguments, ", ") + ")"
	}
	shown := "«" + column + "»"
	like.paragraph.dropsIfBlank = r.dropsBlankLines
	// The parentheses keep a field that is alone in its paragraph from counting as a call.
	return &field{[]*piece{r.tag(like, "("+value+")", shown)}, value, true, shown}, nil
}

// switches returns the arguments of mergeField() for the switches of a field.
func (r *reader) switches(words []fieldWord, like *piece) (arguments []string, _ error) {
	var cases []string
	add := func(name, text string) { arguments = append(arguments, name+": "+quoted(text)) }
	for pair := range slices.Chunk(words, 2) {
		name, text := strings.ToLower(pair[0].text()), pair[len(pair)-1].text()
		switch format := strings.ToLower(text); {
		case len(pair) < 2:
			return nil, switchError(text)
		case name == `\b`:
			add("before", text)
		case name == `\f`:
			add("after", text)
		case name == `\#`:
			add("number", text)
		case name == `\@`:
			pattern, err := picture.DatePattern(text)
			if err != nil {
				return nil, err
			}
			add("date", pattern)
			language := cmp.Or(like.run.properties().child("w:lang").get("w:val"), r.language)
			if (strings.Contains(text, "MMM") || strings.Contains(pattern, "E")) && !strings.HasPrefix(language, "en") {
				add("language", language)
			}
		case name == `\*` && slices.Contains([]string{"upper", "lower", "caps", "firstcap"}, format):
			cases = append(cases, format)
		case name != `\*` || format != "mergeformat" && format != "charformat":
			return nil, switchError(pair[0].text() + " " + text)
		}
	}
	if cases != nil {
		add("case", strings.Join(cases, " "))
	}
	return arguments, nil
}

func switchError(written string) error {
	return fmt.Errorf(`this field cannot be filled with %s; its switches may be \@, \#, \b, \f, `+
		`and \* with Upper, Lower, Caps or FirstCap`, wording.Shorten(written))
}

// quoted returns text as a string of the language.
func quoted(text string) string {
	return `"` + stringEscapes.Replace(text) + `"`
}

var stringEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func (r *reader) ifField(like *piece, words []fieldWord) (*field, error) {
	end := slices.IndexFunc(words, fieldWord.isSwitch)
	if end >= 0 {
		arguments, err := r.switches(words[end:], like)
		if err != nil || arguments != nil {
			return nil, errors.New("an IF field cannot be filled with switches; give them to the fields in it")
		}
		words = words[:end]
	}
	if len(words) < 4 || len(words) > 5 || !slices.Contains(operators, words[1].text()) ||
		words[0].value() == "" || words[2].value() == "" {
		return nil, errors.New(`this IF field cannot be filled; write it as IF «Column» = "text" "if so" "if not", ` +
			"with only text and merge fields in the comparison")
	}
	test := fmt.Sprintf("if @%s(%s, %q, %s) then",
		builtin.CompareFields, words[0].value(), words[1].text(), words[2].value())
	shown := "«IF " + words[0].shown() + " " + words[1].text() + " " + words[2].shown() + "»"
	f := &field{isMerge: true, shown: shown}
	// An empty object beside each tag keeps its line from vanishing, which it would not in Word.
	add := func(code, shown string) {
		f.pieces = append(f.pieces, r.tag(like, code, shown), like.with(objectPiece, placeholder))
	}
	add(test, shown)
	f.pieces = append(f.pieces, expanded(words[3].pieces)...)
	otherwise := fieldWord{}
	if len(words) == 5 {
		otherwise = words[4]
		add("else", "«else»")
		f.pieces = append(f.pieces, expanded(otherwise.pieces)...)
	}
	add("end", "«end»")
	if words[3].value() != "" && otherwise.value() != "" {
		f.value = fmt.Sprintf("(%s %s else %s end)", test, words[3].value(), otherwise.value())
	}
	like.paragraph.dropsIfBlank = r.dropsBlankLines
	return f, nil
}

var operators = []string{"=", "<>", "<", "<=", ">", ">="}
