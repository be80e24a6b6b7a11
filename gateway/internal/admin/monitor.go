package admin

import (
	"cmp"
	"net/http"
	"net/url"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/gateway/config"
	"github.com/postern-gateway/postern/gateway/internal/monitor"
)

func (b *Backend) monitorEndpoints() []endpoint {
	return []endpoint{
		{http.MethodGet, "/status", serveJSON(b.status)},
		{http.MethodGet, "/sources", serveJSON(b.listSources)},
		{http.MethodGet, "/traffic", serveJSON(b.traffic)},
	}
}

func (b *Backend) status(*http.Request) (api.Status, error) { return b.Monitor.Status(), nil }

func (b *Backend) listSources(r *http.Request) (api.SourceList, error) {
	return b.Monitor.Sources(r.Context())
}

func (b *Backend) traffic(r *http.Request) (api.Traffic, error) {
	bad := func(name, problem string) (api.Traffic, error) {
		return api.Traffic{}, refusal(http.StatusBadRequest, "bad_request", "%s: %s", name, problem)
	}
	values, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return bad("the query is not URL-encoded", err.Error())
	}
	for name, given := range values {
		if name != "since" && name != "source" {
			return bad(name, "no such parameter; there are since and source")
		} else if len(given) > 1 {
			return bad(name, "it is given more than once")
		}
	}
	age, err := config.ParseDuration(cmp.Or(values.Get("since"), "24h"))
	if err != nil || age <= 0 || age > monitor.LongestTraffic {
		return bad("since", "expected an age such as 1h or 7d, of at most 365d")
	}
	source := values.Get("source")
	if source != "" && b.Config().Sources[source] == nil {
		return bad("source", "no source has this name; `postern sources` shows them")
	}
	return b.Monitor.Traffic(r.Context(), age, source)
}
