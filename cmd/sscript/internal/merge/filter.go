package merge

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/wording"
	"github.com/sscript-lang/sscript/source"
)

// A filter picks rows by the expression given as --where. It runs a template around
// that, so that the language alone says what is true.
type filter struct {
	file    *source.File // the expression as the user wrote it
	subject string       // the same, as it can stand before a comparison
	test    *flagTemplate
}

// The template writes 1 or 0, and then the value if that is a string. Like ?, default reads leniently.
// The line end closes a comment at the end of the expression.
const (
	beforeTest = "{taken := ("
	afterTest  = "\n).default(0)}{taken?}{if taken.type() = \"string\" then taken end}"
)

// Choose makes a job that has rows take only those for which an expression is true.
// It fails if the expression names something that no row has.
func (job *Job) Choose(ctx context.Context, expr string) (err error) {
	const name = "--where"
	loader := load.New(noFiles(name), job.Config.Limits)
	where := loader.Expr(name, name, expr)
	if err := loader.Faults.Err(); err != nil {
		return err
	}
	f := &filter{file: where.File, subject: strings.TrimSpace(expr)}
	if spaced := job.wholeName(where.Tree); spaced != nil {
		expr = fmt.Sprintf("@data()[%q]", spaced.Name)
		f.subject = expr
	} else if err := job.refuseBlanks(expr); err != nil {
		return err
	}
	f.test, err = compileFlag(name, beforeTest+expr+afterTest, job.Config)
	if err != nil {
		return f.placed(err)
	}
	job.filter = f
	return job.refuseUnknown(ctx, name, job.readsOf(loader))
}

// takes reports whether the test is true of a row's data. A nil filter takes every row.
func (f *filter) takes(ctx context.Context, in rowInput) (bool, error) {
	if f == nil {
		return true, nil
	}
	result, err := f.test.render(ctx, in)
	if err != nil {
		return false, f.placed(err)
	}
	text, isTrue := strings.CutPrefix(result, "1")
	if yes := opposite(text); isTrue && yes != "" {
		return false, flagError(f.file,
			fmt.Sprintf("the test gives the text %s, which reads as no, but any text counts as true; "+
				"write a comparison, such as --where '%s = %q' or --where '%[2]s ~= %[1]s'",
				wording.Quote(text), f.subject, yes))
	}
	return isTrue, nil
}

// answers are words for no, each with its yes. Among them is FALSE as spreadsheets in other languages write it.
var answers = [][2]string{
	{"no", "yes"}, {"n", "y"}, {"off", "on"}, {"false", "true"}, {"f", "t"}, {"0", "1"},
	{"nein", "ja"}, {"falsch", "wahr"}, {"non", "oui"}, {"faux", "vrai"}, {"falso", "verdadero"},
	{"não", "sim"}, {"nao", "sim"}, {"nee", "ja"}, {"onwaar", "waar"}, {"nej", "ja"}, {"nei", "ja"},
	{"falsk", "sand"}, {"falskt", "sant"}, {"usann", "sann"}, {"ei", "kyllä"}, {"epätosi", "tosi"},
	{"nie", "tak"}, {"fałsz", "prawda"}, {"ne", "ano"}, {"nepravda", "pravda"}, {"nem", "igen"}, {"hamis", "igaz"},
	{"nu", "da"}, {"hayır", "evet"}, {"hayir", "evet"}, {"yanlış", "doğru"}, {"όχι", "ναι"}, {"οχι", "ναι"},
	{"нет", "да"}, {"ложь", "истина"}, {"ні", "так"}, {"не", "да"}, {"tidak", "ya"}, {"không", "có"},
	{"לא", "כן"}, {"لا", "نعم"}, {"नहीं", "हाँ"}, {"否", "是"}, {"いいえ", "はい"}, {"아니요", "예"}, {"아니오", "예"},
}

// opposite returns the yes for a word for no, in the same letter case, and "" for any other text.
func opposite(text string) string {
	word := strings.TrimRight(strings.TrimSpace(text), ".!")
	if word == "" {
		return ""
	}
	i := slices.IndexFunc(answers, func(pair [2]string) bool { return strings.EqualFold(pair[0], word) })
	switch {
	case i < 0:
		return ""
	case word == strings.ToLower(word):
		return answers[i][1]
	case word == strings.ToUpper(word):
		return strings.ToUpper(answers[i][1])
	}
	yes := []rune(answers[i][1])
	return strings.ToUpper(string(yes[:1])) + string(yes[1:])
}

// placed moves the faults in err from the template to the expression.
func (f *filter) placed(err error) error {
	move := func(at source.Pos) source.Pos {
		return min(max(at-source.Pos(len(beforeTest)), 0), source.Pos(len(f.file.Text())))
	}
	for _, d := range source.Diagnostics(err) {
		d.File, d.Span = f.file, source.Span{Start: move(d.Span.Start), End: move(d.Span.End)}
	}
	return err
}
