package check_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/testkit/generate"
)

func closedRecord(fields ...contract.Field) *contract.Type {
	return &contract.Type{Kinds: builtin.Record, Records: []*contract.Record{{Fields: fields}}}
}

func required(name string, t *contract.Type) contract.Field {
	return contract.Field{Name: name, Type: t, Required: true}
}

func oneOf(texts ...string) *contract.Type {
	return &contract.Type{Kinds: builtin.String, Strings: texts}
}

// payments is a contract with a union, an optional record and an enum.
func payments() *contract.Type {
	text := oneOf("", "a1", "b")
	payment := closedRecord(required("kind", oneOf("card")), required("last4", text))
	payment.Records = append(payment.Records, closedRecord(required("kind", oneOf("bank", "cash"))).Records...)
	return closedRecord(required("p", payment), required("q", payment), required("s", text),
		required("all", &contract.Type{Kinds: builtin.Vector, Items: payment}), contract.Field{Name: "o", Type: payment})
}

func TestWhatIsNoGuard(t *testing.T) {
	expect(t, `{x := o.default(null); ok := x?; x := all.first(); if ok then x.kind end}   ### maybe-missing
{if p.kind = "card" then q.last4 end}                         ### maybe-missing
{if p.kind = "card" \/ p.kind = "cash" then p.last4 end}      ### maybe-missing
{if p.kind = "card" then a := 1 elseif p.kind = "bank" then a := 2 end; a}   ### maybe-undefined
{v := []; if v? then b := 1 end; v[0] := 1; if v? then b end} ### maybe-undefined
{seen := 0; for y in all do z := if seen then y.last4 end; seen := y.kind = "card"; z end}   ### maybe-missing
{s.split("").first().upper()}                                 ### maybe-missing
{s.lines().first().upper()}                                   ### maybe-missing
{if s.matches("(a)|b") then s.extract("(a)|b").upper() end}   ### maybe-missing
{if s.matches("b") then s.extract("a").upper() end}           ### maybe-missing
{if p.kind = "card" then 1 elseif p.kind = "bnak" then 2 end} ### type warning "is never"`,
		typeOf(generate.Typed{Type: payments()}))
}

func TestLenientReadOfWhatCannotBeThere(t *testing.T) {
	expect(t, `{@import("helpers")}{if Ship.Bogus? then 1 end}   ### field "Ship has no field Bogus, so it is always missing"
{Ship.Ctiy.default("")}      ### field "did you mean City?"
{if Bogus? then Bogus end}   ### undefined "Bogus is not set, so it is always missing"
{Lnies.exists()}             ### undefined "did you mean Lines?"
{Lines.where("Bogus").length()}   ### field
{Prices.tea?}{Extra.a.b?}{Editor?}{Ship.has("Bogus")}{[a: 1].other?}
{@def city(x) do x.City? end}{@city(Ship)}{for l in Lines do @city(l) end}
{@def qty(x) do x.Qty? end}{@def outer(x) do @qty(x) end}{@outer(Ship)}   ### field
{@note(Ship)}{@include("layout")}
-- helpers --
{@def note(x) do x.Note? end}
-- layout --
{if sidebar? then sidebar end}
{Ship.Note?}   ### field via "included at fixture:9:15"`, check.WithType[Order]())
}

func TestPropertiesWithoutType(t *testing.T) {
	user := closedRecord(required("name", oneOf("Ann")))
	user.Kinds = builtin.Any
	expect(t, `{if user.type() = "record" then user.name end}
{user.name}   ### type warning "add type: object"`, typeOf(generate.Typed{Type: closedRecord(required("user", user))}))
}

// A guardWriter writes templates in which tests, assignments and the reads that need them stand in any order.
type guardWriter struct{ *rand.Rand }

var guardForms = map[string][]string{
	"<r>": {"x", "x", "x", "y", "y", "p", "o", "v[0]"},
	"<t>": {
		"ok", "ok", "<r>?", "<r>.exists()", `<r>.has("last4")`, `<r>.kind = "card"`, `<r>.kind = "card"`,
		`<r>.kind ~= "bank"`, `<r>.kind = "cash"`, "~(<t>)", `(<t>) /\ (<t>)`, `(<t>) \/ (<t>)`, "@card(<r>)",
		"@there(<r>)", "(if <t> then <t> else 0 end)", `s.matches("\\d")`, "#v > 1", "ok?",
	},
	"<s>": {
		"ok := <t>", "ok := <t>", "x := <r>", "y := <r>", "x := q", "y := o.default(null)", "y := null", "n := 1",
		"v[0] := <r>", "v[1] := q", "if <t> then <s> end", "if <t> then <s> else <s> end", "if <t> then <u> end",
		"if GUARD then <s> end", "if GUARD then <s> end", "if GUARD then <u> end", "if ~(GUARD) then 0 else <u> end",
		"for x in all do <s>; <s> end", "for i in 0,..2 do <s>; <s> end", `if <t> then @fail("no") end`,
	},
	"<u>": {"x.last4", "y.last4", "y.kind", "v[0].last4", "o.kind", "n", `s.extract("\\d").upper()`},
}

func (w guardWriter) expand(text string) string {
	for range 200 {
		at := strings.Index(text, "<")
		if at < 0 {
			return text
		}
		forms := guardForms[text[at:at+3]]
		text = text[:at] + forms[w.IntN(len(forms))] + text[at+3:]
	}
	return "0"
}

func TestGuardsProve(t *testing.T) {
	skipIfShort(t)
	const start = `{@def card(r) do r? /\ r.kind = "card" end}{@def there(r) do r? end}` +
		`{x := p; y := o.default(null); v := [q]; ok := 0; %s}`
	silent, data := 0, payments()
	for seed := range uint64(*typed * 20) {
		w := guardWriter{rand.New(rand.NewPCG(seed, 0))}
		body := w.expand("<s>; <s>; <s>; if GUARD then <u> end")
		body = strings.ReplaceAll(body, "GUARD", w.expand("<t>")) // the same test, several times
		c := generate.Typed{Case: generate.Case{Name: "t", Source: fmt.Sprintf(start, body)}, Type: data}
		if len(doubts(c)) == 0 {
			silent++
			require.NoError(t, failure(t, c, seed), "seed %d: %s", seed, body)
		}
	}
	t.Logf("%d had no finding", silent)
	assert.Greater(t, silent, *typed/3, "too few checks were silent for the test to show anything")
}
