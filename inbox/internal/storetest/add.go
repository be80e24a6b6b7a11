package storetest

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

var adding = []behaviour{
	{"every field of an event survives a reopen", func(d *Driver) {
		a := NewArrival("a", To(Target, "audit"))
		a.Event.Subject, a.Event.Outcome, a.Event.DeliveryID = "job-1", "failed", "wh_1"
		a.Event.Secret = "00c0ffee"
		a.Event.Time = time.Date(9999, 1, 2, 3, 4, 5, 6000, time.UTC)
		a.Routing.Routes = []string{"paid", "all"}
		a.Routing.RuleErrors = []inbox.RuleError{{Rule: "dedupe", Message: "it failed"}}
		want := a.Event
		want.Routes, want.RuleErrors = a.Routing.Routes, a.Routing.RuleErrors
		want.Deliveries = []inbox.Delivery{{Target: Target, Status: inbox.Pending}, {Target: "audit", Status: inbox.Pending}}

		_, err := d.Store.Add(d.Context(), a)
		d.Must(err)
		Equal(d, "event", d.Event(want.ID), want)
		d.Reopen()
		Equal(d, "event after a reopen", d.Event(want.ID), want)
	}},
	{"a duplicate gets the first id and changes nothing", func(d *Driver) {
		id := d.Add("a", To(Target))
		d.WantDuplicate(id, "a", To(Target, "audit"), Body([]byte("other")))
		d.Reopen()
		d.WantDuplicate(id, "a", To(Target))
		Equal(d, "events", d.List(inbox.Filter{}), []inbox.ID{id})
		Equal(d, "body", string(d.Request(id).Body), "body of a")
		Equal(d, "targets", d.Targets(), map[string]inbox.TargetState{Target: {Pending: 1, OldestPending: Epoch}})
	}},
	{"racing duplicates make one event", func(d *Driver) {
		receipts := make([]inbox.Receipt, 64)
		d.race(len(receipts), func(i int) (err error) {
			receipts[i], err = d.Store.Add(d.Context(), NewArrival("a", To(Target)))
			return err
		})
		id, counts := receipts[0].ID, map[inbox.Receipt]int{}
		for _, receipt := range receipts {
			counts[receipt]++
		}
		Equal(d, "receipts", counts, map[inbox.Receipt]int{{ID: id}: 1, {ID: id, Duplicate: true}: 63})
		d.Claim(Epoch, id)
	}},
	{"dedupe is per source", func(d *Driver) {
		first, second := d.Add("bc", from("a")), d.Add("bc", from("b"))
		d.Add("c", from("ab"))
		d.WantDuplicate(first, "bc", from("a"))
		d.WantDuplicate(second, "bc", from("b"))
	}},
	{"a dedupe key may be long and hold any bytes", func(d *Driver) {
		long := strings.Repeat("\x00\xff", 1<<16)
		id := d.Add(long + "a")
		d.Add(long + "b")
		d.WantDuplicate(id, long+"a")
	}},
	{"an arrival without a dedupe key is refused", func(d *Driver) {
		if _, err := d.Store.Add(d.Context(), NewArrival("")); err == nil {
			d.Fatal("it was taken")
		}
	}},
	{"requests are kept byte for byte", func(d *Driver) {
		large := make([]byte, 33<<20)
		_, _ = rand.NewChaCha8([32]byte{}).Read(large) // it cannot fail
		header := http.Header{"X-Twice": {"b", "a"}, "X-Odd": {"\xff\xfe"}, "X-Empty": {""}}
		bodies := map[string][]byte{"nul": {0, 'a', 0}, "not UTF-8": {0xc3, 0x28, 0xff}, "empty": nil, "33 MiB": large}
		ids := map[string]inbox.ID{}
		for _, name := range slices.Sorted(maps.Keys(bodies)) {
			ids[name] = d.Add(name, func(a *inbox.Arrival) {
				a.Request = inbox.Request{Header: header, Body: bodies[name], Gzipped: true, InForm: true}
			})
		}
		d.Reopen()
		for name, body := range bodies {
			got := d.Request(ids[name])
			Equal(d, name+": the body is the same", bytes.Equal(got.Body, body), true)
			Equal(d, name+": header", got.Header, header)
			Equal(d, name+": gzipped and in a form", got.Gzipped && got.InForm, true)
		}
	}},
	{"a sender's text may be long and hold any bytes, and its time be any", func(d *Driver) {
		noise := make([]byte, 20_000)
		_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
		for _, odd := range []string{"a\x00b", "\xff\xc3", `\x41'"{}`, string(noise)} {
			a := NewArrival(odd, named(odd, odd), InOrder(odd))
			a.Event.Type, a.Event.Outcome, a.Event.Time = odd, odd, time.Unix(1<<50, 1).UTC()
			a.Request.Header = http.Header{odd: {odd}}
			a.Routing.Routes, a.Routing.RuleErrors = []string{odd, ""}, []inbox.RuleError{{Rule: odd, Message: odd}}
			id := d.AddAll(*a)[0].ID
			want, got := a.Event, d.Claim(Epoch, id)[0].Event
			want.Routes, want.RuleErrors = a.Routing.Routes, a.Routing.RuleErrors
			want.Deliveries = []inbox.Delivery{{Target: Target, Status: inbox.Pending, OrderKey: inbox.DigestOf(Target, odd)}}
			Equal(d, "event", got, want)
			Equal(d, "request", d.Request(id), a.Request)
			for _, f := range []inbox.Filter{{Type: odd}, {Subject: odd}, {DeliveryID: odd}} {
				Equal(d, "events", d.List(f), []inbox.ID{id})
			}
			for _, f := range []inbox.Filter{{Source: odd}, {Target: odd}, {Status: inbox.Status(odd)}, {Subject: odd + "\x00"}} {
				Equal(d, "events", d.List(f), nil)
			}
			Equal(d, "attempts", d.Attempts(id, odd), nil)
			Equal(d, "rejections", d.Rejections(inbox.RejectionFilter{Source: odd, Reason: odd}), nil)
		}
	}},
	{"the caller may reuse an arrival's memory", func(d *Driver) {
		body := []byte("first")
		id := d.Add("a", Body(body))
		clear(body)
		Equal(d, "body", string(d.Request(id).Body), "first")
	}},
	{"an unknown event is not found", func(d *Driver) { d.wantGone(inbox.NewID(Epoch)) }},
	{"a closed store neither writes nor reads, and is not ready", func(d *Driver) {
		id := d.Add("a")
		d.Must(d.Store.Ready())
		d.Must(d.Store.Close())
		_, addErr := d.Store.Add(d.Context(), NewArrival("b"))
		_, readErr := d.Store.Event(d.Context(), id)
		if readyErr := d.Store.Ready(); addErr == nil || readErr == nil || readyErr == nil {
			d.Fatalf("Add: %v; Event: %v; Ready: %v; want three errors", addErr, readErr, readyErr)
		}
	}},
}

