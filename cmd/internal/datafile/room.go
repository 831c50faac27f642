package datafile

import (
	"cmp"
	"math"

	"github.com/sscript-lang/sscript/internal/host"
)

// DefaultRoom is the default of --max-data.
const DefaultRoom = 1 << 30

// These are the bytes that data is counted at, beside its text. They are the same on every machine.
const (
	ValueSize   = 32 // its place in a vector or record, and the box of a string or number
	SpelledSize = 16 // more for a number with a spelling
	RecordSize  = 48 // more for a record or vector
)

// A Room is the memory for the data of one command. The zero value is empty, and has the default size.
type Room struct {
	Size int64 // negative for no limit
	used int64
}

// Left returns how many bytes are free.
func (r Room) Left() int64 {
	if r.Size < 0 {
		return math.MaxInt64 / 2
	}
	return cmp.Or(r.Size, DefaultRoom) - r.used
}

// Take counts bytes that are about to be held in memory, and fails once there are too many.
func (f *File) Take(bytes int64) error {
	f.Room.used += bytes
	if f.Room.Left() < 0 {
		return f.TooLarge()
	}
	return nil
}

// TooLarge returns the error for data that does not fit in the file's [Room].
func (f *File) TooLarge() error {
	limit := "the limit of --max-data"
	if f.Room.Size == 0 {
		limit = "the limit of 1 GiB"
	}
	return f.Errorf(0, "the data is too large: in memory it would pass %s; raise that, as with --max-data 8GiB, "+
		"or give a table or JSON Lines to --each, which reads it row by row", limit)
}

// Hold returns the fields of all the rows.
func (r *Rows) Hold() ([]any, error) {
	rowSize := ValueSize + RecordSize + ValueSize*int64(len(r.Columns))
	full := r.Take(r.Bytes.Size() + int64(r.Count)*rowSize)
	if full != nil {
		return nil, full
	}
	all := make([]any, 0, r.Count)
	err := r.Each(func(fields *host.Record, _ int) bool {
		all = append(all, fields)
		for _, value := range fields.Values {
			if _, ok := value.(*host.Spelled); ok {
				full = r.Take(SpelledSize)
			}
		}
		return full == nil
	})
	return all, cmp.Or(err, full)
}
