package storetest

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

var replaying = []behaviour{
	{"many are replayed in the order given, past those that are gone", func(d *Driver) {
		a, b := d.Add("a"), d.Add("b", At(Epoch.Add(time.Second)))
		inOrder := NewArrival("", InOrder("k")).Routing
		got, err := d.Store.ReplayAll(d.Context(), []inbox.Replay{
			{Event: b, Routing: inOrder}, {Event: inbox.NewID(Epoch), Routing: inOrder}, {Event: a, Routing: inOrder}, {Event: a, Routing: routedTo("audit")},
		})
		d.Must(err)
		d.Reopen()
		first := d.Event(a)
		first.Replays, first.Deliveries = 1, first.Deliveries[:1]
		Equal(d, "the answer", got, []inbox.Event{d.Event(b), {}, first, d.Event(a)})
		d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, b)...)
		d.Claim(Epoch, a)
	}},
	{"more are replayed than one transaction holds", func(d *Driver) {
		var targets []string
		for i := range 50 {
			targets = append(targets, strconv.Itoa(i))
		}
		replays := slices.Repeat([]inbox.Replay{{Event: d.Add("a"), Routing: routedTo(targets...)}}, 400)
		got, err := d.Store.ReplayAll(d.Context(), replays)
		d.Must(err)
		Equal(d, "events", len(got), len(replays))
		for i, e := range got {
			Equal(d, "replays", e.Replays, i+1)
		}
	}},
	{"a cancelled bulk replay does nothing", func(d *Driver) {
		ctx, cancel := context.WithCancel(d.Context())
		cancel()
		got, err := d.Store.ReplayAll(ctx, []inbox.Replay{{Event: d.Add("a"), Routing: routedTo(Target)}})
		d.WantError("ReplayAll", err, context.Canceled)
		Equal(d, "events", got, nil)
		d.WantCounts(0, 0)
	}},
	{"a delivery that has ended starts again and keeps its history", func(d *Driver) {
		for _, status := range []inbox.Status{inbox.Delivered, inbox.Dead} {
			id := d.Add(string(status), To(Target))
			first := d.Finish(status, Epoch, d.Claim(Epoch, id)...)[0].Attempt
			e := d.Replay(id, routedTo(Target))
			Equal(d, "the answer", e, d.Event(id))
			Equal(d, "deliveries", e.Deliveries, []inbox.Delivery{{Target: Target, Status: inbox.Pending, Replay: 1, Last: first}})
			d.WantCounts(1, 0)
			second := d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, id)...)[0].Attempt
			Equal(d, "attempts", d.Attempts(id, Target), []inbox.Attempt{first, second})
		}
	}},
	{"today's routing adds targets and leaves the others alone", func(d *Driver) {
		id := d.Add("a", To(Target), func(a *inbox.Arrival) { a.Routing.RuleErrors = []inbox.RuleError{{Rule: "old"}} })
		d.Finish(inbox.Dead, Epoch, d.Claim(Epoch, id)...)
		want := d.Event(id)
		want.Replays, want.Routes, want.RuleErrors = 1, []string{"new"}, nil
		want.Deliveries = append(want.Deliveries, inbox.Delivery{Target: "audit", Status: inbox.Pending, Replay: 1})

		routing := routedTo("audit")
		routing.Routes = []string{"new"}
		Equal(d, "event", d.Replay(id, routing), want)
		d.Claim(Epoch)
		d.ClaimBy(inbox.Claim{Target: "audit", Max: 9, Now: Epoch}, id)
	}},
	{"a retry becomes due at once, and only once", func(d *Driver) {
		id := d.Add("a", To(Target))
		d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, id)...)
		d.Replay(id, routedTo(Target))
		d.WantCounts(1, 0)
		d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, id)...)
		d.Claim(retryDue)
	}},
	{"an attempt in flight ends first and decides nothing", func(d *Driver) {
		id := d.Add("a", To(Target))
		jobs := d.Claim(Epoch, id)
		d.Replay(id, routedTo(Target))
		d.Claim(Epoch)
		overtaken := d.Finish(inbox.Delivered, Epoch, jobs...)[0].Attempt
		Equal(d, "the replay's delivery", d.Claim(Epoch, id)[0].Delivery,
			inbox.Delivery{Target: Target, Status: inbox.Pending, Replay: 1, Last: overtaken})
	}},
	{"a waiting delivery keeps its place, and an ended one goes to the back", func(d *Driver) {
		a, b, c, e := d.Add("a", InOrder("k")), d.Add("b", InOrder("k")), d.Add("c", InOrder("k")), d.Add("e", InOrder("k"))
		d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, a)...)
		for _, id := range []inbox.ID{a, c} {
			d.Replay(id, NewArrival("", InOrder("k")).Routing)
		}
		for _, id := range []inbox.ID{b, c, e, a} {
			d.Finish(inbox.Delivered, Epoch, d.Claim(Epoch, id)...)
		}
		d.WantCounts(0, 0)
	}},
}
