package merge

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/ast"
	"github.com/sscript-lang/sscript/cmd/internal/datafile"
	"github.com/sscript-lang/sscript/grammar"
	"github.com/sscript-lang/sscript/internal/host"
	"github.com/sscript-lang/sscript/internal/simple/builtin"
	"github.com/sscript-lang/sscript/internal/simple/fault"
	"github.com/sscript-lang/sscript/internal/simple/idiom"
	"github.com/sscript-lang/sscript/internal/simple/lexicon"
	"github.com/sscript-lang/sscript/internal/simple/load"
	"github.com/sscript-lang/sscript/internal/simple/node"
	"github.com/sscript-lang/sscript/internal/simple/resolve"
	"github.com/sscript-lang/sscript/internal/wording"
)

// This file checks the names in --where and --locale before the first row. They may read leniently,
// so a misspelt name would quietly take every row or none, or give all one locale.

// A read is a variable of the data, and then the fields that are read from it: row, then email.
type read []string

// readsOf returns what the loaded source reads from the data by names that it spells out.
func (job *Job) readsOf(loader *load.Loader) (reads []read) {
	names := resolve.Files(loader.Files, resolve.Options{})
	seen := map[string]bool{}
	ast.Inspect(loader.Files[0].Tree, func(n ast.Node) bool {
		if h, ok := n.(*ast.Hole); ok && job.isName(h) {
			reads = append(reads, read{h.Name.Name})
			return false
		}
		x, ok := n.(ast.Expr)
		if !ok {
			return true
		}
		if r := readOf(names, names.Chain(x)); r != nil && !seen[r.String()] {
			seen[r.String()], reads = true, append(reads, r)
		}
		return true
	})
	return reads
}

func (r read) String() string { return strings.Join(r, ".") }

// readOf returns what a chain reads, or nil if it does not start in the data.
func readOf(names *resolve.Names, chain resolve.Chain) (r read) {
	switch start := node.Unparen(chain.Start).(type) {
	case *ast.Ident:
		v := names.Variable(start)
		_, isConstant := builtin.Constants[start.Name]
		if v == nil || isConstant || v.IsLocal || v.IsParam || v.Has(resolve.Assign) || v.Has(resolve.AssignItem) {
			return nil
		}
		r = read{start.Name}
	case *ast.CallExpr:
		if start.Name.Name != "data" {
			return nil
		}
	default:
		return nil
	}
	for _, link := range chain.Links {
		var key ast.Expr
		switch step := link.Step.(type) {
		case *ast.Field:
			key = &ast.StringLit{Value: step.Name.Name}
		case *ast.Index:
			key = step.X
		case *ast.Call:
			if (step.Name.Name == "has" || step.Name.Name == "get") && len(step.Args) > 0 {
				key = step.Args[0]
			}
		}
		name, ok := key.(*ast.StringLit)
		if !ok {
			break
		}
		r = append(r, name.Value)
	}
	return r
}

// refuseUnknown fails for the first of the reads that finds nothing in any row. Rows of JSON may each have other
// names, so it goes on until all are found, which in a table is at the first row.
func (job *Job) refuseUnknown(ctx context.Context, flag string, reads []read) error {
	type search struct {
		read
		found int      // the most steps that a row had
		among []string // the names beside the next step; nil if no row had a record there
	}
	searches := make([]*search, len(reads))
	for i, r := range reads {
		searches[i] = &search{read: r}
	}
	reader := host.NewReader[search]()
	see := func(variables *host.Record) {
		data := reader.Read(variables)
		searches = slices.DeleteFunc(searches, func(s *search) bool {
			found, last := reach(data, s.read)
			if found > s.found {
				s.found, s.among = found, nil
			}
			if found == s.found && s.among == nil && last.Kind == host.Fields {
				s.among = append([]string{}, last.Names()...)
			}
			return found == len(s.read)
		})
	}
	if job.Rows.Count == 0 && len(job.Rows.Columns) > 0 {
		see(job.names())
	}
	for row, err := range job.Rows.All() {
		if err := cmp.Or(context.Cause(ctx), err); err != nil {
			return err
		}
		see(job.Variables.WithRow(row))
		if len(searches) == 0 {
			break
		}
	}
	for _, s := range searches {
		name := s.read[s.found]
		switch owner := s.read[:s.found].String(); {
		case s.among == nil: // a null leaves open what it would hold
		case isRow(owner):
			return fmt.Errorf("%s reads %s, which neither the table nor the other data has%s%s",
				flag, fault.Name(name), job.Rows.ListColumns(), adviseName(name, slices.Concat(job.Rows.Columns, s.among)))
		default:
			return fmt.Errorf("%s reads the field %s, which %s has in no row%s%s",
				flag, fault.Name(name), owner, fault.ListAdvice("it has", s.among), wording.Hint(name, s.among))
		}
	}
	return nil
}

// adviseName says what may be meant by an unknown name: a known one, or another language's word such as "and".
func adviseName(name string, known []string) string {
	hint := wording.Hint(name, known)
	for word := range strings.FieldsSeq(name) {
		theirs, ok := idiom.Find(word, idiom.Infix, idiom.Prefix, idiom.Constant, idiom.Function)
		if ok && hint == "" {
			hint = "; " + theirs.Advice
		}
	}
	return hint
}

// reach returns how many steps of a read the data has, and the value after those.
func reach(data host.Value, r read) (found int, last host.Value) {
	for last = data; found < len(r) && last.Kind == host.Fields; found++ {
		field, ok := last.Lookup(r[found])
		if !ok {
			break
		}
		last = field
	}
	return found, last
}

// names returns a record that has every column and every other variable, but not their values.
func (job *Job) names() *host.Record {
	blank := &host.Record{Header: host.NewTableHeader(job.Rows.Columns), Values: make([]any, len(job.Rows.Columns))}
	return job.Variables.WithRow(datafile.Row{Fields: blank})
}

// wholeName returns the name with blanks that is all of the expression, as in --where 'Opt In', or nil.
func (job *Job) wholeName(expr *ast.Template) *ast.Ident {
	for _, item := range expr.Items {
		if h, ok := item.(*ast.Hole); ok && job.isName(h) {
			return h.Name
		}
	}
	return nil
}

// isName reports whether a hole is one name with blanks.
// Words in a row are taken for one even if the data lacks it, since as code all but the last would be dropped.
func (job *Job) isName(h *ast.Hole) bool {
	if h.Name == nil {
		return false
	}
	_, found := job.names().Get(h.Name.Name)
	return found || !node.Is[*ast.UnaryExpr](h.X)
}

// refuseBlanks fails if a header with blanks stands inside a longer expression,
// where Amount Due > 0 would test the column Due.
func (job *Job) refuseBlanks(expr string) error {
	const mostWords = 8
	src, names := "{"+expr+"\n}", job.names()
	var words []string
	for _, t := range grammar.Tokens(src) {
		if t.Kind != grammar.Name && t.Kind != grammar.Keyword && t.Kind != grammar.Number {
			words = nil
			continue
		}
		words = append(words[max(0, len(words)-mostWords):], src[t.Span.Start:t.Span.End])
		for first := range len(words) - 1 {
			name := strings.Join(words[first:], " ")
			if _, found := names.Get(name); found && !lexicon.IsReserved(words[first]) {
				return fmt.Errorf("--where has the name %s inside a longer test, where a name can have no blanks; "+
					"write @data()[%[1]s]", wording.Quote(name))
			}
		}
	}
	return nil
}
