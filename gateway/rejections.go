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

// keepRefused hands a refused request to the keeper, unless the sender was told to try again.
func (g *Gateway) keepRefused(r *http.Request, src *source, why *refusal, from string) {
	if !why.kept {
		return
	}
	rejection := inbox.Rejection{
		Source: src.name(), Path: clip(g.concealedPath(r), 200), From: from, Reason: why.code, Cause: why.Error(),
		ReceivedAt: time.Now(), BodySize: max(r.ContentLength, 0),
	}
	var provider *providers.Provider
	if src != nil {
		provider = src.Provider
	}
	request := inbox.Request{Header: g.config().WithoutCredentials(r.Header, provider)}
	if why.body != nil {
		sent := providers.Request{Header: r.Header, Query: r.URL.RawQuery, Body: why.body}
		if provider.SignsURL() && strings.HasSuffix(src.PublicURL, "?"+sent.Query) {
			sent.Query = "" // it may hold a credential, and the configuration has it
		}
		request.Header = rejections.WithSeal(request.Header, provider.Seal(sent))
		request.Body, rejection.ReceivedAt = why.body, why.arrived
		rejection.HasBody, rejection.BodySize = true, int64(len(why.body))
	}
	g.rejections.Keep(&inbox.WholeRejection{Rejection: rejection, Request: request})
}

// concealedPath hides a secret that a sender has put in the URL, before a cut could leave a part of it.
func (g *Gateway) concealedPath(r *http.Request) string {
	if name, _ := strings.CutPrefix(r.URL.Path, "/hooks/"); g.config().Sources[name] != nil {
		return r.URL.Path
	}
	return rejections.NewConcealer(g.config()).Text(r.URL.Path)
}