func (d *Driver) wantGone(id inbox.ID) {
	d.Helper()
	_, err := d.Store.Event(d.Context(), id)
	d.WantError("Event", err, inbox.ErrNotFound)
	_, err = d.Store.Request(d.Context(), id)
	d.WantError("Request", err, inbox.ErrNotFound)
	_, err = d.Store.Attempts(d.Context(), id, Target)
	d.WantError("Attempts", err, inbox.ErrNotFound)
	_, err = d.Store.Replay(d.Context(), id, routedTo(Target))
	d.WantError("Replay", err, inbox.ErrNotFound)
}

// NewArrivals returns arrivals with the dedupe keys "0", "1" and so on.
func NewArrivals(count int, options ...Option) []inbox.Arrival {
	arrivals := make([]inbox.Arrival, count)
	for i := range arrivals {
		arrivals[i] = *NewArrival(strconv.Itoa(i), options...)
	}
	return arrivals
}

// AddAll stores arrivals, new or not.
func (d *Driver) AddAll(arrivals ...inbox.Arrival) []inbox.Receipt {
	d.Helper()
	receipts, err := d.Store.AddAll(d.Context(), arrivals)
	d.Must(err)
	Equal(d, "number of receipts", len(receipts), len(arrivals))
	return receipts
}

var addingAll = []behaviour{
	{"each is deduplicated on its own, also within the call", func(d *Driver) {
		to := To(Target)
		old := d.Add("old", to)
		arrivals := []inbox.Arrival{
			*NewArrival("a", to), *NewArrival("old", to), *NewArrival("a", to, Body([]byte("other"))),
			*NewArrival("a", to, from("bank")), *NewArrival("b", to, At(Epoch.Add(-time.Hour))),
		}
		a, bank, b := arrivals[0].Event.ID, arrivals[3].Event.ID, arrivals[4].Event.ID
		Equal(d, "receipts", d.AddAll(arrivals...), []inbox.Receipt{
			{ID: a}, {ID: old, Duplicate: true}, {ID: a, Duplicate: true}, {ID: bank}, {ID: b},
		})
		clear(arrivals[0].Request.Body)
		d.Reopen()
		Equal(d, "body", string(d.Request(a).Body), "body of a")
		d.WantDuplicate(b, "b")
		d.Claim(Epoch, old, a, bank, b)
	}},
	{"Known tells what Add would do, and stores nothing", func(d *Driver) {
		signed := Signed(Epoch, time.Hour)
		id := d.Add("a", signed)
		known := func(key string, options ...Option) inbox.ID {
			id, err := d.Store.Known(d.Context(), NewArrival(key, options...))
			d.Must(err)
			return id
		}
		Equal(d, "a stored key", known("a"), id)
		Equal(d, "another source's", known("a", from("bank")), inbox.ID{})
		Equal(d, "a new key", known("b"), inbox.ID{})
		d.Purge(expiry, 1)
		_, err := d.Store.Known(d.Context(), NewArrival("a", signed))
		d.WantError("a forgotten key", err, inbox.ErrForgotten)
	}},
	{"none is no error", func(d *Driver) { Equal(d, "receipts", d.AddAll(), nil) }},
	{"thousands keep their order", func(d *Driver) {
		const count = 5000
		arrivals := append(NewArrivals(count, To("audit"), InOrder("k"), named("job", "wh")), *NewArrival("0"))
		receipts := d.AddAll(arrivals...)
		var ids []inbox.ID
		for i := range count {
			ids = append(ids, arrivals[i].Event.ID)
			Equal(d, "receipt", receipts[i], inbox.Receipt{ID: ids[i]})
		}
		Equal(d, "the last receipt", receipts[count], inbox.Receipt{ID: ids[0], Duplicate: true})
		d.Reopen()
		d.WantCounts(count, 0)
		d.ClaimBy(inbox.Claim{Target: "audit", Max: count + 1, Now: Epoch}, ids...)
		for _, id := range ids[:3] {
			d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, id)...)
		}
	}},
	{"large bodies stay with their events", func(d *Driver) {
		arrivals := NewArrivals(5)
		for i := range arrivals {
			arrivals[i].Request.Body = append(Noise(5<<20), byte(i))
		}
		for i, receipt := range d.AddAll(arrivals...) {
			Equal(d, "the body is the same", slices.Equal(d.Request(receipt.ID).Body, arrivals[i].Request.Body), true)
		}
	}},
	{"racing calls store each once, whatever their order", func(d *Driver) {
		const count = 1500
		answers := make([][]inbox.Receipt, 4)
		d.race(len(answers), func(i int) (err error) {
			arrivals := NewArrivals(count, To(Target))
			if i%2 == 1 {
				slices.Reverse(arrivals)
			}
			answers[i], err = d.Store.AddAll(d.Context(), arrivals)
			return err
		})
		counts := map[inbox.Receipt]int{}
		for _, receipt := range slices.Concat(answers...) {
			counts[receipt]++
		}
		d.WantCounts(count, 0)
		ids := d.List(inbox.Filter{})
		Equal(d, "events", len(ids), count)
		for _, id := range ids {
			Equal(d, "new and duplicate", [2]int{counts[inbox.Receipt{ID: id}], counts[inbox.Receipt{ID: id, Duplicate: true}]}, [2]int{1, 3})
		}
	}},
	{"a duplicate within the call extends its key's life", func(d *Driver) {
		longer := Signed(Epoch.Add(time.Second), 2*Retention)
		id := d.AddAll(*NewArrival("a", Signed(Epoch, time.Hour)), *NewArrival("a", longer))[0].ID
		d.Purge(expiry, 1)
		d.WantDuplicate(id, "a", longer)
	}},
	{"one without a dedupe key fails the call", func(d *Driver) {
		if receipts, err := d.Store.AddAll(d.Context(), []inbox.Arrival{*NewArrival("a"), *NewArrival("")}); err == nil || receipts != nil {
			d.Fatalf("got %v, %v; want only an error", receipts, err)
		}
	}},
	{"a forgotten one ends the call, and a retry without it stores each once", func(d *Driver) {
		signed := Signed(Epoch, time.Hour)
		d.Add("forgotten", signed)
		d.Purge(expiry, 1)
		receipts, err := d.Store.AddAll(d.Context(), slices.Insert(NewArrivals(2, To(Target)), 1, *NewArrival("forgotten", To(Target), signed)))
		d.WantError("AddAll", err, inbox.ErrForgotten)
		Equal(d, "receipts", receipts, nil)
		receipts = d.AddAll(NewArrivals(2, To(Target))...)
		Equal(d, "the one behind it is a duplicate", receipts[1].Duplicate, false)
		d.Claim(Epoch, receipts[0].ID, receipts[1].ID)
	}},
}

