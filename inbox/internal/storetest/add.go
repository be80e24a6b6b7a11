package storetest

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"net/http"
	"slices"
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
