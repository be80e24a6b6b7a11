package pgstore

import (
	"context"
	"testing"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/inbox/internal/storetest"
	"github.com/postern-gateway/postern/internal/pgtest"
)

func TestAGroupOfReadsGivesEachItsOwnRequest(t *testing.T) {
	t.Parallel()
	d := drive(t, pgtest.Database(t))
	sharing := storetest.NewArrivals(2, storetest.LargeHead)
	d.AddAll(sharing...)
	small, empty := d.Add("small"), d.Add("empty", storetest.Body(nil))
	large := d.Add("large", storetest.Body(make([]byte, maxGroupedBody+1)))
	missing := storetest.NewArrival("missing").Event.ID

	var group []requestRead
	for _, id := range []inbox.ID{empty, missing, small, sharing[1].Event.ID, large, small, sharing[0].Event.ID} {
		group = append(group, requestRead{event: id, answer: make(chan *inbox.Request, 1)})
	}
	s := d.Store.(*store)
	s.readGroup(t.Context(), group)
	for _, r := range group {
		got := <-r.answer
		storetest.Equal(d, "left to its caller", got == nil, r.event == missing || r.event == large)
		if got != nil {
			want, err := s.readAlone(t.Context(), r.event)
			d.Must(err)
			storetest.Equal(d, "request", *got, want)
		}
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	s.readGroup(cancelled, group)
	for _, r := range group {
		storetest.Equal(d, "answer after a failed query", <-r.answer, nil)
	}
}
