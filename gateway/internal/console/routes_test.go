package console_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestARuleIsTriedOnStoredEventsAndDeliversNothing(t *testing.T) {
	b := signedIn(t, usualConfig)
	b.send(hook{subject: "dropped", outcome: "cancelled"})
	b.send(hook{subject: "job", source: "wavis"})
	b.open("/routes")
	b.click("a", "Try failures")
	b.see("[role=status]", "Matches 0 of 2 events")
	equal(t, "rule", b.value("#rule"), `event.outcome == "failed"`)

	b.fill("#rule", "body.data.cost_jpy > 2")
	b.press(kb.Enter)
	b.see("[role=status]", "Matches 1 of 2 events")
	b.see(".trials tr", "Matched", "wavis", "body.data.cost_jpy = 3")
	b.see(".trials tr", "Not matched", "openai", "body.data.cost_jpy = nil")
	b.click("a", "Find all that match")
	b.seeOnly(subjects, "job")
	b.wantTaken("app job")
}

func TestAMistakeInARuleIsPointedAt(t *testing.T) {
	b := signedIn(t, usualConfig)
	b.allow("status of 400")
	b.open("/routes")
	b.fill("#rule", "true and\nevent.typ == 1")
	b.click("button", "Try the rule")
	b.see("[role=alert]", `did you mean "type"?`)
	equal(t, "pointer", script[string](b, `() => document.querySelector("[role=alert] pre").textContent`), "event.typ == 1\n      ^")
}
