package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cespare/xxhash/v2"
	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/internal/times"
)

// The summaries count, for each period, the events with each source, type, status and target. They change in the same
// transaction as the events, and a batch writes each count once. This file keeps them; summary_skip.go reads them.

var errSummariesDiffer = fmt.Errorf("%w: its summaries do not match its events", badgerdb.ErrDamaged)

// summarise adds an event to the summaries, or with a sign of -1 takes it away.
func (b *batch) summarise(rec *schema.Record, sign int64) {
	if !b.coverage.Includes(rec.ID) {
		return
	}
	period := schema.PeriodOf(rec.ID)
	for tag := range schema.TagsOf(&rec.Event) {
		b.summaries[schema.Summary{Tag: tag, Period: period}] += sign
	}
}

// putSummaries writes the counts that the batch has changed.
func (b *batch) putSummaries() {
	for summary, by := range b.summaries {
		if by == 0 {
			continue
		}
		key := summary.AppendKey(make([]byte, 0, 48))
		var count schema.Number
		b.fail(ignoreNotFound(b.get(key, &count)))
		count += schema.Number(by)
		switch {
		case count < 0:
			b.fail(errSummariesDiffer)
		case count == 0:
			b.delete(key)
		default:
			b.put(key, &count)
		}
	}
}

// readCoverage returns which events the summaries of a snapshot count.
func (r reader) readCoverage() (coverage schema.Coverage, err error) {
	if r.txn.ReadTs() == 0 { // the index is new
		return coverage, nil
	}
	item, err := r.txn.Get(schema.VersionKey(r.txn.ReadTs()))
	if errors.Is(err, badger.ErrKeyNotFound) {
		return coverage, fmt.Errorf("%w: its latest commit is missing", badgerdb.ErrDamaged)
	} else if err != nil {
		return coverage, err
	}
	isEmpty := false
	err = item.Value(func(value []byte) error {
		isEmpty = len(value) == 0
		return nil
	})
	if err != nil || isEmpty {
		return schema.Coverage{From: schema.HighestID}, err
	}
	err = decodeItem(item, &coverage)
	return coverage, err
}

// A summaryAudit adds up the hash of each summary key once for each event that it should count.
type summaryAudit struct {
	coverage schema.Coverage
	sum      uint64
	key      []byte
}

func (a *summaryAudit) expectFor(rec *schema.Record) {
	if !a.coverage.Includes(rec.ID) {
		return
	}
	for tag := range schema.TagsOf(&rec.Event) {
		a.key = schema.Summary{Tag: tag, Period: schema.PeriodOf(rec.ID)}.AppendKey(a.key[:0])
		a.sum += xxhash.Sum64(a.key)
	}
}

func (a *summaryAudit) compare(r reader, throttle *throttle) error {
	if a.coverage.From == schema.HighestID {
		return nil
	}
	var sum uint64
	for item := range r.forward([]byte{schema.SummaryPrefix}, nil) {
		var count schema.Number
		if err := errors.Join(decodeItem(item, &count), throttle.step()); err != nil {
			return err
		}
		sum += uint64(count) * xxhash.Sum64(item.Key())
	}
	if sum != a.sum {
		return errSummariesDiffer
	}
	return nil
}

// backfillInBackground runs backfillSummaries until it has succeeded, or the store closes.
func (s *store) backfillInBackground() {
	for {
		err := s.backfillSummaries(s.closing)
		if err == nil || !times.Sleep(s.closing, retryCheckAfter) {
			return
		}
		s.log.Debug("summarising the inbox was cut short, and goes on", "error", err) // the cause is logged where it happens
	}
}

// backfillSummaries makes the summaries of a folder that an earlier release has written to, newest events first. Until it
// has reached an event, lists read that event as if there were no summaries.
func (s *store) backfillSummaries(ctx context.Context) error {
	var coverage schema.Coverage
	err := s.view(func(r reader) (err error) {
		coverage, err = r.readCoverage()
		return err
	})
	if err != nil || coverage.From.IsZero() {
		return err
	}
	start := time.Now()
	if coverage.From == schema.HighestID {
		err := s.sweep(ctx, []byte{schema.SummaryPrefix}, nil, nil, func(item *badger.Item) change {
			key := item.KeyCopy(nil)
			return func(b *batch) error {
				if b.coverage.From == schema.HighestID { // else a rebuild has made them all anew
					b.delete(key)
				}
				return nil
			}
		})
		if err != nil {
			return err
		}
	}
	for !coverage.From.IsZero() {
		var worked time.Duration
		err := s.write(ctx, func(b *batch) error {
			if err := s.health.AdmitMaintenance(badgerdb.MaxBatchBytes); err != nil {
				return err
			}
			began := time.Now()
			b.fail(b.extendCoverage(chunkSize))
			coverage, worked = b.coverage, time.Since(began)
			return nil
		})
		if err != nil {
			return err
		}
		if !times.Sleep(ctx, worked) {
			return ctx.Err()
		}
	}
	s.log.Info("summarised the inbox's events, so lists with a filter are now quick", "took", time.Since(start).Round(time.Millisecond))
	return nil
}

// extendCoverage adds the newest events that the summaries lack, up to a limit.
func (b *batch) extendCoverage(limit int) error {
	for item := range b.backward([]byte{schema.EventPrefix}, schema.EventKey(b.coverage.From)) {
		if b.coverage.Includes(schema.IDIn(item.Key())) {
			continue
		}
		rec, err := recordIn(item)
		if err != nil {
			return err
		}
		b.coverage.From = rec.ID
		b.summarise(rec, 1)
		limit--
		if limit == 0 || b.full() {
			return nil
		}
	}
	b.coverage.From = inbox.ID{}
	return nil
}
