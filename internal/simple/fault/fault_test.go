package fault_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

func TestARunAndACheckGiveTheSameAdvice(t *testing.T) {
	data := map[string]any{"user": map[string]any{"tags": []string{"a"}, "first name": "Ann"}, "due": "5/3/2027", "day": 20270305}
	const nothing = "(x := 1)"
	for src, want := range map[string]string{
		`[1] + 1`:                      "a.concat(b)",
		`"a" + 1`:                      "write ++",
		`"a" * 2`:                      ".number()",
		`"2027-03-05" < "2027-04-01"`:  "a.daysUntil(b) > 0, or a.compare(b) < 0",
		`d := @today(); d >_ d`:        "a.daysUntil(b) _< 0, or a.compare(b) >_ 0",
		`day.parseDate("yyyyMMdd")`:    "x.string().parseDate",
		`due > due`:                    "first read each with parseDate",
		`@now() - @now()`:              "b.secondsUntil(a)",
		`(46451).date()`:               `write "1899-12-30".addDays(x)`,
		nothing + `.addDays(1)`:        "if x? then",
		`"a" < 2`:                      ".number()",
		nothing + ` * 2`:               ".default(y)",
		`#"a"`:                         ".length()",
		`#user`:                        ".length()",
		`sum user`:                     ".values()",
		`sum [1, ` + nothing + `]`:     ".compact()",
		`if "a" then 1 end`:            "write ? after it",
		`~[1]`:                         "write ? after it",
		`"a" /\ 1`:                     "write ? after it",
		`if x := 1 then 1 end`:         "to compare, write =",
		`for i in 3 do i end`:          "0,..n",
		`for i in "a" do i end`:        `.split("")`,
		`for i in user do i end`:       "for name, x in r do",
		`"a"[0]`:                       `.split("")`,
		`[1]["a"]`:                     ".number()",
		`user[0]`:                      ".string()",
		`(1).upper()`:                  ".string()",
		`"a".repeat("b")`:              ".number()",
		`[1].map(1)`:                   "name a field",
		`[1].map("a")`:                 "write an arrow",
		`"a".slice`:                    ".slice(from, to?)",
		`@def f(x) do x end; "a".f`:    ".f()",
		`[1].size`:                     "length()",
		`[user].tags`:                  `.map("tags")`,
		`0..n`:                         "0,..n",
		nothing + `.a`:                 "at the end",
		`user.keys`:                    ".keys()",
		`user.age`:                     `it has "first name", tags`,
		`v := [1]; v[1]`:               "positions start at 0",
		`v := [1]; v[-1]`:              "v.last()",
		`v := [1]; v[-1] := 1`:         "v.last()",
		`v := [1]; v[2] := 1`:          "just past the end",
		`user["a"] := 1`:               "in a variable",
		`v := user.tags; v[0] := 1; v`: ".slice(0)",
		nothing + ` = 1`:               "x.exists()",
		`[:]`:                          ".json()",
	} {
		t.Run(src, func(t *testing.T) {
			_, err := interp.Render("{"+src+"}", data)
			require.Error(t, err)
			advice := adviceIn(source.Diagnostics(err)[0])
			require.Contains(t, advice, want)
			var checked []string
			for _, d := range check.Source("t", []byte("{"+src+"}"), check.WithSample(data)) {
				checked = append(checked, adviceIn(&d))
			}
			require.Contains(t, checked, advice)
		})
	}
}

// adviceIn returns all that follows the first semicolon of a message.
func adviceIn(d *source.Diagnostic) string {
	_, advice, _ := strings.Cut(d.Message, "; ")
	return advice
}
