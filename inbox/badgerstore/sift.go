package badgerstore

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/codec"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
)

const (
	// siftRunLength is how many events a worker takes at a time. Their requests are mostly neighbours in the journal.
	siftRunLength = 64
	// maxSiftedRequest is the size above which a request passes unread, which bounds a worker's memory.
	maxSiftedRequest = 256 << 10
	// siftBytesPerWorker is how much a call reads before it ends its page.
	siftBytesPerWorker = 8 << 20
)

// A siftRun is some consecutive records of the index, which a worker decodes.
type siftRun struct {
	ids     []inbox.ID
	records []byte // one after the other
	ends    []int  // of each in records

	passed []inbox.Event
	err    error
}

// Sift takes the order and the locations from the index, as a list does, and the requests from the journal in long reads.
func (s *store) Sift(ctx context.Context, f inbox.Filter, sieve inbox.Sieve) (page inbox.Page, err error) {
	workers := max(sieve.Workers, 1)
	queue := make(chan *siftRun, workers)
	var bytesRead atomic.Int64
	var working sync.WaitGroup
	for range workers {
		working.Go(func() {
			w := sifters.Get().(*sifter)
			defer sifters.Put(w)
			for run := range queue {
				bytesRead.Add(w.sift(s, &f, &sieve, run))
			}
		})
	}

	runs, count := []*siftRun{newSiftRun()}, 0
	page.Next, err = s.walk(ctx, &f, func(item *badger.Item) (full bool, err error) {
		if last := runs[len(runs)-1]; len(last.ids) == siftRunLength {
			queue <- last
			runs = append(runs, newSiftRun())
		}
		count++
		return count == f.Limit || bytesRead.Load() >= int64(workers)*siftBytesPerWorker, runs[len(runs)-1].add(item)
	})
	queue <- runs[len(runs)-1]
	close(queue)
	working.Wait()
	if err != nil {
		return inbox.Page{}, err
	}
	for _, run := range runs {
		if run.err != nil {
			s.noticeDamage(run.err)
			return inbox.Page{}, run.err
		}
		page.Events = append(page.Events, run.passed...)
	}
	return page, nil
}

func newSiftRun() *siftRun {
	return &siftRun{ids: make([]inbox.ID, 0, siftRunLength), records: make([]byte, 0, siftRunLength*256), ends: make([]int, 0, siftRunLength)}
}

func (run *siftRun) add(item *badger.Item) error {
	return item.Value(func(record []byte) error {
		run.records = append(run.records, record...)
		run.ids, run.ends = append(run.ids, schema.IDIn(item.Key())), append(run.ends, len(run.records))
		return nil
	})
}

// A sifter is one worker's buffers.
type sifter struct {
	records   [siftRunLength]schema.Record
	locations []journal.Location
	envelope  schema.Envelope
	reader    journal.BulkReader

	// The query of the latest shared head. It is valid for one run.
	headAt    journal.Location
	headQuery string
}

var sifters = sync.Pool{New: func() any { return new(sifter) }}

// sift fills in the run's result, and returns the size of the requests that it has looked at.
func (w *sifter) sift(s *store, f *inbox.Filter, sieve *inbox.Sieve, run *siftRun) (size int64) {
	records, start := w.records[:0], 0
	var encoded [siftRunLength][]byte // of each of the records
	w.locations, w.headAt = w.locations[:0], journal.Location{}
	for i, id := range run.ids {
		rec := &w.records[len(records)]
		*rec = schema.Record{Event: inbox.Event{ID: id, Routes: rec.Routes[:0], Deliveries: rec.Deliveries[:0]}, DeliveryMeta: rec.DeliveryMeta[:0]}
		data := run.records[start:run.ends[i]]
		if codec.Peek(data, rec) != nil {
			run.err = damagedValue(schema.EventPrefix)
			return 0
		}
		encoded[len(records)], start = data, run.ends[i]
		if !f.Matches(&rec.Event) {
			continue
		}
		var at journal.Location
		if !passesUnread(rec, sieve) {
			at = rec.RequestAt
			size += at.Size + rec.BodySavings
		}
		records, w.locations = records[:len(records)+1], append(w.locations, at)
	}

	var ruledOut [siftRunLength]bool
	w.reader.Read(s.journal, w.locations, func(i int, entry *journal.Entry) {
		request, isWhole := w.requestIn(s, &records[i], entry)
		ruledOut[i] = isWhole && !sieve.Passes(request)
	})
	for i := range records {
		if !ruledOut[i] && run.err == nil {
			own := schema.Record{Event: inbox.Event{ID: records[i].ID}} // which shares no memory with this worker
			run.err = decodeValue(schema.EventPrefix, encoded[i], &own)
			run.passed = append(run.passed, own.Event)
		}
	}
	return size
}

func passesUnread(rec *schema.Record, sieve *inbox.Sieve) bool {
	isNamed := sieve.Name != "" && (rec.Subject == sieve.Name || rec.DeliveryID == sieve.Name)
	mayHaveObject := rec.Object.Status == inbox.ObjectFetched || rec.Object.Status == inbox.ObjectPending
	return isNamed || mayHaveObject || rec.IsErased() || rec.RequestSize() > maxSiftedRequest
}

// requestIn returns the request in an event's entry, without its headers. If anything is amiss it reports false, and
// leaves it to [store.Request] to find out what.
func (w *sifter) requestIn(s *store, rec *schema.Record, entry *journal.Entry) (request inbox.Request, isWhole bool) {
	env := &w.envelope
	*env = schema.Envelope{SkipHeader: true, Event: inbox.Event{Routes: env.Event.Routes[:0], Deliveries: env.Event.Deliveries[:0]}}
	if entry.Wiped || codec.Peek(entry.Meta, env) != nil || env.Event.ID != rec.ID {
		return request, false
	}
	if env.HeadAt.Size > 0 {
		env.HeadAt.Segment = rec.RequestAt.Segment
		if env.HeadAt != w.headAt {
			head, _, err := s.readEnvelope(env.HeadAt)
			if err != nil {
				return request, false
			}
			w.headAt, w.headQuery = env.HeadAt, head.Query
		}
		env.Query = w.headQuery
	}
	body, err := w.reader.Bytes(entry.Body)
	return env.Request(body), err == nil
}
