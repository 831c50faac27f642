package files

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// longestGit bounds the wait for git, which a pipe in place of one of its files would block for ever.
const longestGit = 30 * time.Second

// gitIgnored returns the files and folders below dir that git ignores, each joined to dir. There are
// none if git is missing, finds no repository or does not trust it, or ignores dir itself.
//
// It asks git because only git knows all that counts: the user's own list of patterns, and
// which files are tracked although a pattern matches them.
func gitIgnored(dir string) (paths []string) {
	env := slices.DeleteFunc(os.Environ(), namesRepository)
	names, _ := gitNames(dir, env, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
	for _, name := range names {
		if path := filepath.Join(dir, name); path != filepath.Clean(dir) {
			paths = append(paths, path)
		}
	}
	return paths
}

// gitNames runs git in dir, and returns the names that it lists with -z.
func gitNames(dir string, env []string, args ...string) ([]string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), longestGit)
	defer cancel()
	// A repository's settings could make a listing run a program in two ways: as a file
	// system monitor, or to fetch an object that a partial clone lacks. Both are turned off.
	git := exec.CommandContext(ctx, "git", append([]string{"-c", "core.fsmonitor="}, args...)...)
	git.Dir, git.Env = dir, append(env, "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=")
	out, err := git.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok && len(failed.Stderr) > 0 {
		reason, _, _ := strings.Cut(string(failed.Stderr), "\n")
		return nil, errors.New(reason)
	} else if err != nil {
		return nil, err
	}
	return strings.FieldsFunc(string(out), func(c rune) bool { return c == 0 }), nil
}

// namesRepository reports whether an entry of the environment ties git to one repository,
// as it does in a hook. Here the folder must decide.
func namesRepository(entry string) bool {
	name, _, _ := strings.Cut(entry, "=")
	return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"}, name)
}

// IsRepository reports whether dir is the top of a repository or a submodule.
func IsRepository(dir string) bool {
	_, err := os.Lstat(filepath.Join(dir, ".git"))
	return err == nil
}
