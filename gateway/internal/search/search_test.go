package search

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore"
)

func TestTextIsFoundInAnyCaseAndBehindEscapes(t *testing.T) {
	for _, c := range []struct {
		text, body string
		found      bool
	}{
		{text: "ada@example.com", body: `{"email":"Ada@Example.COM"}`, found: true},
		{text: "ΟΔΥΣΣΕΥΣ", body: `{"name":"οδυσσευς"}`, found: true},
		{text: "josé", body: `{"name":"JOS\u00C9"}`, found: true},
		{text: "a😀b", body: `{"name":"a\ud83d\ude00b"}`, found: true},
		{text: "https://a.test/b", body: `{"url":"https:\/\/a.test\/b"}`, found: true},
		{text: `o"neil é`, body: `{"Message":"{\"name\":\"O\\\"Neil \\u00e9\"}"}`, found: true},
		{text: "ada lovelace", body: `name=Ada+Lovelace&x=%`, found: true},
		{text: "+15550100", body: `From=%2B15550100`, found: true},
		{text: "josé@a.test", body: `payload=%7B%22e%22%3A%22jos%5Cu00e9%40a.test%22%7D`, found: true},
		{text: "ada+shop@a.test", body: `{"url":"https://a.test/?e=ada+shop%40a.test"}`, found: true},
		{text: "Smith & Co", body: `<name>Smith &amp; Co</name>`, found: true},
		{text: "a b", body: `{"sum":"a+b"}`},
		{text: "a.c", body: `{"name":"abc"}`},
		{text: "é", body: `{"cut":"\u00e`},
	} {
		text, err := ParseText(c.text)
		if err != nil || text.IsIn([]byte(c.body)) != c.found {
			t.Errorf("%s in %s: want %t (%v)", c.text, c.body, c.found, err)
		}
	}
}

func FuzzATextIsFoundInABodyThatHoldsIt(f *testing.F) {
	for _, seed := range []string{`\`, `\u12`, `\ud83d\u`, `%4`, `<&#x`, "\xff"} {
		f.Add(seed, "é")
	}
	f.Fuzz(func(t *testing.T, around, wanted string) {
		text, err := ParseText(wanted)
		if err != nil {
			return
		}
		text.IsIn([]byte(around)) // it must not panic on a broken escape
		if !text.IsIn([]byte(around + " " + wanted + " " + around)) {
			t.Errorf("%q is not found between %q", wanted, around)
		}
	})
}

func TestAnOldEventIsOnTheFirstPageIfTheTextIsItsSubject(t *testing.T) {
	store, err := badgerstore.Open(badgerstore.Options{Path: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = store.Close() }() // the folder is thrown away
	for i, c := range []struct{ subject, body string }{{"cus_1", "{}"}, {"a", `"cus_1"`}, {"b", "{}"}, {"c", "{}"}} {
		at := time.Now().Add(time.Duration(i-10) * time.Second).UTC().Truncate(time.Millisecond)
		event := inbox.Event{ID: inbox.NewID(at), Source: "shop", Subject: c.subject, Time: at, ReceivedAt: at}
		if _, err := store.Add(t.Context(), &inbox.Arrival{Event: event, Request: inbox.Request{Body: []byte(c.body)}, DedupeKey: c.subject}); err != nil {
			t.Fatal(err)
		}
	}
	s := New(store, func() *config.Config { return new(config.Config) })
	s.pageTime, s.siftPerWorker = 0, 1 // each page ends after one event
	s.spareProcessors.Lock()
	q := Query{Filter: inbox.Filter{Limit: 10}}
	q.Text, _ = ParseText("cus_1")
	var pages []string
	for more := true; more; {
		page, err := s.Page(t.Context(), q)
		if err != nil {
			t.Fatal(err)
		}
		var subjects []string
		for _, e := range page.Events {
			subjects = append(subjects, e.Subject)
		}
		pages = append(pages, strings.Join(subjects, " "))
		more = page.Cursor() != nil && q.SetCursor(*page.Cursor())
	}
	if want := []string{"cus_1", "", "a", ""}; !slices.Equal(pages, want) {
		t.Errorf("the pages: got %q, want %q", pages, want)
	}
}
