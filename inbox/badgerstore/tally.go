package badgerstore

import (
	"log/slog"
	"maps"
	"strconv"
	"strings"
	"sync"
)

// A tally names a number that is kept in memory and committed with the batch that changes it.
// A tally that is zero is not stored.
type tally string

const (
	journalEnd  tally = "journal" // how far the index knows the journal: see location.end
	lastSlot    tally = "slot"    // the last slot given out in the fresh lanes
	eventCount  tally = "events"
	purgedCount tally = "purged"    // events purged since the index was last compacted
	importing   tally = "importing" // 1 from the start of an import to its end

	// These are followed by a name.
	pendingOf   tally = "pending/" // by target
	deadOf      tally = "dead/"
	pausedOf    tally = "paused/"
	downSinceOf tally = "down/"
	horizonOf   tally = "horizon/" // by source: the latest signed time of a forgotten dedupe key
	// segmentUseOf is one more than the bytes of a segment that events refer to. So 1 marks a segment as
	// unused, and a tally that was lost to damage never gets a segment deleted.
	segmentUseOf tally = "segment/"
)

func (t tally) named(name string) tally { return t + tally(name) }

func segmentUse(segment int64) tally { return segmentUseOf.named(strconv.FormatInt(segment, 10)) }

type tallies struct {
	mu     sync.Mutex
	values map[tally]int64
}

func (t *tallies) load(r reader, log *slog.Logger) error {
	values := map[tally]int64{}
	for item := range r.forward([]byte{tallyPrefix}, nil) {
		name := tally(item.Key()[1:])
		var value storedNumber
		if err := decodeItem(item, &value); isLost(err) {
			log.Error("a count in the inbox is damaged and starts again from zero", "count", string(name))
		} else if err != nil {
			return err
		} else {
			values[name] = int64(value)
		}
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.values = values
	return nil
}

func (t *tallies) get(name tally) int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.values[name]
}

// byName returns the tallies of one kind.
func (t *tallies) byName(kind tally) map[string]int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	found := map[string]int64{}
	for key, value := range t.values {
		if name, ok := strings.CutPrefix(string(key), string(kind)); ok {
			found[name] = value
		}
	}
	return found
}

func (t *tallies) update(changed map[tally]int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	maps.Copy(t.values, changed)
	for name, value := range changed {
		if value == 0 {
			delete(t.values, name)
		}
	}
}
