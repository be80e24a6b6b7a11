package badgerstore

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

func TestAnEventOutlivesAnIndexThatNeverGotIt(t *testing.T) {
	r := newRig(t)
	first := r.Add("first", storetest.InOrder("k"))
	r.Must(r.Store.SetPaused(r.Context(), "other", true)) // syncs the index
	behind := r.crash()
	second := r.Add("second", storetest.InOrder("k"))
	r.Must(os.RemoveAll(filepath.Join(behind, journalDir)))
	r.Must(os.CopyFS(filepath.Join(behind, journalDir), os.DirFS(filepath.Join(r.dir, journalDir))))

	after := rigAt(t, behind)
	after.wantLogged("took up events")
	after.WantDuplicate(second, "second")
	after.Finish(inbox.Delivered, epoch, after.Claim(epoch, first)...)
	after.Claim(epoch, second)
	after.wantBody(second, "second")
}

// A power cut just after Badger starts a new log can keep that log and lose the end of the old one.
func TestAHoleBetweenTwoLogsLosesNothing(t *testing.T) {
	r := newRig(t)
	first := r.s.memtable
	var cut string
	var oldLog []byte
	var added []inbox.ID
	long := func(a *inbox.Arrival) { a.Event.Type = strings.Repeat("x", 100<<10) }
	for cut == "" {
		// This copy stands for what the kernel has written out; it lacks the batches from here on.
		if len(added) == 40 {
			var err error
			oldLog, err = os.ReadFile(memtablePath(r.dir, first))
			r.Must(err)
		}
		r.afterCommit.once(t, func() error {
			if exists(memtablePath(r.dir, first+1)) {
				cut = t.TempDir()
				return errors.Join(
					os.CopyFS(filepath.Join(cut, journalDir), os.DirFS(filepath.Join(r.dir, journalDir))),
					os.WriteFile(memtablePath(cut, first), oldLog, 0o600),
					copyInto(cut, memtablePath(r.dir, first+1), filepath.Join(r.dir, formatFile), filepath.Join(r.dir, adoptedFile)))
			}
			return nil
		})
		added = append(added, r.Add(strconv.Itoa(len(added)), toTarget, long))
	}
	if len(added) < 43 {
		t.Fatalf("the new log began after %d events, so there is no hole", len(added))
	}
	storetest.Equal(r.Driver, "the new log is adopted", r.s.memtable, first+1)

	after := rigAt(t, cut)
	after.WantCounts(len(added), 0)
	for i, id := range added {
		after.WantDuplicate(id, strconv.Itoa(i))
	}
}

func copyInto(dir string, paths ...string) error {
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err := cmp.Or(err, os.WriteFile(filepath.Join(dir, filepath.Base(path)), content, 0o600)); err != nil {
			return err
		}
	}
	return nil
}

func TestWhatTheJournalDoesNotHoldFailsWithTheIndexSync(t *testing.T) {
	signed := func(at time.Time) storetest.Option {
		return func(a *inbox.Arrival) { a.SignedAt, a.PassesUntil = at, at.Add(time.Minute) }
	}
	for name, change := range map[string]func(*rig, inbox.ID) error{
		"pause": func(r *rig, _ inbox.ID) error { return r.Store.SetPaused(r.Context(), "other", false) },
		"replay": func(r *rig, id inbox.ID) error {
			_, err := r.Store.Replay(r.Context(), id, inbox.Routing{})
			return err
		},
		"a duplicate that lengthens its key's life": func(r *rig, _ inbox.ID) error {
			_, err := r.tryAdd("a", signed(epoch.Add(time.Hour)))
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			id := r.Add("a", signed(epoch))
			r.indexSync.failOnce(t)
			r.WantError("the change", change(r, id), errInjected)
		})
	}
}

func TestAnIndexSyncThatFailsBehindAnEventStopsWritesAndLosesNothing(t *testing.T) {
	if !syncLazily {
		t.Skip("on this system every event waits for the index's sync")
	}
	r := newRig(t)
	id := r.Add("a", toTarget)
	r.indexSync.failOnce(t)
	r.upkeep()
	r.WantError("the next write", r.Store.SetPaused(r.Context(), "other", true), errInjected)
	r.WantError("Ready", r.Store.Ready(), errInjected)
	r.upkeep()
	r.WantDuplicate(id, "a")
	r.Claim(epoch, id)
}
