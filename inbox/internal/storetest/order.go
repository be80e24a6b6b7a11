package storetest

import "github.com/postern-gateway/postern/inbox"

var ordering = []behaviour{
	{"a key holds across retries and a reopen", func(d *Driver) {
		a, b, c := d.Add("a", InOrder("k")), d.Add("b", InOrder("k")), d.Add("c", InOrder("k"))
		Equal(d, "the second waits", d.Event(b).Deliveries[0].Waiting, true)
		d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, a)...)
		d.Claim(Epoch)
		d.Reopen()
		d.Claim(Epoch)
		for _, id := range []inbox.ID{a, b, c} {
			d.Finish(inbox.Delivered, retryDue, d.Claim(retryDue, id)...)
		}
		d.Claim(retryDue, d.Add("after the line emptied", InOrder("k")))
	}},
	{"a stuck key blocks no other, nor what has no key", func(d *Driver) {
		d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, d.Add("a", InOrder("stuck")))...)
		d.Add("b", InOrder("stuck"))
		d.Claim(Epoch, d.Add("c", InOrder("other")), d.Add("d", InOrder("")), d.Add("e", InOrder("")))
		d.WantCounts(5, 0)
	}},
	{"a key is per target", func(d *Driver) {
		d.Add("a", InOrder("k"))
		id := d.Add("b", func(a *inbox.Arrival) { a.Routing.Destinations = []inbox.Destination{{Target: "audit", OrderKey: "k"}} })
		d.ClaimBy(inbox.Claim{Target: "audit", Max: 9, Now: Epoch}, id)
	}},
	{"a dead delivery frees its key, once", func(d *Driver) {
		a, b := d.Add("a", InOrder("k")), d.Add("b", InOrder("k"))
		d.Add("c", InOrder("k"))
		died := d.Finish(inbox.Dead, Epoch, d.Claim(Epoch, a)...)
		d.Must(d.Store.Finish(d.Context(), Target, died))
		d.Claim(Epoch, b)
	}},
	{"neither an early claim nor hastening jumps the line", func(d *Driver) {
		a := d.Add("a", InOrder("k"))
		d.Add("b", InOrder("k"))
		d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, a)...)
		d.Must(d.Store.Hasten(d.Context(), Target, Epoch))
		d.ClaimBy(inbox.Claim{Target: Target, Max: 9, Now: Epoch, Early: true}, a)
	}},
}
