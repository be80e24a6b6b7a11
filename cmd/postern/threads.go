package main

import (
	"os"
	"runtime"

	"github.com/postern-gateway/postern/gateway/config"
)

// addSpareThreads raises GOMAXPROCS for an inbox in a folder, unless the environment sets it.
func addSpareThreads(cfg *config.Config) {
	usual := runtime.GOMAXPROCS(0)
	// Setting it at all would stop the runtime from following a container's CPU limit.
	if threads := threadsFor(usual, runtime.NumCPU()); threads != usual && os.Getenv("GOMAXPROCS") == "" && cfg.Inbox.URL == "" {
		runtime.GOMAXPROCS(threads)
	}
}

// threadsFor returns how many threads may run Go code at once. One that waits for the disk counts as running until the
// runtime notices, and without a spare one its core would idle meanwhile.
func threadsFor(usual, cores int) int {
	const spare = 2
	// The runtime has lowered it for a container's CPU limit. More threads would use up the quota sooner, and then all be stopped.
	if usual < cores {
		return usual
	}
	return cores + spare
}
