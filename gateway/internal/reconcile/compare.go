package reconcile

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/internal/dedupe"
	"github.com/postern-gateway/postern/gateway/internal/reconcile/history"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/internal/times"
)

// These bound a round's memory on a long history.
const (
	// maxMissing is how many missing events a round takes on. It keeps the oldest, and the position stops at the others.
	maxMissing = 20_000
	// maxSettled is how many other events it remembers. Beyond that, one with several records may be counted twice.
	maxSettled = 200_000
)

// A missingEvent merges the records of an event that the inbox lacks.
type missingEvent struct {
	// Entry is the event's own record, unless there are only those of redeliveries.
	history.Entry
	order int // in the list
}

func keyOf(e *history.Entry) eventKey { return eventKey{e.DeliveryID, e.Recipient} }

func describe(e *history.Entry) api.ProviderDelivery {
	return api.ProviderDelivery{ID: e.DeliveryID, Type: e.Type, At: e.At.UTC(), Status: e.Status, Attempts: e.Attempts, BodySHA256: e.BodySHA256}
}

// timeOf takes a record without a time for a new one, since every round lists it again.
func (r *round) timeOf(e *history.Entry) time.Time { return cmp.Or(e.At, r.start) }

// compareAll reads the window's history, and collects the events that are missing.
func (r *round) compareAll(ctx context.Context) error {
	for entry, err := range r.history.Since(ctx, r.window.from) {
		if cutOff, ok := errors.AsType[*history.CutOffError](err); ok {
			r.noteCutOff(cutOff)
			return nil
		}
		if err == nil {
			err = r.compare(ctx, &entry)
		}
		if err != nil {
			return err
		}
		r.showProgress(api.RoundListing, 0)
	}
	return ctx.Err()
}

// noteCutOff records a gap, unless what the vendor leaves out is older than all that the round needs.
func (r *round) noteCutOff(cutOff *history.CutOffError) {
	r.report.NotShown = cutOff.NotShown
	needed := times.Later(r.window.wanted, r.window.limit)
	if r.oldest.IsZero() || r.oldest.After(needed) {
		r.gap = &gapError{api.HistoryGap{From: needed.UTC(), To: cmp.Or(r.oldest, r.start).UTC(), FoundAt: r.start.UTC()}, cutOff.Error()}
	}
}

func (r *round) compare(ctx context.Context, e *history.Entry) error {
	if e.DeliveryID == "" {
		return fmt.Errorf("%s's history has a record without an id", r.src.Provider.Title())
	}
	r.listed++
	if !e.At.IsZero() && (r.oldest.IsZero() || e.At.Before(r.oldest)) {
		r.oldest = e.At
	}
	key := keyOf(e)
	if _, settled := r.settled[key]; settled || r.timeOf(e).Before(r.window.from) {
		return nil
	}
	if n := r.position.notes[key]; n != nil {
		n.listed = n.listed || !e.Resent
		if e.At.IsZero() {
			n.At = r.start
		}
	}

	// With a dedupe key of the user's, the event may be a duplicate of one with another id.
	if known := r.missing[key]; known != nil && (!e.Answered || dedupe.KeyIsDeliveryID(r.src)) {
		known.merge(e, r.listed)
		return nil
	}
	id, found, err := r.Dedupe.FindDelivery(ctx, r.src, e.DeliveryID, e.Recipient)
	switch {
	case err != nil:
		return err
	case found || e.Answered && !dedupe.KeyIsDeliveryID(r.src):
		if !found {
			r.report.Assumed++
		}
		delete(r.missing, key)
		return r.settlePresent(ctx, e, id)
	}
	r.missing[key] = &missingEvent{*e, r.listed}
	if len(r.missing) >= 2*maxMissing {
		r.keepOldestMissing()
	}
	return nil
}

func (m *missingEvent) merge(e *history.Entry, order int) {
	answered, retrying := m.Answered || e.Answered, m.Retrying || e.Retrying
	if m.Resent && !e.Resent || m.Resent == e.Resent && e.At.Before(m.At) {
		m.Entry, m.order = *e, order
	}
	m.Answered, m.Retrying = answered, retrying
}

// oldestFirst sorts the missing events. Where their times are equal, it takes the list to be newest first.
func (r *round) oldestFirst() []*missingEvent {
	return slices.SortedFunc(maps.Values(r.missing), func(a, b *missingEvent) int {
		return cmp.Or(a.At.Compare(b.At), b.order-a.order)
	})
}

