package badgerstore

import (
	"bytes"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

// maxTagsPerCondition bounds the types that a prefix may stand for. With more, that condition skips nothing.
const maxTagsPerCondition = 64

// A skipper tells a list which periods have no event for its filter. The list goes from new to old.
type skipper struct {
	coverage   schema.Coverage
	conditions [][]*tagCursor // an event that matches has one tag of each
}

// newSkipper reads the summaries of the same snapshot as the events. Close it.
func (r reader) newSkipper(f *inbox.Filter, coverage schema.Coverage) *skipper {
	s := &skipper{coverage: coverage}
	for _, prefix := range schema.TagPrefixes(f) {
		tags := r.tagsUnder(prefix)
		if len(tags) > maxTagsPerCondition {
			continue
		}
		var cursors []*tagCursor
		for _, tag := range tags {
			it := r.txn.NewIterator(badger.IteratorOptions{Prefix: tag})
			it.Rewind()
			cursors = append(cursors, &tagCursor{tag, it})
		}
		s.conditions = append(s.conditions, cursors)
	}
	return s
}

// tagsUnder returns the start of the keys of each tag that has a prefix. It stops once there are too many.
func (r reader) tagsUnder(prefix []byte) (tags [][]byte) {
	it := r.txn.NewIterator(badger.IteratorOptions{Prefix: prefix})
	defer it.Close()
	for it.Rewind(); it.Valid() && len(tags) <= maxTagsPerCondition; {
		tag, _ := schema.SplitSummaryKey(it.Item().KeyCopy(nil))
		tags = append(tags, tag)
		it.Seek(append(schema.AppendPeriod(bytes.Clone(tag), 0), 0)) // just after its oldest possible key
	}
	return tags
}

func (s *skipper) close() {
	for _, cursors := range s.conditions {
		for _, c := range cursors {
			c.it.Close()
		}
	}
}

// resumeAt returns an ID such that no event between it and the given one can match. That is the given ID if there is
// nothing to skip, and zero if no older event can match.
func (s *skipper) resumeAt(id inbox.ID) inbox.ID {
	if !s.coverage.Includes(id) {
		return id
	}
	resume, period := id, schema.PeriodOf(id)
	for _, cursors := range s.conditions {
		newest := s.coverage.From // the summaries say nothing of older events
		for _, c := range cursors {
			if last := c.lastIDUpTo(period); last.Compare(newest) > 0 {
				newest = last
			}
		}
		if newest.Compare(resume) < 0 {
			resume = newest
		}
	}
	return resume
}

// A tagCursor reads the periods that have a tag, from new to old.
type tagCursor struct {
	tag []byte
	it  *badger.Iterator
}

// lastIDUpTo returns the end of the newest period with the tag that is no later than the given one, or else zero.
func (c *tagCursor) lastIDUpTo(limit schema.Period) inbox.ID {
	for steps := 0; c.it.Valid(); steps++ {
		_, period := schema.SplitSummaryKey(c.it.Item().Key())
		switch {
		case period <= limit:
			return period.LastID()
		case steps == 0: // the next key is often the one, and is cheaper than a seek
			c.it.Next()
		default:
			c.it.Seek(schema.AppendPeriod(bytes.Clone(c.tag), limit))
		}
	}
	return inbox.ID{}
}

// unskipped yields the events from an ID downwards, without most of those that the skipper rules out.
func (r reader) unskipped(s *skipper, from inbox.ID, yield func(inbox.ID, *badger.Item) bool) {
	it := r.txn.NewIterator(badger.IteratorOptions{Prefix: []byte{schema.EventPrefix}, Reverse: true})
	defer it.Close()
	for it.Seek(schema.EventKey(from)); it.Valid(); {
		id := schema.IDIn(it.Item().Key())
		if !yield(id, it.Item()) { // even one that is ruled out, so that the caller can bound the work
			return
		}
		switch resume := s.resumeAt(id); {
		case resume == id:
			it.Next()
		case resume.IsZero():
			return
		default:
			it.Seek(schema.EventKey(resume))
		}
	}
}
