package main

import (
	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"

	"github.com/sscript-lang/sscript/dialect/adam"
	"github.com/sscript-lang/sscript/dialect/simplex"
	"github.com/sscript-lang/sscript/interp"
)

type trip struct {
	Origin, Country string
	Value, Adults   int
}

// The values make every engine read all four fields.
var aTrip any = trip{Origin: "OSL", Country: "NO", Value: 80, Adults: 1}

const cStyleRule = `(Origin == "BGO" || Country == "NO") && (Value >= 100 || Adults == 1)`

func rule() workload {
	ours := must(interp.CompileExpr(`(Origin = "BGO" \/ Country = "NO") /\ (Value >_ 100 \/ Adults = 1)`))
	typed, untyped := must(expr.Compile(cStyleRule, expr.Env(trip{}))), must(expr.Compile(cStyleRule))
	inAdam, inSimplex := must(adam.Compile("t", cStyleRule)), must(simplex.Compile("t", cStyleRule))
	var reused vm.VM
	return workload{"rule", []engine{
		giving("sscript", true, func() (interp.Value, error) { return ours.Eval(ctx, aTrip) }, func(v interp.Value) string { return show(must(v.Bool())) }),
		giving("Adam", true, func() (adam.Value, error) { return inAdam.Eval(ctx, aTrip) }, show),
		giving("simplex", true, func() (simplex.Value, error) { return inSimplex.Eval(ctx, aTrip) }, show),
		giving("expr", false, func() (any, error) { return expr.Run(untyped, aTrip) }, show), // told no more than ours are
		giving("expr, typed", false, func() (any, error) { return expr.Run(typed, aTrip) }, show),
		giving("expr, one VM", false, func() (any, error) { return reused.Run(typed, aTrip) }, show), // not safe for concurrent use
	}}
}
