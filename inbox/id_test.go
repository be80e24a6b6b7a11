package inbox

import (
	"testing"
	"time"
)

func TestIDsOfOneMillisecondKeepTheirOrderAmongThoseOfOtherTimes(t *testing.T) {
	at := time.UnixMilli(1778765156000)
	last := NewID(at)
	for range 100 {
		NewID(at.Add(-time.Second))
		next := NewID(at)
		if next.Compare(last) <= 0 {
			t.Fatalf("%s came after %s", next, last)
		}
		last = next
	}
}
