package grammar

import (
	"slices"
	"strings"

	"github.com/sscript-lang/sscript/internal/budget"
	"github.com/sscript-lang/sscript/internal/syntax"
	"github.com/sscript-lang/sscript/source"
)

// A Cache lets an editor read one version of a template after another without lexing and parsing the holes
// that it has seen. Trees and errors are exactly those that are read without it, and share nothing.
// The zero Cache is empty, and it empties itself when it has grown large. It is not safe for concurrent use.
type Cache struct {
	tags   map[tagText][]syntax.Token // with places counted from the start of the tag
	shapes map[string]*hole           // by [spelling]
	trials map[string]*syntax.Stuck   // the same for the trials of a recovery
	size   int                        // about how many tokens all those stand for
}

type tagText struct {
	pair *pair
	text string
}

// WithCache reads with the help of c, and adds to it.
func WithCache(c *Cache) Option { return func(s *settings) { s.cache = c } }

const (
	// mostCached is the size at which a cache starts afresh.
	mostCached = 200_000
	// largestCached is the number of tokens above which only the holes inside a hole are kept.
	// One that is so large is likely to be the one that is being edited.
	largestCached = 400
)

// prepare is called before a source is read, and never during that.
func (c *Cache) prepare() {
	if c != nil && (c.tags == nil || c.size > mostCached) {
		*c = Cache{tags: map[tagText][]syntax.Token{}, shapes: map[string]*hole{}, trials: map[string]*syntax.Stuck{}}
	}
}

// lexTag is [reader.lex] with the cache. The tokens of a tag depend on nothing outside it.
func (r *reader) lexTag(text string, start source.Pos) bool {
	if r.cache == nil {
		return r.lex(text, start)
	}
	if known, ok := r.cache.tags[tagText{r.pair, text}]; ok {
		for _, t := range known {
			t.Span = source.Span{Start: start + t.Span.Start, End: start + t.Span.End}
			if t.Kind == kindOpen || t.Kind == kindClose {
				r.Tokens = append(r.Tokens, t)
			} else if !r.Keep(t) {
				return false
			}
		}
		return true
	}
	open, comments := len(r.Tokens), len(r.Comments)
	if !r.lex(text, start) {
		return false
	}
	if r.Tokens[len(r.Tokens)-1].Kind == kindClose && len(r.Comments) == comments {
		tokens := slices.Clone(r.Tokens[open:])
		for i, t := range tokens { // a text that is not copied would keep the whole source alive
			tokens[i].Text, tokens[i].Span = strings.Clone(t.Text), source.Span{Start: t.Span.Start - start, End: t.Span.End - start}
		}
		r.cache.tags[tagText{r.pair, strings.Clone(text)}] = tokens
		r.cache.size += len(tokens) + len(text)/32
	}
	return true
}

// spelling appends to key all that the parser can tell of some tokens.
func spelling(key []byte, tokens []syntax.Token) []byte {
	for _, t := range tokens {
		key = append(append(key, t.Kind...), ' ')
		if t.Kind != kindString && t.Kind != kindNumber {
			key = append(key, t.Text...)
		}
		key = append(key, ' ')
	}
	return key
}

// holeEnds returns, for the index of each token that opens a hole, that of the token that closes it. All others have 0.
func holeEnds(tokens []syntax.Token) []int {
	ends, open := make([]int, len(tokens)), []int(nil)
	for i, t := range tokens {
		switch {
		case t.Kind == kindOpen && (len(open) == 0 || !endsBody(tokens[i+1])):
			open = append(open, i)
		case t.Kind == kindClose && len(open) > 0 && !startsBody(tokens[i-1]):
			ends[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
	return ends
}

// A reuse is what one parse takes from the cache and has for it. A hole goes by the index of its first token.
type reuse struct {
	recalled map[int]*hole
	unseen   map[int]string // their spellings
	learned  map[string]*hole
}

// parseTokens gives the tokens to participle. Each hole that the cache has is given as a lone name, which
// fits in the same places and is the quickest to parse; [reuse.exchange] puts its shape back.
func (r *reader) parseTokens(tokens []syntax.Token) (*shape, *syntax.Stuck) {
	if r.cache == nil {
		return r.parseInPieces(tokens)
	}
	r.reuse = reuse{map[int]*hole{}, map[int]string{}, map[string]*hole{}}
	fewer, from := make([]syntax.Token, 0, len(tokens)/2), make([]int, 0, len(tokens)/2) // with their indexes in tokens
	var key []byte
	for i, ends := 0, holeEnds(tokens); i < len(tokens); i++ {
		budget.Poll(r.Context)
		if tokens[i].Kind == kindText { // which fits between any two tags
			continue
		}
		fewer, from = append(fewer, tokens[i]), append(from, i)
		if end := ends[i]; end > 0 && end-i < largestCached {
			key = spelling(key[:0], tokens[i:end+1])
			if shape := r.cache.shapes[string(key)]; shape != nil {
				fewer, from = append(fewer, syntax.Token{Kind: kindName}), append(from, i)
				r.recalled[i], i = shape, end-1
			} else {
				r.unseen[i] = string(key)
			}
		}
	}
	t, stuck := parser().Parse(r.Context, fewer)
	if stuck != nil {
		stuck.At = append(from, len(tokens))[stuck.At]
		return nil, stuck
	}
	return &shape{holes: t.Holes}, nil
}

// exchange is called as the hole that opens at a token is lowered. It fills in its shape from the cache, or adds it to that.
func (r reuse) exchange(shape *hole, open int) {
	if known := r.recalled[open]; known != nil {
		*shape = *known
	} else if key := r.unseen[open]; key != "" {
		r.learned[key] = shape
	}
}

// learn adds the shapes of a tree to the cache. They are whole only when all of it has been lowered.
func (r *reader) learn() {
	for key, shape := range r.learned {
		r.cache.shapes[key] = shape
		r.cache.size += len(key) / 8
	}
}

// try returns where the parser gets stuck in some tokens, or nil.
func (r *reader) try(tokens []syntax.Token) *syntax.Stuck {
	if r.cache == nil {
		_, stuck := parser().Parse(r.Context, tokens)
		return stuck
	}
	key := spelling(make([]byte, 0, 256), tokens)
	stuck, known := r.cache.trials[string(key)]
	if !known {
		_, stuck = parser().Parse(r.Context, tokens)
		r.cache.trials[string(key)] = stuck
		r.cache.size += len(tokens)
	}
	return stuck
}
