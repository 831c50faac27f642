package checktest_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/check/checktest"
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
