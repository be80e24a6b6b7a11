package badgerstore

import (
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/postern-gateway/postern/inbox"
)

// The lanes do not tell a target's oldest debt: retries and replays are out of order, and those that wait
// are in none. So pending deliveries are also counted by the second in which their events arrived,
// which under load costs a key per batch rather than one per delivery.

type owedSecond struct {
	target string
	second uint64
}

func secondOf(target string, id inbox.ID) owedSecond {
	return owedSecond{target, ulid.ULID(id).Time() / 1000}
}

// owed counts the pending deliveries of one second.
type owed struct {
	count int
	first time.Time // the earliest arrival since the count was last zero
}

func (o *owed) fields(c *codec) {
	number(c, &o.count)
	c.time(&o.first)
}

func (o *owed) add(arrival time.Time) {
	if o.count++; o.count == 1 || arrival.Before(o.first) {
		o.first = arrival
	}
}

// owedIn returns a count for the batch to change. A damaged one starts again from zero.
func (b *batch) owedIn(s owedSecond) *owed {
	o := b.owed[s]
	if o == nil {
		o = new(owed)
		b.getOrReport(owedKey(s), o)
		b.owed[s] = o
		b.size += keyOverhead
	}
	return o
}

func (b *batch) owe(target string, e *inbox.Event) {
	s, news := secondOf(target, e.ID), b.newsFor(target)
	b.owedIn(s).add(e.ReceivedAt)
	news.owedFrom = min(news.owedFrom, s.second)
}

func (b *batch) settle(target string, id inbox.ID) {
	o := b.owedIn(secondOf(target, id))
	o.count = max(o.count-1, 0)
}

func (b *batch) putOwed() {
	for s, o := range b.owed {
		if o.count == 0 {
			b.delete(owedKey(s))
		} else {
			b.put(owedKey(s), o)
		}
	}
}

// oldestPending seeks from where it last found something, past the deleted keys before that.
func (s *store) oldestPending(target string) (time.Time, error) {
	q := s.queues.of(target)
	q.asking.Lock()
	defer q.asking.Unlock()
	q.mu.Lock()
	from := q.owedFrom
	q.owedFrom = noSlot // from here on, the writer notes what the snapshot may lack
	q.mu.Unlock()

	var oldest owed
	err := s.view(func(r reader) error {
		for item := range r.forward(owedKeyPrefix(target), owedKey(owedSecond{target, from})) {
			if from = placeIn(item.Key()); decodeItem(item, &oldest) != nil {
				oldest.first = time.Unix(int64(from), 0).UTC()
			}
			break
		}
		return nil
	})
	q.mu.Lock()
	defer q.mu.Unlock()
	q.owedFrom = min(q.owedFrom, from)
	return oldest.first, err
}

// recountOwed makes the counts for a backlog that has none, which would otherwise show no age.
func (s *store) recountOwed() error {
	uncounted := s.tallies.byName(pendingOf)
	counts := map[owedSecond]*owed{}
	err := s.view(func(r reader) error {
		for target := range uncounted {
			for range r.forward(owedKeyPrefix(target), nil) {
				delete(uncounted, target)
				break
			}
		}
		if len(uncounted) == 0 {
			return nil
		}
		for item := range r.forward([]byte{eventPrefix}, nil) {
			var rec record
			if decodeItem(item, &rec) != nil {
				continue
			}
			for _, d := range rec.Deliveries {
				if second := secondOf(d.Target, idIn(item.Key())); d.Status == inbox.Pending && uncounted[d.Target] > 0 {
					if counts[second] == nil {
						counts[second] = new(owed)
					}
					counts[second].add(rec.ReceivedAt)
				}
			}
		}
		return nil
	})
	for err == nil && len(counts) > 0 {
		var b *batch
		if b, err = s.begin(); err != nil {
			break
		}
		for second, o := range counts {
			*b.owedIn(second) = *o
			if delete(counts, second); b.full() {
				break
			}
		}
		err = b.commit()
	}
	return err
}
