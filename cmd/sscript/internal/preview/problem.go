package preview

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/cmd/internal/files"
	"github.com/sscript-lang/sscript/source"
)

// A problem is an error or a warning, in the parts that the page lays out.
type problem struct {
	Place    string `json:"place"`
	Severity string `json:"severity"`
	Message  string `json:"message"`
	Rule     string `json:"rule"`
	Excerpt  string `json:"excerpt"` // the source line with carets under it, and the calls that led there
}

// problemOf takes apart a line such as "a.csv:1: warning: …". One without a label is an error.
func problemOf(line string) problem {
	p, first := problem{Severity: source.Error.String(), Message: line}, len(line)
	for _, severity := range []source.Severity{source.Error, source.Warning} {
		label := severity.String() + ": "
		if at := strings.Index(": "+line, ": "+label); at >= 0 && at < first {
			first = at
			p.Place = strings.TrimSuffix(line[:at], ": ")
			p.Severity, p.Message = severity.String(), line[at+len(label):]
		}
	}
	return p
}

func problemAt(d *source.Diagnostic) problem {
	place := strings.TrimSuffix(d.Heading(), d.Severity.String()+": "+d.Message)
	return problem{strings.TrimSuffix(place, ": "), d.Severity.String(), d.Message, d.Rule, d.Excerpt() + d.Trail()}
}

// problemsOf returns the faults in err, which may be nil.
func problemsOf(err error) (problems []problem) {
	for _, d := range source.Diagnostics(err) {
		problems = append(problems, problemAt(d))
	}
	if err == nil || problems != nil {
		return fewer(problems)
	}
	p := problemOf(err.Error())
	// The errors in data files and settings have a line to show too.
	if placed, ok := errors.AsType[*files.Error](err); ok {
		p.Excerpt = placed.Excerpt
	}
	return []problem{p}
}

const mostProblems = 100

// fewer cuts a list that is too long for the page, and says so at its end.
func fewer(problems []problem) []problem {
	if len(problems) <= mostProblems {
		return problems
	}
	return append(slices.Clip(problems[:mostProblems]), note("%d more are not shown", len(problems)-mostProblems))
}

func note(format string, args ...any) problem {
	return problem{Severity: "note", Message: fmt.Sprintf(format, args...)}
}
