// Package ast declares the typed tree of a Simple-Script template.
//
// Whatever groups to the left, such as a + b - c or a.b[0].c(), is one node with a
// list. So the depth of a tree is bounded by the nesting limit, and any pass may recurse.
package ast

import "github.com/sscript-lang/sscript/source"

// A Node is a part of a template.
type Node interface {
	// Span returns the source of the node.
	Span() source.Span
}

// An Item is a part of a template or text block: a [*Text] or a [*Hole].
type Item interface {
	Node
	item()
}

// An Expr is a node that has a value.
type Expr interface {
	Node
	expr()
}

// A Suffix is a step of a [PostfixExpr]: an [*Index], a [*Field] or a [*Call].
type Suffix interface {
	Node
	suffix()
}

// A Template is a whole file.
type Template struct {
	File     *source.File
	Delims   Delims // in force after the directive, which is itself written in braces
	Items    []Item
	Tags     []Tag     // all of them, in source order
	Comments []Comment // all of them, in source order
}

// Delims is the pair of marks around a hole.
type Delims struct{ Open, Close string }

// A Tag is one {…} as written. A hole with text blocks in it has several.
type Tag struct {
	Open, Close source.Span // the delimiters; Close includes the "-" of "-}"
	Trim        bool        // it closes with "-}"
	Quiet       bool        // it may take its line with it: it trims, has only comments, or borders a text block
}

// A Comment is a /* … */, or a // … without its line end.
type Comment struct {
	At   source.Span
	Text string // with its marks
}

// A Text is source between two tags.
type Text struct {
	At    source.Span // all of it
	Value string      // what is written: without the blanks and line ends that are trimmed
}

// A Hole is an expression in delimiters, whose value is written.
type Hole struct {
	At   source.Span // from the first tag's opening delimiter to the last tag's closing one
	X    Expr        // nil if it holds only comments
	Line *Line       // nil unless X is a [*CallExpr] that stands alone on its line
	// Name is nil unless the hole is only words, as {First Name} is. It then reads the data's variable of that name,
	// and X only if there is none. If the words are no expression, X is Name itself; else [Inspect] visits only X.
	Name *Ident
}

// A Line is what stands beside a call that is alone on its line. The texts before and
// after the hole leave it out, since whether it is written depends on what the call writes.
type Line struct {
	Indent string // the blanks before the hole
	End    string // the blanks and the line end after it
}

// A BadExpr stands in for source with a syntax error.
type BadExpr struct{ At source.Span }

// A NumberLit is a number as written.
type NumberLit struct {
	At    source.Span
	Value float64
}

// A StringLit is a string in quotes.
type StringLit struct {
	At    source.Span
	Value string // with its escapes decoded
}

// An Ident is the name of a variable, field, function or argument.
type Ident struct {
	At   source.Span
	Name string // in Unicode's normal form C, however it is written
}

// A VectorLit is "[Items, …]".
type VectorLit struct {
	At    source.Span // with the brackets
	Items []Expr
}

// A RecordLit is "[Name: Value, …]", or "[:]".
type RecordLit struct {
	At     source.Span // with the brackets
	Fields []RecordField
}

// A RecordField is "Name: Value". Its name is written as a word or as a string.
type RecordField struct {
	NameAt source.Span
	Name   string // with its escapes decoded
	Value  Expr
}

// A ParenExpr is "(X)".
type ParenExpr struct {
	At source.Span // with the parentheses
	X  Expr
}

// A SeqExpr is two or more expressions in turn, with or without ";" between them.
type SeqExpr struct{ List []Expr }

// An AssignExpr is "Name[Indexes]… := Value".
type AssignExpr struct {
	Name    *Ident
	Indexes []*Index // may be empty
	OpAt    source.Span
	Value   Expr
}

// A UnaryExpr is "Op X".
type UnaryExpr struct {
	Op   Op
	OpAt source.Span
	X    Expr
}

// A BinaryExpr is operators of one precedence level, grouped to the left.
// "=>" groups to the right, so it always stands alone in Rest.
type BinaryExpr struct {
	X    Expr
	Rest []Operation // at least one
}

// A ChainExpr is relations such as "a < b _< c". It holds if every link does.
type ChainExpr struct {
	X    Expr
	Rest []Operation // at least one
}

// An Operation is an infix operator with its right operand.
type Operation struct {
	Op   Op
	OpAt source.Span
	Y    Expr
}

// A PostfixExpr is X followed by subscripts, fields and calls.
type PostfixExpr struct {
	X        Expr
	Suffixes []Suffix // at least one
}

// A PresenceExpr is "X?": whether X is there, and is neither empty nor false.
type PresenceExpr struct {
	X      Expr
	MarkAt source.Span
}

// An ArrowExpr is "Var -> Body". It is no value, and stands only as an argument.
type ArrowExpr struct {
	Var     *Ident
	ArrowAt source.Span
	Body    Expr
}

// An Index is "[X]".
type Index struct {
	At source.Span // with the brackets
	X  Expr
}

// A Field is ".Name".
type Field struct {
	Dot  source.Pos
	Name *Ident
}

// A Call is ".Name(Args, …, Named, …)".
type Call struct {
	Dot    source.Pos
	Name   *Ident
	Parens source.Span // from "(" to ")"
	Args   []Expr      // without the value before the dot
	Named  []NamedArg
}

// A CallExpr is "@Name(Args, …, Named, …) Block". That includes @include, @import and
// @read, whose first argument is always a [*StringLit].
type CallExpr struct {
	At     source.Span // of the "@"
	Name   *Ident
	Parens source.Span // from "(" to ")"
	Args   []Expr
	Named  []NamedArg
	Block  *BlockExpr // may be nil
}

// A NamedArg is "Name: Value".
type NamedArg struct {
	Name  *Ident
	Value Expr
}

// A DefExpr is "@def Name(Params, …) Body". It stands at the top level of its file.
type DefExpr struct {
	DefAt  source.Span
	Name   *Ident
	Parens source.Span // from "(" to ")"
	Params []Param
	Body   *BlockExpr
}

// A Param is "Name" or "Name: Default".
type Param struct {
	Name    *Ident
	Default Expr // may be nil
}

// A BlockExpr is "do Body end": the body of a definition, the block of a call, or what is assigned.
type BlockExpr struct {
	DoAt, EndAt source.Span
	Body        Expr
	Chomp       bool // Body is text and its end tag is alone on its line, so the value loses its last line end
}

// An IfExpr is "if … then … elseif … then … else Else end".
type IfExpr struct {
	Branches []Branch    // the "if", then each "elseif"
	ElseAt   source.Span // empty if Else is nil
	Else     Expr        // may be nil
	EndAt    source.Span
}

// A Branch is "if Cond then Body" or "elseif Cond then Body".
type Branch struct {
	IfAt, ThenAt source.Span
	Cond, Body   Expr
}

// A WhileExpr is "while Cond do Body end".
type WhileExpr struct {
	WhileAt, DoAt, EndAt source.Span
	Cond, Body           Expr
}

// A ForExpr is "for Key, Var in Over do Body else Else end". It yields one item per pass, or else the value of Else.
type ForExpr struct {
	ForAt, InAt, DoAt, EndAt source.Span
	Var                      *Ident
	Over, Body               Expr
	Key                      *Ident      // the position of an item or the name of a field; may be nil
	ElseAt                   source.Span // empty if Else is nil
	Else                     Expr        // may be nil
}

// A TextBlock is "}Items{". It is only ever a body; its value is the string that it renders.
type TextBlock struct {
	At    source.Span // from the closing delimiter before it to the opening one after it
	Items []Item
}
