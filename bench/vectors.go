package main

import (
	"fmt"
	"math/rand/v2"

	"github.com/expr-lang/expr"

	"github.com/sscript-lang/sscript/interp"
)

// catalogue has 10,000 products in no order. No two have the same name or price, as expr's sort is not stable.
func catalogue() *shop {
	s := &shop{}
	for i, n := range rand.New(rand.NewPCG(1, 2)).Perm(10_000) {
		s.Products = append(s.Products, product{Name: fmt.Sprintf("Bolt %d", n), Price: n, InStock: i%3 != 0})
	}
	return s
}

// query is an expression over the catalogue, as sscript and expr write it.
func query(name, ours, theirs string) workload {
	data := catalogue()
	e, untyped, typed := must(interp.CompileExpr(ours)), must(expr.Compile(theirs)), must(expr.Compile(theirs, expr.Env(data)))
	return workload{name, []engine{
		giving("sscript", true, func() (interp.Value, error) { return e.Eval(ctx, data) }, func(v interp.Value) string { return show(v.Interface()) }),
		giving("expr", false, func() (any, error) { return expr.Run(untyped, data) }, show),
		giving("expr, typed", false, func() (any, error) { return expr.Run(typed, data) }, show),
	}}
}

// queries has the three functions in a chain whose whole result goes to the host, and then each alone.
// Those take one item of the result, and avoid the forms for which expr would not build the vector.
func queries() []workload {
	return []workload{
		query("vectors: where, sort and map", `Products.where("InStock").sort("Price").map("Name")`, `Products | filter(.InStock) | sortBy(.Price) | map(.Name)`),
		query("vectors: where", `Products.where(p -> p.Price > 5000)[2000].Name`, `filter(Products, .Price > 5000)[2000].Name`),
		query("vectors: map", `Products.map("Name")[2000]`, `map(Products, .Name)[2000]`),
		query("vectors: sort by a number", `Products.sort("Price")[2000].Name`, `sortBy(Products, .Price)[2000].Name`),
		query("vectors: sort by a string", `Products.sort("Name")[2000].Name`, `sortBy(Products, .Name)[2000].Name`),
	}
}
