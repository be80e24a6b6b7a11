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

// newArrivals makes the events of a verified request: one, or one for each element of a batch. Nothing
// in it can fail: a rule that does is recorded on the event.
func (g *Gateway) newArrivals(cfg *config.Config, src *config.Source, r providers.Request, proof providers.Proof, arrived time.Time) []inbox.Arrival {
	parts := src.Provider.Elements(r)
	if parts == nil {
		parts = []providers.Request{r}
	}
	header := cfg.WithoutCredentials(r.Header, src.Provider)
	arrivals := make([]inbox.Arrival, len(parts))
	for i, part := range parts {
		a := &arrivals[i]
		content := normalise(a, src, part, arrived)
		a.Request.Header = header
		a.Event.Secret, a.SignedAt, a.PassesUntil = src.Fingerprints[proof.Secret], proof.SignedAt, proof.PassesUntil
		g.route(a, &cfg.Routes, src, content)
	}
	return arrivals
}

// normalise fills in what the request says, and returns its content.
func normalise(a *inbox.Arrival, src *config.Source, r providers.Request, arrived time.Time) (content []byte) {
	now := time.Now().UTC().Truncate(time.Millisecond)
	fields := src.Provider.Normalize(r)
	a.Event = inbox.Event{
		ID:         inbox.NewID(now),
		Source:     src.Name,
		Provider:   src.Provider.Name(),
		Type:       fields.Type,
		Subject:    fields.Subject,
		Outcome:    fields.Outcome,
		DeliveryID: fields.DeliveryID,
		Time:       fields.Time.UTC(),
		ReceivedAt: now,
	}
	if fields.Time.IsZero() {
		a.Event.Time = arrived.UTC().Truncate(time.Millisecond) // long before now, if it is recovered
	}
	a.DedupeKey, a.KeyHoldsDeliveryID = "provider:"+fields.DedupeKey, true
	if src.DedupeOnContent {
		a.DedupeKey, a.KeyHoldsDeliveryID = "content:"+src.Provider.ContentKey(r), false
	}

	a.Request, content = inbox.Request{Body: r.Body}, r.Body
	if r.Content != nil {
		a.Request.Gzipped, content = true, r.Content
	}
	if payload, ok := src.Provider.Payload(content); ok {
		a.Request.InForm, content = true, payload
	}
	return content
}

func (g *Gateway) route(a *inbox.Arrival, table *routes.Table, src *config.Source, content []byte) {
	if len(content) > limit.SmallBody {
		// A rule that loops over a body decodes it, into many times its size.
		g.routingLarge.Lock()
		defer g.routingLarge.Unlock()
	}
	a.Routing = table.Match(routes.NewInput(&a.Event, a.Request.Header, content))
	if src.Dedupe != nil {
		if key, err := src.Dedupe.Eval(routes.NewInput(&a.Event, asForm(a.Request.Header), content)); err != nil {
			a.Routing.RuleErrors = append(a.Routing.RuleErrors, inbox.RuleError{Rule: "dedupe", Message: err.Error()})
		} else if key != "" {
			a.DedupeKey, a.KeyHoldsDeliveryID = "rule:"+key, false
		}
	}
}

// asForm has any body that is not JSON read as a form. Content-Type is not signed, so a replay could
// change it to get another dedupe key.
func asForm(header http.Header) http.Header {
	header = maps.Clone(header)
	header.Set("Content-Type", "application/x-www-form-urlencoded")
	return header
}

// count tells the monitor and the log what was stored, and reports whether any of it is new.
func (g *Gateway) count(arrivals []inbox.Arrival, receipts []inbox.Receipt, arrived time.Time) (anyNew bool) {
	for i, receipt := range receipts {
		g.monitor.Accepted(&arrivals[i], receipt, arrived)
		if !receipt.Duplicate {
			anyNew = true
			g.logRuleErrors(&arrivals[i])
		}
	}
	return anyNew
}

func (g *Gateway) logRuleErrors(a *inbox.Arrival) {
	for _, failure := range a.Routing.RuleErrors {
		g.noise.warn("a rule failed; the event is stored and the other rules ran", failure.Rule,
			slog.String("rule", failure.Rule), slog.String("event", a.Event.ID.String()), slog.String("error", failure.Message))
	}
}
