package config

import (
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/postern-gateway/postern/providers/manage"
)

// API is a source's account at a provider that has a management API.
type API struct {
	Client         *manage.Client
	WebhookID      string        // empty for the webhook that has the source's PublicURL
	ReconcileEvery time.Duration // zero for never
}

// readAPI returns nil for a source without the block.
func readAPI(v value, s *Source) *API {
	if !v.given() || s.Provider == nil {
		return nil
	}
	b := v.block("key", "base_url", "webhook_id", "auth_header", "cursor_parameter", "reconcile_every")
	a := &API{ReconcileEvery: b.get("reconcile_every").duration(0)}
	a.WebhookID, _ = b.get("webhook_id").text()
	var o manage.Options
	o.CursorParameter, _ = b.get("cursor_parameter").text()
	o.Key, _ = b.require("key", "${API_KEY}").secret()
	if !httpguts.ValidHeaderFieldValue(string(o.Key)) {
		b.get("key").fail("the key has a line break or a control character; remove it")
	}
	if o.AuthHeader, _ = b.get("auth_header").text(); o.AuthHeader != "" && !httpguts.ValidHeaderFieldName(o.AuthHeader) {
		b.get("auth_header").fail("expected the name of a header, such as X-API-Key")
	}
	if base := parsed(b.get("base_url"), nil, parseURL); base != nil {
		if o.BaseURL = base.String(); base.Scheme == "http" && !isLoopback(base) {
			b.get("base_url").warn("%s: the key and new secrets would cross the network unencrypted; use https://", v.labelOf("base_url"))
		}
	} else if !b.get("base_url").missing() {
		return nil
	}

	var err error
	switch a.Client, err = manage.New(s.Provider, o); {
	case err != nil:
		v.failAtKey("%s: %v", v.label, strings.Replace(err.Error(), "the base URL", "base_url", 1))
	case a.ReconcileEvery > 0 && !manage.HasHistory(s.Provider):
		b.get("reconcile_every").fail("%s has no history of deliveries to reconcile with; remove this key", s.Provider.Title())
	case a.ReconcileEvery > 0 && a.WebhookID == "" && s.PublicURL == "":
		b.get("reconcile_every").fail("to know which webhook is meant, this needs webhook_id or the source's public_url")
	}
	return a
}
