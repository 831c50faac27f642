package date

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/internal/wording"
)

// This file finds mm where the month is meant, and MM where the minute is. A spreadsheet takes either for
// both, and goes by the fields beside it, so many people write dd/mm/yyyy or HH:MM.

const minuteAlone = `x.date("mm:ss").slice(0, 2)`

// checkMinutes returns an error with the right pattern if p mistakes one for the other.
func (p Pattern) checkMinutes() error {
	right := p.mended()
	switch {
	case right == p.source:
		return nil
	case p.units == minutes:
		return fmt.Errorf("the pattern %s has minutes but no hour; for the month write %q, and for the minute alone %s",
			wording.Quote(p.source), right, minuteAlone)
	case p.has(minutes) && !p.has(hours):
		return fmt.Errorf("the pattern %s has minutes but no hour, as mm is the minute and MM the month; write %q",
			wording.Quote(p.source), right)
	}
	return fmt.Errorf("the pattern %s mixes up mm, the minute, and MM, the month; write %q",
		wording.Quote(p.source), right)
}

// mended returns the source of p with each month and minute as it is meant.
func (p Pattern) mended() string {
	source, hasMonth := p.source, false
	if !p.has(hours | minutes | seconds) {
		return source
	}
	for i, part := range p.parts {
		hasMonth = hasMonth || part.unit() == months && !p.meansMinute(i)
	}
	for i := len(p.parts) - 1; i >= 0; i-- { // from the end, so that the earlier fields stay in their places
		part, meant := p.parts[i], ""
		switch {
		case p.meansMinute(i):
			meant = "mm"
		case part.field != "mm" || p.beside(i, -1).is(hours) || p.beside(i, 1).is(seconds):
		case !hasMonth && (p.isInDay(i) || !p.has(hours)):
			meant = "MM"
		case !p.has(hours):
			meant = "HH:mm"
		}
		if meant != "" {
			source = source[:part.start] + meant + source[part.start+len(part.field):]
		}
	}
	return source
}

// meansMinute reports whether part i is the number of a month that stands where the minute does.
// In "HH MM/dd" it belongs to the day, and in "HH:MM dd" to the hour.
func (p Pattern) meansMinute(i int) bool {
	if field := p.parts[i].field; field != "M" && field != "MM" {
		return false
	}
	before, after := p.beside(i, -1), p.beside(i, 1)
	return before.is(hours) && (before.isJoined || !p.isInDay(i)) ||
		after.is(seconds) && (after.isJoined || !p.isInDay(i))
}

func (p Pattern) isInDay(i int) bool {
	return p.beside(i, -1).is(days|years) || p.beside(i, 1).is(days|years)
}

// A neighbour is the next field on one side of another.
type neighbour struct {
	unit     unit // 0 if there is none
	isJoined bool // no blank is between the two
}

func (n neighbour) is(u unit) bool { return n.unit&u != 0 }

// beside returns the neighbour of part i in the direction -1 or 1.
func (p Pattern) beside(i, direction int) neighbour {
	n := neighbour{isJoined: true}
	for i += direction; n.unit == 0 && 0 <= i && i < len(p.parts); i += direction {
		n = neighbour{p.parts[i].unit(), n.isJoined && !strings.Contains(p.parts[i].text, " ")}
	}
	return n
}
