package badgerstore

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dgraph-io/badger/v4"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/badgerdb"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/schema"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/testenv"
)

// Some of these share their summary keys: by a long start, or by a zero byte.
var (
	longType    = strings.Repeat("long.", 20)
	someSources = []string{"shop", "shop2", "bank", inbox.AlarmSource}
	someTypes   = []string{"paid", "paid.late", "", "p\x00", "p\x01", "p\xff", longType + "a", longType + "b"}
	someTargets = []string{"billing", "bill", "audit"}
	allStatuses = []inbox.Status{inbox.Pending, inbox.Delivered, inbox.Dead, inbox.Cancelled, inbox.Superseded, inbox.Unrouted}
)

// A summaryWalk does random things to an inbox.
type summaryWalk struct {
	*rig
	random *rand.Rand
	now    time.Time
	ids    []inbox.ID
}

// skewed picks the first choices most often, so that the others are missing from many periods.
func skewed[T any](w *summaryWalk, choices []T) T {
	return choices[w.random.IntN(1+w.random.IntN(len(choices)))]
}

func (w *summaryWalk) anyEvent() inbox.ID { return w.ids[w.random.IntN(len(w.ids))] }

func (w *summaryWalk) routing() (routing inbox.Routing) {
	for i, target := range someTargets {
		if w.random.IntN(2+2*i) > 0 {
			continue
		}
		to := inbox.Destination{Target: target}
		switch w.random.IntN(4) {
		case 0:
			to.OrderKey = "order"
		case 1:
			to.Debounce = inbox.Debounce{Key: "burst", Quiet: time.Second, MaxWait: time.Minute}
		}
		routing.Destinations = append(routing.Destinations, to)
	}
	if w.random.IntN(10) == 0 {
		routing.RuleErrors = []inbox.RuleError{{Rule: "paid", Message: "text is no number"}}
	}
	return routing
}

func (w *summaryWalk) add() {
	var arrivals []inbox.Arrival
	for range 1 + w.random.IntN(6) {
		w.now = w.now.Add(time.Duration(skewed(w, []int{0, 1, 127, 128, 255, 256, 3000})) * time.Millisecond)
		at := w.now.Add(-skewed(w, []time.Duration{0, 0, 0, 5 * time.Second})) // a recovered request keeps its time
		a := storetest.NewArrival(strconv.Itoa(len(w.ids)), storetest.At(at))
		a.Event.Source, a.Event.Type, a.Routing = skewed(w, someSources), skewed(w, someTypes), w.routing()
		arrivals, w.ids = append(arrivals, *a), append(w.ids, a.Event.ID)
	}
	_, err := w.Store.AddAll(w.Context(), arrivals)
	w.Must(err)
}

func (w *summaryWalk) attempt() {
	target := skewed(w, someTargets)
	jobs, _, err := w.Store.Claim(w.Context(), inbox.Claim{Target: target, Max: 4, Now: w.now, Early: true})
	w.Must(err)
	var results []inbox.Result
	for _, job := range jobs {
		results = append(results, storetest.ResultOf(job, skewed(w, []inbox.Status{inbox.Delivered, inbox.Dead, inbox.Pending}), w.now))
	}
	if len(jobs) > 0 && w.random.IntN(4) == 0 {
		_, err := w.Store.Cancel(w.Context(), []inbox.DeliveryRef{{Event: jobs[0].Event.ID, Target: target}}, w.now)
		w.Must(err)
	}
	w.Must(w.Store.Finish(w.Context(), target, results))
}

func (w *summaryWalk) someDeliveries(count int) (refs []inbox.DeliveryRef) {
	for range count {
		refs = append(refs, inbox.DeliveryRef{Event: w.anyEvent(), Target: skewed(w, someTargets)})
	}
	return refs
}

func (w *summaryWalk) restartFrom(dir string) {
	w.Must(w.Store.Close())
	w.dir = dir
	w.Reopen()
}

// writeAsAnEarlierRelease adds events and leaves the summaries as they are, and the value of the version key empty.
func (w *summaryWalk) writeAsAnEarlierRelease() {
	w.Must(w.s.write(w.Context(), func(b *batch) error {
		b.coverage.From = schema.HighestID
		commit := w.s.commitIndex
		w.s.commitIndex = func(txn *badger.Txn, version uint64) error {
			return errors.Join(txn.Set(schema.VersionKey(version), nil), commit(txn, version))
		}
		return nil
	}))
	w.add()
	w.attempt()
	w.Reopen()
}

