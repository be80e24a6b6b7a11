package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/postern-gateway/postern/gateway/config"
)

// limitMemory fits the collector to the gateway. GOGC and GOMEMLIMIT replace these settings.
func limitMemory(cfg *config.Config) {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		const base, perConnection = 160 << 20, 40 << 10
		debug.SetMemoryLimit(base + cfg.Limits.InFlight + int64(cfg.Limits.Connections)*perConnection)
	}
}

// paceCollector sets, after every collection, how far the heap may grow until the next.
func paceCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(growthPercent(live[0].Value.Uint64()))
	runtime.AddCleanup(new([32]byte), func(struct{}) { paceCollector() }, struct{}{})
}

// growthPercent lets a small heap double, as Go would, and a large one grow by a fifth. The heap is
// large only through a compaction's tables or a flood's bodies, which hold no pointers and so cost
// the collector little.
func growthPercent(live uint64) int {
	const headroom = 24 << 20
	return int(min(max(100*headroom/max(live, 1), 20), 100))
}
