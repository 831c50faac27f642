package infer

import (
	"fmt"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/contract"
)

// This file lets a test guard a read that stands elsewhere. It rests on identities: two values with the same
// identity are the same value, whatever variable or parameter holds them. An identity is a path in [state.known],
// so what a test shows of a value is known wherever that value turns up.

// longestIdentity keeps an identity from growing with every round of a walk along a recursive type.
const longestIdentity = 200

// withIdentity gives v a [traits.identity] if it has none.
// Each call makes a new one, since each pass of a loop has another value.
func (a *analyzer) withIdentity(v value) value {
	if a.KnowsData() && v.identity == "" {
		v.identity = pathTo(noName + "#" + strconv.Itoa(int(a.nextSerial())))
	}
	return v
}

// identityOf returns the identity of a field of v, or "".
func (v value) identityOf(name string) string {
	if v.identity == "" || len(v.identity) >= longestIdentity {
		return ""
	}
	return v.identity + pathTo(name)
}

// asStep returns the identity of v as one step of a path, or "". The length keeps r[k.a] apart from r[k].a.
func (v value) asStep() string {
	if v.identity == "" {
		return ""
	}
	return noName + strconv.Itoa(len(v.identity)) + strings.ReplaceAll(v.identity, pathTo(""), "\xfe")
}

// derived returns the identity of what an operation gives, or "". The same operands must give the same result.
func (a *analyzer) derived(operation string, operands ...value) string {
	if !a.KnowsData() {
		return ""
	}
	identity := pathTo(noName + operation)
	for _, v := range operands {
		step := v.asStep()
		if step == "" && v.constant && !v.unsure && !v.guessed && len(v.str) < longestIdentity {
			step = fmt.Sprintf("%s%d %v %q", noName, v.kinds, v.number, v.str)
		}
		if step == "" || len(identity)+len(step) > longestIdentity || !a.isUnchanged(v) {
			return ""
		}
		identity += step
	}
	return identity
}

// narrowed returns v as far as the tests on the way to s have narrowed it.
func (s state) narrowed(v value) value {
	if v.identity != "" {
		v, _ = s.known.applyAt(v.identity, v)
	}
	return v
}

// A split is what is known if a value is true, and what if it is false.
type split struct{ yes, no known }

// asGuard returns the result of a test that is not acted on here, as in ok := user?, and keeps what it shows.
func (a *analyzer) asGuard(v value, shows split) value {
	if v.kinds != number || !a.KnowsData() {
		return v
	}
	v.identity = "" // the split also has what was known before the test, which need not hold where that is repeated
	v = a.withIdentity(v)
	a.splits[v.identity] = shows
	return v
}

// answers are the numbers that the branches of an if give, as what is known where each may be true and false.
type answers struct{ yes, no []known }

func (a *analyzer) addAnswer(list *answers, v value) {
	if v.kinds != number {
		return
	}
	o := a.decide(v)
	x, certain := v.asNumber()
	if !certain || builtin.IsTrue(x) {
		list.yes = append(list.yes, o.yes.known)
	}
	if !certain || !builtin.IsTrue(x) {
		list.no = append(list.no, o.no.known)
	}
}

// noteTruth records in the states of o whether v is true, with all that follows from it.
func (a *analyzer) noteTruth(o *outcome, v value) {
	if v.identity == "" || !a.isUnchanged(v) {
		return
	}
	shows := a.splits[v.identity]
	o.yes.known = o.yes.known.and(shows.yes...).with(v.identity+truth, isTrue)
	o.no.known = o.no.known.and(shows.no...).with(v.identity+truth, isFalse)
}

// narrowByChoice applies what follows from x being equal to a constant string, and from its not being so.
// No run gets to a state in which all the strings that x may be are ruled out.
func (a *analyzer) narrowByChoice(same, different *state, x, other value) {
	s, isConstant := other.asString()
	if !isConstant || x.identity == "" || x.guessed || x.choices != nil && !slices.Contains(x.choices, s) {
		return
	}
	narrow := func(in *state, choices []string) {
		in.known = in.known.and(pathFact{x.identity, builtin.Any | missing, choices})
		if x.kinds == str && len(in.known.find(x.identity).choices) == 0 {
			in.dead, in.ended = true, true
		}
	}
	narrow(same, []string{s})
	if i := slices.Index(x.choices, s); i >= 0 {
		narrow(different, slices.Delete(slices.Clone(x.choices), i, i+1))
	}
}

// variants returns the shapes of a union that the tests of its fields have left, such as p.kind = "card".
// It leaves all of them for the tag itself and for a name that none of those has, since a function may
// ask for any variant's, whichever it is given.
func (a *analyzer) variants(v value, name string) []*shape {
	if len(v.records) < 2 || len(v.known) == 0 || v.known.find(pathTo(name)).choices != nil {
		return v.records
	}
	left := slices.DeleteFunc(slices.Clone(v.records), func(s *shape) bool {
		return slices.ContainsFunc(v.known, func(f pathFact) bool { return a.rulesOut(f, s) })
	})
	if !slices.ContainsFunc(left, func(s *shape) bool { return a.lookUp(s, name).presence != never }) {
		return v.records
	}
	return left
}

// rulesOut reports whether a fact about a record's own field cannot hold for a shape of the contract.
func (a *analyzer) rulesOut(tested pathFact, s *shape) bool {
	name := strings.TrimPrefix(tested.path, pathTo(""))
	if s.typed == nil || strings.Contains(name, pathTo("")) || strings.HasPrefix(name, noName) {
		return false
	}
	f := a.lookUp(s, name)
	if f.presence == never && s.typed.Unlisted != contract.Refused {
		return false
	}
	own := pathFact{kinds: f.kinds, choices: f.choices}
	if f.presence != always {
		own.kinds |= missing
	}
	both := own.and(tested)
	return both.kinds == 0 || f.kinds == str && both.hasNoChoice()
}

// identify gives an identity to the result of a built-in function, so that a test of it can be repeated.
func (a *analyzer) identify(f *builtin.Func, c call, result value) value {
	operands := append([]value{c.x}, c.args...)
	looksInside := !slices.Contains([]builtin.Gives{builtin.Exists, builtin.HasField, builtin.Length}, f.Gives)
	if result.identity != "" || result.may(holders) ||
		looksInside && slices.ContainsFunc(operands, func(v value) bool { return v.may(holders) }) {
		return result
	}
	result.identity = a.derived(f.Name, operands...)
	var found string // the identity of what is not null if the result is true
	switch {
	case f.Gives == builtin.Exists:
		found = c.x.identity
	case f.Name == "matches" && alwaysExtracts(c.args[0]):
		found = a.derived("extract", operands...)
	}
	if result.identity != "" && found != "" {
		a.splits[result.identity] = split{yes: known{}.with(found, builtin.Any&^trivial)}
	}
	return result
}

// alwaysExtracts reports whether a pattern has no group, or a first one that has a part in every match.
func alwaysExtracts(pattern value) bool {
	text, isConstant := pattern.asString()
	if !isConstant || len(text) > longestIdentity {
		return false
	}
	re, err := syntax.Parse(text, syntax.Perl)
	return err == nil && (re.MaxCap() == 0 || needsFirstGroup(re))
}

func needsFirstGroup(re *syntax.Regexp) bool {
	if re.Op == syntax.OpCapture {
		return re.Cap == 1
	}
	needsParts := re.Op == syntax.OpConcat || re.Op == syntax.OpPlus || re.Op == syntax.OpRepeat && re.Min > 0
	return needsParts && slices.ContainsFunc(re.Sub, needsFirstGroup)
}
