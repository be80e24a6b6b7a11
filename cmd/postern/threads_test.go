package main

import "testing"

func TestSpareThreadsAreAddedOnlyIfAllCoresAreInUse(t *testing.T) {
	for _, c := range []struct{ usual, cores, want int }{{1, 1, 3}, {2, 2, 4}, {2, 64, 2}} {
		if got := threadsFor(c.usual, c.cores); got != c.want {
			t.Errorf("with GOMAXPROCS %d on %d cores: got %d threads, want %d", c.usual, c.cores, got, c.want)
		}
	}
}
