package badgerstore

import (
	"crypto/rand"
	"os"
	"strings"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/journal"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

// compressedBytes returns the body of an entry as it is in its file, and fails unless that is compressed.
func (r *rig) compressedBytes(at journal.Location) []byte {
	r.Helper()
	entry, err := r.s.journal.Read(at)
	r.Must(err)
	storetest.Equal(r.Driver, "compressed", entry.Body.IsCompressed(), true)
	content, err := os.ReadFile(r.pathOf(at))
	r.Must(err)
	return content[at.Offset+at.Size-entry.Body.Size() : at.Offset+at.Size]
}

func (r *rig) pathOf(at journal.Location) string {
	r.Helper()
	for _, segment := range r.s.journal.Segments() {
		if segment.Number == at.Segment {
			return r.s.journal.Path(segment)
		}
	}
	r.Fatalf("there is no segment %d", at.Segment)
	return ""
}

func (r *rig) locations(id inbox.ID) (request, object journal.Location) {
	r.Helper()
	rec, err := r.s.load(id)
	r.Must(err)
	return rec.RequestAt, rec.ObjectAt
}

// decompressedBodies returns the content of the journal's compressed bodies, which a search of its files would miss.
func (r *rig) decompressedBodies() (all []byte) {
	r.Helper()
	for _, segment := range r.s.journal.Segments() {
		if segment.Format1 {
			continue
		}
		r.Must(r.s.journal.Scan(segment, 0, -1, func(p *journal.Piece) error {
			if p.State != journal.Intact {
				return nil
			}
			entry, err := r.s.journal.Read(p.At)
			if err != nil || !entry.Body.IsCompressed() {
				return err
			}
			plain, err := entry.Body.Bytes()
			all = append(all, plain...)
			return err
		}))
	}
	return all
}

// addCompressedPerson is addPerson with a body and an object that are compressed. Their compressed bytes are markers too,
// since those give the content away even where no entry is left to say that they are compressed.
func (r *rig) addCompressedPerson() *person {
	r.Helper()
	p := r.addPersonWith(func(marker string) []byte { return []byte(strings.Repeat(marker+rand.Text()+rand.Text(), 50)) })
	request, object := r.locations(p.id)
	for place, at := range map[string]journal.Location{"compressed body": request, "compressed object": object} {
		stored := r.compressedBytes(at)
		p.markers["start of the "+place], p.markers["end of the "+place] = string(stored[:40]), string(stored[len(stored)-24:])
	}
	return p
}

// wantCompressed fails unless an event's request and object are compressed and whole, and its job has the whole size.
func (r *rig) wantCompressed(id inbox.ID, body, object []byte) {
	r.Helper()
	requestAt, objectAt := r.locations(id)
	r.compressedBytes(requestAt)
	r.compressedBytes(objectAt)
	storetest.Equal(r.Driver, "body", r.Request(id).Body, body)
	r.WantObject(id, string(object))
	if size := r.Claim(expiry, id)[0].Size; size < int64(len(body)) || size > int64(len(body))+1000 {
		r.Fatalf("the job of a body of %d bytes has size %d", len(body), size)
	}
}

func TestBodiesStayCompressedThroughARebuildAPurgeAndABackup(t *testing.T) {
	r := newRig(t)
	body, object := storetest.Compressible("body"), storetest.Compressible("object")
	id := r.Add("kept", toTarget, storetest.Thin, storetest.Body(body))
	r.Fetch(id, string(object))
	r.Add("expired", storetest.Body(storetest.Noise(20_000)))
	r.wantSameAfterRebuild()
	r.wantCompressed(id, body, object)

	before, _ := r.locations(id)
	r.Purge(expiry, 1)
	if request, object := r.locations(id); request.Segment == before.Segment || object.Segment == before.Segment {
		t.Fatal("the purge has not copied the request and the object")
	}
	r.s.TakeFindings() // which report an index that the test has removed
	r.wantSameAfterRebuild()
	r.wantCompressed(id, body, object)

	restored := rigAt(t, t.TempDir())
	r.Must(restored.Store.Import(t.Context(), storetest.Yield(r.Export(), nil)))
	restored.wantCompressed(id, body, object)
}

func TestADamagedCompressedBodyCostsOnlyItselfAndAResendReplacesIt(t *testing.T) {
	r := newRig(t)
	body, object := storetest.Compressible("damaged"), storetest.Compressible("object")
	id := r.Add("damaged", toTarget, storetest.Thin, storetest.Body(body))
	r.Fetch(id, string(object))
	other := r.Add("other", storetest.Body(storetest.Compressible("other")))
	at, _ := r.locations(id)
	r.flip(r.pathOf(at), r.compressedBytes(at)[5:]) // in the size that it states

	_, err := r.Store.Request(t.Context(), id)
	r.WantError("Request", err, inbox.ErrDamaged)
	storetest.Equal(r.Driver, "events that are gone", goneIDs(r.repair()), []inbox.ID{id})
	storetest.Equal(r.Driver, "the other body", r.Request(other).Body, storetest.Compressible("other"))

	_, err = r.tryAdd("damaged", storetest.Body(body))
	r.Must(err)
	r.loseIndex()
	r.wantCompressed(id, body, object)
}