// keepOldestMissing leaves the newer events to the next round.
func (r *round) keepOldestMissing() {
	for _, m := range r.oldestFirst()[maxMissing:] {
		if !r.regular || r.isNews(&m.Entry) {
			r.leave(&m.Entry)
		}
		delete(r.missing, keyOf(&m.Entry))
	}
	r.overflowed = true
}

// leave makes sure that a later round comes back to an event.
func (r *round) leave(e *history.Entry) {
	if n := r.position.notes[keyOf(e)]; n == nil {
		r.unsettled = times.Earlier(r.unsettled, r.timeOf(e))
	}
}

// settlePresent counts an event that need not be asked for. The id is zero if no event of the inbox is known to be it.
func (r *round) settlePresent(ctx context.Context, e *history.Entry, id inbox.ID) error {
	r.report.Checked++
	if len(r.settled) < maxSettled {
		r.settled[keyOf(e)] = struct{}{}
	}
	n := r.position.notes[keyOf(e)]
	if n != nil && !n.Closed && r.regular { // an earlier round asked for it, and it came late
		return r.settleRecovered(ctx, e, id)
	}
	if n != nil && !n.Closed {
		delete(r.position.notes, keyOf(e))
	}
	r.report.Present++
	return r.compareBody(ctx, e, id)
}

func (r *round) settleRecovered(ctx context.Context, e *history.Entry, id inbox.ID) error {
	delete(r.position.notes, keyOf(e))
	r.report.Recovered = append(r.report.Recovered, describe(e))
	if !id.IsZero() {
		r.recovered = append(r.recovered, api.RecoveredEvent{ID: id.String(), Type: e.Type, At: time.Now().UTC()})
	}
	return r.compareBody(ctx, e, id)
}

// compareBody reports an event whose stored body is not the one that the vendor has recorded.
func (r *round) compareBody(ctx context.Context, e *history.Entry, id inbox.ID) error {
	if e.BodySHA256 == "" || id.IsZero() {
		return nil
	}
	request, err := r.Store.Request(ctx, id)
	switch {
	case errors.Is(err, inbox.ErrErased), errors.Is(err, inbox.ErrNotFound):
		return nil
	case err != nil && !errors.Is(err, inbox.ErrDamaged):
		return err
	}
	sum := sha256.Sum256(request.Body)
	if err == nil && strings.HasSuffix(strings.ToLower(e.BodySHA256), hex.EncodeToString(sum[:])) {
		return nil
	}
	r.report.Differing = append(r.report.Differing, describe(e))
	if r.recorded && r.isNews(e) {
		r.Log.Warn("an event's body differs from the provider's record", "source", r.src.Name, "delivery_id", e.DeliveryID)
	}
	r.closeNote(e)
	return nil
}

// isNews reports whether no earlier round has finished with an event.
func (r *round) isNews(e *history.Entry) bool {
	if n := r.position.notes[keyOf(e)]; n != nil {
		return !n.Closed
	}
	switch {
	case !r.timeOf(e).Before(r.position.Until.Add(-overlap)):
		return true
	case r.rereadsAll():
		// The webhook or the account has changed. What the new one delivered before that was not meant for this source.
		return !e.Answered
	}
	return false
}

func (r *round) closeNote(e *history.Entry) {
	r.position.notes[keyOf(e)] = &note{eventKey: keyOf(e), At: r.timeOf(e), Closed: true}
}

// closeUnlisted ends the open notes whose events the vendor should have listed, and has not.
func (r *round) closeUnlisted(ctx context.Context) error {
	for key, n := range r.position.notes {
		isOutOfReach := n.At.Before(r.window.limit)
		if n.Closed || n.listed || n.At.Before(r.window.from) && !isOutOfReach {
			continue
		}
		_, found, err := r.Dedupe.FindDelivery(ctx, r.src, key.DeliveryID, key.Recipient)
		if err != nil {
			return err
		}
		if found {
			delete(r.position.notes, key)
			continue
		}
		why := "the provider no longer lists it for this webhook"
		if isOutOfReach {
			why = "it is too old now, since " + r.window.limitedBy + " no further"
		}
		r.report.Checked++
		r.giveUp(&history.Entry{DeliveryID: key.DeliveryID, Recipient: key.Recipient, At: n.At}, why)
	}
	return nil
}
