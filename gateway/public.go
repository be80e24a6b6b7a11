package gateway

import (
	"net/http"
	"path"
	"strings"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/internal/limit"
)

// maxHeaderLines bounds what a request's header takes in memory while its body is awaited.
const maxHeaderLines = 200

// Handler returns the handler of the public listener: /hooks/{source}, /healthz and /readyz. Regular rounds of
// reconciling start with the first call, since their redeliveries need it.
func (g *Gateway) Handler() http.Handler {
	g.reconciler.Serving()
	router := mux.NewRouter().SkipClean(true) // mux would clean a path by a redirect, which loses a POST
	router.HandleFunc("/healthz", probe(func() bool { return true }))
	router.HandleFunc("/readyz", probe(func() bool { return g.ready() == nil }))
	router.NotFoundHandler = http.HandlerFunc(func(w http.ResponseWriter, sent *http.Request) {
		r := g.newRequest(sent)
		g.refuse(w, r, g.receiveAtWrongPath(w, r, notFound))
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if g.draining.Load() {
			w.Header().Set("Connection", "close")
		}
		tooMany := headerLines(r.Header) > maxHeaderLines
		if tooMany {
			r.Header = nil // frees it now, while the connection lingers
		}
		limit.HeaderChecked(r.Context())
		if tooMany {
			g.refuse(w, g.newRequest(r), refuseAs(headerTooLarge, nil))
			return
		}
		if p := r.URL.Path; strings.Contains(p, "//") || strings.HasSuffix(p, "/") {
			r = r.Clone(r.Context())
			r.URL.Path = path.Clean(p)
		}
		if name, isHook := sourceInPath(r.URL.Path); isHook {
			g.serveHook(w, r, name)
			return
		}
		router.ServeHTTP(w, r)
	})
}

// sourceInPath matches /hooks/{source}. The router would run a regular expression and copy the request twice for each event.
func sourceInPath(path string) (name string, isHook bool) {
	name, isHook = strings.CutPrefix(path, "/hooks/")
	return name, isHook && name != "" && !strings.Contains(name, "/")
}

func headerLines(h http.Header) (lines int) {
	for _, values := range h {
		lines += len(values)
	}
	return lines
}

func probe(ok func() bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Method != http.MethodGet && r.Method != http.MethodHead:
			w.Header().Set("Allow", "GET, HEAD")
			answer(w, wrongMethod.status, wrongMethod.json())
		case ok():
			answer(w, http.StatusOK, `{"status":"ok"}`)
		default:
			answer(w, unavailable.status, unavailable.json())
		}
	}
}
