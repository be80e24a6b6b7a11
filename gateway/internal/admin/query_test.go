package admin

import (
	"errors"
	"net/http"
	"testing"
	"time"

	"github.com/postern-gateway/postern/gateway/api"
)

func FuzzQueryIsUsableOrABadRequest(f *testing.F) {
	for _, seed := range []string{"", "limit=0", "limit=99999&status=dead", "since=2h&until=2026-05-14", "where=body.a>1", "cursor=evt_", "%zz"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, raw string) {
		q, err := parseQuery(raw, time.Unix(1778765156, 0))
		if refused, ok := errors.AsType[*api.Error](err); err != nil && (!ok || refused.Status != http.StatusBadRequest) {
			t.Errorf("got %v, want a 400", err)
		}
		if err == nil && (q.Limit < 1 || q.Limit > maxLimit) {
			t.Errorf("the limit is %d", q.Limit)
		}
	})
}
