package main

import "testing"

func TestHeapGrowsLessTheLargerItIs(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 24 << 20: 100, 48 << 20: 50, 120 << 20: 20, 1 << 30: 20} {
		if got := growthPercent(live); got != want {
			t.Errorf("%d MiB may grow by %d%%, want %d%%", live>>20, got, want)
		}
	}
}
