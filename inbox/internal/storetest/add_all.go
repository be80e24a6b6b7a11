package storetest

import (
	"slices"
	"strconv"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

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
			arrivals[i].Request.Body = slices.Repeat([]byte{byte(i)}, 5<<20)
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
	{"a duplicate within the call lengthens its key's life", func(d *Driver) {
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