// backfillPartly stops after a few events, where a restart could.
func (w *summaryWalk) backfillPartly() {
	w.Must(w.s.write(w.Context(), func(b *batch) error {
		if b.coverage.From == schema.HighestID {
			var stale [][]byte
			for item := range b.forward([]byte{schema.SummaryPrefix}, nil) {
				stale = append(stale, item.KeyCopy(nil))
			}
			for _, key := range stale {
				b.delete(key)
			}
		}
		return b.extendCoverage(1 + w.random.IntN(10))
	}))
}

func (w *summaryWalk) step() {
	var err error
	ctx, retention := w.Context(), time.Duration(5+w.random.IntN(60))*time.Second
	switch n := w.random.IntN(100); {
	case n < 25:
		w.add()
	case n < 50:
		w.attempt()
	case n < 57:
		_, err = w.Store.ReplayAll(ctx, []inbox.Replay{{Event: w.anyEvent(), Routing: w.routing()}, {Event: w.anyEvent(), Routing: w.routing()}})
	case n < 64:
		_, err = w.Store.Retry(ctx, w.someDeliveries(20))
	case n < 69:
		_, err = w.Store.Cancel(ctx, w.someDeliveries(3), w.now)
	case n < 74:
		_, err = w.Store.Erase(ctx, []inbox.Erasure{{Event: w.anyEvent()}}, w.now)
	case n < 78:
		_, err = w.Store.Purge(ctx, w.now, retention)
	case n < 81:
		_, err = w.Store.PurgeSource(ctx, skewed(w, someSources), w.now, retention, time.Hour)
	case n < 82:
		err = w.Store.Wipe(ctx)
	case n < 84:
		w.Reopen()
	case n < 85:
		w.loseIndex()
	case n < 87:
		w.restartFrom(w.crashBeforeCommit(w.add))
	case n < 90:
		w.writeAsAnEarlierRelease()
	case n < 96:
		w.backfillPartly()
	default:
		err = w.s.backfillSummaries(ctx)
	}
	w.Must(err)
}

func (w *summaryWalk) filter() inbox.Filter {
	f := inbox.Filter{Limit: skewed(w, []int{1000, 2, 1}), WithAlarms: w.random.IntN(2) == 0}
	for range 1 + w.random.IntN(2) {
		switch pick := w.random.IntN; pick(9) {
		case 0:
			f.Source = someSources[pick(len(someSources))]
		case 1:
			f.Type = someTypes[pick(len(someTypes))]
		case 2:
			whole := someTypes[pick(len(someTypes))]
			f.TypePrefix = whole[:pick(len(whole)+1)]
		case 3:
			f.Target = someTargets[pick(len(someTargets))]
		case 4:
			f.Target, f.Status = someTargets[pick(len(someTargets))], allStatuses[pick(len(allStatuses))]
		case 5:
			f.Status = allStatuses[pick(len(allStatuses))]
		case 6:
			f.RuleFailed = new(pick(3) > 0)
		case 7:
			f.Since = timeOf(w.anyEvent())
		case 8:
			f.Until = timeOf(w.anyEvent())
		}
	}
	return f
}

// plainScan reads every event, newest first, and no summary.
func (r *rig) plainScan() (events []inbox.Event) {
	r.Must(r.s.view(func(index reader) error {
		for item := range index.forward([]byte{schema.EventPrefix}, nil) {
			rec, err := recordIn(item)
			if err != nil {
				return err
			}
			events = append(events, rec.Event)
		}
		return nil
	}))
	slices.Reverse(events)
	return events
}

