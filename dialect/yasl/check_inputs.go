package yasl

import (
	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/source"
)

// A role is a set of the ways in which a variable is taken.
type role uint8

const (
	numberRole role = 1 << iota
	booleanRole
	tableRole
	anyRole = numberRole | booleanRole | tableRole
)

// roleOfSample says nothing of a string, as another one might be numeric.
func roleOfSample(v host.Value) role {
	switch v.Kind {
	case host.Int, host.BigInt, host.Float:
		return numberRole
	case host.Bool:
		return booleanRole
	}
	return anyRole
}

// initial returns the fact about a variable at the start of its body.
func (c *checker) initial(u *usage) fact {
	fresh := fact{exact: newText(u.name), blank: true, function: c.library.function(u.name)}
	switch {
	case c.function != nil, c.data.HasSample && len(u.Samples) == 0:
		return fresh
	case !c.data.HasSample && (u.startsAssigned || u.invoked && !exists(u.read)):
		return fresh
	case u.Types == anyRole || u.Guessed || len(u.Samples) < len(c.Config.Samples):
		return fresh.scrambled()
	}
	return fresh.storing(fact{numeric: u.Types&numberRole != 0, boolean: u.Types&booleanRole != 0})
}

// Inputs returns the variables that the top level reads before it has surely assigned them, in the order
// of their first use. Each is optional, as a variable without data is blank. A syntax error is a source.ErrorList.
func Inputs(name string, src []byte, config CheckConfig) (inputs []source.Input, err error) {
	defer budget.Stopped("checking", name, &err)
	a, err := survey(name, src, config)
	if err != nil {
		return nil, err
	}
	words := map[role]string{numberRole: "number", booleanRole: "boolean"}
	for _, u := range a.bodies[0].order {
		word := words[u.Some]
		if u.Some&tableRole != 0 {
			word = "table"
		}
		if exists(u.read) && !u.startsAssigned && !u.given && a.library.function(u.name) == nil {
			u.Optional = true
			inputs = append(inputs, u.Describe(word, nil))
		}
	}
	return inputs, nil
}
