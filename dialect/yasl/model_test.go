package yasl

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The model is the language in its plainest terms: every text is a string, every
// number a fraction, and every copy is made at once. It has no cos, sin or sqrt.

type (
	modelMorph struct {
		label    string
		function any // a *definition, the name of a built-in, or nil
		columns  []string
		rows     []*modelRow
	}
	modelRow struct {
		s, r, b    *string
		attributes map[string]*modelMorph
	}
	modelFunction struct{ function any }
	modelFailure  struct{}
	model         struct {
		out       *strings.Builder
		functions map[string]*definition
		vars      map[string]*modelMorph
		self      *modelMorph
	}
)

var (
	numericPattern = regexp.MustCompile(`^-?[0-9]+(\.[0-9]+)?$`)
	namePattern    = regexp.MustCompile(`^[A-Za-z_]\w*$`)
)

func must(ok bool) {
	if !ok {
		panic(modelFailure{})
	}
}

func runModel(tree *Tree) (output string, failed bool) {
	m := model{out: &strings.Builder{}, functions: map[string]*definition{}, vars: map[string]*modelMorph{}}
	defer func() {
		p := recover()
		if p != nil && p != (modelFailure{}) {
			panic(p)
		}
		output, failed = m.out.String(), p != nil
	}()
	for _, s := range tree.Body {
		if d, ok := s.(*definition); ok {
			m.functions[d.Name.Name] = d
		}
	}
	m.stmt(&block{tree.Body})
	return
}

func (r *modelRow) copy() *modelRow {
	c := &modelRow{r.s, r.r, r.b, map[string]*modelMorph{}}
	for name, a := range r.attributes {
		c.attributes[name] = a.copy()
	}
	return c
}

func (m *modelMorph) copy() *modelMorph {
	c := &modelMorph{m.label, m.function, slices.Clone(m.columns), nil}
	for _, r := range m.rows {
		c.rows = append(c.rows, r.copy())
	}
	return c
}

func (r *modelRow) store(s string) *modelRow {
	if r.s = &s; numericPattern.MatchString(s) {
		r.r = &s
	} else if s == "true" || s == "false" {
		r.b = &s
	}
	return r
}

func (m *modelMorph) read(i int) *modelRow {
	r := (&modelRow{}).copy()
	if i == 0 {
		for _, name := range m.columns {
			r.attributes[name] = asMorph(name)
		}
		return r.store("$v")
	} else if i <= len(m.rows) {
		return m.rows[i-1]
	}
	return r
}

func (r *modelRow) read(name string) *modelMorph {
	if a := r.attributes[name]; a != nil {
		return a
	}
	return &modelMorph{}
}

func (m *modelMorph) reach(i int) *modelRow {
	must(i > 0 && i <= mostRows)
	for len(m.rows) < i {
		m.rows = append(m.rows, (&modelRow{}).copy())
	}
	return m.rows[i-1]
}

func (m *modelMorph) addColumn(name string) {
	if !slices.Contains(m.columns, name) {
		m.columns = append(m.columns, name)
	}
}

func (m *modelMorph) attribute(i int, name string) *modelMorph {
	r := m.reach(i)
	m.addColumn(name)
	r.attributes[name] = r.read(name)
	return r.attributes[name]
}

func (m *modelMorph) resize(n int) {
	if n > 0 {
		m.reach(n)
	}
	m.rows = m.rows[:n]
}

func (m *modelMorph) row(i int) *modelMorph {
	return &modelMorph{columns: slices.Clone(m.columns), rows: []*modelRow{m.read(i).copy()}}
}

func asMorph(v any) *modelMorph {
	m := &modelMorph{}
	switch v := v.(type) {
	case *modelMorph:
		return v.copy()
	case string:
		m.reach(1).store(v)
	case []string:
		for i, s := range v {
			m.reach(i + 1).store(s)
		}
	case modelFunction:
		m.function = v.function
	}
	return m
}

func firstRow(v any) (*modelMorph, *modelRow) {
	if s, ok := v.(string); ok {
		v = asMorph(s)
	}
	m, ok := v.(*modelMorph)
	must(ok)
	return m, m.read(1)
}

func asText(v any) string {
	m, r := firstRow(v)
	if r.s != nil {
		return *r.s
	} else if len(m.rows) == 0 {
		return m.label
	}
	return ""
}

func asAspect(v any, needed requirement) string {
	_, r := firstRow(v)
	aspect, blank := r.r, "0"
	if needed == needBoolean {
		aspect, blank = r.b, "false"
	}
	if aspect != nil {
		return *aspect
	}
	must(r.s == nil)
	return blank
}

func asNumber(v any) *big.Rat {
	whole, fraction, _ := strings.Cut(asAspect(v, needNumber), ".")
	n, _ := new(big.Int).SetString(whole+fraction, 10)
	return new(big.Rat).SetFrac(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(len(fraction))), nil))
}

func asCount(v any) int {
	x := asNumber(v)
	must(x.IsInt() && x.Sign() >= 0)
	if x.Num().BitLen() > 30 {
		return 1 << 30
	}
	return int(x.Num().Int64())
}

