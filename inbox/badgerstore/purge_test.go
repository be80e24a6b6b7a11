//go:build unix

package badgerstore

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/testenv"
)

// allocated returns the bytes that the folder takes on disk, which for Badger's sparse files is far
// less than their size.
func (r *rig) allocated() (size int64) {
	r.Must(filepath.Walk(r.dir, func(_ string, info fs.FileInfo, err error) error {
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err == nil {
			size += info.Sys().(*syscall.Stat_t).Blocks * 512
		}
		return err
	}))
	return size
}

func (r *rig) wantAtMost(limit int64) {
	r.Helper()
	if size := r.allocated(); size > limit {
		r.Fatalf("the folder takes %d KiB, want at most %d", size>>10, limit>>10)
	}
}

// addMany adds unrouted events, side by side so that they share syncs.
func (r *rig) addMany(name string, count, bodySize int, at time.Time) {
	const width = 100
	body := storetest.Body(storetest.Noise(bodySize))
	var adding sync.WaitGroup
	for first := range min(width, count) {
		adding.Go(func() {
			for i := first; i < count; i += width {
				key := fmt.Sprint(name, "-", i)
				if _, err := r.tryAdd(key, body, storetest.At(at), func(a *inbox.Arrival) { a.Event.Subject = key }); err != nil {
					r.Error(err)
				}
			}
		})
	}
	adding.Wait()
}

func TestALongAuditPutsRetiringOffOnlyUntilHalfOfTheJournalIsDue(t *testing.T) {
	r := newRig(t)
	for hour := range 4 {
		r.Add(strconv.Itoa(hour), storetest.At(epoch.Add(time.Duration(hour)*time.Hour)))
		r.Must(r.s.write(t.Context(), func(*batch) error {
			r.s.journal.SealSoon()
			return nil
		}))
	}
	r.s.nextRetirement = time.Now().Add(time.Hour)
	r.Purge(expiry, 1)
	storetest.Equal(r.Driver, "the oldest segment while one is due", r.segments()[0], 1)
	r.Purge(expiry.Add(2*time.Hour), 2)
	storetest.Equal(r.Driver, "the oldest segment once three are due", r.segments()[0], 4)
}

func TestPurgeEmptiesAnIdleFolder(t *testing.T) {
	t.Parallel()
	for name, count := range map[string]int{"of a few events": 500, "of many": 2 * minPurged} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			empty := r.allocated()
			r.addMany("a", count, 1024, epoch)
			if grown := r.allocated() - empty; grown < int64(count)*1024 {
				t.Fatalf("the folder grew by only %d bytes", grown)
			}
			r.Purge(expiry, count)
			r.Purge(expiry, 0) // it takes two to see that nothing arrives
			r.wantAtMost(empty + 64<<10)
			r.Add("after")
			r.Reopen()
			storetest.Equal(r.Driver, "events", len(r.List(inbox.Filter{})), 1)
		})
	}
}

func TestAFewPendingEventsDoNotPinTheirSegments(t *testing.T) {
	r := newRig(t)
	var pending []inbox.ID
	for i := range 3 {
		pending = append(pending, r.Add(strconv.Itoa(i), toTarget))
		r.addMany(strconv.Itoa(i), 1, fullSegment, epoch)
	}
	storetest.Equal(r.Driver, "segments", r.segments(), []int64{1, 2, 3})
	r.Purge(expiry, 3)
	r.wantAtMost(1 << 20)
	r.Purge(expiry, 0)
	storetest.Equal(r.Driver, "segments after a purge with nothing to do", r.segments(), []int64{4})
	r.Reopen()
	r.Claim(expiry, pending...)
	for i, id := range pending {
		r.wantBody(id, strconv.Itoa(i))
	}
}

func TestASegmentCanBeSealedInTheMidstOfABatch(t *testing.T) {
	r := newRig(t)
	var s senders
	r.Add("expired")
	release := r.holdWriter()
	s.send(r, "a")
	r.awaitQueued(1)
	s.Go(func() { // the segments show whether it worked
		_ = r.s.write(t.Context(), func(*batch) error {
			r.s.journal.SealSoon()
			return nil
		})
	})
	r.awaitQueued(2)
	release()
	s.Wait()
	r.Add("b")
	r.Add("c")
	storetest.Equal(r.Driver, "segments", r.segments(), []int64{1, 2})
	r.WantCounts(1, 0)
}

func TestAPurgeFinishesTheWorkOfOneThatFailed(t *testing.T) {
	t.Parallel()
	for failing := range int64(4) { // to forget, to rewrite, to retire, and to move the request
		t.Run(fmt.Sprint("at sync ", failing), func(t *testing.T) {
			r := newRig(t)
			id := r.Add("pending", toTarget)
			r.addMany("a", 1, 2<<20, epoch)
			r.journalSync.failAfter(t, failing)
			_, err := r.Store.Purge(t.Context(), expiry, storetest.Retention)
			r.WantError("Purge", err, errInjected)
			r.wantBody(id, "pending")
			_, err = r.Store.Purge(t.Context(), expiry, storetest.Retention)
			r.Must(err)
			r.wantAtMost(1 << 20)
			r.loseIndex()
			storetest.Equal(r.Driver, "events", r.List(inbox.Filter{}), []inbox.ID{id})
			r.wantBody(id, "pending")
		})
	}
}

func TestPurgeLeavesNoKeyBehind(t *testing.T) {
	r := newRig(t)
	r.Must(r.Store.Import(t.Context(), storetest.Yield([]*inbox.Item{{Event: storetest.LongHistory()}}, nil)))
	r.Fill()
	for range 2 { // the retry, and the one that waits behind it
		jobs, _, err := r.Store.Claim(t.Context(), inbox.Claim{Target: storetest.Target, Max: 1, Now: expiry})
		r.Must(err)
		r.Finish(inbox.Dead, epoch, jobs...)
	}
	r.Purge(epoch.Add(4*storetest.Retention), 6)
	storetest.Equal(r.Driver, "keys other than tallies and versions", r.keys()-r.keys(schema.CounterPrefix)-r.keys(schema.VersionPrefix), 0)
	storetest.Equal(r.Driver, "segment tallies", len(r.s.counters.byName(schema.UseBySegment)), 0)
}

func TestTheFolderLevelsOffUnderTrafficThatNeverFails(t *testing.T) {
	testenv.Slow(t)
	r := newRig(t)
	const rounds, perRound = 6, minPurged
	pending := r.Add("pending", toTarget)

	var level int64
	for round := range rounds {
		now := epoch.Add(time.Duration(round) * (storetest.Retention + time.Hour))
		ctx, stop := context.WithCancel(t.Context())
		var others sync.WaitGroup
		others.Go(func() { r.addMany(strconv.Itoa(round), perRound, 512, now) })
		others.Go(func() {
			for ctx.Err() == nil {
				if _, err := r.Store.Request(ctx, pending); err != nil {
					t.Errorf("read a request that the purge moves: %v", err)
					return
				}
			}
		})
		forgotten, err := r.Store.Purge(t.Context(), now, storetest.Retention)
		stop()
		others.Wait()
		r.Must(err)
		storetest.Equal(r.Driver, "events purged", forgotten, min(round, 1)*perRound)
		if round == 0 {
			level = r.allocated()
		}
		// What a purge leaves depends on the arrivals that it raced with: up to two more rounds' worth.
		r.wantAtMost(3 * level)
	}
	storetest.Equal(r.Driver, "events", len(r.List(inbox.Filter{})), perRound+1)
}
