package yasl

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/sscript-lang/sscript/internal/engine"
	"github.com/sscript-lang/sscript/internal/host"
)

// load gives a variable of the top level the rows and columns of the host's data of that name, if there is any.
func (r *run) load(m *morph, name string) {
	if r.Data.Kind != host.Fields {
		return
	}
	if v, ok := r.Data.Field(name); ok {
		r.fill(m, name, v)
	}
}

// fill makes m a copy of host data, and keeps the function of m. The name is for messages.
func (r *run) fill(m *morph, name string, v host.Value) {
	converted, err := host.Convert(name, v, builder{r}, &r.Budget)
	r.Check(err)
	converted.tag = r.retag(converted.morph, m.function())
	r.replace(m, converted.morph)
}

// A datum is a converted piece of host data.
type datum struct {
	morph
	isList bool
}

// innerList names the attribute that holds a list which is itself an item of a list.
const innerList = "items"

// A builder makes a scalar one row, a record the attributes of one row, a list a row for each item, and null blank.
type builder struct{ *run }

func (b builder) Scalar(v host.Value) (d datum, err error) {
	switch v.Kind {
	case host.Null:
	case host.Bool:
		d.only = row(boolean(v.Bool()))
	case host.Int:
		d.only = row(integer(v.Int()))
		if v.Int() == math.MinInt64 { // It cannot be negated, so it is no small number.
			d.only = row(b.newText(strconv.FormatInt(v.Int(), 10)))
		}
	case host.Float:
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0) {
			return d, errors.New("is not a finite number")
		}
		digits := exactDigits(v)
		b.Alloc(len(digits), 1)
		d.only = row(b.newText(digits))
	case host.Native:
		return host.Convert("", b.Unit.Reader.Read(host.NativeOf[Value](v).data()), b, &b.Budget)
	default:
		if v.Made() {
			b.Alloc(len(v.Text()), 1)
		}
		d.only = row(b.newText(v.Text()))
	}
	return d, nil
}

// longestExact is the most bytes of a spelling that is rewritten, which takes quadratic time.
const longestExact = 1000

// exactDigits returns a finite Float as YASL writes numbers, with the digits that its file has if it has any.
func exactDigits(v host.Value) string {
	plain := strconv.FormatFloat(v.Float()+0, 'f', -1, 64) // adding 0 turns -0 into 0
	if v.Written() == nil || *v.Written() == plain {
		return plain
	}
	mantissa, exponent, _ := strings.Cut(strings.ToLower(*v.Written()), "e")
	shift, _ := strconv.Atoi(exponent)
	digits := strings.Map(func(c rune) rune {
		if c != '-' && (c < '0' || c > '9') {
			return -1
		}
		return c
	}, mantissa)
	// The last mark is the decimal one, unless it stands between thousands. The number says which.
	decimals := len(mantissa) - len(strings.TrimRight(mantissa, "0123456789"))
	if !strings.ContainsAny(mantissa, ".,") {
		decimals = 0
	}
	for _, scale := range []int{decimals - shift, -shift} {
		spelled := digits + "e" + strconv.Itoa(-scale)
		x, err := strconv.ParseFloat(spelled, 64)
		if err == nil && x == v.Float() && max(len(digits), scale, -scale) <= longestExact {
			exact, _ := new(big.Rat).SetString(spelled)
			return exact.FloatString(max(scale, 0))
		}
	}
	return plain
}

func (b builder) List(items []datum) datum {
	list := datum{isList: true}
	b.extend(b.own(&list.morph), len(items))
	for i, item := range items {
		if item.isList {
			item = b.Record([]string{innerList}, []datum{item})
		}
		// setRow would visit every column of the list, also those that only other items have.
		if first := item.row(1); first.form != nil {
			list.table.put(i, first)
		}
		for _, c := range item.columns() {
			b.Step(1)
			k := b.column(list.table, c.name)
			*b.cell(&list.table.columns[k], i) = c.attribute(0).share()
		}
		b.release(item.table)
	}
	return list
}

func (b builder) Record(names []string, values []datum) (record datum) {
	t := b.reach(&record.morph, 1)
	for i, name := range names {
		if name == headingForm.s && values[i].only.form != nil {
			t.put(0, values[i].only)
			continue
		}
		k := b.column(t, name)
		*b.cell(&t.columns[k], 0) = values[i].morph
	}
	return record
}

// callHost runs a host function. Its result becomes the rows and columns of the invoked morph.
func (r *run) callHost(f *function, self *morph, args []morph) {
	values := make([]Value, len(args))
	for i, arg := range args {
		values[i] = r.export(arg, 0)
	}
	r.fill(self, "the result of "+f.name, engine.Call(&r.Run, f.name, f.host, values, Value.plain, Value.describe))
}
