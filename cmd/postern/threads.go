package main

import (
	"os"
	"runtime"

	"github.com/postern-gateway/postern/gateway/config"
)

// spareThreads is how many more threads than cores may run Go code. A thread that waits for the disk keeps its turn until the
// runtime notices, and without a spare one its core would idle meanwhile.
const spareThreads = 2

// addSpareThreads raises GOMAXPROCS for an inbox in a folder, unless the environment sets it.
func addSpareThreads(cfg *config.Config) {
	// Under a container's CPU limit, more threads would only use up the quota sooner, and then all be stopped.
	isLimited := runtime.GOMAXPROCS(0) < runtime.NumCPU()
	if os.Getenv("GOMAXPROCS") == "" && cfg.Inbox.URL == "" && !isLimited {
		runtime.GOMAXPROCS(runtime.NumCPU() + spareThreads)
	}
}
