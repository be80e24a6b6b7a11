package badgerstore

import (
	"bytes"
	"crypto/rand"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
)

// A person has an event with a random marker in each place that an erasure must clear.
type person struct {
	id      inbox.ID
	markers map[string]string // by place
}

func (p *person) mark(place string) string {
	p.markers[place] = rand.Text()
	return p.markers[place]
}

// addPerson stores an event that is dead after three attempts and a replay, and whose object came at the second attempt.
func (r *rig) addPerson(options ...storetest.Option) *person {
	r.Helper()
	return r.addPersonWith(func(marker string) []byte { return []byte(marker) }, options...)
}

// addPersonWith has content make the body and the object from their markers.
func (r *rig) addPersonWith(content func(marker string) []byte, options ...storetest.Option) *person {
	r.Helper()
	p := &person{markers: map[string]string{}}
	routing := inbox.Routing{
		Destinations: []inbox.Destination{{Target: "crm"}},
		RuleErrors:   []inbox.RuleError{{Rule: "dedupe", Message: p.mark("rule error")}},
		RuleNotes:    []inbox.RuleError{{Rule: "dedupe", Message: p.mark("rule note")}},
	}
	p.id = r.Add(rand.Text(), append(options, func(a *inbox.Arrival) {
		a.Event.Subject, a.Event.DeliveryID, a.Routing = p.mark("subject"), p.mark("delivery id"), routing
		a.Request = inbox.Request{Header: http.Header{"X-User": {p.mark("header")}}, Query: p.mark("query"), Body: content(p.mark("body"))}
	}, storetest.Thin)...)
	event := r.Event(p.id)
	claimFetch := func() inbox.FetchJob {
		jobs, _, err := r.Store.ClaimFetches(r.Context(), inbox.FetchClaim{Source: event.Source, Max: 1, Now: event.ReceivedAt})
		r.Must(err)
		storetest.Equal(r.Driver, "claimed fetches", len(jobs), 1)
		return jobs[0]
	}
	failed := storetest.FailedFetch(claimFetch(), event.ReceivedAt)
	failed.State.Error = p.mark("fetch error")
	r.FinishFetches(failed)
	fetched := storetest.Fetched(claimFetch(), content(p.mark("object")))
	fetched.State.Error = failed.State.Error // so that the marker lasts as long as the others
	r.FinishFetches(fetched)
	p.markers["hash of the subject"] = string(schema.NameKeyPrefix(p.markers["subject"])[1:])
	r.Replay(p.id, routing)
	for i, status := range []inbox.Status{inbox.Pending, inbox.Pending, inbox.Dead} {
		job := r.ClaimBy(inbox.Claim{Target: "crm", Max: 1, Now: epoch, Early: true}, p.id)[0]
		result := storetest.ResultOf(job, status, epoch)
		result.Attempt.Response, result.Attempt.Error = p.mark("answer "+strconv.Itoa(i)), "EOF" // which is shorter than "erased"
		if i > 0 {
			result.Attempt.Error = p.mark("error " + strconv.Itoa(i))
		}
		r.Must(r.Store.Finish(r.Context(), "crm", []inbox.Result{result}))
	}
	return p
}

// found returns the places whose markers are in a file outside damaged/, in a compressed body, or in any version of any of the index's keys.
func (r *rig) found(markers map[string]string) (places []string) {
	r.Helper()
	search := func(data []byte) {
		for place, marker := range markers {
			if bytes.Contains(data, []byte(marker)) {
				places = append(places, place)
			}
		}
	}
	r.Must(filepath.WalkDir(r.dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == folder.DamagedDir {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() {
			var content []byte
			content, err = os.ReadFile(path)
			search(trimZeros(content))
		}
		return folder.IgnoreNotExist(err) // Badger deletes files in the background; the scan below sees what they held
	}))
	r.Must(r.s.view(func(index reader) error { // a table stores only the part of a key that differs from an earlier one
		for item := range index.scan(badger.IteratorOptions{AllVersions: true}, nil) {
			value, err := item.ValueCopy(nil)
			if err != nil {
				return err
			}
			search(append(item.KeyCopy(nil), value...))
		}
		return nil
	}))
	search(r.decompressedBodies())
	slices.Sort(places)
	return slices.Compact(places)
}

func (r *rig) wantOnDisk(markers map[string]string) {
	r.Helper()
	storetest.Equal(r.Driver, "markers on disk", len(r.found(markers)), len(markers))
}

func (r *rig) wantWiped(markers map[string]string) {
	r.Helper()
	storetest.Equal(r.Driver, "markers on disk", r.found(markers), nil)
}
