package check_test

import (
	"context"
	"math/big"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sscript-lang/sscript/check"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
	"github.com/sscript-lang/sscript/internal/simple/option"
	"github.com/sscript-lang/sscript/internal/testkit/linttest"
	"github.com/sscript-lang/sscript/interp"
	"github.com/sscript-lang/sscript/source"
)

type (
	Order struct {
		*Audit
		ID     int `sscript:"id"`
		Placed time.Time
		Lines  []Line
		Ship   *Place
		Prices map[string]float64
		Extra  any
		Own    interp.Value
		Save   func()
		Secret string `json:"-"`
	}
	Audit struct{ Editor string }
	Line  struct {
		Name string
		Qty  int
		Note *string
	}
	Place struct {
		City   string
		Within *Place
		Parts  []Place
	}
)

// expect checks a source whose lines are marked as a fixture's are.
func expect(t *testing.T, marked string, opts ...check.Option) {
	t.Helper()
	c := linttest.Parse(t, t.Name(), marked)
	findings := check.Source(c.File, []byte(c.Source), append(opts, check.WithFiles(c.Config.Files, c.File))...)
	assert.Empty(t, c.Compare(check.Rules(), findings))
}

func TestGoType(t *testing.T) {
	expect(t, `{id + 1}{Placed.date()}{Editor}{Extra.a.b * 2}{Own.a.upper()}
{for l in Lines do l.Nmae end}     ### field "l has no field Nmae; did you mean Name?"
{for l in Lines do l.Qty.upper() end}   ### type
{ID + 1}{Id}                       ### undefined "did you mean id?"
{Secret}                           ### undefined "the data's type lacks it"
{@data().Save}                     ### type "cannot be read as data"
{Editor.upper()}                   ### maybe-missing
{if Ship? then Ship.Within.Ctiy end}   ### field ### maybe-missing
{Prices.tea}                       ### maybe-missing
{Prices.tea.upper()}               ### type
{for l in Lines do l.Note ++ l.Note.default("").upper() end}`, check.WithType[*Order]())
}

func TestGoTypeOfAnEmptySample(t *testing.T) {
	expect(t, `{for l in Lines do l.Nmae end}   ### field
{Ship.Ctiy}                      ### field ### maybe-missing
{Prices.tea.default(0).upper()}  ### type
{Extra.any}`, check.WithSample(Order{}))
}

// Under a closed type, whatever may fail for a type, a name or a field gets a warning, and its guard silences that.
func TestProof(t *testing.T) {
	expect(t, `{Lines.first().Name}                     ### maybe-missing
{if Lines? then Lines.first().Name end}{if #Lines > 0 then Lines.last().Name end}
{Lines.find(l -> l.Qty > 1).Name}        ### maybe-missing
{x := if id then 1 else "a" end; x * 2}  ### type warning "x may be a string"
{if x.type() = "number" then x * 2 else x.upper() end}
{if x = 1 then 1 end}                    ### type warning
{[x].sort()}                             ### type warning
{if id then y := 1 end; if id > 1 then y end}   ### maybe-undefined
{if id then Lines else 1 end}            ### type warning "cannot write a record"
{Lines = Lines}                          ### type warning "at any depth"
{Lines.map("Name") = Lines.map("Name")}{[1, "a"] = [id, "b"]}
{Lines.sort(l -> [l.Note, l.Qty]).length()}
{for l in Lines do Prices[l.Name] end}   ### maybe-missing
{for l in Lines do if Prices.has(l.Name) then Prices[l.Name] + 1 end end}
{for k in Prices.keys().sort() do Prices[k] end}{for k, v in Prices do Prices[k] + v end}
{for k in ["a", "b"] do [a: 1, b: 2][k] end}
{for k in ["a", "c"] do [a: 1, b: 2][k] end}   ### maybe-missing
{@def depth(p) do if p? then 1 + @depth(p.Within) + sum p.Parts.map(q -> @depth(q)) else 0 end end}{@depth(Ship) * 2}
{if Ship.Within? then @include("address", to: Ship) end}
{@include("address", to: Ship)}
-- address --
{to.Within.City}   ### maybe-missing "to may be null" via "included at fixture:20:2" ### maybe-missing "to.Within may be null"`, check.WithType[Order]())
}

