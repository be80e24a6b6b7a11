package pgstore

import (
	"sync"
	"time"
)

const (
	// headSlack is how many places before its last claim a gateway starts the next.
	headSlack = 10_000
	// headLife is how often a claim starts at the very beginning all the same.
	headLife = time.Second
)

// heads remembers about where each target's fresh lane begins. Until a vacuum, its index still has all
// that was delivered, which each claim from a large backlog would otherwise walk over. What turns up
// before a head, as when a lease ends, is taken when there is nothing else, or within headLife.
type heads struct {
	mu       sync.Mutex
	byTarget map[string]head
}

type head struct {
	place int64
	since time.Time
}

func (h *heads) of(target string) int64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byTarget == nil {
		h.byTarget = map[string]head{}
	}
	if time.Since(h.byTarget[target].since) > headLife {
		h.byTarget[target] = head{since: time.Now()}
	}
	return h.byTarget[target].place
}

// move follows of.
func (h *heads) move(target string, claimed int64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.byTarget[target] = head{claimed - headSlack, h.byTarget[target].since}
}
