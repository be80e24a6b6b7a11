package gateway

import (
	"net/http"
	"strings"
	"time"

	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/rejections"
	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/providers"
)

func (g *Gateway) newKeeper() *rejections.Keeper {
	return rejections.New(g.store, rejections.Door{
		Config: g.config,
		Verify: func(src *config.Source, r providers.Request, arrived time.Time) (providers.Request, providers.Proof, error) {
			return verify(src, r, keptBody(r.Body, src.MaxBody), arrived)
		},
		Arrive: g.newArrivals,
		Recovered: func(a *inbox.Arrival, receipt inbox.Receipt) {
			g.monitor.Recovered(a, receipt)
			if !receipt.Duplicate {
				g.logRuleErrors(a)
			}
		},
		Warn: g.noise.warn,
	})
}

// keepRefused hands a refused request to the keeper. The body is nil unless all of it was read.
func (g *Gateway) keepRefused(cfg *config.Config, r *http.Request, src *source, body []byte, rejection inbox.Rejection) {
	rejection.BodySize = max(r.ContentLength, 0)
	var provider *providers.Provider
	if src != nil {
		provider = src.Provider
	}
	request := inbox.Request{Header: cfg.WithoutCredentials(r.Header, provider)}
	if body != nil {
		sent := providers.Request{Header: r.Header, Query: r.URL.RawQuery, Body: body}
		if provider.SignsURL() && strings.HasSuffix(src.PublicURL, "?"+sent.Query) {
			sent.Query = "" // it may hold a credential, and the configuration has it
		}
		request.Header = rejections.WithSeal(request.Header, provider.Seal(sent))
		request.Body, rejection.HasBody, rejection.BodySize = body, true, int64(len(body))
	}
	g.rejections.Keep(&inbox.WholeRejection{Rejection: rejection, Request: request})
}

// concealedPath hides a secret that a sender has put in the URL, before a cut could leave a part of it.
func concealedPath(cfg *config.Config, r *http.Request) string {
	if name, _ := strings.CutPrefix(r.URL.Path, "/hooks/"); cfg.Sources[name] != nil {
		return r.URL.Path
	}
	return rejections.NewConcealer(cfg).Text(r.URL.Path)
}
