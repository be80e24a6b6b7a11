package routes_test

import (
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

func TestEveryMatchingRouteFiresAndEachTargetComesOnce(t *testing.T) {
	table := routes.Table{
		Routes: []routes.Route{
			{Name: "large", When: mustRule(t, `body.n > 5`), To: []string{"billing", "audit", "billing"}},
			{Name: "small", When: mustRule(t, `body.n < 5`), To: []string{"never"}},
			{Name: "all", To: []string{"archive", "audit"}},
		},
		OrderBy: map[string]*routes.Key{"audit": mustKey(t, `event.subject`), "never": mustKey(t, `len(body.n)`)},
	}
	want := inbox.Routing{
		Routes:       []string{"large", "all"},
		Destinations: []inbox.Destination{{Target: "billing"}, {Target: "audit", OrderKey: "batch-1"}, {Target: "archive"}},
	}
	if got := table.Match(inputWith(`{"n":9}`)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestAFailingExpressionIsRecordedAndStopsNothingElse(t *testing.T) {
	table := routes.Table{
		Routes: []routes.Route{
			{Name: "broken", When: mustRule(t, `body.s > 5`), To: []string{"never"}},
			{Name: "first", To: []string{"billing"}},
			{Name: "second", When: mustRule(t, `body.s == "x"`), To: []string{"billing"}},
		},
		OrderBy: map[string]*routes.Key{"billing": mustKey(t, `map(body.s, #)`)},
	}
	want := inbox.Routing{
		Routes: []string{"first", "second"},
		RuleErrors: []inbox.RuleError{
			{Rule: `route "broken"`, Message: "cannot compare a string with a number"},
			{Rule: `order_by of target "billing"`, Message: "expected a list, got a string"},
		},
		Destinations: []inbox.Destination{{Target: "billing"}},
	}
	if got := table.Match(inputWith(`{"s":"x"}`)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
}

func TestAnErrorThatQuotesTheSenderIsOneShortLine(t *testing.T) {
	table := routes.Table{Routes: []routes.Route{{Name: "r", When: mustRule(t, `int(body.s) > 0`)}}}
	failures := table.Match(inputWith(`{"s":"a\n\u001b` + "\xff" + strings.Repeat("😊", 1000) + `"}`)).RuleErrors
	if len(failures) != 1 {
		t.Fatalf("got %+v", failures)
	}
	message := failures[0].Message
	if len(message) > 300 || !utf8.ValidString(message) || strings.ContainsAny(message, "\n\x1b") || !strings.HasSuffix(message, "😊…") {
		t.Errorf("got %q", message)
	}
}
