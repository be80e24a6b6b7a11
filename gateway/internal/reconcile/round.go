package reconcile

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/reconcile/history"
	"github.com/postern-gateway/postern/gateway/internal/source"
	"github.com/postern-gateway/postern/internal/times"
)

// errInterrupted ends a round through no fault of the vendor's, so it raises no alarm.
var errInterrupted = errors.New("the round was cut short")

// A round is one comparison of a source's history with the inbox.
type round struct {
	*Engine
	src     *config.Source
	history history.History
	account string
	slot    *slot
	request Request
	start   time.Time

	regular             bool // nobody has asked for it
	recorded            bool // it may move the position, and counts as the source's last round
	replaysOnlyFailures bool // see [history.FailureReplayer]

	origin   origin
	position position
	window   window

	settled map[eventKey]struct{} // counted already
	missing map[eventKey]*missingEvent
	listed  int       // records so far
	oldest  time.Time // of those
	// unsettled is the oldest event that the round leaves with neither a result nor a note. The position stops there.
	unsettled time.Time
	gap       *gapError
	// overflowed says that more events are missing than the round has taken on.
	overflowed bool

	report    api.ReconcileReport
	recovered []api.RecoveredEvent
	givenUp   []api.MissingDelivery // those that no earlier round has reported
	overdue   bool                  // an event was asked for the second time in vain
}

func (e *Engine) newRound(src *config.Source, h history.History, s *slot, request Request) *round {
	now := time.Now()
	_, onlyFailures := h.(history.FailureReplayer)
	return &round{
		Engine: e, src: src, history: h, account: source.AccountDigest(src), slot: s, request: request, start: now,
		replaysOnlyFailures: onlyFailures, unsettled: now,
		settled: map[eventKey]struct{}{}, missing: map[eventKey]*missingEvent{},
		report: api.ReconcileReport{Recovered: []api.ProviderDelivery{}, Lost: []api.MissingDelivery{}, Differing: []api.ProviderDelivery{}},
	}
}

// run compares, recovers, and records the result.
func (r *round) run(ctx context.Context) error {
	r.showProgress(api.RoundListing, 0)
	err := r.prepare(ctx)
	if err != nil {
		return r.record(ctx, err)
	}
	// What was seen of a history is worth recovering, even if the rest could not be read.
	listErr := r.compareAll(ctx)
	recoverErr := r.recoverAll(ctx)
	if listErr == nil {
		listErr = r.advance(ctx)
	}
	switch {
	case listErr != nil:
		err = listErr
	case recoverErr != nil:
		err = recoverErr
	case r.gap != nil:
		err = r.gap
	case r.overflowed:
		err = fmt.Errorf("more than %d events are missing, so the newer ones are left to the next round", maxMissing)
	}
	return r.record(ctx, err)
}

func (r *round) prepare(ctx context.Context) (err error) {
	r.origin, err = r.observe(ctx, r.src, r.Config().Inbox.Retention)
	if err != nil {
		return err
	}
	p, err := load[position](ctx, r.Store, positionKind, r.src.Name)
	if err != nil {
		return err
	}
	if p.Provider != r.origin.Provider {
		p = position{Provider: r.origin.Provider}
		p.Birth, err = r.findBirth(ctx, r.src.Name, r.origin)
		if err != nil {
			return err
		}
	}
	// The clock may have been set back.
	p.Until, p.Birth = times.Earlier(p.Until, r.start), times.Earlier(p.Birth, r.start.Truncate(time.Second))
	p.unpack()
	r.position = p
	r.window = r.planWindow()
	r.report.Since = r.window.from.UTC()
	return nil
}

// advance moves the position after a round that has read all that it could.
func (r *round) advance(ctx context.Context) error {
	err := r.closeUnlisted(ctx)
	if err != nil {
		return err
	}
	if r.gap == nil {
		r.gap = r.window.gap(r.start)
	}
	// While a new webhook's older events are unsettled, the old position must go on showing when the change was.
	isCatchingUp := r.rereadsAll() && r.unsettled.Before(r.position.Until)
	if r.window.continues && !isCatchingUp {
		r.position.Until = r.unsettled
		// A round that an operator has limited to the recent past has not read all of a new webhook's history.
		if r.request.Since.IsZero() {
			r.position.Account = r.account
		}
	}
	return nil
}

// interruption returns why the round must stop asking for events, or nil.
func (r *round) interruption(ctx context.Context) error {
	current := r.Config().Sources[r.src.Name]
	if ctx.Err() != nil || r.regular && !r.Store.Leads() || current == nil || source.AccountDigest(current) != r.account {
		return errInterrupted
	}
	err := r.Ready()
	if err != nil {
		return fmt.Errorf("%w: %w", errInterrupted, err)
	}
	return nil
}

func (r *round) showProgress(step string, asked int) {
	checked := r.report.Checked
	if step == api.RoundListing {
		checked += len(r.missing)
	}
	r.slot.progress.Store(&api.RoundProgress{Step: step, Checked: checked, Missing: len(r.missing), Asked: asked})
}
