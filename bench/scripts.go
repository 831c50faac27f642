package main

import (
	lua "github.com/yuin/gopher-lua"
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
