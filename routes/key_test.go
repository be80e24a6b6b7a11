package routes_test

import (
	"strings"
	"testing"

	"github.com/postern-gateway/postern/routes"
)

func mustKey(t *testing.T, source string) *routes.Key {
	t.Helper()
	key, err := routes.CompileKey(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return key
}

func TestAKeyIsTheExactTextOfItsValue(t *testing.T) {
	in := inputWith(`{"s":"a\"é","n":9007199254740993,"big":-18446744073709551617,"f":1.5,"one":1.0,"no":false,
		"ts":1718200000.123456789,"empty":"","l":[],"o":{},"m":{"b":[1,null],"a":"x"}}`)
	for source, want := range map[string]string{
		`body.s`: `a"é`, `body.n`: "9007199254740993", `body.big`: "-18446744073709551617", `body.f`: "1.5",
		`body.one`: "1", `body.no`: "false", `0`: "0", `body.ts`: "1718200000.123456789",
		`event.subject`: "batch-1", `event.time`: "2026-05-14T13:25:56Z", `headers["x-team"]`: "payments",
		`body.m`: `{"a":"x","b":[1,null]}`, `[body.s, body.x, body.n]`: `["a\"\u00e9",null,9007199254740993]`,
		`split("a b", " ")`: `["a","b"]`,

		`nil`: "", `body.x`: "", `body.empty`: "", `body.l`: "", `body.o`: "", `headers.none`: "",
		`[body.x, body.y]`: "", `[body.x, body.empty, [body.y]]`: "", `{id: body.x}`: "",
		`"job:" + body.x`: "", `string(body.x)`: "", `toJSON(body.x)`: "", `join([body.x, body.s], ":")`: "",
	} {
		if got, err := mustKey(t, source).Eval(in); got != want || err != nil {
			t.Errorf("%s = %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestDifferentIDsGiveDifferentKeys(t *testing.T) {
	ids := []string{
		`9007199254740992`, `9007199254740993`, `9007199254740995.0`, `9007199254740996.0`,
		`18446744073709551616`, `18446744073709551617`, strings.Repeat("9", 400), strings.Repeat("9", 401),
		`1`, `1.00000000000000000001`, `1e999`, `2e999`, `0`, `1e-999`,
		`"\ud800"`, `"\ud801"`, `"\ud800a"`, `"\ud800\u0062"`, `"\ufffd"`, "\"\xff\"", "\"\xfe\"", `"a"`, `"a "`,
		`["a","b"]`, `["a,b"]`, `["a\",\"b"]`, `["ab",""]`, `[["a"],"b"]`, `[1]`, `["1"]`, `[1,null]`, `[null,1]`,
		`[1,"null"]`, `{"a":"b"}`, `{"a":["b"]}`,
	}
	for _, source := range []string{`body.id`, `[event.type, body.id]`} {
		key, seen := mustKey(t, source), map[string]string{"": "no id"}
		for _, id := range ids {
			got, err := key.Eval(inputWith(`{"id":` + id + `}`))
			if other, taken := seen[got]; taken || err != nil {
				t.Errorf("%s: %s and %s give %q, %v", source, id, other, got, err)
			}
			seen[got] = id
		}
	}
}