// LargeHead gives the request 8 KB of headers and a query, as the events of one batch have.
func LargeHead(a *inbox.Arrival) {
	a.Request.Header = http.Header{"Content-Type": {"application/json"}, "X-Trace": {strings.Repeat("t", 8000), "again"}}
	a.Request.Query = "workflow=7&raw=\xff"
}

var storingRequests = []behaviour{
	{"the query and the notes of rules are kept, and a replay replaces the notes", func(d *Driver) {
		notes := []inbox.RuleError{{Rule: `route "paid"`, Message: "a number was compared with text"}}
		id := d.Add("a", func(a *inbox.Arrival) { a.Request.Query, a.Routing.RuleNotes = "job=\x001", notes })
		d.migrate()
		d.Reopen()
		Equal(d, "query", d.Request(id).Query, "job=\x001")
		Equal(d, "notes", d.Event(id).RuleNotes, notes)
		_, err := d.Store.Replay(d.Context(), id, inbox.Routing{})
		d.Must(err)
		Equal(d, "notes after a replay", d.Event(id).RuleNotes, nil)
	}},
	{"each event of a batch has the whole head, whichever of the others have gone", func(d *Driver) {
		d.Add("0") // so that the batch's first is a duplicate
		arrivals := NewArrivals(1200, LargeHead)
		stay := []int{700, 701, 1199}
		for _, i := range stay {
			To(Target)(&arrivals[i])
		}
		d.AddAll(arrivals...)
		check := func(indexes ...int) {
			for _, i := range indexes {
				Equal(d, "the request", d.Request(arrivals[i].Event.ID), arrivals[i].Request)
			}
		}
		check(1, 2, 499, 500, 501, 1199)
		d.migrate()
		check(1, 2, 499, 500, 501, 1199)
		d.Purge(expiry, 1200-len(stay))
		d.Purge(expiry.Add(time.Minute), 0)
		d.Reopen()
		check(stay...)
	}},
}
