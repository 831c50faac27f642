package yasl

import (
	"github.com/sscript-lang/sscript/internal/lint"
	"github.com/sscript-lang/sscript/internal/wording"
)

// checkNames reports the variables that are never read, and those that are never assigned.
func (c *checker) checkNames() {
	var assigned []string
	for _, u := range c.order {
		if exists(u.assigned) || u.given {
			assigned = append(assigned, u.name)
		}
	}
	if c.function == nil {
		assigned = append(assigned, c.data.Root.Names()...)
	}
	for _, u := range c.order {
		switch {
		case u.given || u.invoked:
		case exists(u.assigned) && !exists(u.read) && !c.hasWords:
			d := c.Add(lint.Unused, u.assigned, "%s is assigned but never read", wording.Shorten(u.name))
			if c.function != nil && (c.bodies[0].usages[u.name] != nil || u.name == c.function.name) {
				d.Message += "; a function has its own variables, and gives its result in $"
			}
		case !exists(u.assigned) && !c.untracked && c.library.function(u.name) == nil && len(u.Samples) == 0:
			c.checkUnassigned(u, assigned)
		}
	}
}

func (c *checker) checkUnassigned(u *usage, assigned []string) {
	name, mayBeInput := wording.Shorten(u.name), c.function == nil && !c.data.HasSample
	if outer := c.bodies[0].usages[u.name]; outer != nil && (exists(outer.assigned) || outer.given) {
		c.Add(undefined, u.read,
			"%s is blank here: a function cannot see the variables of the top level, so pass it as an argument", name)
		return
	}
	if len(u.name) <= 3 { // Any short name is close to some other.
		assigned = nil
	}
	near := c.Nearest(u.name, assigned)
	if len(near) > 0 || !mayBeInput && u.Some != 0 {
		c.Suggest(c.Add(undefined, u.read, "%s is never assigned, so it is blank", name), u.name, near)
	}
}
