package badgerstore

import (
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/health"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/testenv"
)

// addFetched stores an event with a pending delivery, and its object.
func (r *rig) addFetched(key string) inbox.ID {
	r.Helper()
	id := r.Add(key, toTarget, storetest.Thin)
	r.Fetch(id, "object of "+key)
	return id
}

// names reports whether a problem names the event.
func names(found inbox.Findings, id inbox.ID) bool {
	return slices.ContainsFunc(found.Problems, func(problem string) bool { return strings.Contains(problem, id.String()) })
}

func TestAFolderTakesTheNewestFormatOnlyWithWhatAnOlderPosternWouldDrop(t *testing.T) {
	t.Parallel()
	importing := func(item *inbox.Item) func(*rig) {
		return func(r *rig) { r.Must(r.Store.Import(r.Context(), storetest.Yield([]*inbox.Item{item}, nil))) }
	}
	compressed := storetest.Body(storetest.Compressible("a"))
	thin := storetest.NewArrival("a").Event
	thin.Object.Status = inbox.ObjectPending
	for name, c := range map[string]struct {
		write func(*rig)
		want  int
	}{
		"a plain event":                   {func(r *rig) { r.Add("a", toTarget) }, 2},
		"a fetch":                         {func(r *rig) { r.Add("a", storetest.Thin) }, 3},
		"a record":                        {func(r *rig) { r.SetRecord("kind", "name", "value") }, 3},
		"a body that does not shrink":     {func(r *rig) { r.Add("a", storetest.Body(storetest.Noise(8000))) }, 2},
		"a compressed body":               {func(r *rig) { r.Add("a", compressed) }, 4},
		"a compressed object":             {func(r *rig) { r.Fetch(r.Add("a", storetest.Thin), string(storetest.Compressible("a"))) }, 4},
		"a fetch after a compressed body": {func(r *rig) { r.Add("a", compressed); r.Reopen(); r.Add("b", storetest.Thin) }, 4},
		"an imported fetch":               {importing(&inbox.Item{Event: &inbox.WholeEvent{Event: thin}}), 3},
		"an imported record":              {importing(&inbox.Item{Record: &inbox.Record{Value: []byte("value")}}), 3},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			c.write(r)
			r.Reopen()
			content, err := os.ReadFile(filepath.Join(r.dir, folder.FormatFile))
			r.Must(err)
			storetest.Equal(r.Driver, "format", string(content), folder.FormatText(c.want))
		})
	}
}

func TestADamagedObjectIsNamedAndCostsOnlyItself(t *testing.T) {
	t.Parallel()
	flip := func(r *rig, segment string) { r.flip(segment, []byte("object of bad")) }
	for name, harm := range map[string]func(r *rig, segment string){
		"in an active segment": flip,
		"with the index lost":  func(r *rig, segment string) { flip(r, segment); r.loseIndex() },
		"in a missing segment": func(r *rig, segment string) { r.Must(os.Remove(segment)); r.Reopen() },
		"in a retired segment": func(r *rig, segment string) {
			r.Must(r.s.rewriteAndRetireAll(r.Context()))
			flip(r, strings.TrimSuffix(segment, ".req")+".old")
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			bad := r.Add("bad", toTarget, storetest.Thin)
			r.sealSegment()
			r.Fetch(bad, "object of bad")
			r.sealSegment()
			good := r.addFetched("good")
			harm(r, r.s.journal.Path(r.s.journal.Segments()[1]))

			check := func() {
				r.WantNoObject(bad, inbox.ErrDamaged)
				r.wantBody(bad, "bad")
				r.WantObject(good, "object of good")
				whole := r.content().items[bad.String()].Event
				storetest.Equal(r.Driver, "exported", []any{whole.ObjectDamaged, whole.Event.Object.Reason}, []any{true, inbox.ReasonDamaged})
			}
			check()
			r.s.TakeFindings()
			r.Must(r.s.checkSuspects(false)) // the failed read has asked for it
			found := r.s.TakeFindings()
			if !names(found, bad) || names(found, good) || len(found.Gone) > 0 || found.Rebuilt {
				t.Fatalf("got %+v", found)
			}
			r.wantSameAfterRebuild()
			check()
			r.Claim(epoch, bad, good)
			r.ClaimFetches(expiry)
		})
	}
}

func TestVerifyAndRepairNameADamagedObjectInAClosedFolder(t *testing.T) {
	r := newRig(t)
	bad := r.addFetched("bad")
	r.Must(r.Store.Close())
	r.flip(r.onlyFile(r.dir, folder.JournalDir, "*"), []byte("object of bad"))
	options := Options{Path: r.dir, Logger: slog.New(slog.DiscardHandler)}
	wantNamed := func(found inbox.Findings, err error) {
		t.Helper()
		if err != nil || !names(found, bad) || len(found.Gone) > 0 {
			t.Fatalf("got %+v, %v", found, err)
		}
	}
	wantNamed(Verify(t.Context(), options))
	r.Must(removeIndex(r.dir))
	wantNamed(Verify(t.Context(), options))
	wantNamed(Repair(t.Context(), options))
	found, err := Verify(t.Context(), options)
	r.Must(err)
	storetest.Equal(r.Driver, "findings after the repair", found, inbox.Findings{Events: 1})
}

func TestTheAuditFindsAMissingFetchOrRecord(t *testing.T) {
	t.Parallel()
	for _, prefix := range []string{string(schema.FetchPrefix), string(schema.NamedRecordPrefix)} {
		t.Run(prefix, func(t *testing.T) {
			r := newRig(t)
			r.FillWithFetches("thin", epoch)
			want := r.content()
			r.dropFirstKey(prefix)
			_, err := r.s.Verify(t.Context())
			r.Must(err)
			r.wantRebuilt()
			r.wantContent(want)
		})
	}
}

