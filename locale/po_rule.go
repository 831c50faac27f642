package locale

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file reads a catalogue's Plural-Forms, whose rule is an expression of C on unsigned numbers.

const (
	longestRule = 1000 // bytes, which also bounds its depth and its cost; Breton's has 300
	mostForms   = 100
	triedCounts = 1001 // as many as msgfmt --check tries
)

// A formula gives the value of an expression. It is not ok after a division by zero.
type formula func(n uint64) (_ uint64, ok bool)

// readPluralForms reads "nplurals=2; plural=(n != 1);". The rule is tried on the small
// counts. For a larger one on which it fails it gives the first form, as gettext does.
func readPluralForms(text string) (forms int, rule func(uint64) int, err error) {
	if len(text) > longestRule {
		return 0, nil, fmt.Errorf("is longer than %d characters", longestRule)
	}
	count := regexp.MustCompile(`nplurals\s*=\s*(\d+)|$`).FindStringSubmatch(text)[1]
	forms, _ = strconv.Atoi(count)
	if forms < 1 || forms > mostForms {
		return 0, nil, fmt.Errorf("needs nplurals= and a number from 1 to %d", mostForms)
	}
	expression := regexp.MustCompile(`plural\s*=([^;]*)|$`).FindStringSubmatch(text)[1]
	p := ruleParser{tokens: regexp.MustCompile(`\w+|[<>=!]=|&&|\|\||\S`).FindAllString(expression, -1)}
	eval := p.choice()
	if len(p.tokens) > 0 {
		p.fail()
	}
	if p.err != nil {
		return 0, nil, p.err
	}
	var small [triedCounts]uint8
	for n := range small {
		form, ok := eval(uint64(n))
		if !ok {
			return 0, nil, fmt.Errorf("divides by zero if n is %d", n)
		}
		if form >= uint64(forms) {
			return 0, nil, fmt.Errorf("picks msgstr[%d] if n is %d, but nplurals is %d", form, n, forms)
		}
		small[n] = uint8(form)
	}
	return forms, func(n uint64) int {
		if n < triedCounts {
			return int(small[n])
		}
		if form, ok := eval(n); ok && form < uint64(forms) {
			return int(form)
		}
		return 0
	}, nil
}

type ruleParser struct {
	tokens []string
	err    error
}

// fail refuses the next token and drops the rest, which ends the parsing.
func (p *ruleParser) fail() {
	if p.err == nil && len(p.tokens) == 0 {
		p.err = errors.New("has no complete rule after plural=")
	} else if p.err == nil {
		p.err = fmt.Errorf("has %s where its rule cannot have that", wording.Quote(p.tokens[0]))
	}
	p.tokens = nil
}

// take consumes and returns the next token if it is one of those given, and otherwise returns "".
func (p *ruleParser) take(wanted ...string) (token string) {
	if len(p.tokens) > 0 && slices.Contains(wanted, p.tokens[0]) {
		token, p.tokens = p.tokens[0], p.tokens[1:]
	}
	return token
}

// choiceBefore reads an expression and the token that must end it.
func (p *ruleParser) choiceBefore(end string) formula {
	x := p.choice()
	if p.take(end) == "" {
		p.fail()
	}
	return x
}

func (p *ruleParser) choice() formula {
	test := p.binary([]string{"||", "&&", "== !=", "< <= > >=", "+ -", "* / %"})
	if p.take("?") == "" {
		return test
	}
	yes, no := p.choiceBefore(":"), p.choice()
	return func(n uint64) (uint64, bool) {
		holds, ok := test(n)
		if !ok {
			return 0, false
		}
		if holds != 0 {
			return yes(n)
		}
		return no(n)
	}
}

// binary reads operators of the given levels, the loosest first.
func (p *ruleParser) binary(levels []string) formula {
	if len(levels) == 0 {
		return p.operand()
	}
	x := p.binary(levels[1:])
	for {
		op := p.take(strings.Fields(levels[0])...)
		if op == "" {
			return x
		}
		x = operation(x, op, p.binary(levels[1:]))
	}
}

func (p *ruleParser) operand() formula {
	switch p.take("n", "(", "!") {
	case "n":
		return func(n uint64) (uint64, bool) { return n, true }
	case "(":
		return p.choiceBefore(")")
	case "!":
		return operation(p.operand(), "==", constant(0))
	}
	if len(p.tokens) > 0 {
		if number, err := strconv.ParseUint(p.tokens[0], 10, 64); err == nil {
			p.tokens = p.tokens[1:]
			return constant(number)
		}
	}
	p.fail()
	return nil
}

func constant(number uint64) formula { return func(uint64) (uint64, bool) { return number, true } }

func operation(x formula, op string, y formula) formula {
	return func(n uint64) (uint64, bool) {
		a, ok := x(n)
		if !ok || op == "&&" && a == 0 || op == "||" && a != 0 {
			return oneIf(a != 0), ok
		}
		b, ok := y(n)
		switch op {
		case "&&", "||":
			return oneIf(b != 0), ok
		case "==", "!=":
			return oneIf((a == b) == (op == "==")), ok
		case "<", ">=":
			return oneIf((a < b) == (op == "<")), ok
		case ">", "<=":
			return oneIf((a > b) == (op == ">")), ok
		case "+":
			return a + b, ok
		case "-":
			return a - b, ok
		case "*":
			return a * b, ok
		case "/":
			return a / max(b, 1), ok && b != 0
		}
		return a % max(b, 1), ok && b != 0
	}
}

func oneIf(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
