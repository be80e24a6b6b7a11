package search

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/access"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

// readAhead is how many events a scan takes from the store at a time.
const readAhead = 1000

// A Searcher reads through one inbox.
type Searcher struct {
	store  inbox.Store
	config func() *config.Config // the active one
	// slots limits bulk work to a quarter of the processors, which also bounds the bodies in memory.
	slots chan struct{}
	// spareProcessors is held by the search for text that uses more than its slot.
	spareProcessors sync.Mutex
	siftPerWorker   int
	// pageTime is how long one call searches before it returns what it has, with a cursor.
	pageTime time.Duration
}

// New returns a searcher. Use one for all of a gateway's bulk work, so that its limits hold.
func New(store inbox.Store, active func() *config.Config) *Searcher {
	slots := make(chan struct{}, max(cores()/4, 1))
	return &Searcher{store: store, config: active, slots: slots, siftPerWorker: siftPerWorker, pageTime: 2 * time.Second}
}

// cores returns how many cores the process may use. GOMAXPROCS alone may be more than there are.
func cores() int { return min(runtime.GOMAXPROCS(0), runtime.NumCPU()) }

// Content returns an event's request, and its body as rules read it. What the caller's role may not see is hidden here, so
// that no rule can read it out either.
func (s *Searcher) Content(ctx context.Context, e *inbox.Event) (inbox.Request, []byte, error) {
	request, err := s.store.Request(ctx, e.ID)
	if err != nil {
		return request, nil, err
	}
	request.Header = access.CallerOf(ctx).ShownHeader(s.config().Sources[e.Source], request.Header)
	content, err := request.Content()
	return request, content, err
}

// RuleInput returns a stored event as rules see it.
func (s *Searcher) RuleInput(ctx context.Context, e *inbox.Event) (*routes.Input, error) {
	request, content, err := s.Content(ctx, e)
	return ruleInput(e, request, content), err
}

// Selects reports whether a query selects an event. It reads the request only if it must, and fails if that [inbox.IsLost].
func (s *Searcher) Selects(ctx context.Context, q *Query, e *inbox.Event) (bool, error) {
	switch {
	case !q.Matches(e):
		return false, nil
	case !q.needsRequest(), q.Where == nil && q.Text.names(e):
		return true, nil
	}
	request, content, err := s.Content(ctx, e)
	if err != nil {
		return false, err
	}
	return s.selectsContent(ctx, q, e, request, content)
}

// selectsContent is [Query.SelectsRequest] for a stored event, whose fetched object may have the text too.
func (s *Searcher) selectsContent(ctx context.Context, q *Query, e *inbox.Event, r inbox.Request, content []byte) (bool, error) {
	if q.findsText(e, r, content) {
		return q.ruleHolds(e, r, content), nil
	}
	if e.Object.Status != inbox.ObjectFetched || !q.ruleHolds(e, r, content) {
		return false, nil
	}
	object, err := s.store.Object(ctx, e.ID)
	return err == nil && q.Text.IsIn(object), err
}

// Unsearched has the events that a query has not selected, but whose data could not all be read.
type Unsearched struct {
	Damaged   []inbox.ID // their requests or objects
	Unfetched int        // events whose object may have the text once it is fetched
}

// Note takes an event that [Searcher.Selects] has not selected, and the error that it gave.
func (u *Unsearched) Note(q *Query, e *inbox.Event, err error) {
	switch {
	case errors.Is(err, inbox.ErrDamaged):
		u.Damaged = append(u.Damaged, e.ID)
	case err == nil && q.Text != nil && e.Object.Status == inbox.ObjectPending && q.Matches(e):
		u.Unfetched++
	}
}

// Each calls visit with all the events that a query selects, newest first, however long that takes.
func (s *Searcher) Each(ctx context.Context, q Query, visit func(*inbox.Event) error) (unsearched Unsearched, err error) {
	for {
		q.Before, err = s.scan(ctx, &q, func(e *inbox.Event) (bool, error) {
			selected, err := s.Selects(ctx, &q, e)
			if selected {
				return true, visit(e)
			}
			unsearched.Note(&q, e, err)
			return true, unlessLost(err)
		})
		if err != nil || q.Before.IsZero() {
			return unsearched, err
		}
	}
}

// Inputs calls visit with the rule input of each event that a query selects, until it returns false or the time for
// a page is over. For an event whose request is lost, lost is set and the input must not be used.
func (s *Searcher) Inputs(ctx context.Context, q Query, visit func(e *inbox.Event, input *routes.Input, lost error) (more bool)) (next inbox.ID, err error) {
	return s.scan(ctx, &q, func(e *inbox.Event) (bool, error) {
		request, content, err := s.Content(ctx, e)
		if unlessLost(err) != nil {
			return false, err
		}
		if err == nil {
			if selected, err := s.selectsContent(ctx, &q, e, request, content); !selected {
				return true, unlessLost(err)
			}
		}
		return visit(e, ruleInput(e, request, content), err), nil
	})
}

// scan calls visit with the events that match a query's Filter, newest first, until it returns false or the time for a
// page is over. It leaves out most that lack the query's Text. It returns the event before which to go on, or zero at the end.
func (s *Searcher) scan(ctx context.Context, q *Query, visit func(*inbox.Event) (more bool, err error)) (next inbox.ID, err error) {
	if q.Text != nil && !q.Text.id.IsZero() {
		if isEvent, err := s.visitByID(ctx, q, visit); isEvent || err != nil {
			return inbox.ID{}, err
		}
	}
	start, f := time.Now(), q.Filter
	f.Limit = readAhead
	var page inbox.Page
	list, mustYield := s.store.List, s.ingesting
	if q.Text != nil {
		t := &textScan{Searcher: s, text: q.Text}
		list, mustYield = t.list, t.ingestIsBusy
	}
	err = s.throttledWhile(ctx, mustYield, func() (more bool, err error) {
		if len(page.Events) == 0 {
			if page, err = list(ctx, f); err != nil {
				return false, err
			}
		}
		more = true
		if len(page.Events) > 0 {
			more, err = visit(&page.Events[0])
			f.Before, page.Events = page.Events[0].ID, page.Events[1:]
		}
		if len(page.Events) == 0 {
			f.Before = page.Next
		}
		return more && !f.Before.IsZero() && time.Since(start) < s.pageTime, err
	})
	return f.Before, err
}

// visitByID is the whole scan if a query's text is the id of a stored event. Some senders' ids have the same form.
func (s *Searcher) visitByID(ctx context.Context, q *Query, visit func(*inbox.Event) (bool, error)) (isEvent bool, err error) {
	e, err := s.store.Event(ctx, q.Text.id)
	if err != nil {
		return false, unlessLost(err)
	}
	q.WithAlarms = true
	if q.Matches(&e) && (q.Before.IsZero() || e.ID.Compare(q.Before) < 0) {
		_, err = visit(&e)
	}
	return true, err
}

func unlessLost(err error) error {
	if inbox.IsLost(err) {
		return nil
	}
	return err
}
