package main

import "testing"

func TestHeapGrowsLessTheLargerItIs(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 24 << 20: 100, 48 << 20: 50, 120 << 20: 20, 1 << 30: 20} {
		if got := growthPercent(live, true); got != want {
			t.Errorf("%d MiB may grow by %d%%, want %d%%", live>>20, got, want)
		}
	}
	for live, want := range map[uint64]int{0: 400, 8 << 20: 300, 48 << 20: 50, 1 << 30: 20} {
		if got := growthPercent(live, false); got != want {
			t.Errorf("on PostgreSQL, %d MiB may grow by %d%%, want %d%%", live>>20, got, want)
		}
	}
}

func TestTheSoftLimitStaysAboveTheLiveHeap(t *testing.T) {
	const usual = 448 << 20
	for live, want := range map[uint64]int64{0: usual, 300 << 20: usual, 400 << 20: 548 << 20} {
		if got := softLimit(usual, live); got != want {
			t.Errorf("with %d MiB live: got %d MiB, want %d", live>>20, got>>20, want>>20)
		}
	}
}
