package storetest

import (
	"time"

	"github.com/postern-gateway/postern/inbox"
)

// expiry is just past the retention of what arrived at Epoch.
var expiry = Epoch.Add(Retention + time.Millisecond)

var purging = []behaviour{
	{"an event and its key go when the retention is over", func(d *Driver) {
		delivered, unrouted := d.Add("a", To(Target), named("job", "wh")), d.Add("b")
		young := d.Add("c", At(Epoch.Add(time.Second)))
		d.Finish(inbox.Delivered, Epoch.Add(Day), d.Claim(Epoch, delivered)...)
		d.Purge(Epoch.Add(Retention), 0)
		d.WantDuplicate(delivered, "a")

		d.Purge(expiry, 2)
		d.wantGone(delivered)
		d.wantGone(unrouted)
		Equal(d, "events", d.List(inbox.Filter{}), []inbox.ID{young})
		Equal(d, "by subject", d.List(inbox.Filter{Subject: "job"}), nil)
		Equal(d, "the young event's body", string(d.Request(young).Body), "body of c")
		d.Add("a", At(expiry))
	}},
	{"a pending event never expires", func(d *Driver) {
		retry, waiting, partly := d.Add("a", InOrder("k")), d.Add("b", InOrder("k")), d.Add("c", To(Target, "audit"))
		jobs := d.Claim(Epoch, retry, partly)
		d.Finish(inbox.Pending, Epoch, jobs[0])
		d.Finish(inbox.Delivered, Epoch, jobs[1])
		d.Add("unrouted", Body(Noise(1<<16)))
		late := Epoch.Add(100 * Retention)
		d.Purge(late, 1)
		d.Reopen()
		for key, id := range map[string]inbox.ID{"a": retry, "b": waiting, "c": partly} {
			d.WantDuplicate(id, key)
			Equal(d, "body", string(d.Request(id).Body), "body of "+key)
		}
		d.Finish(inbox.Delivered, late, d.Claim(late, retry)...)
		d.Purge(late, 1)
		d.Claim(late, waiting)
	}},
	{"a dead delivery stays a full retention after it died", func(d *Driver) {
		id := d.Add("a", To(Target))
		d.Finish(inbox.Dead, Epoch.Add(3*Day), d.Claim(Epoch, id)...)
		end := d.Event(id).Deliveries[0].EndedAt.Add(Retention)
		Equal(d, "the end of its retention", end, Epoch.Add(3*Day+time.Second+Retention))
		d.Purge(end, 0)
		d.WantCounts(0, 1)
		d.Purge(end.Add(time.Millisecond), 1)
		Equal(d, "targets", len(d.Targets()), 0)
	}},
	{"a changed retention applies to what is stored", func(d *Driver) {
		d.Add("a")
		d.Add("b", At(Epoch.Add(9*Day)))
		now := Epoch.Add(10 * Day)
		d.purgeWith(30*Day, now, 0)
		d.purgeWith(2*Day, now, 1)
		d.purgeWith(time.Hour, now, 1)
	}},
	{"a key outlives its event while its window is open", func(d *Driver) {
		signed := Signed(Epoch, 2*Retention)
		id := d.Add("a", signed)
		d.Purge(expiry, 1)
		d.Reopen()
		d.Purge(Epoch.Add(2*Retention), 0)
		d.WantDuplicate(id, "a", signed)
		d.Purge(Epoch.Add(2*Retention+time.Second), 0)
		d.Add("a", Signed(Epoch.Add(2*Retention), time.Hour))
	}},
	{"a retry that was signed afresh extends its key's life", func(d *Driver) {
		id := d.Add("a", Signed(Epoch, 8*Day))
		d.Purge(expiry, 1)
		afresh := Signed(expiry, 8*Day)
		d.WantDuplicate(id, "a", afresh)
		d.Purge(Epoch.Add(9*Day), 0)
		d.WantDuplicate(id, "a", afresh)
	}},
	{"a widened window does not let a forgotten event in again", func(d *Driver) {
		d.Add("a", Signed(Epoch, time.Hour))
		d.Purge(expiry, 1)
		for _, step := range []func(){func() {}, d.Reopen, d.migrate} {
			step()
			_, err := d.Store.Add(d.Context(), NewArrival("a", At(expiry), Signed(Epoch, 30*Day)))
			d.WantError("the replay", err, inbox.ErrForgotten)
		}
		d.Add("newer", At(expiry), Signed(Epoch.Add(time.Second), 30*Day))
		d.Add("unsigned", At(expiry))
		d.Add("a", At(expiry), Signed(Epoch, 30*Day), from("bank"))
	}},
}

