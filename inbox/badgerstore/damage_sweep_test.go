package badgerstore

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/badgerstore/internal/folder"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/testenv"
)

var (
	sweepTrials = flag.Int("sweep.trials", testenv.Size(6, 48), "how many damaged folders the sweep opens")
	sweepSeed   = flag.Uint64("sweep.seed", 1, "the seed of the sweep")
)

type fileKind struct {
	name, pattern string
	withIndex     bool // the index is lost as well, so the journal is on its own
}

var (
	fileKinds = []fileKind{
		{"manifest", "MANIFEST", false}, {"table", "*.sst", false}, {"Badger's log", "*.mem", false}, {"key registry", "KEYREGISTRY", false},
		{"value log", "*.vlog", false}, {"discard file", "DISCARD", false}, {"format file", folder.FormatFile, false},
		{"rejection", folder.RejectionsDir + "/*", false}, {"usage file", usagePattern, false},
		{"active segment", folder.JournalDir + "/*.req", false}, {"retired segment", folder.JournalDir + "/*.old", false},
		{"active segment and the whole index", folder.JournalDir + "/*.req", true},
	}
	harms = []string{"flip", "cut", "delete"}
)

const usagePattern = folder.LedgerDir + "/*"

func (k fileKind) isJournal() bool { return strings.HasPrefix(k.pattern, folder.JournalDir) }

// usedInbox fills an inbox with records, and with deliveries and fetches in every state, spread over several tables, logs and segments.
func (r *rig) usedInbox() {
	old := storetest.At(epoch.Add(-2 * storetest.Retention))
	for i := range 6 { // the purge in Fill retires their segment, which they keep on disk
		r.Add(fmt.Sprint("old ", i), storetest.To("audit"), old, storetest.Body(bytes.Repeat([]byte{'o'}, 2000)))
	}
	for i := range 3 {
		r.Add(fmt.Sprint("old and compressed ", i), storetest.To("audit"), old, storetest.Body(bytes.Repeat(storetest.Noise(1000), 4)))
	}
	r.Fetch(r.Add("compressed object", storetest.To("audit"), storetest.Thin), string(bytes.Repeat(storetest.Noise(1000), 4)))
	r.FillWithFetches("old", epoch.Add(-2*storetest.Retention))
	r.Fill()
	for round := range 3 {
		r.Reopen()
		r.FillWithFetches(fmt.Sprint("thin ", round), epoch)
		for i := range 30 {
			r.Add(fmt.Sprint(round, "-", i), storetest.At(epoch.Add(time.Duration(60*round+i)*time.Second)), func(a *inbox.Arrival) {
				a.Event.Subject = fmt.Sprint("order ", i)
				if i%3 == 0 {
					a.Request.Body = storetest.Compressible(a.Event.Subject)
				}
				a.Routing.Destinations = []inbox.Destination{{Target: "mail", OrderKey: []string{"", "", "x", "y"}[i%4]}, {Target: "audit"}}[:1+i%2]
			})
		}
		jobs, _, err := r.Store.Claim(r.Context(), inbox.Claim{Target: "mail", Max: 14, Now: expiry, RetriesFirst: true})
		r.Must(err)
		for i, job := range jobs {
			r.Finish([]inbox.Status{inbox.Delivered, inbox.Dead, inbox.Pending, inbox.Delivered}[i%4], epoch, job)
			if i%5 == 0 {
				r.Replay(job.Event.ID, storetest.NewArrival("", storetest.To("mail")).Routing)
			}
		}
	}
}

// Damage to any file but the journal costs nothing. Damage to the journal costs only the events and objects
// that it touches, and they are named.
func TestDamageSweep(t *testing.T) {
	live := newRig(t)
	live.usedInbox()
	want := live.content()
	rejections := len(live.Rejections(inbox.RejectionFilter{}))
	killed := live.crash()
	live.Must(live.Store.Close())

	outcomes := map[string]int{}
	for candidate := range *sweepTrials {
		random := rand.New(rand.NewPCG(*sweepSeed, uint64(candidate)))
		kind, harm := fileKinds[candidate%len(fileKinds)], harms[candidate/len(fileKinds)%len(harms)]
		if kind.withIndex { // with nothing to compare it to, a journal that is cut looks like one that ends there
			harm = "flip"
		}
		from := killed
		if random.IntN(2) == 0 && kind.pattern != "*.mem" {
			from = live.dir
		}
		t.Run(fmt.Sprint(candidate, " ", harm, " ", kind.name), func(t *testing.T) {
			dir := t.TempDir()
			if err := copyLiveFolder(from, dir); err != nil {
				t.Fatal(err)
			}
			harmOneFile(t, random, filepath.Join(dir, kind.pattern), harm)
			if kind.withIndex {
				live.Must(removeIndex(dir))
			}
			r := rigAt(t, dir)
			atStart := r.s.TakeFindings()
			lostRejection := r.judgeRejections(rejections, atStart, kind, harm)
			outcomes[kind.name+": "+cmp.Or(lostRejection, r.judge(want, atStart, kind, harm))]++
		})
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%4d %s", outcomes[outcome], outcome)
	}
}

