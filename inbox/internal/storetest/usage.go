package storetest

import (
	"time"

	"github.com/postern-gateway/postern/inbox"
)

func minute(n int) time.Time { return Epoch.Add(time.Duration(n) * time.Minute) }

func stored(source string, at, count int) inbox.Traffic {
	return inbox.Traffic{Source: source, Minute: minute(at), Stored: count}
}

func used(source, secret string, requests, at int) inbox.SecretUse {
	return inbox.SecretUse{Source: source, Secret: secret, Requests: requests, LastAt: minute(at)}
}

func (d *Driver) addUsage(u inbox.Usage) {
	d.Helper()
	d.Must(d.Store.AddUsage(d.Context(), u))
}

func (d *Driver) usage(since time.Time) inbox.Usage {
	d.Helper()
	u, err := d.Store.Usage(d.Context(), since)
	d.Must(err)
	return u
}

var counting = []behaviour{
	{"counts add up, in order, across a reopen", func(d *Driver) {
		d.addUsage(inbox.Usage{})
		Equal(d, "usage", d.usage(time.Time{}), inbox.Usage{})
		all := inbox.Traffic{Source: "shop", Minute: Epoch, Stored: 1, Duplicate: 2, Refused: 3}
		elsewhere := all
		elsewhere.Minute = Epoch.In(time.FixedZone("", 5*3600+1800))
		d.addUsage(inbox.Usage{
			Traffic: []inbox.Traffic{stored("shop", 1500, 7), all, stored("", 0, 4), all},
			Secrets: []inbox.SecretUse{used("shop", "bbbbbbbb", 1, 9), used("shop", "aaaaaaaa", 2, 1)},
		})
		d.Reopen()
		d.addUsage(inbox.Usage{
			Traffic: []inbox.Traffic{elsewhere, stored("bank", 1, 5), stored("shop", -1, 6)},
			Secrets: []inbox.SecretUse{used("shop", "bbbbbbbb", 3, 2), used("shop", "aaaaaaaa", 4, 3), used("bank", "bbbbbbbb", 5, 4)},
		})
		want := inbox.Usage{
			Traffic: []inbox.Traffic{
				stored("shop", -1, 6), stored("", 0, 4), {Source: "shop", Minute: Epoch, Stored: 3, Duplicate: 6, Refused: 9},
				stored("bank", 1, 5), stored("shop", 1500, 7),
			},
			Secrets: []inbox.SecretUse{used("bank", "bbbbbbbb", 5, 4), used("shop", "aaaaaaaa", 6, 3), used("shop", "bbbbbbbb", 4, 9)},
		}
		Equal(d, "usage", d.usage(time.Time{}), want)
		Equal(d, "from within a minute", d.usage(minute(1).Add(time.Second)), inbox.Usage{Traffic: want.Traffic[3:], Secrets: want.Secrets})
		Equal(d, "from later on", d.usage(minute(1501)), inbox.Usage{Secrets: want.Secrets})
	}},
	{"racing additions all count", func(d *Driver) {
		d.race(8, func(int) error {
			return d.Store.AddUsage(d.Context(), inbox.Usage{Traffic: []inbox.Traffic{stored("shop", 0, 1)}})
		})
		Equal(d, "traffic", d.usage(Epoch).Traffic, []inbox.Traffic{stored("shop", 0, 8)})
	}},
	{"traffic goes with the retention, and the use of secrets stays", func(d *Driver) {
		u := inbox.Usage{
			Traffic: []inbox.Traffic{stored("shop", -90, 1), stored("shop", 4, 2), stored("shop", 5, 3), stored("shop", 90, 4)},
			Secrets: []inbox.SecretUse{used("shop", "aaaaaaaa", 1, -90)},
		}
		d.addUsage(u)
		d.Purge(minute(5).Add(Retention+time.Second), 0)
		Equal(d, "usage", d.usage(time.Time{}), inbox.Usage{Traffic: u.Traffic[2:], Secrets: u.Secrets})
		d.Purge(Epoch.Add(9*Retention), 0)
		Equal(d, "usage", d.usage(time.Time{}), inbox.Usage{Secrets: u.Secrets})
	}},
}
