package times

import (
	"math"
	"testing"
	"time"
)

func TestBackoffDoublesUpToMaxLessAQuarterAtRandom(t *testing.T) {
	for failures, full := range map[int]time.Duration{
		1: time.Second, 2: 2 * time.Second, 3: 4 * time.Second, 12: 2048 * time.Second,
		13: time.Hour, 35: time.Hour, 65: time.Hour, math.MaxInt32: time.Hour,
	} {
		shortest, longest := full, time.Duration(0)
		for range 1000 {
			wait := Backoff(time.Second, time.Hour, failures)
			shortest, longest = min(shortest, wait), max(longest, wait)
		}
		if shortest < full*3/4 || longest > full || longest-shortest < full/8 {
			t.Errorf("after %d failures the waits span %v to %v, want %v to %v", failures, shortest, longest, full*3/4, full)
		}
	}
}
