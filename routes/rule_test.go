package routes_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/postern-gateway/postern/inbox"
	"github.com/postern-gateway/postern/routes"
)

var sampleEvent = inbox.Event{
	ID: inbox.ID{15: 1}, Source: "shop", Provider: "openai", Type: "batch.completed",
	Subject: "batch-1", Outcome: "succeeded", DeliveryID: "wh_1",
	Time:       time.Date(2026, 5, 14, 15, 25, 56, 0, time.FixedZone("CEST", 2*60*60)),
	ReceivedAt: time.Date(2026, 5, 14, 13, 26, 0, 0, time.UTC),
}

func inputWith(body string) *routes.Input {
	header := http.Header{"X-Team": {"payments"}, "x-lower": {"yes"}, "Via": {"a", "b"}, "X-Empty": {""}}
	return routes.NewInput(&sampleEvent, header, []byte(body))
}

func mustRule(t testing.TB, source string) *routes.Rule {
	t.Helper()
	rule, err := routes.CompileRule(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return rule
}

// expect runs the rules on one Input, so that each also meets what the others have cached.
func expect(t *testing.T, in *routes.Input, want bool, sources ...string) {
	t.Helper()
	for _, source := range sources {
		if got, err := mustRule(t, source).Match(in); got != want || err != nil {
			t.Errorf("%s = %v, %v; want %v", source, got, err, want)
		}
	}
}

func TestAMissingFieldFailsItsOwnTestOnly(t *testing.T) {
	falseTests := []string{
		`F`, `F == 1`, `F > 1`, `F < 1`, `F >= 1`, `1 <= F`, `0 < F < 5`, `F != nil`, `F > F`, `F > event.time`,
		`F contains "x"`, `F matches "x"`, `F startsWith ""`, `F endsWith "x"`, `"x" contains F`, `"x" matches F`,
		`"x" in F`, `F in ["x", 1]`, `F in 1..5`, `1 in F..5`, `F in headers`, `F in {"": 1}`,
		`any(F, # > 1)`, `all(F, # > 1)`, `one(F, .x)`, `count(F, .x) == 0`, `count(F) >= 0`, `sum(F) >= 0`,
		`sum(F, .x) >= 0`, `len(filter(F, .x)) == 0`, `map(F, .x)[0] == 1`, `find(F, .x).y`, `first(F) == 1`,
		`reduce(F, #acc + #, 0) == 0`, `len(groupBy(F, .x)) == 0`, `len(sortBy(F, .x, "desc")) == 0`,
		`len(F) == 0`, `len(F) > 0`, `lower(F) == ""`, `upper(trim(F)) contains "X"`, `F | lower() == "x"`,
		`string(F) == "<nil>"`, `int(F) == 0`, `abs(F) >= 0`, `max(F, 1) == 1`, `max([F, 1]) == 1`,
		`split(F, ",")[0] == ""`, `hasPrefix(F, "x")`, `join(["a", F], "") == "a"`, `"x" in keys(F)`,
		`fromJSON(F).x == 1`, `get(F, "x") == 1`, `date(F) < now()`, `date(F).Year() > 0`,
		`F + 1 > 0`, `2 * F < 1`, `F / 2 == 0`, `F % 2 == 0`, `F ** 2 >= 0`, `-F < 1`, `F + "x" == "x"`,
		`F[1:] == "x"`, `"abc"[F:] == "abc"`, `F.c[0].d == 1`, `F?.c == 1`, `F[event.type] == 1`, `[1][F] == 1`,
		`F and true`, `true && F`, `F or F`, `F ? true : false`, `true ? F : true`, `F ?: false`,
		`if F { true } else { false }`, `let x = F; x.y > 1`,
	}
	trueTests := []string{
		`F != 1`, `F == nil`, `(F ?? 0) == 0`, `F not in ["x"]`, `"x" not in F`, `F not contains "x"`,
		`none(F, # > 1)`, `!F`, `lower(F) != "x"`, `(len(F) ?? 0) == 0`, `type(F) == "nil"`, `F in [nil]`,
	}
	for _, body := range []string{
		`{}`, `{"a":{}}`, `{"a":null}`, `{"a":{"b":null}}`, `{"a":"text"}`, `{"a":7}`, `{"a":true}`, `{"a":[{"b":1}]}`,
		`[{"a":{"b":1}}]`, `"a"`, `null`, `plain text`, "\x00\xff\xfe", ``, `{"a":{"b":1}`,
	} {
		t.Run(fmt.Sprintf("%q", body), func(t *testing.T) {
			for _, field := range []string{`body.a.b`, `body["a" + ""].b`} {
				in := inputWith(body)
				for _, test := range falseTests {
					test = strings.ReplaceAll(test, "F", field)
					expect(t, in, false, test)
					expect(t, in, true, "not ("+test+")", "("+test+") or true")
				}
				for _, test := range trueTests {
					expect(t, in, true, strings.ReplaceAll(test, "F", field))
				}
			}
		})
	}
}

func TestItemsOfAListMayLackFields(t *testing.T) {
	in := inputWith(`{"items":[{"name":"a"},{"price":9,"ok":true,"tags":["x"]},null,3],"flags":[true,null]}`)
	expect(t, in, true,
		`any(body.items, .price > 5)`, `one(body.items, .ok)`, `count(body.items, .price < 99) == 1`,
		`any(body.items, any(.tags, # == "x"))`, `none(body.items, .price > 9)`, `count(body.flags) == 1`,
		`sum(body.items, .price ?? 0) == 9`, `find(body.items, lower(.name) == "a").name == "a"`,
		`body.items[4] == nil`, `body.items[-5] == nil`, `body.items[-1] == 3`, `body.items["0"] == nil`,
		`map(body.items, .price) == [nil, 9, nil, nil]`, `body.items[0].name[0] == nil`,
	)
	expect(t, in, false,
		`all(body.items, .price > 5)`, `body.items[9].price > 5`, `sum(body.items, .price) > 0`,
		`sortBy(body.items, .price)[0] != nil`, `max(map(body.items, .price)) > 0`,
	)
}

func TestTheLanguageWorksOnFieldsThatArePresent(t *testing.T) {
	in := inputWith(`{"n":7,"f":2.5,"s":"Hello","on":true,"l":[3,1,2],"o":{"k":null},"at":"2026-05-14T00:00:00Z",
		"rows":[{"g":"a","v":2},{"g":"b","v":1},{"g":"a","v":4}],"inner":"{\"id\":9007199254740993}"}`)
	expect(t, in, true,
		`body.on`, `body.n > 6 and body.n <= 7`, `1 < body.n < 8`, `body.n * 2 - 4 == 10`, `-body.f == -2.5`, `+body.n == 7`,
		`body.n % 4 == 3`, `body.n / 2 == 3.5`, `body.s + "!" == "Hello!"`, `body.s > "Abc"`, `body.s != 7`,
		`body.s matches "^H.*o$"`, `body.s matches ("^" + "H")`, `lower(body.s) startsWith "he"`, `body.s[1:3] == "el"`,
		`body.l[1:] == [1, 2]`, `body.l[:-1] == [3, 1]`, `sort(body.l) == [1, 2, 3]`, `body.l[0] == 3`, `2 in body.l`,
		`body.n in 1..2000000000`, `body.f not in 1..5`, `body.n not in 8..9`, `all(1..3, # in body.l)`,
		`"k" in body.o`, `"z" not in body.o`, `body.o == {k: nil}`, `get(body, "n") == 7`,
		`sum(body.l) == 6`, `sum(body.rows, .v) == 7`, `mean(body.l) == 2`, `reduce(body.l, #acc + # * #index, 10) == 15`,
		`sortBy(body.rows, .v, "desc")[0].v == 4`, `len(groupBy(body.rows, .g).a) == 2`, `"b" in groupBy(body.rows, .g)`,
		`join(map(body.rows, .g), "") == "aba"`, `"e" in split(body.s, "")`, `findIndex(body.l, # == 1) == 1`,
		`all(body.l, all(body.l, # + 1 > 1) and # + 1 > 1)`, `let n = body.n; n + n == 14`, `int(body.f) == 2`,
		`body.none ?? true`, `(body.s ?? "") contains "H"`, `any(body.l ?? [], # > 2)`, `first([body.on])`, `get(body, "on")`,
		`body.on ? body.on : nil`, `body.on ? body.on : 0`, `(body.on ? body.s : 0) == "Hello"`, `last(body.l) == 2`,
		`date("2026-05-14", "2006-01-02", "UTC") == date(body.at)`, `now() > date("2000-01-01")`,
		`duration("1s") * body.n > duration("6s")`, `body.rows | filter(.v > 1) | map(.g) == ["a", "a"]`,
		`date(body.at) < event.time`, `date(body.at).Year() == 2026`, `fromJSON(body.inner).id == 9007199254740993`,
	)
}

func TestEventFieldsAreRead(t *testing.T) {
	expect(t, inputWith(""), true,
		`event.id == "evt_00000000000000000000000001"`, `event.source == "shop"`, `event.provider == "openai"`,
		`event.type == "batch.completed"`, `event["subject"] == "batch-1"`, `event?.outcome == "succeeded"`,
		`event.delivery_id == "wh_1"`, `event.time == date("2026-05-14T13:25:56Z")`, `event.time.Hour() == 13`,
		`event.received_at - event.time == duration("4s")`, `(event.received_at - event.time).Seconds() > 3`,
		`event.time + duration("5s") > event.received_at`, `event.time.In(timezone("UTC")).Hour() == 13`,
		`let e = event; e.source == "shop"`,
	)
}

func TestHeadersAreFoundInAnyLetterCase(t *testing.T) {
	in := inputWith(`{"name":"X-TEAM"}`)
	expect(t, in, true,
		`headers["x-team"] == "payments"`, `headers["X-TEAM"] == "payments"`, `headers["X-Lower"] == "yes"`,
		`headers[body.name] == "payments"`, `"x-TEAM" in headers`, `body.name in headers`, `headers.via == "a, b"`,
		`get(headers, "X-team") == "payments"`, `let h = headers; h["X-Team"] == "payments"`, `headers["x-empty"] == ""`,
		`headers["x-none"] == nil`, `headers[body.none] == nil`, `(headers["x-none"] ?? "d") == "d"`, `"x-none" not in headers`,
	)
	expect(t, in, false, `headers["x-none"] == ""`, `len(headers["x-none"]) == 0`, `int(headers["x-none"]) > 1`)
	expect(t, routes.NewInput(&sampleEvent, nil, nil), true, `headers.a == nil`, `len(headers) == 0`)
}

func TestWholeNumbersAreExact(t *testing.T) {
	in := inputWith(`{"a":9007199254740992,"b":9007199254740993,"c":9007199254740993.0,"one":1.0,"e":1e2,
		"big":18446744073709551616,"next":18446744073709551617,"neg":-18446744073709551617,
		"min":-9223372036854775808,"tenth":0.10000000000000001,"huge":1e999}`)
	expect(t, in, true,
		`body.a != body.b`, `body.a < body.b`, `body.b == 9007199254740993`, `body.b != 9007199254740992`,
		`body.b in [1, 9007199254740993]`, `body.b not in [9007199254740992, 0.5]`, `body.b > 9007199254740992.0`,
		`body.c == body.b`, `body.b - body.a == 1`, `[body.b] != [9007199254740992.0]`,
		`body.one == 1`, `body.one in [1]`, `1.0 == 1`, `body.e == 100`, `body.min == -9223372036854775808`,
		`body.big != body.next`, `body.big < body.next`, `body.next == 18446744073709551617`, `body.big > body.b`,
		`"é" != "" and body.next in [18_446_744_073_709_551_617]`, `body.big not in [18446744073709551617]`,
		`body.neg == -18446744073709551617`, `body.neg < -18446744073709551616`, `-body.neg == body.next`,
		`string(body.next) == "18446744073709551617"`, `toJSON(body.next) == "18446744073709551617"`,
		`body.big != "18446744073709551616"`, `body.big / 1e18 > 18`, `body.tenth == 0.1`, `round(body.tenth) == 0`,
		`sum([body.tenth, 1]) > 1`, `body.huge > body.big`,
	)
}

func TestAWrongTypeIsAnError(t *testing.T) {
	in := inputWith(`{"s":"abc","n":5,"o":{},"big":18446744073709551616}`)
	for source, want := range map[string]string{
		`body.s > 5`:                "cannot compare a string with a number",
		`body.s`:                    "the rule gave a string, not true or false",
		`body.n and true`:           "expected true or false, got a number",
		`not body.s`:                "expected true or false, got a string",
		`body.n contains "5"`:       "expected a string, got a number",
		`any(body.s, # == 97)`:      "expected a list, got a string",
		`all(body.o, true)`:         "expected a list, got an object",
		`"a" in body.s`:             "in needs a list or an object, got a string",
		`body.s + 1 > 0`:            "invalid operation",
		`len(body.n) > 0`:           "invalid argument for len",
		`body.n % (body.n - 5) > 0`: "divide by zero",
		`int(body.big) > 0`:         "too large",
		`fromJSON(body.s).a`:        "not JSON",
		`len(0..body.n*10000000)>0`: "memory budget",
	} {
		got, err := mustRule(t, source).Match(in)
		if got || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s = %v, %v; want an error with %q", source, got, err, want)
		}
		expect(t, in, true, `any([1], # < body.n)`) // the failure leaves the Input usable
	}
}

func TestOneRuleServesManyGoroutines(t *testing.T) {
	rule := mustRule(t, `sort([3, 1, 2])[0] + body.n in reverse([4, 2])`)
	var group sync.WaitGroup
	for n := range 4 {
		group.Go(func() {
			for range 100 {
				if got, err := rule.Match(inputWith(fmt.Sprintf(`{"n":%d}`, n))); got != (n%2 == 1) || err != nil {
					t.Errorf("n = %d: got %v, %v", n, got, err)
				}
			}
		})
	}
	group.Wait()
}

func TestARulePrintsAsItWasWritten(t *testing.T) {
	const source = `body.id  ==  18446744073709551617`
	if got := mustRule(t, source).String(); got != source {
		t.Errorf("got %q", got)
	}
}
