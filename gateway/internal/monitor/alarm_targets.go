package monitor

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/dustin/go-humanize/english"

	"github.com/postern-gateway/postern/inbox"
)

// checkDeaths also covers targets that have left the configuration.
func (m *Monitor) checkDeaths(ctx context.Context, s *settings, now time.Time) error {
	for name, t := range s.targets {
		if !t.hasDeaths() {
			continue
		}
		last, err := m.latest(ctx, topic{deliveryDead, name})
		if err != nil {
			return err
		}
		if last.cooled(cooldown, now) && !m.waiting(name, deliveryDead) {
			m.raiseDeaths(t)
		}
	}
	return nil
}

func (t *target) hasDeaths() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.deaths.count > 0
}

func (m *Monitor) raiseDeaths(t *target) {
	t.mu.Lock()
	d := t.deaths
	t.deaths = deaths{}
	t.mu.Unlock()
	if d.count == 0 {
		return
	}
	attempt, ending := d.last.Attempt, "no answer"
	if attempt.StatusCode != 0 {
		ending = fmt.Sprintf("status %d", attempt.StatusCode)
	}
	m.raise(topic{deliveryDead, t.name}, fmt.Sprint(d.last.Event, " ", attempt.Replay), alarm{
		Message: fmt.Sprintf("%s to %s died; the last attempt got %s. Mend the cause, then run: postern replay --target %s --status dead",
			english.Plural(d.count, "delivery", "deliveries"), t.name, ending, t.name),
		Target: t.name, Count: d.count, Event: d.last.Event.String(), StatusCode: attempt.StatusCode,
	})
}

func (m *Monitor) checkTargets(ctx context.Context, s *settings, now time.Time) error {
	states, err := m.store.Targets(ctx)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(s.Targets)) {
		if err := m.checkTarget(ctx, s.targets[name], states[name], now); err != nil {
			return err
		}
	}
	return nil
}

// checkTarget brings what the alarms last said of a target into line with what the inbox says.
func (m *Monitor) checkTarget(ctx context.Context, t *target, state inbox.TargetState, now time.Time) error {
	lastDown, err := m.latest(ctx, topic{targetDown, t.name})
	if err != nil {
		return err
	}
	lastUp, err := m.latest(ctx, topic{targetUp, t.name})
	if err != nil {
		return err
	}
	last, saidDown := lastUp, lastDown.id.Compare(lastUp.id) > 0
	if saidDown {
		last = lastDown
	}
	down := !state.DownSince.IsZero()
	if down {
		t.outages.note(state.DownSince, lastDown)
	}
	if down && !saidDown && m.store.Shared() && !t.failedEvents.Load() { // other gateways may have made the attempts
		owed, err := m.store.List(ctx, inbox.Filter{Target: t.name, Status: inbox.Pending, Limit: 1})
		if err != nil {
			return err
		}
		t.failedEvents.CompareAndSwap(false, len(owed.Events) > 0)
	}
	body := alarm{Target: t.name, Pending: &state.Pending}
	pending := english.Plural(state.Pending, "delivery", "deliveries")

	switch {
	case m.waiting(t.name, targetDown, targetUp):
	case down && !saidDown && lastDown.cooled(cooldown, now) && m.mayTell(t):
		body.Count, body.Since = max(t.outages.take(), 1), state.DownSince
		body.Message = fmt.Sprintf("Target %s is down, with %s waiting.%s See why: postern events list --target %s --status pending",
			t.name, pending, also(body.Count-1, "was down"), t.name)
		m.raiseAfter(last, topic{targetDown, t.name}, body)

	// An up answers a down at once. Otherwise it tells of outages that began and ended within the cooldown.
	case !down && (saidDown || t.outages.untold > 0 && last.cooled(cooldown, now) && m.mayTell(t)):
		body.Count = t.outages.take()
		body.Message = fmt.Sprintf("Target %s is back, with %s to catch up on.%s Follow it: postern targets list",
			t.name, pending, also(body.Count, "was down"))
		t.failedEvents.Store(false)
		m.raiseAfter(last, topic{targetUp, t.name}, body)
	}
	return nil
}

// mayTell keeps alarms about targets from feeding on each other. A target that has failed nothing but
// alarms is told of once, and then only after an alarm with a cause of its own.
func (m *Monitor) mayTell(t *target) bool {
	if t.failedEvents.Swap(false) {
		m.alarms.causes++
	} else if t.echoed == m.alarms.causes {
		return false
	}
	t.echoed = m.alarms.causes
	return true
}

// also tells of the episodes that a cooldown held back.
func also(times int, what string) string {
	if times <= 0 {
		return ""
	}
	return fmt.Sprintf(" It %s %s since the last alarm.", what, english.Plural(times, "other time", ""))
}
