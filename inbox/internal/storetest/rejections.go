package storetest

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

var rejecting = []behaviour{
	{"every field survives a reopen, whatever its bytes", func(d *Driver) {
		refused := func() *inbox.WholeRejection {
			w := NewRejection("\x00\xff", 0, RefusedAt("../../a b/.."))
			w.Rejection.Path, w.Request.Gzipped = "/\x00\xff\x1b[2J", true
			w.Request.Header = http.Header{"X-Odd": {"\x00\r\n\xff", ""}, "\xfe": {"x"}}
			return w
		}
		given, want := refused(), refused()
		want.Rejection.ID = given.Rejection.ID
		d.Reject(Roomy, given)
		Equal(d, "what was handed over", given, want)
		given.Request.Body[0], given.Request.Header["X-Odd"][0] = 'x', "reused"
		for range 2 {
			Equal(d, "rejections", d.Rejections(inbox.RejectionFilter{}), []inbox.WholeRejection{*want})
			d.WantKept("\x00\xff")
			d.Reopen()
		}
		Equal(d, "events", d.List(inbox.Filter{}), nil)
	}},
	{"a long path is cut", func(d *Driver) {
		w := NewRejection("a", 0)
		w.Rejection.Path = strings.Repeat("/", 30_000)
		d.Reject(Roomy, w)
		Equal(d, "length", len(d.Rejections(inbox.RejectionFilter{})[0].Rejection.Path), 1<<10)
	}},
	{"the same request is counted, not kept again", func(d *Driver) {
		first, thrice := NewRejection("a", 0), NewRejection("a", 5)
		thrice.Rejection.Count, thrice.Rejection.LastAt = 3, Epoch.Add(time.Minute)
		d.Reject(Roomy, first, NewRejection("a", 1))
		d.Reopen()
		d.Reject(Roomy, thrice, NewRejection("a", 9), NewRejection("a", 2, RefusedAt("bank")))
		d.Reopen()
		first.Rejection.Count, first.Rejection.LastAt = 6, thrice.Rejection.LastAt
		Equal(d, "rejections", d.Rejections(inbox.RejectionFilter{Source: "shop"}), []inbox.WholeRejection{*first})
		d.WantKept("a", "a")
	}},
	{"those without a digest are never the same", func(d *Driver) {
		none := func(w *inbox.WholeRejection) { w.Rejection.Digest = inbox.Digest{} }
		d.Reject(Roomy, NewRejection("a", 0, none), NewRejection("b", 1, none))
		d.WantKept("a", "b")
	}},
	{"a deleted one is gone, and can come anew", func(d *Driver) {
		a := NewRejection("a", 0)
		ids := []inbox.RejectionID{a.Rejection.ID, a.Rejection.ID, {1}}
		d.Must(d.Store.DeleteRejections(d.Context(), ids))
		d.Reject(Roomy, a, NewRejection("b", 1))
		d.Must(d.Store.DeleteRejections(d.Context(), ids))
		_, err := d.Store.Rejection(d.Context(), a.Rejection.ID)
		d.WantError("Rejection", err, inbox.ErrNotFound)
		d.Reject(Roomy, NewRejection("a", 2))
		d.Reopen()
		d.WantKept("b", "a")
	}},
	{"filters select, in pages, in both orders", func(d *Driver) {
		stale := func(w *inbox.WholeRejection) { w.Rejection.Reason = "stale_timestamp" }
		d.Reject(Roomy, NewRejection("e", 4, stale), NewRejection("a", 0), NewRejection("b", 1, Junk),
			NewRejection("c", 2, RefusedAt("bank"), stale), NewRejection("d", 3, RefusedAt(""), Junk), NewRejection("f", 5))
		for f, want := range map[inbox.RejectionFilter]string{
			{}:                          "abcdef",
			{Source: "shop"}:            "abef",
			{Source: "none"}:            "",
			{Reason: "stale_timestamp"}: "ce",
			{Since: Epoch.Add(time.Second), Until: Epoch.Add(4 * time.Second)}: "bcd",
		} {
			for i := range 8 {
				f.Limit, f.OldestFirst = 1+i/2, i%2 == 0
				var got []byte
				for _, w := range d.Rejections(f) {
					got = append(got, w.Request.Body...)
				}
				if !f.OldestFirst {
					slices.Reverse(got)
				}
				Equal(d, fmt.Sprintf("%+v", f), string(got), want)
			}
		}
	}},
	{"a list goes on after one that was deleted", func(d *Driver) {
		a, b, c := NewRejection("a", 0), NewRejection("b", 1), NewRejection("c", 2)
		d.Reject(Roomy, a, b, c)
		d.Must(d.Store.DeleteRejections(d.Context(), []inbox.RejectionID{b.Rejection.ID}))
		Equal(d, "older", d.Rejections(inbox.RejectionFilter{After: b.Rejection.ID}), []inbox.WholeRejection{*a})
		Equal(d, "newer", d.Rejections(inbox.RejectionFilter{After: b.Rejection.ID, OldestFirst: true}), []inbox.WholeRejection{*c})
	}},
}
