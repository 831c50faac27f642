package interp

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/amount"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/cldr"
	"github.com/sscript-lang/sscript/internal/simple/escape"
	"github.com/sscript-lang/sscript/internal/simple/picture"
	"github.com/sscript-lang/sscript/internal/wording"
)

// widestImage is the width of Word's widest page, in millimetres.
const widestImage = 558

// documentFunctions are those of a Word document.
var documentFunctions = map[string]function{
	"image": func(r *run, x value, args []value) value {
		width := 0.0
		if isGiven(args, 0) {
			width = args[0].num
			if width < 0.1 || width > widestImage {
				r.Fail("the width of a picture is in millimetres, from 0.1 to %d, but here it is %s",
					widestImage, args[0].describe())
			}
		}
		command := escape.ImageCommand + strconv.FormatFloat(width, 'f', -1, 64) + " " + x.string()
		return r.markedBy(func() { r.writeObject(command) })
	},
	"link": func(r *run, x value, args []value) value {
		url := r.trim(x.string())
		if !escape.IsSafeURL(url) {
			r.Fail("%s cannot be the address of a link, as its scheme may run code; "+
				`write url.safeUrl("") to have only the text then`, wording.Quote(url))
		}
		return r.markedBy(func() {
			r.writeObject(escape.LinkCommand + url)
			r.writeScanned(args[0], false)
			r.writeObject(escape.LinkCommand)
		})
	},
	"pageBreak": func(r *run, _ value, _ []value) value {
		return r.markedBy(func() { r.writeObject(escape.PageBreakCommand) })
	},
	builtin.MergeField:    (*run).mergeField,
	builtin.CompareFields: (*run).compareFields,
}

func (r *run) writeObject(command string) {
	r.Walk(len(command))
	r.Alloc(len(command), 1)
	r.writeCommand(&escape.Value{Kind: escape.Object, Inline: command, File: r.Unit.File, At: r.site.at})
}

func (r *run) writeCommand(command *escape.Value) {
	*r.enqueue() = *command
	r.write(escape.Mark)
}

func (r *run) mergeField(x value, args []value) value {
	const numberPicture, datePattern, language, letterCase, before, after = 0, 1, 2, 3, 4, 5
	given := func(i int) string {
		if !isGiven(args, i) {
			return ""
		}
		return args[i].string()
	}
	result := text(r.stringOf(x, 0))
	if r.trim(result.string()) == "" {
		return text("")
	}
	if given(numberPicture) != "" {
		result = r.inPicture(x, given(numberPicture))
	} else if given(datePattern) != "" {
		// As in Word, the names of months are in the document's language, unless the run has a locale of its own.
		dateArgs := []value{args[datePattern], {}}
		if given(language) != "" && r.localeOf(nil, 0) == r.findLocale(cldr.DefaultTag) {
			dateArgs[1] = args[language]
		}
		result = dateFunctions["date"](r, result, dateArgs)
	}
	for name := range strings.FieldsSeq(given(letterCase)) {
		switch name {
		case "upper", "lower":
			result = stringFunctions[name](r, result, nil)
		case "caps":
			result = r.title(stringFunctions["lower"](r, result, nil).string(), true)
		case "firstcap":
			result = r.title(result.string(), false)
		}
	}
	return text(r.writtenBy(func() {
		r.write(given(before))
		r.write(result.string())
		r.write(given(after))
	}))
}

func (r *run) inPicture(x value, written string) value {
	r.Step(amountSteps + 4*len(written))
	p, err := picture.ParseNumber(written)
	r.Check(err)
	n, ok := r.fieldNumber(x)
	if !ok {
		r.Fail("this field has a number format, but it is %s", x.describe())
	}
	if x.is(kindString) && !x.is(allDigits) {
		x = number(n)
	}
	return r.built([]byte(p.Format(cmp.Compare(n, 0), func(places int) string { return r.scaled(x, 0, places) })))
}

// fieldNumber returns the number that a field sees in x, which may be text such as "$1,200".
func (r *run) fieldNumber(x value) (_ float64, ok bool) {
	if !x.is(kindString) {
		return x.num, x.is(kindNumber)
	}
	r.Step(amountSteps + x.size())
	return amount.Parse(x.string(), amount.Marks{Point: "."})
}

func (r *run) compareFields(x value, args []value) value {
	operator, y := args[0].string(), args[1]
	a, b := r.stringOf(x, 0), r.stringOf(y, 0)
	r.Walk(len(a) + len(b))
	m, xIsNumber := r.fieldNumber(x)
	n, yIsNumber := r.fieldNumber(y)
	isEquality := operator == "=" || operator == "<>"
	order := strings.Compare(a, b)
	switch {
	case xIsNumber && yIsNumber && !x.is(isBoolean):
		// Two long ids may be one float.
		if m != n || max(len(a), len(b)) <= printedDigits || !isEquality {
			order = cmp.Compare(m, n)
		}
	case x.is(isBoolean): // Word shows TRUE as True, 1 or -1, according to where it comes from.
		if strings.EqualFold(a, b) || yIsNumber && (m == 0) == (n == 0) {
			order = 0
		}
	case isEquality && strings.ContainsAny(b, "*?"):
		if r.matchesWildcards(a, b) {
			order = 0
		}
	case !isEquality && xIsNumber != yIsNumber && a != "" && b != "":
		r.Fail("this IF field cannot tell which is greater, %s or %s, as only one is a number",
			x.describe(), y.describe())
	}
	return answer(strings.Contains(operator, [...]string{"<", "=", ">"}[order+1]))
}

func (r *run) matchesWildcards(s, wildcards string) bool {
	r.Step(collatorSteps + (1+len(s))*len(wildcards))
	pattern := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(wildcards))
	matches, err := regexp.MatchString("(?s)^"+pattern+"$", s)
	r.Check(err)
	return matches
}
