package checktest_test

import (
	"context"
	"fmt"
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/check/checktest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/locale"
)

type Order struct {
	Lines []struct{ Name string }
	Ship  *struct{ City string }
}

// printer stands in for a *testing.T.
type printer struct{}

func (printer) Helper()                           {}
func (printer) Errorf(format string, args ...any) { fmt.Printf(format, args...) }

func ExampleFS() {
	t := printer{}
	templates := fstest.MapFS{
		"mail.sscript":    {Data: []byte(`{for l in Lines do}{l.Nmae}{end}{@include("address.sscript", to: Ship)}`)},
		"address.sscript": {Data: []byte("{to.City}")},
	}
	checktest.FS[Order](t, templates, "**/*.sscript")
	// Output:
	// address.sscript:1:2: warning: .City needs a record, but to may be null; read it under if to? then, or write to.default(…) [maybe-missing]
	//   1 | {to.City}
	//     |  ^^
	//   included at mail.sscript:1:34
	//
	// mail.sscript:1:23: error: l has no field Nmae; did you mean Name? [field]
	//   1 | {for l in Lines do}{l.Nmae}{end}{@include("address.sscript", to: S…
	//     |                       ^^^^
}

func ExampleFS_translations() {
	t := printer{}
	files := fstest.MapFS{
		"mail.sscript":  {Data: []byte(`{@t("Hello")} {@t("Bye")}`)},
		"locales/de.po": {Data: []byte("msgid \"Hello\"\nmsgstr \"Hallo\"")},
	}
	translations := locale.Translations(files)
	set, err := interp.CompileSet(files, "*.sscript", translations)
	if err == nil {
		err = set.Execute(context.Background(), os.Stdout, "mail.sscript", Order{}, interp.Locale("de"))
	}
	if err != nil {
		fmt.Println(err)
	}
	checktest.FS[Order](t, files, "*.sscript", translations)
	// Output:
	// Hallo Bye
	// mail.sscript:1:19: warning: "Bye" is not in de.po; run sscript extract, and update the catalogue from its result [untranslated]
	//   1 | {@t("Hello")} {@t("Bye")}
	//     |                   ^^^^^
}

type counter int

func (*counter) Helper()                 {}
func (n *counter) Errorf(string, ...any) { *n++ }

func TestFS(t *testing.T) {
	templates := fstest.MapFS{
		"a.sscript":      {Data: []byte(`{@import("b.sscript")}{@f()}{@include("footer.sscript", year: 1)}`)},
		"b.sscript":      {Data: []byte(`{@def f() do 1 end}{@include("footer.sscript", year: 2)}`)},
		"footer.sscript": {Data: []byte("{year}{Ship.City}")},
	}
	failures := func(pattern string, opts ...check.Option) (n counter) {
		checktest.FS[Order](&n, templates, pattern, opts...)
		return n
	}
	assert.EqualValues(t, 1, failures("*.sscript"), "the footer's finding comes once")
	assert.EqualValues(t, 0, failures("*.sscript", nil, check.Disable("maybe-missing")))
	assert.EqualValues(t, 1, failures("*.tmpl"))
}

func TestTranslations(t *testing.T) {
	hello := &fstest.MapFile{Data: []byte(`{@t("Hello")}`)}
	for catalog, want := range map[string]counter{"msgid \"Hello\"\nmsgstr \"Hallo\"": 0, "": 2, "broken": 1} {
		files := fstest.MapFS{"a.sscript": hello, "b.sscript": hello, "locales/de.po": {Data: []byte(catalog)}}
		var failures counter
		checktest.FS[Order](&failures, files, "*.sscript", locale.Translations(files))
		assert.Equal(t, want, failures, catalog)
	}
}
