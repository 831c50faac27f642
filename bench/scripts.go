package main

import (
	"bytes"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/sscript-lang/sscript/dialect/esc"
)

// luaEngine compiles a chunk once, and gives the number that it returns.
func luaEngine(src string) engine {
	state := lua.NewState()
	chunk := must(state.LoadString(src))
	return giving("gopher-lua", false, func() (lua.LValue, error) {
		err := state.CallByParam(lua.P{Fn: chunk, NRet: 1, Protect: true})
		defer state.SetTop(0)
		return state.Get(-1), err
	}, show)
}

// loop has no remainder in it, as gopher-lua's is slow enough to flatter any rival.
func loop() workload {
	return workload{"loop", []engine{
		sscriptEngine("t", "{i := 0; s := 0; while i < 200000 do if s > i then s := s - i else s := s + i * 2 end; i := i + 1 end; s}", nil),
		luaEngine("local i, s = 0, 0; while i < 200000 do if s > i then s = s - i else s = s + i * 2 end; i = i + 1 end; return s"),
	}}
}

func escEngine(src string) engine {
	p := must(esc.Compile("t", src))
	e := writing("Esc", true, func(out *bytes.Buffer) error { return p.Execute(ctx, out, nil) })
	line := e.result
	e.result = func() string { return strings.TrimSuffix(line(), "\n") }
	return e
}

func fibonacci() workload {
	return workload{"fib(24)", []engine{
		escEngine("#:fib(n) { if (n < 2) return n; return fib(n - 1) + fib(n - 2); } print(fib(24));"),
		luaEngine("local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end; return fib(24)"),
	}}
}

func summing() workload {
	return workload{"sum of a million", []engine{
		escEngine("s = 0; for (i = 0; i < 1000000; i++) s += i; print(s);"),
		luaEngine("local s = 0; for i = 0, 999999 do s = s + i end; return s"),
	}}
}
