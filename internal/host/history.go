package host

import "sort"

// A history is what the records share that [Record.With] makes one from the other, so that none of them is a copy.
// Each sees a start of the same names and first values, and the replacements up to its own version.
// Only the latest is added to. So such records belong to one goroutine, and a run copies those that it gives away.
type history struct {
	latest   int
	replaced map[int][]replacement // by the position of the field, and then by version
}

type replacement struct {
	version int
	value   any
}

func (h *history) valueOf(r *Record, i int) any {
	all := h.replaced[i]
	n := sort.Search(len(all), func(j int) bool { return all[j].version > r.Header.version })
	if n == 0 {
		return r.Values[i]
	}
	return all[n-1].value
}

// Latest returns the record of a Fields value if [Record.With] made it, and has made none from it. Else it is nil.
func (v Value) Latest() *Record {
	if v.goType().form != formRecord {
		return nil
	}
	if h := v.record().Header; h.history != nil && h.version == h.history.latest {
		return v.record()
	}
	return nil
}

// With returns a record in which field i has a value, or which also has the named field if i is negative.
// It takes constant time on average, and r reads as before. R must be from [Value.Latest], or else be new
// and share nothing, not even its header.
func (r *Record) With(i int, name string, value any) *Record {
	h, values := *r.Header, r.Values
	if h.history == nil {
		h.history = &history{replaced: map[int][]replacement{}}
	}
	h.version++
	h.history.latest = h.version
	if i >= 0 {
		h.history.replaced[i] = append(h.history.replaced[i], replacement{h.version, value})
	} else {
		h.add(name)
		values = append(values, value)
	}
	return &Record{Header: &h, Values: values}
}
