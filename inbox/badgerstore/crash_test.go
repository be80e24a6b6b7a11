package badgerstore

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

// crashBeforeCommit returns the folder as it is when the next batch has written its journal alone.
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

func (r *rig) edit(path string, change func([]byte) []byte) {
	r.Helper()
	content, err := os.ReadFile(path)
	r.Must(errors.Join(err, os.WriteFile(path, change(content), 0o600)))
}

func TestEveryAcknowledgedEventSurvivesACrash(t *testing.T) {
	t.Parallel()
	type harm func(r *rig, dir string, acknowledged int)
	// The journal ends in one more event, which was never acknowledged.
	tear := func(tail func(entry []byte) []byte) harm {
		return func(r *rig, dir string, acknowledged int) {
			r.edit(r.onlyFile(dir, folder.JournalDir, "*"), func(content []byte) []byte {
				return append(content[:acknowledged:acknowledged], tail(content[acknowledged:])...)
			})
		}
	}
	cleanly := tear(func([]byte) []byte { return nil })
	addEmpty := func(name string) harm {
		return func(r *rig, dir string, acknowledged int) {
			cleanly(r, dir, acknowledged)
			r.Must(os.WriteFile(filepath.Join(dir, name), nil, 0o600))
		}
	}
	const skipped = "an unfinished write"
	small := []byte("body of torn")
	for name, c := range map[string]struct {
		harm   harm
		logged string
		torn   []byte // the body of the last event
	}{
		"and nothing else":         {harm: cleanly},
		"with an empty memtable":   {harm: addEmpty("00009.mem")},
		"with an empty value log":  {harm: addEmpty("000009.vlog")},
		"with an empty segment":    {harm: addEmpty(filepath.Join(folder.JournalDir, "0000000002-00c0ffee.req"))},
		"in the middle of a frame": {tear(func(entry []byte) []byte { return entry[:5] }), skipped, small},
		"in the middle of a body":  {tear(func(entry []byte) []byte { return entry[:len(entry)-3] }), skipped, small},
		"in a compressed body":     {tear(func(entry []byte) []byte { return entry[:len(entry)-30] }), skipped, storetest.Compressible("body of torn")},
		"with zeros for a tail":    {tear(func([]byte) []byte { return make([]byte, 4096) }), skipped, small},
		"with zeros for a body": {tear(func(entry []byte) []byte {
			return bytes.Replace(entry, []byte("body of torn"), make([]byte, len("body of torn")), 1)
		}), skipped, small},
		"with damage to Badger's log": {func(r *rig, dir string, acknowledged int) {
			cleanly(r, dir, acknowledged)
			r.flip(r.onlyFile(dir, "*.mem"), r.List(inbox.Filter{})[4][:])
		}, "entries=4", small},
	} {
		t.Run(name, func(t *testing.T) {
			live := newRig(t)
			var ids []inbox.ID
			for i := range 5 {
				ids = append(ids, live.Add(strconv.Itoa(i), inOrder))
			}
			large := storetest.Compressible("body of large")
			compressed := live.Add("large", storetest.Body(large))
			acknowledged, err := live.s.journal.Size(live.s.journal.Segments()[0])
			live.Must(err)
			dir := live.crashBeforeCommit(func() { _, _ = live.tryAdd("torn", storetest.At(expiry), storetest.Body(c.torn)) })
			c.harm(live, dir, int(acknowledged))

			r := rigAt(t, dir)
			r.wantLogged(c.logged)
			ids = append(ids, r.Add("5", inOrder))
			r.wantSound()
			r.loseIndex()
			r.WantCounts(len(ids), 0)
			storetest.Equal(r.Driver, "the compressed body", r.Request(compressed).Body, large)
			for i, id := range ids {
				r.WantDuplicate(id, strconv.Itoa(i))
				r.wantBody(id, strconv.Itoa(i))
				r.Finish(inbox.Delivered, epoch, r.Claim(epoch, id)...)
			}
			r.Purge(expiry, len(ids)+1)
			r.wantNoFileToHold("body of")
		})
	}
}

// wantSound fails if the store has found damage, or finds any now.
func (r *rig) wantSound() {
	r.Helper()
	found, err := r.s.Verify(r.Context())
	r.Must(err)
	found.Events = 0
	storetest.Equal(r.Driver, "findings", merged(found, r.s.TakeFindings()), inbox.Findings{})
}

