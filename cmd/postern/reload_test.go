package main

import "testing"

func TestReloadSaysHowItWent(t *testing.T) {
	s := newSite(t, nil).serve()
	s.edit("to: app", "to: ap")
	contains(t, s.fails("reload"), "the old configuration stays in force", `did you mean "app"?`)
	s.awaitStatus(s.send().ID, "delivered")

	s.edit("to: ap}", "to: app, when: 'false'}\nlimits: {connections: 100}")
	contains(t, s.ok("reload"), "Reloaded.", "until a restart: limits.connections")
	s.awaitStatus(s.send().ID, "unrouted")
}
