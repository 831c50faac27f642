package files

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// HookArgs returns a command's arguments. If --pre-commit is among them, it writes ./ before each of the files at
// their end that starts with a minus. pre-commit puts the user's flags and then the files there, with no -- between.
func HookArgs(args []string) []string {
	args = slices.Clone(args)
	flag := slices.Index(args, "--pre-commit")
	for i := len(args) - 1; flag >= 0 && i > flag; i-- {
		if _, err := os.Lstat(args[i]); err != nil {
			break
		}
		if strings.HasPrefix(args[i], "-") {
			args[i] = "./" + args[i]
		}
	}
	return args
}

// Commit returns the files in git's index, and those that the commit under way adds, changes or deletes; under
// pre-commit's --from-ref and --to-ref, those that differ between the two. The paths start from the current folder.
func Commit() (tracked, changed []string, err error) {
	compared := []string{"--cached"}
	if from, to := os.Getenv("PRE_COMMIT_FROM_REF"), os.Getenv("PRE_COMMIT_TO_REF"); from != "" && to != "" {
		compared = []string{"--end-of-options", from + "..." + to}
	}
	// The environment stays whole, as it names the index: git commit -a has one of its own.
	tracked, err = gitNames(".", os.Environ(), "ls-files", "-z")
	if err == nil {
		diff := append([]string{"diff", "-z", "--name-only", "--no-renames", "--relative"}, compared...)
		changed, err = gitNames(".", os.Environ(), append(diff, "--")...)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("--pre-commit cannot ask git what has changed: %w", err)
	}
	return tracked, changed, nil
}
