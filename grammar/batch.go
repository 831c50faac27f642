package grammar

import (
	"sort"

	"github.com/sscript-lang/sscript/internal/syntax"
)

// This file hands the tokens to participle in pieces. Until a parse ends, participle holds on to several
// hundred bytes for each hole. But a hole of one tag is read the same wherever it stands,
// so those are parsed a batch at a time, and the tags of the text blocks are parsed without them.

// A shape is what the grammar has made of a source.
type shape struct {
	holes  []*hole // at the top level
	simple []*hole // the holes of one tag, in source order; they are not among holes, nor in any body
}

// batchSize is the number of tokens at which a batch is full.
const batchSize = 500

// leadingTag returns the tag that tokens start with, and whether it is a whole hole.
func leadingTag(tokens []syntax.Token) (tag []syntax.Token, simple bool) {
	last := 1
	for tokens[last].Kind != kindClose {
		last++
	}
	return tokens[:last+1], !endsBody(tokens[1]) && !startsBody(tokens[last-1])
}

// parseInPieces parses tokens. If they do not fit the grammar, it says where the first fault is.
func (r *reader) parseInPieces(tokens []syntax.Token) (*shape, *syntax.Stuck) {
	var first *syntax.Stuck
	parse := func(piece []syntax.Token) []*hole {
		if len(piece) == 0 {
			return nil
		}
		t, stuck := parser().Parse(r.Context, piece)
		if stuck == nil {
			return t.Holes
		}
		stuck.At = indexIn(tokens, piece, stuck.At)
		if first == nil || stuck.At < first.At {
			first = stuck
		}
		return nil
	}
	var s shape
	var blocks []syntax.Token
	batch := make([]syntax.Token, 0, min(len(tokens), batchSize+batchSize/8))
	for rest := tokens; len(rest) > 0 && first == nil; {
		if rest[0].Kind == kindText { // which fits between any two tags
			rest = rest[1:]
			continue
		}
		tag, simple := leadingTag(rest)
		rest = rest[len(tag):]
		switch {
		case !simple:
			blocks = append(blocks, tag...)
		case len(batch)+len(tag) < batchSize:
			batch = append(batch, tag...)
		default:
			s.simple = append(s.simple, parse(append(batch, tag...))...)
			batch = batch[:0]
		}
	}
	s.simple = append(s.simple, parse(batch)...)
	s.holes = parse(blocks)
	if first != nil {
		return nil, first
	}
	return &s, nil
}

// indexIn returns the index in tokens of piece[at], or the number of tokens if at is past the piece's end.
func indexIn(tokens, piece []syntax.Token, at int) int {
	if at == len(piece) {
		return len(tokens)
	}
	return sort.Search(len(tokens), func(i int) bool { return tokens[i].Span.Start >= piece[at].Span.Start })
}
