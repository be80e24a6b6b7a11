package badgerstore

import (
	"os"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

var inOrder = storetest.InOrder("k")

func TestADamagedRequestIsNeverReturned(t *testing.T) {
	t.Parallel()
	for name, harm := range map[string]func(r *rig, segment string){
		"in its body":   func(r *rig, segment string) { r.flip(segment, []byte("body of bad")) },
		"in its header": func(r *rig, segment string) { r.flip(segment, []byte("text/plain")) },
		"cut short":     func(r *rig, segment string) { r.Must(os.Truncate(segment, 40)) },
		"missing":       func(r *rig, segment string) { r.Must(os.Remove(segment)) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			bad := r.Add("bad", toTarget)
			r.Reopen()
			harm(r, r.onlyFile(r.dir, journalDir, "*"))
			r.Reopen()
			good := r.Add("good", toTarget, storetest.At(expiry))

			_, err := r.Store.Request(t.Context(), bad)
			r.WantError("Request", err, inbox.ErrDamaged)
			r.Claim(epoch, bad, good)
			r.wantBody(good, "good")
			items := r.Export()
			storetest.Equal(r.Driver, "exported as damaged", items[0], &inbox.Item{Damaged: bad})
			storetest.Equal(r.Driver, "exported whole", items[1].Event.Event.ID, good)
		})
	}
}

func TestADamagedRecordIsReportedWhileItsLineGoesOn(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]func(r *rig, first, second inbox.ID) (bad inbox.ID){
		"while queued": func(r *rig, first, second inbox.ID) inbox.ID {
			r.damage(eventKey(first))
			r.Claim(epoch)
			r.Finish(inbox.Delivered, epoch, r.Claim(epoch, second)...)
			return first
		},
		"while in flight": func(r *rig, first, second inbox.ID) inbox.ID {
			jobs := r.Claim(epoch, first)
			r.damage(eventKey(first))
			r.Finish(inbox.Pending, epoch, jobs...)
			r.Claim(epoch)
			r.Finish(inbox.Delivered, epoch, r.Claim(epoch, second)...)
			return first
		},
		"while waiting": func(r *rig, first, second inbox.ID) inbox.ID {
			r.damage(eventKey(second))
			r.Finish(inbox.Delivered, epoch, r.Claim(epoch, first)...)
			return second
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			first, second, last := r.Add("a", inOrder), r.Add("b", inOrder), r.Add("c", inOrder)
			bad := test(r, first, second)
			r.wantLogged(bad.String())
			r.Claim(epoch, last)
			storetest.Equal(r.Driver, "pending", r.Targets()[storetest.Target].Pending, 1)

			_, err := r.Store.Event(t.Context(), bad)
			r.WantError("Event", err, inbox.ErrDamaged)
			storetest.Equal(r.Driver, "events listed", len(r.List(inbox.Filter{})), 2)
			r.Purge(expiry, 1)
			_, err = r.Store.Event(t.Context(), bad)
			r.WantError("Event after the purge", err, inbox.ErrNotFound)
			r.wantBody(last, "c")
		})
	}
}

func TestADamagedLineStrandsNobody(t *testing.T) {
	r := newRig(t)
	line := lineKey(inbox.DigestOf(storetest.Target, "k"))
	ids := []inbox.ID{r.Add("a", inOrder), r.Add("b", inOrder), r.Add("c", inOrder)}
	r.damage(line)
	for _, id := range append(ids, r.Add("d", inOrder)) {
		r.damage(line)
		r.Finish(inbox.Delivered, epoch, r.Claim(epoch, id)...)
	}
	r.wantLogged("made again")
	r.Claim(epoch, r.Add("e", inOrder))
}

func TestADamagedDedupeKeyLetsTheEventIn(t *testing.T) {
	r := newRig(t)
	id := r.Add("a")
	r.damage(dedupeKey(inbox.DigestOf(r.Event(id).Source, "a")))
	r.WantDuplicate(r.Add("a"), "a")
	r.wantLogged("a dedupe key is damaged")
}

func TestADamagedCountGetsNoSegmentDeleted(t *testing.T) {
	r := newRig(t)
	id := r.Add("owed", toTarget)
	r.Add("expired")
	r.damage(tallyKey(segmentUse(1)))
	r.Reopen()
	r.wantLogged("a count in the inbox is damaged")
	r.Purge(epoch, 0)
	r.Purge(expiry, 1)
	r.wantBody(id, "owed")
}