func harmOneFile(t *testing.T, random *rand.Rand, pattern, harm string) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s (%v)", pattern, err)
	}
	path := paths[random.IntN(len(paths))]
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	// Badger's files end in room that it has not used, where damage would mean nothing.
	at := random.IntN(max(len(bytes.TrimRight(trimZeros(content), "\x00")), min(len(content), 32)))
	t.Logf("%s at %d of %d", filepath.Base(path), at, len(content))
	switch harm {
	case "flip":
		var file *os.File
		file, err = os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			_, err = file.WriteAt([]byte{content[at] ^ 1<<random.IntN(8)}, int64(at))
			_ = file.Close() // the test reads the change back from memory
		}
	case "cut":
		err = os.Truncate(path, int64(at))
	default:
		err = os.Remove(path)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// judgeRejections reads every rejection. It returns "" if all are there, and otherwise what became of the
// one whose only copy was harmed.
func (r *rig) judgeRejections(want int, atStart inbox.Findings, kind fileKind, harm string) string {
	page, err := r.Store.ListRejections(r.Context(), inbox.RejectionFilter{Limit: 1000})
	r.Must(err)
	for _, listed := range page.Rejections {
		if _, err := r.Store.Rejection(r.Context(), listed.ID); !errors.Is(err, inbox.ErrNotFound) { // damage to a body shows only now
			r.Must(err)
		}
	}
	switch lost := want - len(r.Rejections(inbox.RejectionFilter{})); {
	case lost == 0:
		return ""
	case lost > 1 || kind.name != "rejection":
		r.Fatalf("%d rejections are gone", lost)
	case len(atStart.Problems)+len(r.s.TakeFindings().Problems) > 0:
		return "that rejection is set aside and reported"
	case harm == "flip":
		r.Fatal("a rejection is gone, and was not reported")
	}
	return "that rejection is gone, with no trace of it left"
}

// judge checks an inbox that has opened a damaged folder, and returns what the damage came to.
func (r *rig) judge(want content, atStart inbox.Findings, kind fileKind, harm string) string {
	if !kind.isJournal() { // without a repair by hand
		r.wantContent(want)
		r.Export()
	}
	found := r.repair()
	got := r.content()
	changed := got.differences(want)
	gone := goneIDs(found)
	// In a retired segment, only the requests of the events that are left count.
	if len(found.Problems) == 0 && (strings.HasSuffix(kind.pattern, ".req") || len(changed) > 0) {
		r.Fatalf("the damage was not noticed, and has changed %v", changed)
	}
	lostObjects := r.lostObjects(got, found)
	if lost := len(gone) + len(lostObjects); harm == "flip" && lost > 1 || !kind.isJournal() && lost > 0 {
		r.Fatalf("%d events and %d objects are gone", len(gone), len(lostObjects))
	}
	for _, id := range slices.Concat(gone, lostObjects) {
		changed = slices.DeleteFunc(changed, func(name string) bool { return name == id.String() })
	}
	// Without the index, the one entry that is lost can be a result, a pause or a record. That shows in the counts,
	// and in the delivery that is next in its per-key queue.
	if limit := map[bool]int{true: 3}[kind.withIndex]; len(changed) > limit {
		r.Fatalf("%v changed, and %v are named as gone", changed, gone)
	}
	for name, item := range want.items {
		if item.Event != nil && got.items[name] == nil && !slices.Contains(gone, item.Event.Event.ID) {
			r.Fatalf("%s is gone, and was not named", name)
		}
	}

	r.s.TakeFindings()
	r.loseIndex() // the journal must be whole again
	r.wantContent(got)
	storetest.Equal(r.Driver, "problems after the repair", r.repair().Problems, nil)
	r.wantAllPendingToBeClaimed(got)

	switch {
	case len(gone) > 0:
		return "the events that it touched are named as gone"
	case len(lostObjects) > 0:
		return "the objects that it touched are named as lost"
	case len(changed) > 0:
		return "reported, and one result, pause, record or key is forgotten"
	case len(found.Problems) > 0:
		return "reported and repaired, nothing lost"
	case atStart.Rebuilt:
		return "rebuilt, nothing lost"
	}
	return "opened, nothing lost"
}

// lostObjects returns the events that have lost their objects, each of which a problem must name.
func (r *rig) lostObjects(c content, found inbox.Findings) (ids []inbox.ID) {
	for _, item := range c.items {
		if item.Event == nil || !item.Event.ObjectDamaged {
			continue
		}
		id := item.Event.Event.ID
		if !names(found, id) {
			r.Fatalf("the object of %s is lost, and was not named", id)
		}
		ids = append(ids, id)
	}
	return ids
}

func (r *rig) wantAllPendingToBeClaimed(c content) {
	for source, pending := range r.PendingFetches() {
		jobs, _, err := r.Store.ClaimFetches(r.Context(), inbox.FetchClaim{Source: source, Max: 500, Now: expiry})
		r.Must(err)
		storetest.Equal(r.Driver, "fetches of "+strconv.Quote(source), len(jobs), pending)
		for _, job := range jobs {
			r.FinishFetches(storetest.GivenUp(job))
		}
	}
	for target, state := range c.targets {
		claimed := 0
		for {
			jobs, _, err := r.Store.Claim(r.Context(), inbox.Claim{Target: target, Max: 500, Now: expiry})
			r.Must(err)
			if len(jobs) == 0 {
				break
			}
			claimed += len(jobs)
			r.Finish(inbox.Delivered, expiry, jobs...)
		}
		storetest.Equal(r.Driver, "deliveries to "+strconv.Quote(target), claimed, state.Pending)
	}
}