func TestAKillWhileAResultIsWrittenLeavesItsFetchPendingOrItsObjectWhole(t *testing.T) {
	live := newRig(t)
	id := live.Add("a", toTarget, storetest.Thin)
	result := storetest.Fetched(live.ClaimFetches(epoch, id)[0], []byte("the object"))
	killed := live.crashBeforeCommit(func() { _ = live.Store.FinishFetches(t.Context(), []inbox.FetchResult{result}) })
	rec, err := live.s.load(id)
	live.Must(err)
	end := rec.ObjectAt.End().Offset()
	for name, size := range map[string]int64{"in the object": end - 3, "after the object": end, "in the state": end + 50, "after both": -1} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			testenv.Must(t, copyLiveFolder(killed, dir))
			if size >= 0 {
				testenv.Must(t, os.Truncate(live.onlyFile(dir, folder.JournalDir, "*"), size))
			}
			r := rigAt(t, dir)
			if size >= 0 {
				r.Claim(epoch)
				r.Fetch(id, "the object")
			}
			r.WantObject(id, "the object")
			r.Claim(epoch, id)
			r.wantSound()
		})
	}
}

func TestAResultThatFailedToCommitIsRecordedOnce(t *testing.T) {
	forEachCommitFault(t, func(r *rig, commit *faultPoint) {
		id := r.Add("a", toTarget, storetest.Thin)
		results := []inbox.FetchResult{storetest.FailedFetch(r.ClaimFetches(epoch, id)[0], epoch)}
		commit.failOnce(r.T)
		r.WantError("FinishFetches", r.Store.FinishFetches(r.Context(), results), errInjected)
		r.maintain()
		r.ClaimFetches(epoch)
		r.FinishFetches(results...)
		r.Fetch(id, "object")
		storetest.Equal(r.Driver, "attempts", r.Event(id).Object.Attempts, 2)
		r.Claim(epoch, id)
	})
}

func TestFetchesFinishOnALowDiskButNoObjectFillsIt(t *testing.T) {
	r := newRig(t)
	large, small, gone := r.Add("large", toTarget, storetest.Thin), r.Add("small", toTarget, storetest.Thin), r.Add("gone", toTarget, storetest.Thin)
	jobs := r.ClaimFetches(epoch, large, small, gone)
	object := string(storetest.Noise(2 << 20))
	results := []inbox.FetchResult{storetest.Fetched(jobs[0], []byte(object)), storetest.Fetched(jobs[1], []byte("small")), storetest.GivenUp(jobs[2])}
	r.free.Store(2*badgerdb.MemtableSize + roomForPurge + 1<<20)
	r.WantError("FinishFetches", r.Store.FinishFetches(t.Context(), results), health.ErrNoSpace)
	r.WantError("Ready", r.Store.Ready(), health.ErrNoSpace)
	r.SetRecord("position", "shop", "while the disk is low")
	r.WantNoObject(large, inbox.ErrNotFound)
	r.WantObject(small, "small")
	r.Claim(epoch, small, gone)

	r.free.Store(testReserve - 1)
	r.FinishFetches(results...)
	r.WantObject(large, object)
	r.Claim(epoch, large)
}

func TestThePurgeCopiesAnObjectThatIsNeededAndFreesTheOthers(t *testing.T) {
	r := newRig(t)
	kept := r.Add("kept", toTarget, storetest.Thin, storetest.Body(storetest.Noise(4096)))
	r.sealSegment()
	r.Fetch(kept, "object of kept")
	r.Fetch(r.Add("expired", storetest.Thin), "object of expired"+string(storetest.Noise(3400)))
	for i := range 3 {
		r.SetRecord("position", "shop", "position "+strconv.Itoa(i))
	}
	r.Purge(expiry, 1)
	r.wantNoFileToHold("object of expired")
	r.wantNoFileToHold("position 1")
	storetest.Equal(r.Driver, "segments, of which the first has only the request", r.segments(), []int64{1, 3})
	r.wantSameAfterRebuild()
	r.WantObject(kept, "object of kept")
	r.WantRecords("position", map[string]string{"shop": "position 2"})

	r.Finish(inbox.Delivered, expiry, r.Claim(expiry, kept)...)
	r.Purge(expiry, 1)
	r.wantNoFileToHold("object of")
}

func TestAWipeReachesTheObjectsOfASourcesOwnRetentionAndNoLateResultIsWritten(t *testing.T) {
	r := newRig(t)
	r.Fetch(r.Add("purged", storetest.Thin), "the purged object")
	erased := r.Add("erased", storetest.Thin)
	job := r.ClaimFetches(epoch, erased)[0]
	r.erase(erased)
	r.purgeSource(expiry, 2)
	r.wantOnDisk(map[string]string{"purged": "the purged object"})
	r.wipe()
	r.FinishFetches(storetest.Fetched(job, []byte("the late object")))
	r.wantWiped(map[string]string{"purged": "the purged object", "late": "the late object"})

	erased = r.Add("only erased", storetest.Thin)
	job = r.ClaimFetches(epoch, erased)[0]
	r.erase(erased)
	r.wipe()
	r.FinishFetches(storetest.FailedFetch(job, epoch), storetest.Fetched(job, []byte("the late object")))
	r.wantWiped(map[string]string{"error": storetest.Person, "late": "the late object"})
	r.wantSameAfterRebuild()
}
