package admin

import (
	"maps"
	"net/http"
	"slices"

	"github.com/gorilla/mux"

	"github.com/postern-gateway/postern/gateway/api"
	"github.com/postern-gateway/postern/inbox"
)

func (b *Backend) listTargets(r *http.Request) (api.TargetList, error) {
	list := api.TargetList{Items: []api.Target{}}
	states, err := b.Store.Targets(r.Context())
	if err != nil {
		return list, err
	}
	configured := b.Config().Targets
	maps.DeleteFunc(states, func(name string, s inbox.TargetState) bool {
		_, ok := configured[name]
		return !ok && s.Pending == 0 && s.Dead == 0 && !s.Paused
	})
	for name := range configured {
		if _, ok := states[name]; !ok {
			states[name] = inbox.TargetState{}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(states)) {
		_, ok := configured[name]
		list.Items = append(list.Items, describeTarget(name, states[name], ok))
	}
	return list, nil
}

func describeTarget(name string, s inbox.TargetState, configured bool) api.Target {
	t := api.Target{Name: name, State: "up", Paused: s.Paused, DownSince: s.DownSince, Pending: s.Pending, Dead: s.Dead, OldestPendingAt: s.OldestPending}
	switch {
	case !configured:
		t.State = "removed"
	case s.Paused:
		t.State = "paused"
	case !s.DownSince.IsZero():
		t.State = "down"
	}
	return t
}

func (b *Backend) setPaused(paused bool) func(*http.Request) (api.Target, error) {
	return func(r *http.Request) (api.Target, error) {
		name := mux.Vars(r)["name"]
		states, err := b.Store.Targets(r.Context())
		if err != nil {
			return api.Target{}, err
		}
		state, known := states[name]
		_, configured := b.Config().Targets[name]
		if !known && !configured {
			return api.Target{}, refusal(http.StatusNotFound, "not_found", "there is no target %q; `postern targets list` shows them", name)
		}
		if err := b.Dispatcher.SetPaused(r.Context(), name, paused); err != nil {
			return api.Target{}, err
		}
		state.Paused = paused
		b.Log.Info("changed the pause of a target", "target", name, "paused", paused)
		return describeTarget(name, state, configured), nil
	}
}
