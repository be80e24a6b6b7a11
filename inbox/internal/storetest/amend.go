package storetest

import (
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// amendmentOf gives a recorded result another end.
func amendmentOf(r inbox.Result, status inbox.Status, due time.Time) inbox.Amendment {
	a := inbox.Amendment{Result: r, WasDue: r.Due}
	a.Lease, a.Status, a.Due, a.Attempt.Error = 0, status, due, "amended"
	return a
}

func (d *Driver) amend(want []bool, amendments ...inbox.Amendment) {
	d.Helper()
	got, err := d.Store.Amend(d.Context(), Target, amendments)
	d.Must(err)
	Equal(d, "amended", got, want)
}

var amending = []behaviour{
	{"an amendment replaces the attempt, lasts, and frees the order key", func(d *Driver) {
		a, b := d.Add("a", InOrder("k")), d.Add("b", InOrder("k"))
		done := amendmentOf(d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, a)...)[0], inbox.Delivered, time.Time{})
		d.Reopen()
		d.amend([]bool{true, false}, done, done)
		d.Reopen()
		Equal(d, "attempts", d.Attempts(a, Target), []inbox.Attempt{done.Attempt})
		d.WantCounts(1, 0)
		d.Claim(Epoch.Add(Day), b)
	}},
	{"an amendment can move the retry, or end in death", func(d *Driver) {
		a, b := d.Add("a", To(Target)), d.Add("b", To(Target))
		results := d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, a, b)...)
		d.Claim(Epoch)
		d.amend([]bool{true, true}, amendmentOf(results[0], inbox.Pending, Epoch), amendmentOf(results[1], inbox.Dead, time.Time{}))
		d.amend([]bool{false}, amendmentOf(results[0], inbox.Delivered, time.Time{}))
		d.WantCounts(1, 1)
		d.Claim(Epoch, a)
	}},
	{"an amendment comes too late once the delivery has moved on", func(d *Driver) {
		a, b := d.Add("a", To(Target)), d.Add("b", To(Target))
		results := d.Finish(inbox.Pending, Epoch, d.Claim(Epoch, a, b)...)
		d.Replay(b, routedTo(Target))
		jobs := d.Claim(retryDue, b, a)
		late := []inbox.Amendment{amendmentOf(results[0], inbox.Delivered, time.Time{}), amendmentOf(results[1], inbox.Delivered, time.Time{})}
		d.amend([]bool{false, false}, late...)
		d.Finish(inbox.Pending, Epoch, jobs...)
		unknown := late[0]
		unknown.Event = inbox.NewID(Epoch)
		d.amend([]bool{false, false, false}, append(late, unknown)...)
		d.WantCounts(2, 0)
	}},
}
