package search

import (
	"bytes"
	"compress/gzip"
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore"
)

func FuzzFoldingIsTheSameAsLetterByLetter(f *testing.F) {
	for b := range 256 {
		f.Add([]byte{'a', 'Z', byte(b), '@', '[', '`', '{', byte(b), 'A', 'z', byte(b)})
	}
	f.Add([]byte("The Kelvin sign \u212a, a long \u017f, İ and ΟΔΥΣΣΕΥΣ, then ASCII AGAIN \xe2\x84"))
	f.Fuzz(func(t *testing.T, text []byte) {
		want := bytes.Map(func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }, text)
		if got := appendFolded(nil, text); !bytes.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// hide puts a word into an arrival, in one of the ways in which a search can meet it.
func hide(t *testing.T, a *inbox.Arrival, word string, way int) {
	asJSON := []byte(`{"name":` + strconv.QuoteToASCII(word) + `}`)
	switch r := &a.Request; way {
	case 0:
		r.Body = []byte(strings.ToUpper(word))
	case 1:
		r.Body = asJSON
	case 2:
		r.Body, r.InForm = []byte("payload="+url.QueryEscape(string(asJSON))), true
	case 3:
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, err := w.Write(asJSON)
		must(t, errors.Join(err, w.Close()))
		r.Body, r.Gzipped = packed.Bytes(), true
	case 4:
		r.Body = append(bytes.Repeat([]byte("stored compressed "), 300), asJSON...)
	case 5:
		r.Query = "name=" + url.QueryEscape(word)
	case 6:
		r.Header = map[string][]string{"X-Name": {word}} // where no search looks
	case 7:
		a.Event.Subject = word
	case 8:
		a.Event.DeliveryID = word
	case 9:
		a.Fetch, a.Event.Outcome = true, word // which becomes its object
	case 10:
		r.Body = []byte("to be damaged " + word)
	}
}

func TestASearchForTextFindsWhatReadingEachEventFinds(t *testing.T) {
	const count, ways = 600, 12
	dir, ctx, random := t.TempDir(), t.Context(), rand.New(rand.NewPCG(1, 2))
	store, err := badgerstore.Open(badgerstore.Options{Path: dir, Logger: slog.New(slog.DiscardHandler)})
	must(t, err)
	defer func() { _ = store.Close() }() // the folder is thrown away

	words, start := []string{"josé", "ada+shop@a.test", `o"neil`}, time.Now().Add(-time.Hour).UTC().Truncate(time.Millisecond)
	arrivals := make([]inbox.Arrival, count)
	var erasures []inbox.Erasure
	for i := range arrivals {
		at := start.Add(time.Duration(i+random.IntN(100)) * time.Millisecond) // so the journal's order is not that of the ids
		arrivals[i] = inbox.Arrival{Event: inbox.Event{ID: inbox.NewID(at), Source: "shop", Time: at, ReceivedAt: at}, DedupeKey: strconv.Itoa(i)}
		hide(t, &arrivals[i], words[random.IntN(len(words))], random.IntN(ways))
		if random.IntN(20) == 0 {
			erasures = append(erasures, inbox.Erasure{Event: arrivals[i].Event.ID})
		}
	}
	_, err = store.AddAll(ctx, arrivals)
	must(t, err)
	jobs, _, err := store.ClaimFetches(ctx, inbox.FetchClaim{Source: "shop", Max: count, Now: time.Now()})
	must(t, err)
	var results []inbox.FetchResult
	const unfetched = 5
	for _, job := range jobs[unfetched:] {
		state := inbox.ObjectState{Status: inbox.ObjectFetched, Attempts: 1, EndedAt: start}
		results = append(results, inbox.FetchResult{Event: job.Event.ID, Lease: job.Lease, State: state, Object: []byte(job.Event.Outcome)})
	}
	must(t, store.FinishFetches(ctx, results))
	_, err = store.Erase(ctx, erasures, start)
	must(t, errors.Join(err, store.Wipe(ctx)))
	damageBodies(t, dir, "to be damaged")

	all, err := store.List(ctx, inbox.Filter{Limit: count})
	must(t, err)
	s := New(store, func() *config.Config { return new(config.Config) })
	s.siftPerWorker = 100
	for _, word := range words {
		var q Query
		must(t, q.Set("q", word, start))
		var got, want, wantDamaged []inbox.ID
		wantUnfetched := 0
		for _, e := range all.Events {
			selected, err := s.Selects(ctx, &q, &e)
			must(t, unlessLost(err))
			switch {
			case selected:
				want = append(want, e.ID)
			case errors.Is(err, inbox.ErrDamaged):
				wantDamaged = append(wantDamaged, e.ID)
			case e.Object.Status == inbox.ObjectPending:
				wantUnfetched++
			}
		}
		unsearched, err := s.Each(ctx, q, func(e *inbox.Event) error {
			got = append(got, e.ID)
			return nil
		})
		must(t, err)
		if !slices.Equal(got, want) || !slices.Equal(unsearched.Damaged, wantDamaged) || len(want) < count/6 || len(wantDamaged) == 0 {
			t.Errorf("%s: got %d events and %d damaged, want %d and %d", word, len(got), len(unsearched.Damaged), len(want), len(wantDamaged))
		}
		if unsearched.Unfetched != wantUnfetched || wantUnfetched == 0 {
			t.Errorf("%s: got %d events whose objects are not yet fetched, want %d", word, unsearched.Unfetched, wantUnfetched)
		}
	}
}

// damageBodies changes a byte wherever the journal holds a marker.
func damageBodies(t *testing.T, dir, marker string) {
	paths, err := filepath.Glob(filepath.Join(dir, "requests", "*.req"))
	must(t, err)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		must(t, err)
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		must(t, err)
		_, err = file.Write(bytes.ReplaceAll(content, []byte(marker), []byte("X"+marker[1:])))
		must(t, errors.Join(err, file.Close()))
	}
}

func TestTheBulkSearchInflatesNoBody(t *testing.T) {
	text, err := ParseText("ada")
	must(t, err)
	var zipped inbox.Arrival
	hide(t, &zipped, "bob", 3)
	if !text.mayBeIn(zipped.Request) {
		t.Error("a body that its sender compressed was ruled out, so it was inflated")
	}
}
