package console_test

import (
	"testing"
)

func TestTheOverviewCountsTrafficAndLeadsToWhatIsWrong(t *testing.T) {
	b := signedIn(t, usualConfig)
	for _, h := range []hook{{subject: "a"}, {subject: "a"}, {subject: "b"}, {subject: "c", outcome: "failed"}} {
		b.send(h)
	}
	b.refuse(hook{subject: "d", secret: nextSecret})

	b.seeOnly(".totals > div", "Stored 3", "Duplicate 1", "Refused 1")
	b.see(".sources [data-key=openai]", "/hooks/openai", "OK", "3 1 1")
	b.see(".sources [data-key=wavis]", "Waiting", "never", "0 0 0")
	b.see(".targets [data-key=support]", "Up", "0 1")
	b.see(".tile", "Dead deliveries 1")
	b.see(".tile", "Rejections 1")
	equal(t, "series with bars", script[int](b, `() => [...document.querySelectorAll(".bars :is(.stored, .duplicate, .refused)")].filter((e) => e.getBBox().height > 0).length`), 3)
	b.see(".segments [aria-current]", "15m")

	b.click(".segments a", "7d")
	b.see(".segments [aria-current]", "7d")
	b.seeOnly(".totals > div", "Stored 3", "Duplicate 1", "Refused 1")
	b.click(".targets a.count", "1")
	b.seeOnly(subjects, "c")
}

func TestEveryEmptyPageSaysWhatToDo(t *testing.T) {
	b := signedIn(t, bareConfig)
	b.allow("status of 404")
	for path, advice := range map[string]string{
		"/":                                      "postern send openai",
		"/events":                                "postern send SOURCE",
		"/events?subject=lost":                   "look among the rejections",
		"/events/evt_01ARZ3NDEKTSV4RRFFQ69G5FAV": "may have expired",
		"/rejections":                            "is kept here, with its likely cause",
		"/targets":                               "Add your service under targets",
		"/routes":                                "add it under routes",
		"/routes?rule=true":                      "No stored events to try it on",
		"/nowhere":                               "Go to the overview",
	} {
		b.open(path)
		b.see("main", advice)
	}
}

func TestAGatewayThatIsGoneIsReportedAboveWhatWasLastKnown(t *testing.T) {
	b := signedIn(t, usualConfig)
	b.allow("net::ERR_")
	b.see(".sources", "openai")
	b.stop()
	b.see(".banner", "The gateway does not answer")
	b.see(".state", "Offline")
	b.see(".sources", "openai")
}
