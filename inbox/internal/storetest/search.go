package storetest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/postern-gateway/postern/inbox"
)

var searching = []behaviour{
	{"filters find what a list of all events has", func(d *Driver) { d.WantFiltersToFind(d.FillForFilters()) }},
	{"a sieve rules out only the events whose requests it has refused", func(d *Driver) {
		padding := strings.Repeat("compressible ", 400)
		var arrivals []inbox.Arrival
		for i := range 200 {
			a := NewArrival(strconv.Itoa(i), atSecond(i%50), Body([]byte(padding[:i%3*2000]+"hay")))
			a.Request.Query = "q=hay" // and so neighbours share their head
			a.Request.Header.Set("X-Needle", "needle")
			arrivals = append(arrivals, *a)
		}
		arrivals[3].Request.Body = []byte("a needle")
		arrivals[70].Request.Body = []byte(padding + "needle")
		arrivals[80].Request.Query, arrivals[81].Request.Query, arrivals[82].Request.Query = "q=needle", "q=needle", "q=needle"
		arrivals[90].Request.Gzipped = true
		arrivals[91].Request.InForm = true
		arrivals[100].Event.Subject, arrivals[101].Event.DeliveryID = "needle", "needle"
		arrivals[110].Request.Body = bytes.Repeat([]byte("large "), 50_000)
		arrivals[120].Fetch, arrivals[121].Fetch, arrivals[122].Fetch = true, true, true
		arrivals[199].Event.Source, arrivals[199].Request.Body = "bank", []byte("needle")
		d.AddAll(arrivals...)
		jobs := d.ClaimFetches(second(60), idsOf(arrivals[120:123])...)
		d.FinishFetches(Fetched(jobs[0], []byte("an object")), GivenUp(jobs[2])) // the second stays pending
		d.Erase(Epoch, arrivals[130].Event.ID)

		var want []inbox.Event
		for _, i := range []int{3, 70, 80, 81, 82, 90, 91, 100, 101, 110, 120, 121, 130} {
			want = append(want, d.Event(arrivals[i].Event.ID))
		}
		slices.SortFunc(want, func(a, b inbox.Event) int { return b.ID.Compare(a.ID) })
		sieve := inbox.Sieve{Name: "needle", Passes: func(r inbox.Request) bool {
			return bytes.Contains(r.Body, []byte("needle")) || r.Query == "q=needle" || r.Gzipped || r.InForm
		}}
		for workers, limit := range []int{1000, 7, 64, 129} {
			sieve.Workers = workers
			var got []inbox.Event
			for f, more := (inbox.Filter{Source: "shop", Limit: limit}), true; more; {
				page, err := d.Store.Sift(d.Context(), f, sieve)
				d.Must(err)
				got, f.Before, more = append(got, page.Events...), page.Next, !page.Next.IsZero()
			}
			Equal(d, fmt.Sprintf("with %d workers and a limit of %d", workers, limit), got, want)
		}
	}},
}

var (
	longType      = strings.Repeat("long.", 600)
	filterSources = []string{"shop", "Shop", "bank"}
	filterTypes   = []string{"paid", "paid.late", "paie", "p\x00", "p\xff", longType + "a", longType + "b"}
	filterTargets = []string{Target, "audit", "bill"}
)

// FillForFilters adds events of which some sources, types, targets and statuses are common, and others rare. It returns
// them all, newest first.
func (d *Driver) FillForFilters() []inbox.Event {
	const count = 450
	random := rand.New(rand.NewPCG(1, 2))
	skewed := func(n int) int { return random.IntN(1 + random.IntN(n)) }
	var arrivals []inbox.Arrival
	for i := range count {
		a := NewArrival(strconv.Itoa(i), At(Epoch.Add(time.Duration(i)*200*time.Millisecond)), from(filterSources[skewed(len(filterSources))]))
		a.Event.Type = filterTypes[skewed(len(filterTypes))]
		if i%6 == 0 {
			a.Event.Type = "many." + strconv.Itoa(i)
		}
		for nth, target := range filterTargets {
			if random.IntN(10) < 9>>(3*nth)+nth/2 {
				To(target)(a)
			}
		}
		arrivals = append(arrivals, *a)
	}
	d.AddAll(arrivals...)
	for _, target := range filterTargets {
		jobs, _, err := d.Store.Claim(d.Context(), inbox.Claim{Target: target, Max: count, Now: Epoch, Lease: time.Hour})
		d.Must(err)
		var results []inbox.Result
		for _, job := range jobs {
			results = append(results, ResultOf(job, []inbox.Status{inbox.Delivered, inbox.Dead, inbox.Pending}[skewed(3)], Epoch))
		}
		d.Must(d.Store.Finish(d.Context(), target, results))
	}
	_, err := d.Store.Cancel(d.Context(), Refs(idsOf(arrivals[:40])...), Epoch)
	d.Must(err)
	var replays []inbox.Replay
	for _, id := range idsOf(arrivals[100:140]) {
		replays = append(replays, inbox.Replay{Event: id, Routing: routedTo("bill")})
	}
	_, err = d.Store.ReplayAll(d.Context(), replays)
	d.Must(err)
	all, err := d.Store.List(d.Context(), inbox.Filter{Limit: count + 1})
	d.Must(err)
	Equal(d, "events", len(all.Events), count)
	return all.Events
}

// WantFiltersToFind compares lists by source, type, target and status with what [Driver.FillForFilters] has returned.
func (d *Driver) WantFiltersToFind(all []inbox.Event) {
	d.Helper()
	filters := []inbox.Filter{{Source: "Shop"}, {Source: "none"}, {Source: "shop", Type: "paie", Status: inbox.Dead}, {Source: "bank", TypePrefix: "pai", Target: "audit"}}
	for _, name := range filterTypes {
		filters = append(filters, inbox.Filter{Type: name}, inbox.Filter{TypePrefix: name})
	}
	for _, prefix := range []string{"p", "many.", "many.1", "long.", "none"} {
		filters = append(filters, inbox.Filter{TypePrefix: prefix, Since: second(5), Until: second(80)})
	}
	for _, target := range []string{"", Target, "bill", "b"} {
		for _, status := range []inbox.Status{"", inbox.Unrouted, inbox.Pending, inbox.Delivered, inbox.Dead, inbox.Cancelled} {
			filters = append(filters, inbox.Filter{Target: target, Status: status})
		}
	}
	filters = append(filters, inbox.Filter{Target: Target, Source: "shop", Answered: &inbox.StatusRange{To: 999}}, inbox.Filter{Status: inbox.Delivered, RuleFailed: new(true)})
	for _, f := range filters {
		var want []inbox.ID
		for i := range all {
			if f.Matches(&all[i]) {
				want = append(want, all[i].ID)
			}
		}
		f.Limit = 150
		Equal(d, fmt.Sprintf("%.20v", f), d.List(f), want)
	}
}