func (r *rig) wantNoFileToHold(text string) {
	r.Helper()
	for _, segment := range r.s.journal.Segments() {
		content, err := os.ReadFile(r.s.journal.Path(segment))
		r.Must(err)
		if bytes.Contains(content, []byte(text)) {
			r.Fatalf("%s still holds %q", segment.Name(), text)
		}
	}
	if bytes.Contains(r.decompressedBodies(), []byte(text)) {
		r.Fatalf("a compressed body still holds %q", text)
	}
}

func TestARequestThatGotNoAnswerIsRecovered(t *testing.T) {
	live := newRig(t)
	var receipt inbox.Receipt
	r := rigAt(t, live.crashBeforeCommit(func() { receipt, _ = live.tryAdd("a", toTarget) }))
	r.wantLogged("entries=1")
	r.WantDuplicate(receipt.ID, "a")
	r.Claim(epoch, receipt.ID)
}

func TestAnIndexThatAPowerCutHasSetBackCatchesUp(t *testing.T) {
	r := newRig(t)
	first := r.Add("first", inOrder)
	behind := r.crash()
	r.Finish(inbox.Delivered, epoch, r.Claim(epoch, first)...)
	r.Replay(r.Add("second", inOrder), storetest.NewArrival("", storetest.To("audit")).Routing)
	r.Must(r.Store.SetPaused(r.Context(), "audit", true))
	r.FillWithFetches("thin", epoch)
	r.Must(os.RemoveAll(filepath.Join(behind, folder.JournalDir)))
	r.Must(os.CopyFS(filepath.Join(behind, folder.JournalDir), os.DirFS(filepath.Join(r.dir, folder.JournalDir))))

	after := rigAt(t, behind)
	after.wantLogged(caughtUp)
	after.wantContent(r.content())
	after.wantSound()
}

// A power cut just after Badger starts a new log can keep that log and lose the end of the old one.
func TestAHoleBetweenTwoLogsLosesNothing(t *testing.T) {
	r := newRig(t)
	firstLog := r.onlyFile(r.dir, "*.mem")
	var beforeHole, cut string
	long := func(a *inbox.Arrival) { a.Event.Type = strings.Repeat("x", 100<<10) }
	for added := 0; cut == ""; added++ {
		if added == 40 { // this copy stands for what the kernel has written out
			beforeHole = r.crash()
		}
		r.Add(strconv.Itoa(added), toTarget, long)
		if logs := folder.FilesWithExt(r.dir, ".mem"); logs[len(logs)-1].Name() != filepath.Base(firstLog) {
			cut = r.crash()
		}
	}
	newLogs := folder.FilesWithExt(cut, ".mem")
	newLog := newLogs[len(newLogs)-1].Name()
	r.Must(os.Rename(filepath.Join(cut, newLog), filepath.Join(beforeHole, newLog)))
	r.Must(os.RemoveAll(filepath.Join(beforeHole, folder.JournalDir)))
	r.Must(os.Rename(filepath.Join(cut, folder.JournalDir), filepath.Join(beforeHole, folder.JournalDir)))

	after := rigAt(t, beforeHole)
	after.wantLogged("commits are missing")
	after.wantContent(r.content())
}

func TestACrashAtAnyStepOfAPurgeKeepsWhatIsPendingAndBringsNothingBack(t *testing.T) {
	live := newRig(t)
	id := live.Add("pending", toTarget, storetest.Body(storetest.Compressible("pending")))
	live.Finish(inbox.Pending, epoch, live.Claim(epoch, id)...)
	live.Finish(inbox.Pending, epoch, live.Claim(expiry, id)...)
	live.Finish(inbox.Delivered, epoch, live.Claim(epoch, live.Add("delivered", toTarget, storetest.Body(storetest.Noise(1<<14))))...)
	live.FillWithFetches("thin", epoch)
	live.Must(live.Store.SetPaused(t.Context(), "audit", true))
	folders := live.crashAtEveryStep(t)
	live.Purge(expiry, 1)
	for i, dir := range *folders {
		for _, lost := range []bool{false, true} {
			t.Run(strconv.Itoa(i), func(t *testing.T) {
				copied := t.TempDir()
				live.Must(copyLiveFolder(dir, copied))
				r := rigAt(t, copied)
				r.wantSound()
				if lost {
					r.loseIndex()
				}
				_, err := r.Store.Purge(t.Context(), expiry, storetest.Retention)
				r.Must(err)
				r.wantContent(live.content())
				r.wantNoFileToHold(string(storetest.Noise(1 << 14)))
			})
		}
	}
}