func TestProofFollowsStores(t *testing.T) {
	expect(t, `{for l in Lines do s := [0]; s[0] := l; s[0].Name end}
{old := ["a"]; for l in Lines do s := [0]; s[0] := "a"; x := old[0].upper(); old := s; old[0] := 1; x end}   ### type warning
{all := for l in Lines do [0] end; all[0][0] := "a"; all[1][0].upper()}   ### type warning
{for l in Lines do s := [l.Note]; if s[0]? then s[0].upper() end end}
{for l in Lines do s := [l.Note]; if s[0]? then s[0] := l.Note; s[0].upper() end end}   ### maybe-missing
{if Lines[0].Note? then Lines[0].Note.upper() end}
{seen := []; for r in [Prices, [:]] do x := for k in seen do r[k] end; seen := r.keys(); x end}   ### maybe-missing
{for r in [Prices, [:]] do for k in r.keys().sort() do r[k] end end}
{maps := [Prices]; for k in maps[0].keys() do maps[0][k] end}
{for k in maps[0].keys() do maps[0] := Prices.without(k); maps[0][k] end}   ### maybe-missing`, check.WithType[Order](), check.Disable("alias"))
}

func TestContractOfASchema(t *testing.T) {
	text := &contract.Type{Kinds: builtin.String}
	open := func(unlisted contract.Unlisted, fields ...contract.Field) *contract.Type {
		return &contract.Type{Kinds: builtin.Record, Records: []*contract.Record{{Fields: fields, Unlisted: unlisted}}}
	}
	data := open(contract.Doubted,
		contract.Field{Name: "nick", Type: text},
		contract.Field{Name: "state", Type: &contract.Type{Kinds: builtin.String, Strings: []string{"paid", "open"}}, Required: true},
		contract.Field{Name: "pair", Type: &contract.Type{Kinds: builtin.Vector, First: []*contract.Type{text}}, Required: true},
		contract.Field{Name: "user", Type: open(contract.Doubted, contract.Field{Name: "name", Type: text, Required: true}), Required: true},
		contract.Field{Name: "free", Type: open(contract.Allowed), Required: true})
	expect(t, `{if nick? then @include("part") end}
{nick}{nick}               ### maybe-missing
{if state = "payed" then 1 end}   ### type warning "state is never \"payed\"; it is one of open, paid"
{if "pade" = state.default("pade") then 1 end}
{pair[0] * 2}{pair[1] * 2} ### type
{user.nmae * 2}            ### field warning "did you mean name?"
{other * 2}                ### maybe-undefined
{free.anything}{index + 1}
-- part --
{nick.upper()}`, func(c *option.Config) { c.Schema = data }, check.WithSample(map[string]any{"index": 1}))
}

func TestTypedFunctions(t *testing.T) {
	funcs := []check.Option{
		check.WithType[Order](),
		check.WithFunc("ship", func(context.Context, Line, int) (*Place, error) { return nil, nil }),
		check.WithFunc("total", func(_ []float64, _ ...string) float64 { return 0 }),
		check.WithFunc("log", func() {}),
	}
	expect(t, `{for l in Lines do l.ship(1).City.default("") end}{@total([1], "a", "b") + 1}{@log()}
{Lines[0].ship(1).Ctiy?}     ### field
{Lines[0].ship("a")?}        ### type "ship() needs a number"
{Lines[0].ship()?}           ### call "ship takes 1 argument, not 0"
{@total(["a"])}              ### type "every item"
{@total([1]).upper()}        ### type
{@total([1], Lines[0].Note)} ### maybe-missing
{if 0 = 1 then id.log() end} ### call`, funcs...)

	for _, wrong := range []check.Option{check.WithFunc("f", 1), check.WithType[int](), check.WithConverter[int, int](nil)} {
		findings := check.Source("t", []byte("text"), wrong)
		require.Len(t, findings, 1)
		assert.Error(t, findings[0].Err)
	}
}

func TestAmountsOfAGoType(t *testing.T) {
	type bill struct {
		Name  string
		Total *big.Float
	}
	found := check.Source("", []byte(`{if Total? then Total.money("EUR") end}{Name.money("EUR")}`), check.WithType[bill]())
	require.Len(t, found, 1)
	assert.Equal(t, source.Warning, found[0].Severity)
	assert.Contains(t, found[0].Message, "Name may be other text")
}
