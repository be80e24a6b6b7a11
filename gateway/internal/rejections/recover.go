package rejections

import (
	"context"
	"errors"
	"net/netip"
	"slices"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

const (
	// longestRetries is how long after its first try a sender may sign an event afresh, as OpenAI does.
	longestRetries = 72 * time.Hour

	batchCount, batchBytes = 500, 8 << 20
	mostEventsNamed        = 100
	// batchAge bounds the wait of those that have passed, behind others that are slow to refuse. A caller
	// may give up meanwhile, and a tail looks only so far back for an event's id.
	batchAge = time.Second
)

// A verdict is what a recovery would do with a request.
type verdict string

const (
	ready           verdict = "ready"
	needsAllowStale verdict = "needs_allow_stale"
	tooOld          verdict = "too_old"
	refused         verdict = "refused"
)

// A judgement is a second look at a refused request.
type judgement struct {
	verdict  verdict
	arrivals []inbox.Arrival // none unless the signature is right; several for a batch
	known    []bool          // which of them the inbox has
}

// judge verifies a request with today's secrets, and its signed time against its arrival.
func (k *Keeper) judge(ctx context.Context, cfg *config.Config, w *inbox.WholeRejection) (judgement, error) {
	r := &w.Rejection
	src := cfg.Sources[r.Source]
	if src == nil || !r.HasBody || !allowed(src, r.From) {
		return judgement{verdict: refused}, nil
	}
	request, proof, err := k.door.Verify(src, Unseal(w.Request), r.ReceivedAt)
	_, stale := errors.AsType[*providers.StaleError](err)
	if err != nil && !stale {
		return judgement{verdict: refused}, nil
	}
	if _, ok := src.Verifier.Handshake(request, proof); ok {
		return judgement{verdict: refused}, nil // it is no event, and nobody waits for its answer any longer
	}

	j := judgement{verdict: ready, arrivals: k.door.Arrive(cfg, src, request, proof, r.ReceivedAt)}
	for i := range j.arrivals {
		id, err := k.store.Known(ctx, &j.arrivals[i])
		if errors.Is(err, inbox.ErrForgotten) {
			return judgement{verdict: tooOld}, nil
		} else if err != nil {
			return j, err
		}
		j.known = append(j.known, !id.IsZero())
	}
	switch {
	case !slices.Contains(j.known, false): // ready whatever its age, since nothing will be routed
	case mayBeForgotten(cfg.Inbox.Retention, r.ReceivedAt, proof.SignedAt, stale):
		j.verdict = tooOld
	case stale:
		j.verdict = needsAllowStale
	}
	return j, nil
}

func allowed(src *config.Source, from string) bool {
	address, _ := netip.ParseAddr(from) // the zero address is in no network
	return len(src.AllowIPs) == 0 || src.AllowIPs.Contains(address)
}

// mayBeForgotten reports whether the same event could have been stored, and have expired since. The
// request may be the sender's last retry of it, so its first try may lie that much further back.
func mayBeForgotten(retention time.Duration, arrived, signed time.Time, stale bool) bool {
	now := time.Now()
	oldest := now.Add(min(retention/2, longestRetries) - retention)
	if stale && signed.Before(oldest) {
		return true
	}
	return arrived.Before(oldest) || !signed.IsZero() && signed.Before(now.Add(-retention))
}

// A Recovery says which rejections to verify again, and how.
type Recovery struct {
	Filter     inbox.RejectionFilter // of which the page is ignored
	ID         inbox.RejectionID     // only this one, if set
	AllowStale bool
	DryRun     bool
}

// Recover has the rejections that pass now take the path of an event, oldest first, and then forgets
// them. After a failure it can be called again: what it had stored is a duplicate.
func (k *Keeper) Recover(ctx context.Context, what Recovery) (api.Recovered, error) {
	done, err := k.recovering.take(ctx)
	if err != nil {
		return api.Recovered{}, err
	}
	defer done()
	k.Settle(ctx)

	run := &recovery{Keeper: k, Recovery: what, cfg: k.door.Config(), seen: map[inbox.Digest]bool{}, result: api.Recovered{Events: []string{}}}
	if what.ID.IsZero() {
		err = run.considerAll(ctx)
	} else {
		err = run.consider(ctx, what.ID)
	}
	if err == nil {
		err = run.commit(ctx)
	}
	return run.result, err
}

// recovery is one call of Recover.
type recovery struct {
	*Keeper
	Recovery
	cfg    *config.Config
	result api.Recovered

	seen map[inbox.Digest]bool // what a dry run would have stored

	// Those that have passed and are not stored yet.
	arrivals []inbox.Arrival
	ids      []inbox.RejectionID
	bytes    int
}

func (r *recovery) considerAll(ctx context.Context) error {
	filter := r.Filter
	filter.OldestFirst, filter.Limit = true, batchCount
	if filter.Until.IsZero() {
		filter.Until = time.Now().Add(time.Millisecond) // or a flood could keep it going
	}
	for {
		page, err := r.store.ListRejections(ctx, filter)
		if err != nil {
			return err
		}
		for _, rejection := range page.Rejections {
			switch err := r.consider(ctx, rejection.ID); {
			case inbox.IsLost(err): // displaced just now, or unreadable
				r.result.Refused++
			case err != nil:
				return err
			}
			if r.batchIsDue() {
				if err := r.commit(ctx); err != nil {
					return err
				}
			}
		}
		if filter.After = page.Next; page.Next.IsZero() {
			return nil
		}
	}
}

func (r *recovery) consider(ctx context.Context, id inbox.RejectionID) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	w, err := r.store.Rejection(ctx, id)
	if err != nil || !r.Filter.Matches(&w.Rejection) {
		return err
	}
	j, err := r.judge(ctx, r.cfg, &w)
	switch {
	case err != nil:
		return err
	case j.verdict == refused:
		r.result.Refused++
	case j.verdict == tooOld:
		r.result.TooOld++
	case j.verdict == needsAllowStale && !r.AllowStale:
		r.result.Stale++
	case r.DryRun:
		for i, known := range j.known {
			digest := j.arrivals[i].Digest()
			r.count(known || r.seen[digest])
			r.seen[digest] = true
		}
	default:
		r.arrivals, r.ids, r.bytes = append(r.arrivals, j.arrivals...), append(r.ids, id), r.bytes+len(j.arrivals)*len(j.arrivals[0].Request.Body)
	}
	return nil
}

func (r *recovery) batchIsDue() bool {
	return len(r.arrivals) >= batchCount || r.bytes >= batchBytes ||
		len(r.arrivals) > 0 && time.Since(r.arrivals[0].Event.ReceivedAt) >= batchAge
}

func (r *recovery) count(duplicate bool) {
	if duplicate {
		r.result.Duplicates++
	} else {
		r.result.Recovered++
	}
}

// commit stores those that have passed, and only then deletes their rejections.
func (r *recovery) commit(ctx context.Context) error {
	if len(r.arrivals) == 0 {
		return nil
	}
	receipts, err := r.store.AddAll(ctx, r.arrivals)
	if err != nil {
		return err
	}
	for i, receipt := range receipts {
		r.count(receipt.Duplicate)
		r.door.Recovered(&r.arrivals[i], receipt)
		if !receipt.Duplicate && len(r.result.Events) < mostEventsNamed {
			r.result.Events = append(r.result.Events, receipt.ID.String())
		}
	}
	ids := r.ids
	r.arrivals, r.ids, r.bytes = nil, nil, 0
	return r.store.DeleteRejections(ctx, ids)
}
