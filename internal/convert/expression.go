package convert

import "text/template/parse"

// An expr is an expression of Simple-Script.
type expr struct {
	text   string
	isData bool // it is the run's data, whose fields are plain variables
}

// data is the run's data.
var data = expr{text: "@data()", isData: true}

// variable returns the expression that reads a variable of the converted template.
func variable(name string) expr { return expr{text: name} }

// field returns the field of x that has a name.
func (x expr) field(name string) expr { return x }

// value converts a pipeline, without its declarations, whose value is assigned, passed on or ranged over.
func (s *scope) value(pipe *parse.PipeNode) expr { return expr{} }

// test converts a pipeline to a condition that holds if Go takes the value for true.
func (s *scope) test(pipe *parse.PipeNode) expr { return expr{} }

// written converts the pipeline of an action that writes its value.
func (s *scope) written(pipe *parse.PipeNode) expr { return expr{} }