func TestAListFindsWhatAPlainScanFinds(t *testing.T) {
	t.Parallel()
	for seed := range uint64(testenv.Size(2, 4)) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			w := &summaryWalk{rig: newRig(t), random: rand.New(rand.NewPCG(seed, 0)), now: epoch}
			w.add()
			for step := range testenv.Size(60, 150) {
				w.step()
				events := w.plainScan()
				for range 8 {
					f := w.filter()
					var want []inbox.ID
					for i := range events {
						if f.Matches(&events[i]) {
							want = append(want, events[i].ID)
						}
					}
					storetest.Equal(w.Driver, fmt.Sprintf("after step %d, %+v", step, f), w.List(f), want)
				}
				w.Must(w.s.readIndex(func(r reader) error { return r.audit(w.s.newThrottle(w.Context(), 0)) }))
			}
			if strings.Contains(w.log.String(), "do not match") {
				t.Errorf("a start found the summaries wrong:\n%s", w.log.String())
			}
		})
	}
}

// eventsRead counts the events that a list looks at.
func (r *rig) eventsRead(f inbox.Filter) (count int) {
	_, err := r.s.walk(r.Context(), &f, func(*badger.Item) (bool, error) {
		count++
		return false, nil
	})
	r.Must(err)
	return count
}

func TestAListSkipsThePeriodsThatLackWhatItAsksFor(t *testing.T) {
	r := newRig(t)
	const events = 600
	var arrivals []inbox.Arrival
	for i := range events {
		a := storetest.NewArrival(strconv.Itoa(i), toTarget, storetest.At(epoch.Add(time.Duration(i)*time.Second)))
		a.Event.Type = "common." + strconv.Itoa(i) // more than a prefix may stand for
		arrivals = append(arrivals, *a)
	}
	rare := &arrivals[events/2]
	rare.Event.Source, rare.Event.Type = "bank", "rare.one"
	rare.Routing = inbox.Routing{Destinations: []inbox.Destination{{Target: "audit"}}, RuleErrors: []inbox.RuleError{{Rule: "paid"}}}
	_, err := r.Store.AddAll(t.Context(), arrivals)
	r.Must(err)
	var others []inbox.DeliveryRef
	for i := range arrivals {
		others = append(others, inbox.DeliveryRef{Event: arrivals[i].Event.ID, Target: storetest.Target})
	}
	_, err = r.Store.Cancel(t.Context(), others, epoch)
	r.Must(err)

	wantRead := func(want int) {
		t.Helper()
		for _, f := range []inbox.Filter{
			{Source: "bank"}, {Type: "rare.one"}, {TypePrefix: "rare."}, {Status: inbox.Pending}, {Target: "audit"},
			{Target: "audit", Status: inbox.Pending}, {RuleFailed: new(true)},
		} {
			storetest.Equal(r.Driver, fmt.Sprintf("%+v", f), r.List(f), []inbox.ID{rare.Event.ID})
			storetest.Equal(r.Driver, fmt.Sprintf("events read for %+v", f), r.eventsRead(f), want)
		}
		storetest.Equal(r.Driver, "by a wide prefix", len(r.List(inbox.Filter{TypePrefix: "common.", Limit: events})), events-1)
	}
	const whenSummarised = 3 // the newest, the rare one, and the one before it
	wantRead(whenSummarised)
	r.loseIndex()
	r.wantRebuilt()
	wantRead(whenSummarised)

	r.Must(r.s.write(t.Context(), func(b *batch) error {
		b.coverage.From = schema.HighestID
		return nil
	}))
	wantRead(events)
	r.Must(r.s.backfillSummaries(t.Context()))
	wantRead(whenSummarised)
	r.wantSound()
}

func TestTheAuditFindsASummaryThatIsWrong(t *testing.T) {
	t.Parallel()
	for name, harm := range map[string]func(b *batch, key []byte){
		"missing":  (*batch).delete,
		"too high": func(b *batch, key []byte) { b.put(key, new(schema.Number(2))) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			e := r.Event(r.Add("a", toTarget))
			r.Add("b", storetest.At(epoch.Add(time.Minute)))
			r.Must(r.s.write(t.Context(), func(b *batch) error {
				for tag := range schema.TagsOf(&e) {
					harm(b, schema.Summary{Tag: tag, Period: schema.PeriodOf(e.ID)}.AppendKey(nil))
				}
				return nil
			}))
			r.WantError("the audit", r.s.auditIndex(r.s.newThrottle(t.Context(), 0)), badgerdb.ErrDamaged)
			r.wantRebuilt()
			storetest.Equal(r.Driver, "events", r.List(inbox.Filter{Target: storetest.Target}), []inbox.ID{e.ID})
		})
	}
}
