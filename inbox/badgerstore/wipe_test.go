package badgerstore

import (
	"context"
	"crypto/rand"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dgraph-io/badger/v4"
	"golang.org/x/sync/errgroup"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/testenv"
)

func (r *rig) erase(ids ...inbox.ID) {
	r.Helper()
	for _, id := range ids {
		changed, err := r.Store.Erase(r.Context(), []inbox.Erasure{{Event: id, Content: inbox.Digest{1}}}, epoch)
		r.Must(err)
		storetest.Equal(r.Driver, "erased", changed, []bool{true})
	}
}

// wipe wipes, which must change nothing that a reader sees.
func (r *rig) wipe() {
	r.Helper()
	before := r.content()
	r.Must(r.Store.Wipe(r.Context()))
	r.wantContent(before)
}

// wantSameAfterRebuild fails unless the store is undamaged, and the journal alone gives back all that it holds.
func (r *rig) wantSameAfterRebuild() {
	r.Helper()
	r.wantSound()
	before := r.content()
	r.loseIndex()
	r.wantContent(before)
}

func TestAWipeLeavesNoErasedByte(t *testing.T) {
	t.Parallel()
	nothing := func(*rig) {}
	retire := func(r *rig) { r.Must(r.s.rewriteAndRetireAll(r.Context())) }
	for name, steps := range map[string]struct{ beforeErase, afterErase func(*rig) }{
		"in the open segment":  {nothing, nothing},
		"after reopening":      {(*rig).Reopen, (*rig).Reopen},
		"after a rebuild":      {nothing, (*rig).loseIndex},
		"in a retired segment": {retire, nothing},
		"retired once erased":  {nothing, func(r *rig) { retire(r); r.loseIndex() }},
		"copied by the purge":  {func(r *rig) { r.Purge(expiry, 1); r.wantNoFileToHold("padding") }, nothing},
		"expired once erased":  {nothing, func(r *rig) { r.Purge(expiry, 3) }},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			r.Add("large", storetest.Body(append(storetest.Noise(15_000), "padding"...)))
			plain, erased, other := r.addPerson(), r.addCompressedPerson(), r.addCompressedPerson()
			for place, marker := range plain.markers {
				erased.markers[place+" of the plain event"] = marker
			}
			steps.beforeErase(r)
			r.wantOnDisk(erased.markers)
			r.erase(plain.id, erased.id)
			steps.afterErase(r)
			r.s.TakeFindings() // which report an index that the test has removed
			if len(r.found(erased.markers)) == 0 {
				t.Fatal("the search finds nothing even without a wipe")
			}
			r.wipe()
			r.wantWiped(erased.markers)
			r.wantOnDisk(other.markers)
			r.wantSameAfterRebuild()
			r.wantWiped(erased.markers)
		})
	}
}

func TestAWipeReachesAnOldVersionThatAReaderKeptInTheLastLevel(t *testing.T) {
	r := newRig(t)
	markers := map[string]string{"subject": rand.Text()}
	id := r.Add("erased", func(a *inbox.Arrival) { a.Event.Subject = markers["subject"] })
	// These fill several tables, so that later writes overlap only the last.
	r.AddAll(storetest.NewArrivals(100, func(a *inbox.Arrival) { a.Event.Subject = strings.Repeat("s", 50_000) })...)
	version := r.s.snapshots.acquire() // as a long backup does
	r.erase(id)
	r.Must(r.s.compactIndex(t.Context()))
	r.s.snapshots.release(version)
	r.Must(r.s.compactIndex(t.Context()))
	r.Must(r.s.view(func(index reader) error {
		versions := 0
		for range index.scan(badger.IteratorOptions{Prefix: schema.EventKey(id), AllVersions: true}, nil) {
			versions++
		}
		storetest.Equal(r.Driver, "versions that compacting alone leaves", versions, 2)
		return nil
	}))
	r.wipe()
	r.wantWiped(markers)
	r.wantSound()
}

func TestASharedHeadGoesWithTheLastEventThatHasIt(t *testing.T) {
	t.Parallel()
	for _, order := range [][]int{{0, 1, 2}, {2, 1, 0}} {
		t.Run(strconv.Itoa(order[0]), func(t *testing.T) {
			r := newRig(t)
			head := map[string]string{"header": rand.Text(), "query": rand.Text()}
			arrivals := storetest.NewArrivals(3, func(a *inbox.Arrival) {
				a.Request = inbox.Request{Header: http.Header{"X-User": {strings.Repeat(head["header"], 20)}}, Query: head["query"], Body: []byte(rand.Text())}
			})
			r.AddAll(arrivals...)
			for _, i := range order {
				storetest.Equal(r.Driver, "request", r.Request(arrivals[i].Event.ID), arrivals[i].Request)
				r.wantOnDisk(head)
				r.erase(arrivals[i].Event.ID)
				r.wipe()
				r.wantWiped(map[string]string{"body": string(arrivals[i].Request.Body)})
			}
			r.wantWiped(head)
			r.wantSameAfterRebuild()
		})
	}
}