func asSequence(v any) []string {
	s, ok := v.([]string)
	must(ok)
	return s
}

func asElements(v any) []string {
	if s, ok := v.([]string); ok {
		return s
	}
	return []string{asText(v)}
}

func normalForm(x *big.Rat) string {
	s := strings.TrimSuffix(strings.TrimRight(x.FloatString(12), "0"), ".")
	if s == "-0" {
		return "0"
	}
	return s
}

func modelArithmetic(op string, x, y *big.Rat) string {
	must(op != "/" || y.Sign() != 0)
	do := map[string]func(z, x, y *big.Rat) *big.Rat{"+": (*big.Rat).Add, "-": (*big.Rat).Sub, "*": (*big.Rat).Mul, "/": (*big.Rat).Quo}
	return normalForm(do[op](new(big.Rat), x, y))
}

func (m model) variable(name string) *modelMorph {
	if m.vars[name] == nil {
		m.vars[name] = &modelMorph{label: name}
		if d := m.functions[name]; d != nil {
			m.vars[name].function = d
		} else if builtins()[name] != nil {
			m.vars[name].function = name
		}
	}
	return m.vars[name]
}

func (m model) name(p *pattern) string {
	if p == nil {
		return ""
	}
	name := m.eval(p).(string)
	must(namePattern.MatchString(name))
	return name
}

func (m model) index(e expr) int {
	if e == nil {
		return 1
	}
	return asCount(m.eval(e))
}

func (m model) follow(x *ref, isTarget bool) (at *modelMorph, row int, column string) {
	if at = m.self; x.Name != nil {
		at = m.variable(m.name(x.Name))
	} else if x.Call != nil {
		var args []any
		for _, e := range x.Call.Args {
			args = append(args, m.eval(e))
		}
		at = m.invoke(x.Call.Callee, args...)
	}
	var path []hop
	for _, s := range x.Path {
		path = append(path, hop{m.index(s.Row), m.name(s.Name)})
	}
	row, column = m.index(x.Row), m.name(x.Column)
	for _, h := range path {
		if isTarget {
			at = at.attribute(h.row, h.name)
		} else {
			at = at.read(h.row).read(h.name)
		}
	}
	return at, row, column
}

func (m model) invoke(callee *ref, args ...any) *modelMorph {
	self, _, _ := m.follow(callee, true)
	switch f := self.function.(type) {
	case *definition:
		must(len(args) == len(f.Params))
		m.self, m.vars = self, map[string]*modelMorph{}
		for i, p := range f.Params {
			m.vars[p.Name] = asMorph(args[i])
		}
		m.stmt(&block{f.Body})
	case string:
		must(len(args) == builtins()[f].params)
		result := modelBuiltin(f, asMorph(args[0]), asMorph(args[len(args)-1]))
		self.reach(1).store(result)
	}
	return self.copy()
}

func modelBuiltin(name string, x, y *modelMorph) string {
	outcome := strings.Compare(asText(x), asText(y))
	switch name {
	case "floor":
		return new(big.Int).Div(asNumber(x).Num(), asNumber(x).Denom()).String()
	case "in", "nin":
		found := false
		for i := range y.rows {
			a, b := asText(x), asText(y.row(i+1))
			found = found || a == b || numericPattern.MatchString(a) && numericPattern.MatchString(b) && asNumber(a).Cmp(asNumber(b)) == 0
		}
		return strconv.FormatBool(found == (name == "in"))
	case "lt", "gt", "le", "ge", "eq", "ne":
		outcome = asNumber(x).Cmp(asNumber(y))
	}
	holds := map[string]bool{"lt": outcome < 0, "gt": outcome > 0, "le": outcome <= 0, "ge": outcome >= 0, "eq": outcome == 0, "ne": outcome != 0}
	return strconv.FormatBool(holds[name[len(name)-2:]])
}

func (m model) test(name ident, x, y any) string {
	return asAspect(asText(m.invoke(name.variable(), x, y)), needBoolean)
}

func (m model) eval(e expr) any {
	switch e := bare(e).(type) {
	case *literal:
		return strings.Replace(e.Text, "else", "true", 1)
	case *pattern:
		s := e.Texts[0]
		for i, hole := range e.Holes {
			s += asText(m.eval(hole)) + e.Texts[i+1]
		}
		return s
	case *negation:
		return modelArithmetic("-", new(big.Rat), asNumber(m.eval(e.X)))
	case *arithmetic:
		x := m.eval(e.X)
		for _, o := range e.Rest {
			x = modelArithmetic(o.Op, asNumber(x), asNumber(m.eval(o.Y)))
		}
		return x
	case *infix:
		x := m.eval(e.X)
		for _, o := range e.Rest {
			x = m.test(tester(o.Op, o.At), x, m.eval(o.Y))
		}
		return x
	case *iterator:
		return m.iterator(e)
	}
	return m.read(bare(e).(*ref))
}

