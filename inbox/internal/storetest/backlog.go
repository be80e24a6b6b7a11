package storetest

import (
	"time"

	"github.com/postern-gateway/postern/inbox"
)

func (d *Driver) wantOldest(want time.Time) {
	d.Helper()
	Equal(d, "the oldest that is owed", d.Targets()[Target].OldestPending, want)
}

var backlog = []behaviour{
	{"the oldest that is owed may be in flight, due later, waiting or replayed", func(d *Driver) {
		first, second, third := Epoch.Add(time.Millisecond), Epoch.Add(time.Hour), Epoch.Add(Day)
		d.Add("for another", To("audit"), At(Epoch.Add(-Day)))
		a, b, c := d.Add("a", To(Target), At(first)), d.Add("b", To(Target), At(second)), d.Add("c", InOrder("k"), At(third))
		jobs := d.Claim(third, a, b, c)
		d.wantOldest(first)
		d.Finish(inbox.Dead, third, jobs[0])
		d.Finish(inbox.Pending, third, jobs[1])
		d.wantOldest(second)
		d.Replay(a, NewArrival("", InOrder("k")).Routing)
		d.wantOldest(first)
		d.Reopen()
		d.wantOldest(first)
		d.Finish(inbox.Delivered, third, d.Claim(third, c)...)
		d.Finish(inbox.Delivered, third, d.Claim(third.Add(time.Hour), a, b)...)
		d.wantOldest(time.Time{})
	}},
	{"among those of one second, the oldest is at most a second early", func(d *Driver) {
		late := Epoch.Add(900 * time.Millisecond)
		jobs := d.Claim(Epoch, d.Add("late", To(Target), At(late)), d.Add("early", To(Target)))
		d.wantOldest(Epoch)
		d.Finish(inbox.Delivered, late, jobs[1])
		if got := d.Targets()[Target].OldestPending; got.After(late) || late.Sub(got) > time.Second {
			d.Fatalf("the oldest that is owed arrived at %v, not at %v", late, got)
		}
	}},
}