func TestAWipeReachesSegmentsOfFormat1(t *testing.T) {
	t.Parallel()
	r := rigAt(t, folderOfFormat1(t))
	items := r.content().items
	bodies := map[string]int{}
	for _, item := range items {
		if item.Event != nil {
			bodies[string(item.Event.Request.Body)]++
		}
	}
	markers := map[string]string{}
	for name, item := range items {
		if item.Event != nil && len(markers) < 5 && len(item.Event.Request.Body) > 30 && bodies[string(item.Event.Request.Body)] == 1 {
			markers[name] = string(item.Event.Request.Body)
			r.erase(item.Event.Event.ID)
		}
	}
	storetest.Equal(r.Driver, "markers on disk", len(r.found(markers)), 5)
	r.wipe()
	r.wantWiped(markers)
	r.wantSameAfterRebuild()
}

func TestAKillAtAnyStepOfAWipeLosesNothingAndTheWipeIsFinished(t *testing.T) {
	testenv.Slow(t)
	r := newRig(t)
	erased := r.addCompressedPerson()
	r.sealSegment()
	r.Add("pending", toTarget)
	r.Must(r.s.rewriteAndRetireAll(r.Context()))
	r.Reopen()
	r.erase(erased.id)
	want := r.content()
	folders := r.crashAtEveryStep(t)
	r.Must(r.Store.Wipe(t.Context()))
	if len(*folders) < 10 {
		t.Fatalf("a wipe took only %d steps", len(*folders))
	}
	for i, dir := range *folders {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			after := rigAt(t, dir)
			after.wantContent(want)
			after.wantSound()
			after.s.wipeIfDue(epoch, expiry)
			after.wantWiped(erased.markers)
			after.wantContent(want)
			drafts, err := filepath.Glob(filepath.Join(dir, folder.JournalDir, "*.new"))
			after.Must(err)
			storetest.Equal(after.Driver, "drafts", drafts, nil)
		})
	}
}

func TestAStartWipesByItself(t *testing.T) {
	r := newRig(t)
	erased := r.addPerson()
	r.erase(erased.id)
	dir := r.crash()
	var log logBuffer
	s, err := Open(Options{Path: dir, Logger: slog.New(slog.NewTextHandler(&log, nil))})
	r.Must(err)
	testenv.Eventually(t, "the wipe", func() bool { return strings.Contains(log.String(), "wiped erased data") })
	r.Must(s.Close())
	rigAt(t, dir).wantWiped(erased.markers)
}

func TestAnErasureDuringAWipeIsLeftToTheNext(t *testing.T) {
	r := newRig(t)
	first, second := r.addPerson(), r.addPerson()
	r.erase(first.id)
	r.journalSync.once(t, func() error { // of the segment's draft, which the writer does not wait for
		r.erase(second.id)
		r.Add("meanwhile", toTarget)
		return nil
	})
	r.Must(r.Store.Wipe(t.Context()))
	r.wantWiped(first.markers)
	r.wipe()
	r.wantWiped(second.markers)
}

