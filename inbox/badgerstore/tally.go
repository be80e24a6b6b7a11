package badgerstore

import (
	"log/slog"
	"maps"
	"strconv"
	"strings"
	"sync"

	"github.com/postern-gateway/postern/inbox"
)

// A tally names a number that is kept in memory and committed with the batch that changes it.
// A tally that is zero is not stored.
type tally string

const (
	journalEnd    tally = "journal" // how far the index knows the journal: see location.end
	lastSlot      tally = "slot"    // the last slot given out in the fresh lanes
	eventCount    tally = "events"
	purgedCount   tally = "purged"    // events purged since the index was last compacted
	importing     tally = "importing" // 1 from the start of an import to its end
	strayAttempts tally = "stray"     // 1 while attempts of forgotten events are left

	// These are followed by a name.
	pendingOf   tally = "pending/" // by target
	deadOf      tally = "dead/"
	pausedOf    tally = "paused/"
	downSinceOf tally = "down/"
	horizonOf   tally = "horizon/" // by source: the latest signed time of a forgotten dedupe key
	// segmentUseOf is one more than the bytes of a segment that events refer to. So 1 marks a segment as
	// unused, where zero would not be stored.
	segmentUseOf tally = "segment/"
)

// unknownUse stands in for a segment's use that was lost to damage. No purge counts it down to unused.
const unknownUse = 1 << 62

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
		switch err := decodeItem(item, &value); {
		case err == nil:
			values[name] = int64(value)
		case !inbox.IsLost(err):
			return err
		case strings.HasPrefix(string(name), string(segmentUseOf)):
			log.Error("a count in the inbox is damaged, so its segment is kept for good", "count", string(name))
			values[name] = unknownUse
		default:
			log.Error("a count in the inbox is damaged and starts again from zero", "count", string(name))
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
