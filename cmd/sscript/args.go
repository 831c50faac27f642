package main

import (
	"slices"
	"strings"
)

// shieldExpression lets the expression of eval start with a minus, by moving it
// behind "--". If eval has no other operand, that is the argument least like a flag.
func shieldExpression(args []string) []string {
	if len(args) == 0 || args[0] != "eval" || slices.Contains(args, "--") {
		return args
	}
	const withValue = "dos" // eval's short flags, but for -h
	found := 0
	for i := 1; i < len(args); i++ {
		arg := args[i]
		long, _, hasValue := strings.Cut(arg, "=")
		switch {
		case len(arg) < 2 || arg[0] != '-':
			return args
		case slices.Contains([]string{"-h", "--help", "--version", "--env", "--overwrite"}, arg):
		case strings.HasPrefix(long, "--") && strings.Trim(long, "-abcdefghijklmnopqrstuvwxyz") == "":
			if !hasValue {
				i++
			}
		case len(arg) == 2 && strings.Contains(withValue, arg[1:]):
			i++
		case found == 0 || strings.Contains(withValue, args[found][1:2]):
			found = i
		}
	}
	if found == 0 {
		return args
	}
	return slices.Concat(args[:found], args[found+1:], []string{"--", args[found]})
}
