// Package storetest is the conformance suite that every engine of the inbox passes. It knows an engine
// through [inbox.Store] alone.
package storetest

import (
	"testing"

	"github.com/postern-gateway/postern/inbox"
)

// An Engine makes an empty place for a store's data. Each call of open opens the data in that place,
// after the store before it was closed.
type Engine func(t *testing.T) (open func() (inbox.Store, error))

// behaviour is a test that starts from an empty store.
type behaviour struct {
	name string
	test func(*Driver)
}

// Run runs the whole suite.
func Run(t *testing.T, engine Engine) {
	for group, behaviours := range map[string][]behaviour{
		"add": adding, "add all": addingAll, "keys": keying, "proofs": proving, "requests": storingRequests, "list": listing, "queue": queueing, "amend": amending, "replay": replaying, "order": ordering,
		"retry": retrying, "cancel": cancelling, "erase": erasing, "purge source": purgingASource, "delay": delaying, "debounce": debouncing,
		"purge": purging, "export": exporting, "model": modelRuns(), "backlog": backlog,
		"rejections": rejecting, "rejection bounds": bounding, "usage": counting, "audit": auditing,
		"records": recording, "fetch": fetching, "await object": awaiting, "compression": compressing, "search": searching,
	} {
		for _, b := range behaviours {
			t.Run(group+"/"+b.name, func(t *testing.T) {
				t.Parallel()
				b.test(Start(t, engine))
			})
		}
	}
}
