package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/postern-gateway/postern/gateway/config"
)

// limitMemory tunes the garbage collector for the gateway. GOGC and GOMEMLIMIT override it.
func limitMemory(cfg *config.Config) {
	if os.Getenv("GOGC") == "" {
		inFolder := cfg.Inbox.URL == ""
		afterEachCollection(func(live uint64) { debug.SetGCPercent(growthPercent(live, inFolder)) })
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		const base, perConnection = 160 << 20, 40 << 10
		usual := base + cfg.Limits.InFlight + int64(cfg.Limits.Connections)*perConnection
		afterEachCollection(func(live uint64) { debug.SetMemoryLimit(softLimit(usual, live)) })
	}
}

// afterEachCollection calls adjust with the size of the live heap, now and after every collection.
func afterEachCollection(adjust func(live uint64)) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	adjust(live[0].Value.Uint64())
	runtime.AddCleanup(new([32]byte), afterEachCollection, adjust)
}

// softLimit keeps the memory limit above the live heap, which expressions on large bodies can push past the usual
// limit. Under a limit that it cannot meet, the collector would run continuously.
func softLimit(usual int64, live uint64) int64 {
	const outsideHeap = 48 << 20
	return max(usual, int64(live+live/4)+outsideHeap)
}

// growthPercent returns the GOGC value that lets the heap grow by 24 MiB, within limits. A large heap may grow by a fifth: it is
// mostly compaction tables and request bodies, which hold no pointers and are cheap to collect. A small one may double.
// Without the memtables of an inbox in a folder it is so small that it may grow more, or it would be collected all the time.
func growthPercent(live uint64, inFolder bool) int {
	const headroom = 24 << 20
	most := uint64(400)
	if inFolder {
		most = 100
	}
	return int(min(max(100*headroom/max(live, 1), 20), most))
}
