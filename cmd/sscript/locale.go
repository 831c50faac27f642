package main

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/sscript-lang/sscript/internal/simple/date"
	"github.com/sscript-lang/sscript/locale"
)

// These flags are not in package cli, so that the other commands do not link the tables.

// A localeFlag is the value of --locale. At most one of its fields is set.
type localeFlag struct{ tag, template string }

// UnmarshalText reads the tag of a known locale, or a template that gives one for each row.
func (l *localeFlag) UnmarshalText(text []byte) error {
	if bytes.ContainsRune(text, '{') {
		*l = localeFlag{template: string(text)}
		return nil
	}
	*l = localeFlag{tag: string(text)}
	return locale.Check(l.tag)
}

// A nowFlag is the value of --now.
type nowFlag struct{ time *time.Time }

// UnmarshalText reads a date in ISO 8601. Without a time it is at midnight, and without an offset in UTC.
func (n *nowFlag) UnmarshalText(text []byte) error {
	d, err := date.Parse(string(text))
	if err != nil {
		return fmt.Errorf("%q is not a time; write one such as 2027-03-05 or 2027-03-05T14:00:00+01:00", text)
	}
	n.time = new(d.Time())
	return nil
}

// fixed returns the moment of the flag, or else that of SOURCE_DATE_EPOCH, or else nil.
func (n nowFlag) fixed() (*time.Time, error) {
	epoch := os.Getenv("SOURCE_DATE_EPOCH")
	if n.time != nil || epoch == "" {
		return n.time, nil
	}
	seconds, err := strconv.ParseInt(epoch, 10, 64)
	d, outOfRange := date.FromUnix(float64(seconds))
	if err != nil || outOfRange != nil {
		return nil, fmt.Errorf("SOURCE_DATE_EPOCH is %q, which is not a time; "+
			"set it to whole seconds since 1970, such as 1804255200", epoch)
	}
	return new(d.Time()), nil
}