func TestSendersAndReadersAreServedDuringAWipe(t *testing.T) {
	r := newRig(t)
	erased := r.addPerson()
	r.erase(erased.id)
	wiping, done := context.WithCancel(t.Context())
	var senders errgroup.Group
	for range 2 {
		senders.Go(func() error {
			for i := 0; i < 2000 && wiping.Err() == nil; i++ {
				receipt, err := r.tryAdd(rand.Text(), toTarget)
				if err == nil {
					_, err = r.Store.Request(t.Context(), receipt.ID)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := r.Store.Wipe(t.Context())
	done()
	r.Must(senders.Wait())
	r.Must(err)
	r.wantWiped(erased.markers)
	r.wantSameAfterRebuild()
}

func TestClosingEndsAWipeThatWaitsForABackup(t *testing.T) {
	r := newRig(t)
	r.erase(r.Add("erased"))
	r.s.purging.Lock() // as a backup does
	defer r.s.purging.Unlock()
	ended := make(chan error, 1)
	go func() { ended <- r.Store.Wipe(t.Context()) }()
	testenv.Eventually(t, "the wipe to wait", func() bool { return r.s.wipes.Load() > 0 })
	r.Must(r.Store.Close())
	storetest.Equal(r.Driver, "wipes under way", r.s.wipes.Load(), 0)
	r.WantError("Wipe", <-ended, context.Canceled)
}

func TestAWipeClearsAWriteThatAKillCutOff(t *testing.T) {
	r := newRig(t)
	erased := r.addPerson()
	before := r.crash()
	r.Add("cut off", storetest.Body([]byte(erased.markers["body"]+" and more")))
	segment := r.s.journal.Segments()[0]
	content, err := os.ReadFile(r.s.journal.Path(segment))
	r.Must(err)
	r.Must(os.WriteFile(filepath.Join(before, folder.JournalDir, segment.Name()), content[:len(content)-1], 0o600))

	after := rigAt(t, before)
	after.erase(erased.id)
	after.wipe()
	after.wantWiped(erased.markers)
	storetest.Equal(r.Driver, "has damaged files", after.s.HasDamagedFiles(), false)
	after.wantSameAfterRebuild()
}

func TestAWipeKeepsACopyOfADamagedSegmentAndSaysSo(t *testing.T) {
	r := newRig(t)
	erased := r.addPerson()
	other := r.Add("other", toTarget)
	r.flip(r.onlyFile(r.dir, "requests/*.req"), []byte("X-User"))
	r.erase(erased.id)
	r.wipe()
	r.wantWiped(erased.markers)
	storetest.Equal(r.Driver, "has damaged files", r.s.HasDamagedFiles(), true)
	r.Must(r.s.checkSuspects(false))
	storetest.Equal(r.Driver, "lost events", r.s.TakeFindings().Gone, nil)
	r.wantSameAfterRebuild()
	r.wantBody(other, "other")
}

func TestNothingIsWipedWhileTheIndexIsDamaged(t *testing.T) {
	r := newRig(t)
	other := r.Add("other", toTarget)
	erased := r.addPerson()
	r.erase(erased.id)
	r.Reopen()
	r.flip(r.onlyFile(r.dir, "*.sst"), []byte("job.done"))
	r.WantError("Wipe", r.Store.Wipe(t.Context()), badgerdb.ErrDamaged)
	r.maintain() // the writer may have woken while the wipe still kept it from rebuilding
	r.wantRebuilt()
	r.wipe()
	r.wantWiped(erased.markers)
	r.wantBody(other, "other")
}

func TestAWipedRequestIsNeverDeliveredIfDamageCostsItsErasure(t *testing.T) {
	r := newRig(t)
	id := r.Add("pending", toTarget)
	r.sealSegment()
	r.erase(id)
	r.wipe()
	r.Must(os.Remove(r.s.journal.Path(r.s.journal.Segments()[1])))
	r.loseIndex()
	_, err := r.Store.Request(t.Context(), id)
	r.WantError("Request", err, inbox.ErrDamaged)
}

func TestNeitherARejectionNorATargetsLastErrorOutlivesAnErasure(t *testing.T) {
	r := newRig(t)
	erased := r.addPerson()
	refused := storetest.NewRejection(erased.mark("rejection"), 1)
	r.Reject(storetest.Roomy, refused)
	failure := inbox.TargetAttempts{Target: "crm", Failures: 1, LastEvent: erased.id, LastError: erased.mark("last error")}
	r.Must(r.Store.AddUsage(t.Context(), inbox.Usage{Attempts: []inbox.TargetAttempts{failure}}))
	r.wantOnDisk(erased.markers)
	r.erase(erased.id)
	r.Must(r.Store.DeleteRejections(t.Context(), []inbox.RejectionID{refused.Rejection.ID}))
	r.wipe()
	r.wantWiped(erased.markers)
}

func TestWhatPurgeSourceDeletesIsWipedWithinTheHour(t *testing.T) {
	r := newRig(t)
	deleted := r.addCompressedPerson()
	other := r.addPerson(func(a *inbox.Arrival) { a.Event.Source = "bank" })
	now := epoch.Add(2 * time.Hour)
	r.purgeSource(now, 1)
	before := r.content()
	r.s.wipeIfDue(now, now.Add(time.Minute))
	r.wantOnDisk(deleted.markers)
	next := r.s.wipeIfDue(now, now)
	r.wantWiped(deleted.markers)
	r.wantOnDisk(other.markers)
	if !next.After(now) {
		t.Errorf("the next wipe is due at %v", next)
	}
	r.wantContent(before)
	r.wantSameAfterRebuild()
}
