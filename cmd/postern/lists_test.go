package main

import (
	"encoding/json"
	"net/http"
	"strconv"
	"testing"

	"github.com/postern-gateway/postern/gateway/api"
)

func TestAGroupOfCommandsListsWhenItStandsAlone(t *testing.T) {
	s := newSite(t, nil).serve()
	s.ok("send", "epithre")
	for group, want := range map[string]string{"events": "batch.completed", "routes": "app", "sources": "epithre", "targets": "app"} {
		contains(t, s.ok(group), want)
		contains(t, s.ok(group, "--json"), `"items"`, want)
		contains(t, s.start(group, "lsit").exits(exitUsage).stderr.String(), "lsit")
	}
	contains(t, s.ok("events", "--source", "epithre"), "batch.completed")
}

func TestRejectionsAreListedAcrossPagesUpToTheLimit(t *testing.T) {
	const kept = 2500
	s := newImpostor(t, func(w http.ResponseWriter, r *http.Request) {
		from, _ := strconv.Atoi(r.FormValue("cursor"))
		limit, _ := strconv.Atoi(r.FormValue("limit"))
		if limit < 1 || limit > 1000 {
			t.Errorf("asked for a page of %d", limit)
		}
		var page api.RejectionPage
		for i := from; i < min(from+limit, kept); i++ {
			page.Items = append(page.Items, api.Rejection{ID: strconv.Itoa(i)})
		}
		if from+limit < kept {
			page.NextCursor = new(strconv.Itoa(from + limit))
		}
		_ = json.NewEncoder(w).Encode(page)
	})
	for limit, want := range map[string]int{"0": kept, "3": 3, "1001": 1001, "9999": kept} {
		got := decode[api.RejectionPage](t, s.ok("rejections", "--limit", limit, "--json"))
		if len(got.Items) != want || got.Items[want-1].ID != strconv.Itoa(want-1) || (got.NextCursor == nil) != (want == kept) {
			t.Errorf("--limit %s gave %d rejections and the cursor %v", limit, len(got.Items), got.NextCursor)
		}
	}
}
