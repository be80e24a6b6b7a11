package gateway

import (
	"log/slog"
	"maps"
	"net/http"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/limit"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
	"github.com/postern-gateway/postern/routes"
)

// newArrival normalises and routes a verified request. Nothing in it can fail: a rule that does is
// recorded on the event.
func (g *Gateway) newArrival(cfg *config.Config, src *config.Source, r providers.Request, proof providers.Proof, arrived time.Time) *inbox.Arrival {
	now := time.Now().UTC().Truncate(time.Millisecond)
	fields := src.Provider.Normalize(r)
	a := &inbox.Arrival{
		Event: inbox.Event{
			ID:         inbox.NewID(now),
			Source:     src.Name,
			Provider:   src.Provider.Name(),
			Type:       fields.Type,
			Subject:    fields.Subject,
			Outcome:    fields.Outcome,
			DeliveryID: fields.DeliveryID,
			Secret:     src.Fingerprints[proof.Secret],
			Time:       fields.Time.UTC(),
			ReceivedAt: now,
		},
		Request:            inbox.Request{Header: withoutCredentials(r.Header), Body: r.Body, Gzipped: r.Content != nil},
		DedupeKey:          "provider:" + fields.DedupeKey,
		KeyHoldsDeliveryID: true,
		SignedAt:           proof.SignedAt,
		PassesUntil:        proof.PassesUntil,
	}
	if fields.Time.IsZero() {
		a.Event.Time = arrived.UTC().Truncate(time.Millisecond) // long before now, if it is recovered
	}
	content := r.Body
	if r.Content != nil {
		content = r.Content
	}
	if len(content) > limit.SmallBody {
		// A rule that loops over a body decodes it, into many times its size.
		g.routingLarge.Lock()
		defer g.routingLarge.Unlock()
	}
	a.Routing = cfg.Routes.Match(routes.NewInput(&a.Event, a.Request.Header, content))
	if src.Dedupe != nil {
		if key, err := src.Dedupe.Eval(routes.NewInput(&a.Event, asForm(a.Request.Header), content)); err != nil {
			a.Routing.RuleErrors = append(a.Routing.RuleErrors, inbox.RuleError{Rule: "dedupe", Message: err.Error()})
		} else if key != "" {
			a.DedupeKey, a.KeyHoldsDeliveryID = "rule:"+key, false
		}
	}
	return a
}

// asForm has any body that is not JSON read as a form. Content-Type is not signed, so a replay could
// change it to get another dedupe key.
func asForm(header http.Header) http.Header {
	header = maps.Clone(header)
	header.Set("Content-Type", "application/x-www-form-urlencoded")
	return header
}

func (g *Gateway) logRuleErrors(a *inbox.Arrival) {
	for _, failure := range a.Routing.RuleErrors {
		g.noise.warn("a rule failed; the event is stored and the other rules ran", failure.Rule,
			slog.String("rule", failure.Rule), slog.String("event", a.Event.ID.String()), slog.String("error", failure.Message))
	}
}
