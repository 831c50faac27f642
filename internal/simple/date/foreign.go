package date

import (
	"fmt"
	"strings"

	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file translates the patterns of other languages, for the advice in a message.
// Each table has pairs theirs=ours, with a longer field before any that it starts with.

const (
	strftime = `%Y=yyyy %y=yy %m=MM %-m=M %B=MMMM %b=MMM %h=MMM %d=dd %-d=d %e=d %-e=d %A=EEEE %a=E %H=HH %-H=H
		%k=H %I=hh %-I=h %l=h %-l=h %M=mm %S=ss %p=a %P=a %z=xxx %:z=xxx %F=yyyy-MM-dd %D=MM/dd/yy
		%T=HH:mm:ss %R=HH:mm %OB=LLLL %Ob=LLL %q=Q Q='Q' %V=ww %-V=w W='W' %G=yyyy %f=SSS %L=SSS %3N=SSS %Z=z %%=%`
	goLayout = `2006=yyyy January=MMMM Jan=MMM Monday=EEEE Mon=E PM=a pm=a MST=z Z07:00=xxx -07:00=xxx
		Z0700=xxx -0700=xxx .000=.SSS .999=.SSS 01=MM 02=dd 03=hh 04=mm 05=ss 06=yy 15=HH _2=d 1=M 2=d 3=h`
	// nearlyOurs is for Moment, Java and spreadsheets, whose fields are runs of a letter too.
	nearlyOurs = `YYYY=yyyy YY=yy Y=y DD=dd Do=d D=d dddd=EEEE ddd=E mmmm=MMMM mmm=MMM AM/PM=a am/pm=a am='am' A=a
		tt=a SSS=SSS fff=SSS SS=ss ZZ=xxx Z=xxx XXX=xxx zzzz=z zzz=z zz=z [Q]='Q' QQQ='Q'Q QQ='Q'Q
		[W]='W' Www='W'ww WW=ww GGGG=yyyy gggg=yyyy
		yyyy=yyyy yy=yy y=y Q=Q MMMM=MMMM MMM=MMM MM=MM M=M LLLL=LLLL LLL=LLL ww=ww w=w dd=dd d=d EEEE=EEEE EEE=E E=E
		HH=HH H=H hh=hh h=h mm=mm m=M ss=ss a=a xxx=xxx z=z`
)

// foreign returns an error with the right pattern if p is another language's, and otherwise nil.
func (p Pattern) foreign() error {
	var whose, table string
	switch isSound, bare := p.isSound(), withoutQuoted(p.source); {
	case hasDirective(bare):
		whose, table = "is a pattern of strftime", strftime
	case strings.Contains(bare, "2006") || !isSound && containsAny(bare, "Jan", "Mon", ":04", "01", "02"):
		whose, table = "is a layout of Go", goLayout
	case strings.Contains(bare, "[Q]Q"):
		whose, table = "is a pattern of Moment", nearlyOurs
	case !isSound && containsAny(bare, "YY", "DD", "yy", "dd", "MM", "mm", "QQ", "WW", "ww", "zz"):
		whose, table = "has a field that does not exist here", nearlyOurs
	default:
		return nil
	}
	ours, isClosed := split(translate(p.source, table))
	if !isClosed || !ours.isSound() {
		return fmt.Errorf("%s %s; write one of %s and 'text'", wording.Quote(p.source), whose, fields)
	}
	right, caveat := ours.mended(), ""
	if table != nearlyOurs && ours.units == minutes { // their minute is not in doubt, and must not become the month
		return fmt.Errorf("%s %s; for the minute alone write %s", wording.Quote(p.source), whose, minuteAlone)
	}
	if ours.has(weeks) {
		caveat = ", whose weeks are the locale's: en-GB has those of ISO 8601"
	}
	return fmt.Errorf("%s %s; write %q%s", wording.Quote(p.source), whose, right, caveat)
}

func withoutQuoted(pattern string) string {
	var bare strings.Builder
	for i, piece := range strings.Split(pattern, "'") {
		if i%2 == 0 {
			bare.WriteString(piece + " ")
		}
	}
	return bare.String()
}

func hasDirective(s string) bool {
	for _, after := range strings.Split(s, "%")[1:] {
		after = strings.TrimLeft(after, "-:3")
		if after != "" && lexicon.IsASCIILetter(after[0]) {
			return true
		}
	}
	return false
}

func containsAny(s string, parts ...string) bool {
	for _, part := range parts {
		if strings.Contains(s, part) {
			return true
		}
	}
	return false
}

// translate returns a pattern with our fields for those of a table, and with its words in quotes.
// It is "" if we lack one of its fields.
func translate(s, table string) string {
	var ours strings.Builder
	for s != "" {
		theirs, field := firstField(s, table)
		word := s[:wordLength(s, table)]
		switch quoted, _, _ := strings.Cut(s[1:], "'"); {
		case s[0] == '\'':
			theirs = s[:min(len(s), len(quoted)+2)]
			field = theirs
		case word != "":
			theirs, field = word, "'"+word+"'"
		case theirs == "" && (s[0] == '%' || lexicon.IsASCIILetter(s[0])):
			return ""
		case theirs == "":
			theirs, field = s[:1], s[:1]
		}
		ours.WriteString(field)
		s = s[len(theirs):]
	}
	return ours.String()
}

func firstField(s, table string) (theirs, ours string) {
	for pair := range strings.FieldsSeq(table) {
		if theirs, ours, _ := strings.Cut(pair, "="); strings.HasPrefix(s, theirs) {
			return theirs, ours
		}
	}
	return "", ""
}

// wordLength returns the length of the text that s starts with, if that is the T before a time, or a small word
// such as "at".
func wordLength(s, table string) int {
	if s[0] == 'T' {
		return 1
	}
	word := s[:len(s)-len(strings.TrimLeft(s, "abcdefghijklmnopqrstuvwxyz"))]
	for rest := word; rest != ""; {
		theirs, _ := firstField(rest, table)
		if theirs == "" {
			return len(word)
		}
		rest = rest[len(theirs):]
	}
	return 0
}
