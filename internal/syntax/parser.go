package syntax

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/sscript-lang/sscript/internal/budget"
)

// A Parser is a participle parser for the grammar whose root is G. It is safe for concurrent use.
//
// It never backtracks over a token, so its time is linear and it gets stuck at
// exactly the token that is wrong. A grammar looks further ahead with (?= …) and (?! …).
type Parser[G any] struct {
	parser  *participle.Parser[G]
	symbols symbols
	classes []Class
	members map[string]lexer.TokenType // of the classes
}

// A Class is a name for any one of some keywords or marks. participle copies its
// state for each alternative that it tries, so a class is much quicker than a choice of literals.
type Class struct {
	Name    Kind
	Members []string
}

// NewParser builds the parser. The kinds are those that the grammar's tags name.
func NewParser[G any](kinds ...Kind) *Parser[G] { return NewClassParser[G](nil, kinds...) }

// NewClassParser is [NewParser] for tags that also name classes. Only a token of none of the kinds can be in one.
func NewClassParser[G any](classes []Class, kinds ...Kind) *Parser[G] {
	p := &Parser[G]{symbols: symbols{"EOF": lexer.EOF}, classes: classes, members: map[string]lexer.TokenType{}}
	for _, kind := range kinds {
		p.symbols.add(kind)
	}
	for _, class := range classes {
		t := p.symbols.add(class.Name)
		for _, member := range class.Members {
			p.members[member] = t
		}
	}
	p.parser = p.build(participle.Union[Poll]())
	return p
}

func (p *Parser[G]) build(poll participle.Option) *participle.Parser[G] {
	return participle.MustBuild[G](participle.Lexer(p.symbols), participle.UseLookahead(0), poll)
}

// A Poll is a rule that matches nothing, and looks at the context when it is tried. participle has no other way to
// be stopped. A grammar has it as the first alternative, in places of which every repetition passes through one.
type Poll interface{ poll() }

// mostUnpolled is the number of tokens that are parsed in a few milliseconds, which is what building a parser takes.
const mostUnpolled = 2000

// polling returns a parser whose [Poll] looks at ctx.
// It must be built anew, because participle hands a rule nothing but the tokens.
func (p *Parser[G]) polling(ctx context.Context) *participle.Parser[G] {
	return p.build(participle.ParseTypeWith(func(*lexer.PeekingLexer) (Poll, error) {
		budget.Poll(ctx)
		return nil, participle.NextMatch
	}))
}

// EBNF returns the grammar.
func (p *Parser[G]) EBNF() string {
	ebnf := strings.NewReplacer("Poll | ", "", "\nPoll =  .", "").Replace(p.parser.String())
	for _, class := range p.classes {
		ebnf += "\n<" + strings.ToLower(string(class.Name)) + `> = "` + strings.Join(class.Members, `" | "`) + `" .`
	}
	return ebnf
}

// Stuck says where a parse failed.
type Stuck struct {
	At      int  // index of the token that does not fit; the number of tokens if they ran out
	TooLong bool // the source is valid, but a repetition has more than the million items that participle allows
}

// Parse fills the grammar's structs from tokens, whose nesting the caller has bounded.
// The context is for [budget.Poll].
func (p *Parser[G]) Parse(ctx context.Context, tokens []Token) (*G, *Stuck) {
	parser := p.parser
	if ctx != nil && len(tokens) > mostUnpolled {
		parser = p.polling(ctx)
	}
	peeker, _ := lexer.Upgrade(&feed{ctx, tokens, p.symbols, p.members}) // a feed never fails
	tree, err := parser.ParseFromLexer(peeker)
	if err == nil {
		return tree, nil
	}
	// The error may name an earlier token, but without backtracking the cursor is right.
	_, unexpected := errors.AsType[*participle.UnexpectedTokenError](err)
	return nil, &Stuck{At: peeker.Cursor(), TooLong: !unexpected}
}

// symbols names the token kinds for participle, which is only ever fed tokens.
type symbols map[string]lexer.TokenType

func (s symbols) add(kind Kind) lexer.TokenType {
	s[string(kind)] = lexer.TokenType(len(s) + 1)
	return s[string(kind)]
}

func (s symbols) Symbols() map[string]lexer.TokenType { return s }

func (symbols) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type feed struct {
	ctx     context.Context
	tokens  []Token
	symbols symbols
	members map[string]lexer.TokenType
}

func (f *feed) Next() (lexer.Token, error) {
	if len(f.tokens) == 0 {
		return lexer.Token{Type: lexer.EOF}, nil
	}
	budget.Poll(f.ctx)
	t := &f.tokens[0]
	f.tokens = f.tokens[1:]
	symbol, named := f.symbols[string(t.Kind)]
	if !named {
		symbol = f.members[t.Text]
	}
	return lexer.Token{Type: symbol, Value: t.Text}, nil
}

// A Cursor hands out the tokens of a successful parse in order. Lowering visits
// the grammar's structs in that same order, so they need to capture only their
// shape, and read like the grammar; places and spellings come from here.
type Cursor struct {
	Tokens  []Token
	Context context.Context // for [budget.Poll]; may be nil
	next    int
}

// Peek returns the next token, or the zero token after the last.
func (c *Cursor) Peek() Token { return c.PeekAt(0) }

// PeekAt is [Cursor.Peek] for the token n places after the next.
func (c *Cursor) PeekAt(n int) Token {
	if c.next+n >= len(c.Tokens) {
		return Token{}
	}
	return c.Tokens[c.next+n]
}

// Take returns the next token and moves past it.
func (c *Cursor) Take() Token {
	budget.Poll(c.Context)
	c.next++
	return c.Tokens[c.next-1]
}

// Taken returns the index of the next token.
func (c *Cursor) Taken() int { return c.next }

// Skip moves past the next token if it has the given text, and reports whether it had.
func (c *Cursor) Skip(text string) bool {
	if c.next == len(c.Tokens) || c.Tokens[c.next].Text != text {
		return false
	}
	c.next++
	return true
}