// purgeSource purges the source "shop" with a retention of a day, which must delete the wanted number of events.
func (d *Driver) purgeSource(now time.Time, want int) {
	d.Helper()
	purged, err := d.Store.PurgeSource(d.Context(), "shop", now, Day, Retention)
	d.Must(err)
	Equal(d, "events purged", purged, want)
}

// sourceExpiry is just past the retention that purgeSource gives to what arrived at Epoch.
var sourceExpiry = Epoch.Add(Day + time.Millisecond)

var purgingASource = []behaviour{
	{"only its own expired events go", func(d *Driver) {
		old, other, young := d.Add("a", named("job", "wh")), d.Add("a", from("bank")), d.Add("b", atSecond(1))
		d.purgeSource(Epoch.Add(Day), 0)
		d.purgeSource(sourceExpiry, 1)
		d.nowAndLater(func() {
			d.wantGone(old)
			Equal(d, "events", d.List(inbox.Filter{}), []inbox.ID{young, other})
			Equal(d, "by subject", d.List(inbox.Filter{Subject: "job"}), nil)
			Equal(d, "the other source's body", string(d.Request(other).Body), "body of a")
		})
		d.purgeSource(sourceExpiry.Add(time.Second), 1)
	}},
	{"what was pending or dead goes in a later call", func(d *Driver) {
		dead, pending := d.Add("a", To(Target)), d.Add("b", To(Target))
		d.Finish(inbox.Dead, anHourLater, d.ClaimBy(inbox.Claim{Target: Target, Max: 1, Now: Epoch}, dead)...)
		d.Add("c", atSecond(1))
		d.purgeSource(sourceExpiry.Add(time.Minute), 1)
		d.WantCounts(1, 1)
		d.purgeSource(sourceExpiry.Add(2*time.Hour), 1)
		d.WantCounts(1, 0)
		d.Cancel(sourceExpiry.Add(2*time.Hour), pending)
		d.purgeSource(sourceExpiry.Add(3*time.Hour), 1)
		Equal(d, "events", d.List(inbox.Filter{}), nil)
	}},
	{"keys stay for the inbox's retention, or until their windows close", func(d *Driver) {
		signed := Signed(Epoch, 2*Retention)
		plain, wide := d.Add("a", saying("first")), d.Add("b", signed)
		d.purgeSource(sourceExpiry, 2)
		d.nowAndLater(func() {
			d.purgeSource(Epoch.Add(Retention), 0)
			d.Purge(Epoch.Add(Retention), 0)
			d.wantReceipt(inbox.Receipt{ID: plain, Content: inbox.DigestOf("", "first")}, "a")
		})
		d.Purge(expiry.Add(time.Second), 0)
		d.Add("a", At(expiry))
		d.WantDuplicate(wide, "b", signed)
	}},
	{"a signed request is a duplicate while its key stays, and forgotten afterwards", func(d *Driver) {
		signed := Signed(Epoch, time.Hour)
		id := d.Add("a", signed)
		d.purgeSource(sourceExpiry, 1)
		d.WantDuplicate(id, "a", signed)
		d.Add("signed as early", signed, At(sourceExpiry))
		d.Purge(expiry.Add(time.Second), 0)
		_, err := d.Store.Add(d.Context(), NewArrival("a", At(expiry), signed))
		d.WantError("the replay", err, inbox.ErrForgotten)
	}},
}