func (m model) iterator(e *iterator) (s []string) {
	for _, it := range e.Items {
		if it.To == nil {
			s = append(s, asElements(m.eval(it.From))...)
			continue
		}
		x, by := asNumber(m.eval(it.From)), big.NewRat(1, 1)
		if it.Step != nil {
			by = asNumber(m.eval(it.Step))
		}
		last := asNumber(m.eval(it.To))
		for must(by.Sign() != 0); x.Cmp(last) != by.Sign(); x.Add(x, by) {
			s = append(s, normalForm(x))
		}
	}
	for _, fun := range e.Funs {
		for i := range s {
			s[i] = asText(m.invoke(fun, s[i]))
		}
	}
	return s
}

func (m model) read(x *ref) any {
	at, i, column := m.follow(x, false)
	var s []string
	switch x.Shape {
	case shapeMorph:
		return at.copy()
	case shapeRow:
		return at.row(i)
	case shapeString:
		return asText(at)
	case shapeRowText:
		return asText(at.row(i))
	case shapeNumber, shapeBoolean:
		return asAspect(at.row(i), x.needs())
	case shapeFunction:
		return modelFunction{at.function}
	case shapeRows:
		return strconv.Itoa(len(at.rows))
	case shapeColumns:
		return strconv.Itoa(len(at.columns) + 1)
	case shapeFields:
		for _, name := range at.columns {
			s = append(s, asText(at.read(i).read(name)))
		}
	case shapeColumn:
		for k, r := range at.rows {
			if column == "" {
				s = append(s, asText(at.row(k+1)))
			} else {
				s = append(s, asText(r.read(column)))
			}
		}
	}
	return s
}

func (m model) assign(x *ref, v any) {
	at, i, column := m.follow(x, true)
	f, isFunction := v.(modelFunction)
	switch x.Shape {
	case shapeMorph, shapeRow, shapeFunction:
		if must(isFunction || x.Shape != shapeFunction); isFunction && x.Shape != shapeRow {
			at.function = f.function
		} else {
			at.reach(i).store(asText(v))
		}
	case shapeString, shapeRowText:
		at.reach(i).s = new(asText(v))
	case shapeNumber, shapeBoolean:
		at.reach(i).store(asAspect(v, x.needs()))
	case shapeRows:
		at.resize(asCount(v))
	case shapeFields:
		at.reach(i)
		must(len(asSequence(v)) == len(at.columns))
		for k, name := range at.columns {
			at.attribute(i, name).reach(1).store(asSequence(v)[k])
		}
	case shapeColumn:
		if at.resize(len(asSequence(v))); column != "" {
			at.addColumn(column)
		}
		for k, s := range asSequence(v) {
			if column == "" {
				at.reach(k + 1).store(s)
			} else {
				at.attribute(k+1, column).reach(1).store(s)
			}
		}
	}
}

func (m model) set(x *ref, v *modelMorph) {
	at, i, _ := m.follow(x, true)
	if x.Shape == shapeRow {
		*at.reach(i) = *v.read(1)
		for _, name := range v.columns {
			at.addColumn(name)
		}
		return
	}
	if x.isSelf() && x.isHead() {
		v.function = at.function
	}
	*at = *v
}

func (m model) stmt(s stmt) {
	switch s := s.(type) {
	case *block:
		for _, inner := range s.Body {
			m.stmt(inner)
		}
	case *chain:
		if i := slices.IndexFunc(s.Links, func(l link) bool { return asAspect(m.eval(l.Condition), needBoolean) == "true" }); i >= 0 {
			m.stmt(s.Links[i].Action)
		}
	case *choice:
		x, y := m.eval(s.Subjects[0]), any(nil)
		if len(s.Subjects) == 2 {
			y = m.eval(s.Subjects[1])
		}
		for _, k := range s.Cases {
			if k.Operand != nil {
				y = m.eval(k.Operand)
			}
			if m.test(k.Test, x, y) == "true" {
				m.stmt(k.Action)
				return
			}
		}
		m.stmt(s.Else)
	case *loop:
		if len(s.Clauses) > 0 {
			for _, element := range asSequence(m.eval(s.Clauses[0].Over)) {
				if v := m.vars[s.Clauses[0].Var.Name]; v != nil && len(v.rows) > 0 {
					v.rows[0].s, v.rows[0].r, v.rows[0].b = nil, nil, nil
				}
				m.assign(s.Clauses[0].Var.variable(), element)
				m.stmt(&loop{s.Clauses[1:], s.Body})
			}
		} else {
			m.stmt(&block{s.Body})
		}
	case *printStmt:
		var words []string
		for _, e := range s.Operands {
			words = append(words, asElements(m.eval(e))...)
		}
		m.out.WriteString(strings.Join(words, " ") + "\n")
	case *setStmt:
		m.set(s.Target, asMorph(m.eval(s.Value)))
	case *assignStmt:
		m.assign(s.Target, m.eval(s.Value))
	case *arrowStmt:
		v := m.eval(s.Value)
		elements, scattered := v.([]string)
		must(!scattered || len(elements) == len(s.Targets))
		for i, target := range s.Targets {
			if scattered {
				v = elements[i]
			}
			m.assign(target, v)
		}
	case *exprStmt:
		m.eval(s.X)
	}
}
