package badgerstore

import (
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

func TestAnErasureAfterTheClaimKeepsTheRequestFromTheAttempt(t *testing.T) {
	r := newRig(t)
	id := r.Add("person", toTarget)
	jobs := r.Claim(epoch, id)
	r.wantBody(id, "person")

	r.Erase(epoch, id)
	_, err := r.Store.Request(t.Context(), id)
	r.WantError("Request", err, inbox.ErrErased)
	r.Finish(inbox.Dead, epoch, jobs...)
	storetest.Equal(r.Driver, "erased", r.Event(id).ErasedAt.IsZero(), false)
}

func TestAClaimDuringTheCommitOfAnErasureDoesNotOutliveIt(t *testing.T) {
	r := newRig(t)
	id := r.Add("person", toTarget)
	before, err := r.s.load(id)
	r.Must(err)
	_, version := r.s.snapshots.bounds()

	r.Erase(epoch, id)
	r.s.claimedRecords.add(before, version) // as a claim does whose snapshot is older than the erasure
	_, err = r.Store.Request(t.Context(), id)
	r.WantError("Request", err, inbox.ErrErased)
}

func TestAResultSeesAReplayInItsOwnBatch(t *testing.T) {
	r := newRig(t)
	id := r.Add("replayed", toTarget)
	job := r.Claim(epoch, id)[0]
	r.Must(r.s.write(t.Context(), func(b *batch) error {
		routing := inbox.Routing{Destinations: []inbox.Destination{{Target: storetest.Target}}}
		if _, err := b.replay(inbox.Replay{Event: id, Routing: routing}); err != nil {
			return err
		}
		return b.finish(storetest.Target, &inbox.Result{Event: id, Lease: job.Lease, Status: inbox.Delivered, Attempt: inbox.Attempt{Number: 1, At: epoch}})
	}))
	storetest.Equal(r.Driver, "replay", r.Claim(epoch, id)[0].Delivery.Replay, 1)
}

func TestChangingAJobChangesNothingThatIsStored(t *testing.T) {
	r := newRig(t)
	id := r.Add("shared", toTarget, func(a *inbox.Arrival) { a.Routing.Routes = []string{"all"} })
	jobs := r.Claim(epoch, id)
	jobs[0].Event.Routes[0], jobs[0].Event.Deliveries[0].Target = "changed", "changed"
	r.Finish(inbox.Delivered, epoch, jobs...)
	storetest.Equal(r.Driver, "routes", r.Event(id).Routes, []string{"all"})
	r.WantCounts(0, 0)
}

func TestClaimsThatNeverEndDoNotGrowTheCache(t *testing.T) {
	var c claimedRecords
	for range 3 * maxClaimedRecords {
		c.add(&schema.Record{Event: inbox.Event{ID: inbox.NewID(epoch)}}, 1)
		if len(c.records) > maxClaimedRecords {
			t.Fatalf("the cache holds %d records, want at most %d", len(c.records), maxClaimedRecords)
		}
	}
}
