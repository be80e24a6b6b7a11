package routes_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

func TestATraceHoldsWhatItsOwnRuleRead(t *testing.T) {
	in := inputWith(`{"n":12345678901234567890,"s":"x","a-b":[{"z":null,"k":1.5},true]}`)
	for _, c := range []struct{ rule, want string }{
		{`body.n > 1 and body.s == "x" and body.n > 2`, `matched; body.n = 12345678901234567890; body.s = "x"`},
		{`event.outcome == "failed" and body.n > 1`, `not_matched; event.outcome = "succeeded"`},
		{`body.absent.deeper > 1 or headers["X-Team"] == ""`, `not_matched; body.absent.deeper = nil; headers["X-Team"] = "payments"`},
		{`body.s > 1`, `failed: cannot compare a string with a number; body.s = "x"`},
		{`len(body["a-b"]) == 2 and body["a-b"][1]`, `matched; body["a-b"] = [{"k": 1.5, "z": nil}, true]; body["a-b"][1] = true`},
		{`event.time.Year() == 2026`, `matched; event.time = date("2026-05-14T13:25:56Z")`},
		{`true`, `matched`},
	} {
		trace := mustRule(t, c.rule).Trace(in)
		got := string(trace.Result)
		if trace.Error != "" {
			got += ": " + trace.Error
		}
		for _, v := range trace.Values {
			got += fmt.Sprintf("; %s = %s", v.Name, v.Value)
		}
		if got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.rule, got, c.want)
		}
	}
}

func TestATracedValueIsOneShortPrintableLine(t *testing.T) {
	for _, body := range []string{
		`"\u001b[2J\n\u202e` + strings.Repeat("é", 5000) + `"`,
		strings.Repeat("[", 5000) + strings.Repeat("]", 5000),
		strings.Repeat("9", 5000),
	} {
		value := mustRule(t, `body == 1`).Trace(inputWith(body)).Values[0].Value
		if len(value) > 300 || !strings.HasSuffix(value, "…") || strings.ContainsFunc(value, func(r rune) bool { return !unicode.IsPrint(r) }) {
			t.Errorf("got %q", value)
		}
	}
}

func TestAlarmsAndOtherEventsHaveSeparateRoutes(t *testing.T) {
	table := routes.Table{Routes: []routes.Route{
		{Name: "all"},
		{Name: "by-source", When: mustRule(t, `event.source == "postern"`)},
		{Name: "alarms", Alarms: true},
		{Name: "disk", When: mustRule(t, `event.type == "alarm.disk_low"`), Alarms: true},
	}}
	for _, c := range []struct {
		source, fired string
		results       []routes.Result
	}{
		{inbox.AlarmSource, "alarms", []routes.Result{routes.Skipped, routes.Skipped, routes.Matched, routes.NotMatched}},
		{"shop", "all", []routes.Result{routes.Matched, routes.NotMatched, routes.Skipped, routes.Skipped}},
	} {
		// A sender can choose the type, but not the source.
		in := routes.NewInput(&inbox.Event{Source: c.source, Type: "alarm.target_down"}, nil, nil)
		if got := table.Match(in).Routes; !slices.Equal(got, []string{c.fired}) {
			t.Errorf("from %s: %v fired, want %s", c.source, got, c.fired)
		}
		var results []routes.Result
		for _, route := range table.Routes {
			results = append(results, route.Trace(in).Result)
		}
		if !reflect.DeepEqual(results, c.results) {
			t.Errorf("from %s: traced %v, want %v", c.source, results, c.results)
		}
	}
}
