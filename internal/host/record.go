package host

import (
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Record is named values in the order of their file. Data files are read into
// nil, bool, int64, [*Spelled], json.Number (an integer beyond int64), string, [*Broken], []any and *Record.
type Record struct {
	Header *Header
	Values []any   // one for each name of the header
	Under  *Record // has the fields that this record lacks; may be nil

	secrets *[]any       // see [Record.MarkSecret]
	keyType reflect.Type // of the iterator that has yielded the fields; nil for any other record
}

// A Header is the field names of a record. The rows of a table share one.
type Header struct {
	names   []string
	exact   map[string]int // nil while a search is quicker
	loose   map[string]int // nil outside tables; -1 where two names are alike
	origins []*origin

	// These are set if [Record.With] made the record. Its maps may then also have the names of later versions.
	history *history
	version int
}

const longestSearched = 8

// NewRecord returns a record with a header of its own. The names must differ.
func NewRecord(names []string, values []any) *Record {
	return &Record{Header: NewHeader(names), Values: values}
}

// NewHeader returns a header whose names, which must differ, match only exactly.
func NewHeader(names []string) *Header {
	h := &Header{names: names}
	if len(names) > longestSearched {
		h.index()
	}
	return h
}

func (h *Header) index() {
	h.exact = make(map[string]int, len(h.names))
	for i, name := range h.names {
		h.exact[name] = i
	}
}

// NewTableHeader returns a header in which a name also finds the one column
// that is the same apart from letter case, normal form, zero-width characters, blanks, "-" and "_".
func NewTableHeader(names []string) *Header {
	h := NewHeader(names)
	h.loose = make(map[string]int, len(names))
	h.origins = make([]*origin, len(names))
	for i := range names {
		h.indexLoosely(i)
	}
	return h
}

func (h *Header) indexLoosely(i int) {
	name := h.names[i]
	// A name that looks just as it is typed wins over one in another letter case.
	if typed := norm.NFC.String(strings.Map(visible, name)); typed != name {
		if h.exact == nil {
			h.index()
		}
		if _, taken := h.exact[typed]; !taken {
			h.exact[typed] = i
		}
	}
	key := loosely(name)
	if _, taken := h.loose[key]; taken {
		i = -1
	}
	h.loose[key] = i
}

// add appends a name that the header does not find.
func (h *Header) add(name string) {
	h.names = append(h.names, name)
	if h.exact != nil {
		h.exact[name] = len(h.names) - 1
	} else if len(h.names) > longestSearched {
		h.index()
	}
	if h.loose != nil {
		h.indexLoosely(len(h.names) - 1)
	}
}

// visible maps the characters without width, which come with text copied from a web page, to -1.
func visible(c rune) rune {
	if c >= utf8.RuneSelf && unicode.Is(unicode.Cf, c) {
		return -1
	}
	return c
}

func loosely(name string) string { return string(appendLoosely(nil, name)) }

func appendLoosely(key []byte, name string) []byte {
	for _, c := range norm.NFC.String(strings.Map(visible, name)) {
		switch {
		case 'a' <= c && c <= 'z':
			key = append(key, byte(c))
		case c != '-' && c != '_' && !unicode.IsSpace(c):
			key = utf8.AppendRune(key, unicode.ToLower(unicode.ToUpper(c)))
		}
	}
	return key
}

// Explain records why a column of a table is text, as a clause that a message
// about arithmetic on one of its cells can end with. isNumeric says that the column is
// numbers to a person, who would be misled by its order as text. It must precede any run.
func (h *Header) Explain(column int, note string, isNumeric bool) {
	h.origins[column] = &origin{note: note, numeric: isNumeric}
}

// Names returns the names in order. The caller must not change the slice.
func (h *Header) Names() []string { return h.names }

// Find returns the position of a field, or -1.
func (h *Header) Find(name string) int {
	if i := h.findExactly(name); i >= 0 {
		return i
	}
	return h.findLoosely(name)
}

func (h *Header) findExactly(name string) int {
	if h.exact == nil {
		return slices.Index(h.names, name)
	}
	if i, ok := h.exact[name]; ok && i < len(h.names) {
		return i
	}
	return -1
}

func (h *Header) findLoosely(name string) int {
	if h.loose != nil {
		var room [64]byte // so that most lookups allocate nothing
		if i, ok := h.loose[string(appendLoosely(room[:0], name))]; ok && i < len(h.names) {
			return i
		}
	}
	return -1
}

// Alike returns the columns that name would find if each were the only one.
func (h *Header) Alike(name string) (alike []string) {
	key := loosely(name)
	for _, column := range h.names {
		if loosely(column) == key {
			alike = append(alike, column)
		}
	}
	return alike
}

// Names returns the record's names, then those that only the records under it have.
func (r *Record) Names() []string {
	if r.Under == nil {
		return slices.Clip(r.Header.names)
	}
	names := slices.Clone(r.Header.names)
	for _, name := range r.Under.Names() {
		if r.Header.findExactly(name) < 0 {
			names = append(names, name)
		}
	}
	return names
}

// Locate returns which of r and the records under it gives a field, and its position there; nil if none does.
// A field of exactly that name wins, however deep it lies, over a column that matches only loosely.
func (r *Record) Locate(name string) (holder *Record, position int) {
	for layer := r; layer != nil; layer = layer.Under {
		if i := layer.Header.findExactly(name); i >= 0 {
			return layer, i
		}
	}
	for layer := r; layer != nil; layer = layer.Under {
		if i := layer.Header.findLoosely(name); i >= 0 {
			return layer, i
		}
	}
	return nil, -1
}

func (r *Record) field(name string, reader *Reader) (_ Value, ok bool) {
	holder, i := r.Locate(name)
	if holder == nil {
		return Value{}, false
	}
	if h := holder.Header.history; h != nil {
		return reader.Read(h.valueOf(holder, i)), true
	}
	if s, ok := holder.Values[i].(string); ok && holder.Header.origins != nil {
		return stringValue(s, holder.Header.origins[i]), true
	}
	return reader.Read(holder.Values[i]), true
}
