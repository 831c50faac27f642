package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// spareCollector lets a small heap gather some 16 MiB of garbage, and a large one as much as it does by default.
// A merge or a check holds little and drops much, so it would otherwise collect hundreds of times a second.
func spareCollector() {
	const garbage, usual, most = 16 << 20, 100, 400
	if os.Getenv("GOGC") != "" {
		return
	}
	var adjust func(live uint64)
	adjust = func(live uint64) {
		debug.SetGCPercent(int(min(max(100*garbage/max(live, 1), usual), most)))
		runtime.AddCleanup(new(*int), func(struct{}) { adjust(liveHeap()) }, struct{}{}) // after the next collection
	}
	adjust(0)
}

func liveHeap() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
