// Command bench runs the same workloads on sscript and its peers, in one process
// and taking turns, checks that all give the same result, and prints the ratios.
//
//	cd bench && go run . [-run letter] [-rounds 31] [-cpuprofile cpu.prof]
//
// With -run functions it times every built-in function, and with -run functions:date the calls that contain "date".
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
)

func workloads() []workload {
	return slices.Concat(
		[]workload{application(), letter(), table(), escapedTable(), page(), manifest(), rule(), loop()},
		[]workload{compilePage(), compilingApplication(), fibonacci(), summing()},
		escapeModes(),
		queries(),
		hostWorkloads(),
	)
}

func main() {
	only := flag.String("run", "", "run only the workloads whose name contains this")
	rounds := flag.Int("rounds", 31, "turns that each engine gets")
	profile := flag.String("cpuprofile", "", "leave out the peers, and write a CPU profile to this file")
	flag.Parse()
	log.SetFlags(0)

	if *profile != "" {
		file := must(os.Create(*profile))
		check(pprof.StartCPUProfile(file))
		defer pprof.StopCPUProfile()
	}
	if *fillJob != "" {
		fill(*fillJob, flag.Arg(0))
		return
	}
	fmt.Printf("%s %s/%s, %d cores; medians of %d rounds\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), *rounds)
	for _, w := range workloads() {
		if !strings.Contains(w.name, *only) {
			continue
		}
		check(w.agree())
		if *profile != "" {
			w.engines = slices.DeleteFunc(w.engines, func(e engine) bool { return !e.ours })
		}
		w.report(*rounds)
	}
	if part, isOne := strings.CutPrefix(*only, "functions:"); isOne || strings.Contains("functions", *only) {
		fmt.Printf("\nfunctions, as multiples of plain Go's time\n")
		if !isOne {
			part = ""
		}
		functions(part, *rounds)
	}
	for _, m := range []struct {
		name    string
		measure func(rounds int)
	}{{"two cores", twoCores}, {"start-up", startUp}, {"tools", tools}, {"data files", dataCommands}, {"Word", wordLetters}} {
		if strings.Contains(m.name, *only) && *profile == "" {
			fmt.Printf("\n%s\n", m.name)
			m.measure(*rounds)
		}
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
