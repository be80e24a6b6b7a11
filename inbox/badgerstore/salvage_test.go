package badgerstore

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

func TestEveryAcknowledgedEventSurvivesACrash(t *testing.T) {
	t.Parallel()
	unfinished := newEntry(&envelope{}, bytes.Repeat([]byte("x"), 100))
	appendToJournal := func(tail []byte) func(*rig, string, []inbox.ID) {
		return func(r *rig, dir string, _ []inbox.ID) {
			path := r.onlyFile(dir, journalDir, "*")
			content, err := os.ReadFile(path)
			r.Must(err)
			r.Must(os.WriteFile(path, append(content, tail...), 0o600))
		}
	}
	addEmpty := func(name string) func(*rig, string, []inbox.ID) {
		return func(r *rig, dir string, _ []inbox.ID) { r.Must(os.WriteFile(filepath.Join(dir, name), nil, 0o600)) }
	}
	for name, c := range map[string]struct {
		harm   func(r *rig, dir string, ids []inbox.ID)
		logged string
	}{
		"and nothing else":         {harm: func(*rig, string, []inbox.ID) {}},
		"with an empty memtable":   {harm: addEmpty("00009.mem")},
		"with an empty value log":  {harm: addEmpty("000009.vlog")},
		"with an empty segment":    {harm: addEmpty(filepath.Join(journalDir, "0000000002.req"))},
		"in the middle of a frame": {harm: appendToJournal(unfinished.head[:5])},
		"in the middle of a body":  {harm: appendToJournal(append(bytes.Clone(unfinished.head), "xx"...))},
		"with zeros for a tail":    {harm: appendToJournal(make([]byte, 4096))},
		"with zeros for a body": {
			harm:   appendToJournal(append(bytes.Clone(unfinished.head), make([]byte, 100)...)),
			logged: "skipped a damaged request",
		},
		"with damage to Badger's log": {
			harm:   func(r *rig, dir string, ids []inbox.ID) { r.flip(r.onlyFile(dir, "*.mem"), ids[2][:]) },
			logged: "events=3",
		},
	} {
		t.Run(name, func(t *testing.T) {
			live := newRig(t)
			var ids []inbox.ID
			for i := range 5 {
				ids = append(ids, live.Add(strconv.Itoa(i), storetest.InOrder("k")))
			}
			dir := live.crash()
			c.harm(live, dir, ids)

			r := rigAt(t, dir)
			r.wantLogged(c.logged)
			ids = append(ids, r.Add("5", storetest.InOrder("k")))
			r.Reopen()
			r.WantCounts(len(ids), 0)
			for i, id := range ids {
				storetest.Equal(r.Driver, "type", r.Event(id).Type, "job.done")
				r.WantDuplicate(id, strconv.Itoa(i))
				r.wantBody(id, strconv.Itoa(i))
				r.Finish(inbox.Delivered, epoch, r.Claim(epoch, id)...)
			}
			r.Purge(expiry, len(ids))
			storetest.Equal(r.Driver, "segments left", r.segments(), nil)
		})
	}
}

// crashBeforeCommit returns the folder as it is when the next batch has synced its journal alone.
func (r *rig) crashBeforeCommit(write func()) string {
	reached, release := r.journalSync.holdOnce(r.T)
	done := make(chan struct{})
	go func() {
		defer close(done)
		write()
	}()
	<-reached
	dir := r.crash()
	release()
	<-done
	return dir
}

func TestARequestThatGotNoAnswerIsTakenUp(t *testing.T) {
	live := newRig(t)
	var receipt inbox.Receipt
	r := rigAt(t, live.crashBeforeCommit(func() { receipt, _ = live.tryAdd("a", toTarget) }))
	r.wantLogged("events=1")
	r.WantDuplicate(receipt.ID, "a")
	r.Claim(epoch, receipt.ID)
}

func TestACrashWhileThePurgeMovesARequestKeepsOneEvent(t *testing.T) {
	live := newRig(t)
	id := live.Add("owed", toTarget)
	live.Add("filler", storetest.Body(make([]byte, 4096)))
	r := rigAt(t, live.crashBeforeCommit(func() { _, _ = live.Store.Purge(t.Context(), expiry, storetest.Retention) }))
	r.Purge(expiry, 0)
	storetest.Equal(r.Driver, "segments", r.segments(), []int64{2})
	storetest.Equal(r.Driver, "events", r.List(inbox.Filter{}), []inbox.ID{id})
	r.Claim(epoch, id)
	r.wantBody(id, "owed")
}

func TestACrashDoesNotBringBackWhatIsDeliveredOrPurged(t *testing.T) {
	live := newRig(t)
	live.Add("purged")
	id := live.Add("delivered", toTarget, storetest.At(expiry))
	live.Finish(inbox.Delivered, expiry, live.Claim(expiry, id)...)
	live.Purge(expiry, 1)
	r := rigAt(t, live.crash())
	storetest.Equal(r.Driver, "events", r.List(inbox.Filter{}), []inbox.ID{id})
	r.Claim(expiry)
}

func (r *rig) segments() []int64 {
	segments, err := r.s.journal.segments()
	r.Must(err)
	return segments
}
