package convert

import (
	"slices"
	"strings"
	"text/template/parse"
)

// This file removes break and continue, which we do not have. What they would skip goes into the branch
// that does not jump, or else behind the test of a flag.

// A loop is a range whose body is being converted.
type loop struct {
	scope      *scope
	done, skip string // the flags for break and continue, once they are needed
}

func (s *scope) jump(b *body, n parse.Node, kind tagKind) {
	target := s.loop
	if kind == breakTag && s.otherwise != nil { // In Go this ends only the else that it stands in.
		kind, target = continueTag, s.otherwise
	}
	b.add(&piece{tags: []tag{{s.tagOf(n).position, kind, ""}}, target: target})
}

// withoutJumps returns the body of the loop, which starts with the given assignments. The loop will come next in outer.
func (l *loop) withoutJumps(outer, pass *body, start []string, at position) *body {
	l.remove(pass, false)
	if l.skip != "" {
		start = append(start, l.skip+" := false")
	}
	b := newBody()
	if len(start) > 0 {
		b.addTag(assignmentTag, strings.Join(start, "; "), at)
	}
	b.addAll(pass)
	if l.done == "" {
		return b
	}
	outer.addTag(assignmentTag, l.done+" := false", at)
	guarded := newBody()
	guarded.add(guard([]string{l.done}, b, at))
	return guarded
}

// guard returns a block that writes b unless one of the flags is set.
func guard(flags []string, b *body, at position) *piece {
	test := "if ~" + strings.Join(flags, ` /\ ~`) + " then"
	return &piece{tags: []tag{{at, quietTag, test}, {at, quietTag, "end"}}, bodies: []*body{b}}
}

// remove takes the jumps out of b. If isWatched, a flag is tested after b, so a continue has to set it.
func (l *loop) remove(b *body, isWatched bool) {
	i := slices.IndexFunc(b.pieces, l.mayJump)
	if i < 0 {
		return
	}
	p, rest := b.pieces[i], &body{slices.Clone(b.texts[i+1:]), slices.Clone(b.pieces[i+1:])}
	b.texts, b.pieces = b.texts[:i+1], b.pieces[:i]
	at := p.tags[0].position
	switch {
	case p.kind() == breakTag:
		b.addTag(assignmentTag, l.flag(&l.done, "done")+" := true", at)
	case p.kind() == continueTag && isWatched:
		b.addTag(assignmentTag, l.flag(&l.skip, "skip")+" := true", at)
	case p.kind() == continueTag:
	case rest.isEmpty() || l.alwaysJumps(p) || l.takeRest(p, rest, isWatched):
		b.add(p)
		p.opposite = ""
		for _, branch := range p.bodies {
			l.remove(branch, isWatched)
		}
	default:
		b.add(p)
		p.opposite = ""
		for _, branch := range p.bodies {
			l.remove(branch, true)
		}
		flags := slices.DeleteFunc([]string{l.done, l.skip}, func(flag string) bool { return flag == "" })
		l.remove(rest, isWatched)
		b.add(guard(flags, rest, at))
	}
}

func (l *loop) flag(name *string, like string) string {
	if *name == "" {
		*name = l.scope.flag(like)
	}
	return *name
}

// takeRest moves what follows an if into the only branch that may get there, and reports whether there is just one.
func (l *loop) takeRest(p *piece, rest *body, isWatched bool) bool {
	open := slices.DeleteFunc(slices.Clone(p.bodies), l.endsInJump)
	last := len(p.bodies)
	switch {
	case p.isLoop:
		return false
	case p.opposite != "" && !isWatched && p.bodies[0].pieces[0].target == l:
		p.tags[0].code, p.bodies[0] = p.opposite, rest
	case !p.hasElse() && len(open) == 0:
		p.tags, p.bodies = append(p.tags, p.tags[last]), append(p.bodies, rest)
		p.tags[last].code = "else"
	case p.hasElse() && len(open) == 1:
		open[0].addAll(rest)
	default:
		return false
	}
	return true
}

func (p *piece) hasElse() bool { return len(p.tags) > 2 && p.tags[len(p.tags)-2].code == "else" }

func (l *loop) mayJump(p *piece) bool {
	mayJump := func(b *body) bool { return slices.ContainsFunc(b.pieces, l.mayJump) }
	return p.target == l || slices.ContainsFunc(p.bodies, mayJump)
}

func (l *loop) alwaysJumps(p *piece) bool {
	goesOn := func(b *body) bool { return !l.endsInJump(b) }
	return p.target == l || !p.isLoop && p.hasElse() && !slices.ContainsFunc(p.bodies, goesOn)
}

func (l *loop) endsInJump(b *body) bool { return slices.ContainsFunc(b.pieces, l.alwaysJumps) }

func (b *body) onlyContinues() bool {
	return len(b.pieces) > 0 && b.texts[0] == "" && b.pieces[0].kind() == continueTag
}
