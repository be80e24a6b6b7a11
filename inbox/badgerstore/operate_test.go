package badgerstore

import (
	"context"
	"crypto/rand"
	"hash/crc32"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

func TestAnySecretIsKeptAndSalvaged(t *testing.T) {
	r := newRig(t)
	secrets := []string{"00c0ffee", "", "00C0FFEE", "00c0ffee00", "not hex"}
	var ids []inbox.ID
	for i, secret := range secrets {
		ids = append(ids, r.Add(strconv.Itoa(i), func(a *inbox.Arrival) { a.Event.Secret = secret }))
	}
	dir := r.crash()
	r.flip(r.onlyFile(dir, "*.mem"), ids[0][:])
	salvaged := rigAt(t, dir)
	salvaged.wantLogged("took up events")
	for i, id := range ids {
		storetest.Equal(r.Driver, "secrets", []string{r.Event(id).Secret, salvaged.Event(id).Secret}, []string{secrets[i], secrets[i]})
	}
}

func TestValuesThatEndBeforeTheSecretStillRead(t *testing.T) {
	e := sampleEvent()
	e.Secret = "00c0ffee"
	without := func(v storable) []byte {
		data := encode(v, 0)
		return withChecksum(data[:len(data)-crc32.Size-1-fingerprintSize])
	}
	var rec record
	if err := decode(without(&record{Event: e}), &rec); err != nil || rec.Secret != "" || rec.Source != e.Source {
		t.Errorf("the record is %+v (%v)", rec, err)
	}
	var env envelope
	if err := decode(without(&envelope{event: e}), &env); err != nil || env.event.Secret != "" || env.event.Source != e.Source {
		t.Errorf("the envelope is %+v (%v)", env, err)
	}
}

func TestABacklogWithoutCountsIsCountedAtTheStart(t *testing.T) {
	r := newRig(t)
	second := epoch.Add(time.Hour)
	ids := []inbox.ID{r.Add("a", toTarget), r.Add("b", toTarget), r.Add("c", toTarget, storetest.At(second))}
	r.Must(r.s.write(t.Context(), func(b *batch) error {
		for _, id := range ids {
			b.delete(owedKey(secondOf(storetest.Target, id)))
		}
		return nil
	}))
	r.Reopen()
	for i, job := range r.Claim(second, ids...) {
		storetest.Equal(r.Driver, "the oldest", r.Targets()[storetest.Target].OldestPending, []time.Time{epoch, epoch, second}[i])
		r.Finish(inbox.Delivered, second, job)
	}
	storetest.Equal(r.Driver, "counts left", r.keys(owedPrefix), 0)
}

func TestABulkReplayTakesOneSyncAndPassesOverDamage(t *testing.T) {
	r := newRig(t)
	good, damaged := r.Add("good"), r.Add("damaged")
	r.damage(eventKey(damaged))
	routing := storetest.NewArrival("", toTarget).Routing
	replays := append(slices.Repeat([]inbox.Replay{{Event: good, Routing: routing}}, 200), inbox.Replay{Event: damaged, Routing: routing})
	before := r.indexSync.calls.Load()
	got, err := r.Store.ReplayAll(t.Context(), replays)
	r.Must(err)
	storetest.Equal(r.Driver, "syncs", r.indexSync.calls.Load()-before, 1)
	storetest.Equal(r.Driver, "the last two", got[199:], []inbox.Event{r.Event(good), {}})

	r.beforeCommit.failOnce(t)
	got, err = r.Store.ReplayAll(t.Context(), replays)
	r.WantError("ReplayAll", err, errInjected)
	storetest.Equal(r.Driver, "replays said to be done", len(got), 0)
}

// stallingContext stops whoever first asks whether it has ended, and then has.
type stallingContext struct {
	context.Context
	stall func()
}

func (c stallingContext) Err() error {
	c.stall()
	return context.Canceled
}

func TestAListUnderWayHoldsUpNoWrite(t *testing.T) {
	r := newRig(t)
	r.Add("a")
	stall := sync.OnceFunc(func() {
		oldest, _ := r.s.snapshots.bounds()
		r.Finish(inbox.Delivered, epoch, r.Claim(epoch, r.Add("b", toTarget))...)
		r.upkeep()
		r.Purge(expiry, 2)
		held, _ := r.s.snapshots.bounds()
		storetest.Equal(r.Driver, "the snapshot that the list holds", held, oldest)
	})
	_, err := r.Store.List(stallingContext{t.Context(), stall}, inbox.Filter{Limit: 1})
	r.WantError("List", err, context.Canceled)
}

func TestDiskTellsWhatTheFolderTakes(t *testing.T) {
	r := newRig(t)
	body := make([]byte, 4<<20)
	_, _ = rand.Read(body) // it never fails
	r.Add("a", storetest.Body(body))
	r.Reject(storetest.Roomy, storetest.NewRejection(string(body), 0))
	disk, known := r.Store.Disk()
	if !known || disk.Used < 8<<20 || disk.Used > 32<<20 || disk.Free != plenty || disk.Reserve != testReserve {
		t.Errorf("got %+v, %t", disk, known)
	}
	r.free.Store(-1)
	if _, known := r.Store.Disk(); known {
		t.Error("a disk that cannot be measured is known")
	}
	r.free.Store(plenty)
}
