package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// build compiles the commands, an empty program and any further ones into a new folder.
func build(further ...string) (dir string) {
	dir = must(os.MkdirTemp("", "sscript-bench"))
	check(os.WriteFile(filepath.Join(dir, "empty.go"), []byte("package main\n\nfunc main() {}\n"), 0o666))
	for _, what := range append(further, "./cmd/...", filepath.Join(dir, "empty.go")) {
		cmd := exec.Command("go", "build", "-o", dir, what)
		cmd.Dir, cmd.Stderr, cmd.Env = "..", os.Stderr, append(os.Environ(), "CGO_ENABLED=0") // as the README installs them
		check(cmd.Run())
	}
	return dir
}

func startUp(rounds int) {
	dir := build()
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, "line.sscript")
	check(os.WriteFile(file, []byte("{a := 1; b := 2}{a} plus {b} is {a + b}\n"), 0o666))
	process := func(label, name string, args ...string) engine {
		return engine{name: label, run: func() { check(exec.Command(filepath.Join(dir, name), args...).Run()) }}
	}
	workload{"  the whole process", []engine{process("empty program", "empty"), process("sscript run", "sscript", "run", file)}}.report(rounds)
}

// tools times sscript-fmt and sscript-vet on copies of the invoice example.
func tools(int) {
	dir := build()
	defer os.RemoveAll(dir)
	invoice := must(os.ReadFile("../examples/invoice/invoice.html.sscript"))
	for _, n := range []int{1000, 10_000} {
		tree := filepath.Join(dir, fmt.Sprint(n))
		for i := range n {
			folder := filepath.Join(tree, fmt.Sprint(i/100))
			check(os.MkdirAll(folder, 0o777))
			check(os.WriteFile(filepath.Join(folder, fmt.Sprintf("%d.html.sscript", i)), invoice, 0o666))
		}
		for _, args := range [][]string{{"sscript-fmt", "-l", tree}, {"sscript-vet", "--strict", tree}} {
			cmd, start := exec.Command(filepath.Join(dir, args[0]), args[1:]...), time.Now()
			check(cmd.Start())
			peak := watchMemory(cmd.Process.Pid)
			check(cmd.Wait())
			fmt.Printf("  %s on %6d templates of %d bytes: %5.2f s, peak %s\n", args[0], n, len(invoice), time.Since(start).Seconds(), <-peak)
		}
	}
}

// watchMemory gives the peak resident size of a process once that has ended. It asks
// /proc, because the peak that wait reports includes the parent's size before the exec.
func watchMemory(pid int) <-chan string {
	result := make(chan string)
	go func() {
		peak := "unknown"
		for ; ; time.Sleep(5 * time.Millisecond) {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
			_, rest, found := bytes.Cut(status, []byte("VmHWM:"))
			var kB int
			if _, err := fmt.Sscan(string(rest), &kB); !found || err != nil {
				result <- peak
				return
			}
			peak = fmt.Sprintf("%d MiB", kB>>10)
		}
	}()
	return result
}
