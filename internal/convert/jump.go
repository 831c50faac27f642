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
	if kind == breakTag && s.inElse {
		s.fail(n, "this break ends only the else that it stands in, and not the loop; write an if in its place")
	}
	b.addTag(kind, "", s.tagOf(n).position)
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
	i := slices.IndexFunc(b.pieces, (*piece).mayJump)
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
	case rest.isEmpty() || p.alwaysJumps() || p.takeRest(rest, isWatched):
		b.add(p)
		for _, branch := range p.jumpingBodies() {
			l.remove(branch, isWatched)
		}
	default:
		b.add(p)
		for _, branch := range p.jumpingBodies() {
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
func (p *piece) takeRest(rest *body, isWatched bool) bool {
	open := slices.DeleteFunc(slices.Clone(p.bodies), (*body).alwaysJumps)
	last := len(p.bodies)
	switch {
	case p.isLoop:
		return false
	case p.opposite != "" && !isWatched:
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

// jumpingBodies returns the bodies in which a jump is one of the loop around p.
func (p *piece) jumpingBodies() []*body {
	if p.isLoop {
		return p.bodies[1:]
	}
	return p.bodies
}

func (p *piece) isJump() bool { return p.kind() == breakTag || p.kind() == continueTag }

func (p *piece) mayJump() bool {
	mayJump := func(b *body) bool { return slices.ContainsFunc(b.pieces, (*piece).mayJump) }
	return p.isJump() || slices.ContainsFunc(p.jumpingBodies(), mayJump)
}

func (p *piece) alwaysJumps() bool {
	goesOn := func(b *body) bool { return !b.alwaysJumps() }
	return p.isJump() || !p.isLoop && p.hasElse() && !slices.ContainsFunc(p.bodies, goesOn)
}

func (b *body) alwaysJumps() bool { return slices.ContainsFunc(b.pieces, (*piece).alwaysJumps) }

func (b *body) onlyContinues() bool {
	return len(b.pieces) > 0 && b.texts[0] == "" && b.pieces[0].kind() == continueTag
}
